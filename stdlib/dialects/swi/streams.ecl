% The predicates on streams to which SWI-Prolog gives another meaning.

%! write_canonical(?Term) is det.
%! write_canonical(+Stream, ?Term) is det.
%  Writes Term with quotes and without operators. Its variables are A, B and so on, and a single one is _.
:- tool(write_canonical/1, write_canonical_in/2), tool(write_canonical/2, write_canonical_in/3).
write_canonical_in(Term, M) :- write_canonical_in(output, Term, M).
write_canonical_in(Stream, Term, M) :-
    '$letters'(Term, Names)@M,
    write_term(Stream, Term, [quoted(true), ignore_ops(true), variable_names(Names)])@M.

%! get(-Code) is det.
%! get(+Stream, -Code) is det.
%  Reads the code of the next character that is not blank; -1 at the end.
get(Code) :- get(input, Code).
get(Stream, Code) :- get_code(Stream, Next), ( Next >= 0, Next =< 0'\s -> get(Stream, Code) ; Code = Next ).

%! put(+Character) is det.
%! put(+Stream, +Character) is det.
%  Writes a character, which is given as an atom or as a code.
put(Character) :- put(output, Character).
put(Stream, Character) :- ( atom(Character) -> put_char(Stream, Character) ; put_code(Stream, Character) ).

%! flush is det.
%  An older name for flush_output/0.
flush :- flush_output.

%! prompt(-Old, +New) is det.
%! prompt1(+Prompt) is det.
%  Keeps a prompt for reading from the user. It is never shown.
:- local variable(prompt, '|: ').
prompt(Old, New) :- getval(prompt, Old), '$must_be'(text, New, prompt(Old, New)), setval(prompt, New).
prompt1(Prompt) :- '$must_be'(text, Prompt, prompt1(Prompt)).

%! read_line_to_codes(+Stream, -Codes) is det.
%  Reads a line as codes; end_of_file at the end.
read_line_to_codes(Stream, Codes) :-
    read_line_to_string(Stream, Line),
    ( Line == end_of_file -> Codes = Line ; string_codes(Line, Codes) ).

%! read_string(+Stream, +Separators, +Padding, -Separator, -String) is det.
%  Reads up to one of Separators and trims Padding, each of which is text in any form.
read_string(Stream, Separators, Padding, Separator, String) :-
    text_to_string(Separators, Ends),
    text_to_string(Padding, Blanks),
    eclipse_language:read_string(Stream, Ends, Blanks, Separator, String).

%! set_stream(+Stream, +Property) is det.
%  Gives Stream an alias(Name) or an eof_action(Action). Any other property is accepted, and changes nothing.
set_stream(Stream, Property) :-
    '$must_be'(compound, Property, set_stream(Stream, Property)),
    get_stream(Stream, Handle),
    (   Property = alias(Name) -> eclipse_language:set_stream(Name, Handle)
    ;   Property = eof_action(Action) -> set_stream_property(Handle, eof_action, Action)
    ;   true
    ).
