% Formatted output in the manner of Edinburgh Prolog.
:- module(writef).

%! writef(+Format) is det.
%! writef(+Format, +Arguments) is det.
%! swritef(-String, +Format) is det.
%! swritef(-String, +Format, +Arguments) is det.
%  Writes Format, or makes a string of it. In it %w writes an argument, %d and %p print it, %q quotes it, %s takes a
%  list of codes, %n a code, and %r a term and how often to write it. %8l, %8r and %8c set one left, right or centred
%  in 8 columns. A backslash with n or l ends the line, with t is a tab, and with digits is that character.
%      [eclipse 1]: writef("%w:%4r|%5l|\n", [total, 12, left]).
%      total:  12|left |
%      yes.
:- tool(writef/1, writef_in/2), tool(writef/2, writef_in/3),
   tool(swritef/2, swritef_in/3), tool(swritef/3, swritef_in/4).
writef_in(Format, M) :- writef_in(Format, [], M).
writef_in(Format, Arguments, M) :-
    text_to_string(Format, Text),
    string_chars(Text, Chars),
    pieces(Chars, Arguments, M).
swritef_in(String, Format, M) :- swritef_in(String, Format, [], M).
swritef_in(String, Format, Arguments, M) :- with_output_to(string(String), writef_in(Format, Arguments, M)).

% What is no directive, or lacks its argument, is written as it stands.
pieces([], _, _).
pieces([Char|Chars], Arguments, M) :-
    (   Char == '%', directive(Arguments, Others, Goal, M, Chars, Rest) -> call(Goal)@M
    ;   Char == (\), escape(Meant, Chars, Rest) -> put_char(Meant), Others = Arguments
    ;   put_char(Char), Rest = Chars, Others = Arguments
    ),
    pieces(Rest, Others, M).

directive([Term|Others], Others, Goal, _) --> [Letter], { conversion(Letter, Term, Goal) }.
directive([Term, Count|Others], Others, forall(between(1, Count, _), write(Term)), _) --> [r].
directive(Arguments, Arguments, flush_output, _) --> [f].
directive([Term|Others], Others, format("~*c~s~*c", [Before, 0'\s, Text, After, 0'\s]), M) -->
    whole_number(Width),
    [Letter],
    { downcase_atom(Letter, Side),
      format(string(Text), "~w", [Term])@M,
      string_length(Text, Length),
      Spare is max(0, Width - Length),
      space_before(Side, Spare, Before),
      After is Spare - Before
    }.

conversion(w, Term, write(Term)).
conversion(d, Term, print(Term)).
conversion(p, Term, print(Term)).
conversion(q, Term, writeq(Term)).
conversion(s, Codes, format("~s", [Codes])) :- is_list(Codes).
conversion(n, Code, format("~c", [Code])).

space_before(l, _, 0).
space_before(r, Spare, Spare).
space_before(c, Spare, Before) :- Before is Spare // 2.

escape(Meant) --> [Letter], { memberchk(Letter-Meant, [n-'\n', l-'\n', r-'\r', t-'\t', '%'-'%', (\)-(\)]) }.
escape(Meant) --> whole_number(Code), { char_code(Meant, Code) }.

whole_number(Number) --> digits([First|Others]), { number_chars(Number, [First|Others]) }.

digits(Digits) -->
    ( [Digit], { char_type(Digit, digit) } -> { Digits = [Digit|Others] }, digits(Others) ; { Digits = [] } ).
