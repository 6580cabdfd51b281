% A grammar: generate an arithmetic expression as codes, then parse and evaluate it.

text(0, _) --> !, [0'7].
text(Depth, Seed) -->
    { Less is Depth - 1, Next is (Seed * 31 + 7) mod 1009 },
    [0'(], text(Less, Next), operator(Next), [32], text(Less, Seed), [0')].

operator(Seed) --> ( { Seed mod 3 =:= 0 } -> [0'*] ; [0'+] ).

expression(Value) --> term(First), more_terms(First, Value).

more_terms(Left, Value) --> blanks, [0'+], !, term(Right), { Sum is (Left + Right) mod 10007 }, more_terms(Sum, Value).
more_terms(Value, Value) --> [].

term(Value) --> factor(First), more_factors(First, Value).

more_factors(Left, Value) --> blanks, [0'*], !, factor(Right), { P is Left * Right mod 10007 }, more_factors(P, Value).
more_factors(Value, Value) --> [].

factor(Value) --> blanks, ( [0'(] -> expression(Value), [0')] ; digit(First), digits(First, Value) ).

digits(Left, Value) --> digit(Digit), !, { Next is Left * 10 + Digit }, digits(Next, Value).
digits(Value, Value) --> [].

digit(Digit) --> [Code], { Code >= 0'0, Code =< 0'9, Digit is Code - 0'0 }.

blanks --> [32], !, blanks.
blanks --> [].

rounds(0, Total, Total) :- !.
rounds(N, Done, Total) :-
    phrase(text(11, N), Codes),
    phrase(expression(Value), Codes),
    More is Done + Value,
    M is N - 1,
    rounds(M, More, Total).

answer(Total) :- rounds(250, 0, Total).
