% The Edinburgh names for the types of code_type/2.
:- module(ctypes).

%! is_alnum(?Code) is nondet.
%! is_alpha(?Code) is nondet.
%! is_ascii(?Code) is nondet.
%! is_cntrl(?Code) is nondet.
%! is_csym(?Code) is nondet.
%! is_csymf(?Code) is nondet.
%! is_digit(?Code) is nondet.
%! is_graph(?Code) is nondet.
%! is_lower(?Code) is nondet.
%! is_newline(?Code) is nondet.
%! is_period(?Code) is nondet.
%! is_print(?Code) is nondet.
%! is_punct(?Code) is nondet.
%! is_quote(?Code) is nondet.
%! is_space(?Code) is nondet.
%! is_upper(?Code) is nondet.
%! is_white(?Code) is nondet.
%! is_endline(?Code) is nondet.
%  Code stands for a character of that type.
is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_newline(Code) :- code_type(Code, newline).
is_period(Code) :- code_type(Code, period).
is_print(Code) :- code_type(Code, print).
is_punct(Code) :- code_type(Code, punct).
is_quote(Code) :- code_type(Code, quote).
is_space(Code) :- code_type(Code, space).
is_upper(Code) :- code_type(Code, upper).
is_white(Code) :- code_type(Code, white).
is_endline(Code) :- code_type(Code, end_of_line).

%! is_endfile(?Code) is semidet.
%! is_newpage(?Code) is semidet.
%! is_paren(?Open, ?Close) is nondet.
%  Code is that of the end of a file, or of a form feed; Open and Close are those of a pair of brackets.
is_endfile(-1).
is_newpage(12).
is_paren(Open, Close) :- member(Open-Close, [0'(-0'), 0'[-0'], 0'{-0'}]).

%! is_digit(?Code, +Base, ?Weight) is nondet.
%  Code is a digit of that weight in that base.
is_digit(Code, Base, Weight) :-
    (   between(0'0, 0'9, Code), Weight is Code - 0'0
    ;   member(A, [0'a, 0'A]), Z is A + 25, between(A, Z, Code), Weight is Code - A + 10
    ),
    Weight < Base.

%! to_lower(+Code, -Lower) is det.
%! to_upper(+Code, -Upper) is det.
%! upper_lower(?Upper, ?Lower) is nondet.
%  Changes the case of a letter; the first two leave other codes as they are.
to_lower(Code, Lower) :- ( code_type(Code, upper(Other)) -> Lower = Other ; Lower = Code ).
to_upper(Code, Upper) :- ( code_type(Code, lower(Other)) -> Upper = Other ; Upper = Code ).
upper_lower(Upper, Lower) :- ( var(Upper) -> code_type(Lower, lower(Upper)) ; code_type(Upper, upper(Lower)) ).
