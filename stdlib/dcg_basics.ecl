:- module(dcg_basics).

% Nonterminals over character codes. Those that repeat take as much as they can, except for string//1.

%! blank(+Codes, -Rest) is semidet.
%! blanks(+Codes, -Rest) is det.
%! white(+Codes, -Rest) is semidet.
%! whites(+Codes, -Rest) is det.
%  Nonterminals that skip one or all of the layout characters; white//0 and whites//0 stay on the line.
blank --> typed(space, _).
blanks --> all_typed(space, _).
white --> typed(white, _).
whites --> all_typed(white, _).

%! digit(?Code, +Codes, -Rest) is semidet.
%! digits(?Digits, +Codes, -Rest) is det.
%! nonblank(?Code, +Codes, -Rest) is semidet.
%! nonblanks(?Word, +Codes, -Rest) is det.
%  Nonterminals that read one or all of the characters of a kind.
digit(Code) --> typed(digit, Code).
digits(Digits) --> all_typed(digit, Digits).
nonblank(Code) --> typed(graph, Code).
nonblanks(Word) --> all_typed(graph, Word).

%! integer(?Integer, ?Codes, ?Rest) is semidet.
%! number(?Number, ?Codes, ?Rest) is semidet.
%  Nonterminals that read a decimal number, with any sign, or write one that is given.
integer(Integer) --> numeral(signed_digits, Integer).
number(Number) --> numeral(decimal, Number).

%! string(?Front, ?Codes, ?Rest) is nondet.
%  A nonterminal for any sequence, shortest first.
string(Front, Codes, Rest) :- append(Front, Rest, Codes).

%! string_without(+Stops, -Front, +Codes, -Rest) is det.
%  A nonterminal that reads up to the first of the characters Stops.
string_without(Stops, Front) --> { string(Stops) -> string_codes(Stops, Codes) ; Codes = Stops }, until(Codes, Front).

%! eos(?Codes, ?Rest) is semidet.
%! remainder(-All, ?Codes, ?Rest) is det.
%  Nonterminals for the end of the list, and for all up to it.
eos([], []).
remainder(All, All, []).

typed(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

all_typed(Type, Codes) --> ( typed(Type, Code) -> { Codes = [Code|Rest] }, all_typed(Type, Rest) ; { Codes = [] } ).

until(Stops, Codes) -->
    ( [Code], { nonmember(Code, Stops) } -> { Codes = [Code|Rest] }, until(Stops, Rest) ; { Codes = [] } ).

numeral(Syntax, Number, Codes, Rest) :-
    (   var(Codes)
    ->  number_codes(Number, Spelling), append(Spelling, Rest, Codes)
    ;   call(Syntax, Spelling, [], Codes, Rest), number_codes(Number, Spelling)
    ).

% These list what they read, in front of a tail.
signed_digits(Codes, Tail) -->
    ( [Sign], { memberchk(Sign, [0'-, 0'+]) } -> { Codes = [Sign|Digits] } ; { Codes = Digits } ),
    some_digits(Digits, Tail).

some_digits([First|Others], Tail) --> digit(First), digits(Digits), { append(Digits, Tail, Others) }.

decimal(Codes, Tail) -->
    signed_digits(Codes, Fraction),
    ( ".", some_digits(Digits, Exponent) -> { Fraction = [0'.|Digits] } ; { Fraction = Exponent } ),
    ( ( "e" ; "E" ), signed_digits(Power, Tail) -> { Exponent = [0'e|Power] } ; { Exponent = Tail } ).
