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

%! eol(?Codes, ?Rest) is semidet.
%! blanks_to_nl(+Codes, -Rest) is semidet.
%  Nonterminals for the end of a line or of the list; blanks_to_nl//0 lets layout come before it.
eol --> ( "\n" -> [] ; "\r\n" -> [] ; eos ).
blanks_to_nl --> ( "\n" -> [] ; blank -> blanks_to_nl ; eos ).

%! digit(?Code, +Codes, -Rest) is semidet.
%! digits(?Digits, +Codes, -Rest) is det.
%! nonblank(?Code, +Codes, -Rest) is semidet.
%! nonblanks(?Word, +Codes, -Rest) is det.
%  Nonterminals that read one or all of the characters of a kind.
digit(Code) --> typed(digit, Code).
digits(Digits) --> all_typed(digit, Digits).
nonblank(Code) --> typed(graph, Code).
nonblanks(Word) --> all_typed(graph, Word).

%! xdigit(?Weight, ?Codes, ?Rest) is semidet.
%! xdigits(?Weights, ?Codes, ?Rest) is det.
%! xinteger(?Integer, ?Codes, ?Rest) is semidet.
%  Nonterminals that read or write hexadecimal digits.
xdigit(Weight) --> [Code],
    {   nonvar(Code) -> code_type(Code, xdigit(Weight))
    ;   string_codes("0123456789abcdef", Digits), once(nth0(Weight, Digits, Code))
    }.
xdigits(Weights) --> ( { Weights = [Weight|Rest] }, xdigit(Weight) -> xdigits(Rest) ; { Weights = [] } ).
xinteger(Integer) -->
    (   { integer(Integer) } -> formatted("~16r", Integer)
    ;   xdigits([First|Others]), { foldl(add_xdigit, Others, First, Integer) }
    ).

add_xdigit(Weight, Before, After) :- After is Before * 16 + Weight.

%! alpha_to_lower(?Lower, ?Codes, ?Rest) is semidet.
%  A nonterminal for a letter in either case.
alpha_to_lower(Lower) --> [Code],
    {   var(Code) -> Code = Lower
    ;   code_type(Code, alpha), ( code_type(Code, upper(Other)) -> Lower = Other ; Lower = Code )
    }.

%! csym(?Code, ?Codes, ?Rest) is semidet.
%! csymf(?Code, ?Codes, ?Rest) is semidet.
%! prolog_var_name(-Name, +Codes, -Rest) is semidet.
%  Nonterminals for a character of an identifier, for its first, and for the name of a variable.
csym(Code) --> typed(csym, Code).
csymf(Code) --> typed(csymf, Code).
prolog_var_name(Name) -->
    ( "_" -> { First = 0'_ } ; typed(upper, First) ), all_typed(csym, Others), { atom_codes(Name, [First|Others]) }.

%! atom(+Term, ?Codes, ?Rest) is semidet.
%  A nonterminal for the text of an atom, or of any term as write/1 has it.
atom(Term) --> { '$must_be'(nonvar, Term, atom(Term)) }, formatted("~w", Term).

formatted(Format, Term, Codes, Rest) :- format(codes(Text), Format, [Term]), append(Text, Rest, Codes).

%! integer(?Integer, ?Codes, ?Rest) is semidet.
%! float(?Float, ?Codes, ?Rest) is semidet.
%! number(?Number, ?Codes, ?Rest) is semidet.
%  Nonterminals that read a decimal number, with any sign, or write one that is given.
integer(Integer) --> numeral(signed_digits, Integer).
float(Float) --> number(Float), { float(Float) }.
number(Number) --> numeral(decimal, Number).

%! string(?Front, ?Codes, ?Rest) is nondet.
%  A nonterminal for any sequence, shortest first.
string(Front, Codes, Rest) :- append(Front, Rest, Codes).

%! string_without(+Stops, -Front, +Codes, -Rest) is det.
%  A nonterminal that reads up to the first of the characters Stops.
string_without(Stops, Front) -->
    {   string(Stops) -> string_codes(Stops, Codes)
    ;   is_list(Stops) -> Codes = Stops
    ;   '$must_be'(list, Stops, string_without(Stops, Front))
    },
    until(Codes, Front).

%! eos(?Codes, ?Rest) is semidet.
%! remainder(-All, ?Codes, ?Rest) is det.
%  Nonterminals for the end of the list, and for all up to it.
eos([], []).
remainder(All, All, []).

typed(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

% With Codes given, these write them, or read just them.
all_typed(Type, Codes) --> ( { Codes = [Code|Rest] }, typed(Type, Code) -> all_typed(Type, Rest) ; { Codes = [] } ).

until(Stops, Codes) -->
    ( { Codes = [Code|Rest] }, [Code], { nonmember(Code, Stops) } -> until(Stops, Rest) ; { Codes = [] } ).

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
