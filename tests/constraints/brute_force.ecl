% Each constraint on random small domains, against generate and test: the two must have the same solutions.
% It is posted before or after the domains, with variables that may be aliased or known, and labelled in any order.

:- lib(ic), lib(ic_global), lib(ic_edge_finder), lib(propia).

% case(Name, Variables, Low..High, Constraint, Test)
case(linear, [X, Y, Z], -4..5, Constraint, Test) :-
    maplist(small, [A, B, C, D]), relation(A * X + B * Y + C * Z, D, Constraint, Test).
case(reified, [X, Y, T], -2..4, T #= Constraint, truth(Test, T)) :-
    maplist(small, [A, B, D]), relation(A * X + D, B * Y, Constraint, Test).
case(reified_with_holes, [X, Y, T], -2..4, clpfd:'#<==>'(Constraint, T), truth(Test, T)) :-
    small(D), relation(X + D, Y, Constraint, Test).
case(huge_factors, [X, Y, Z], -3..3, Constraint, Test) :-
    maplist(small, [A, B, C]), Big is 2 ^ 70, relation(A * Big * X + B * Big * Y + Z, C * Big, Constraint, Test).
case(near_overflow, [X, Y, Z], -3..3, Constraint, Test) :-
    Big is 2 ^ 58, relation(Big * X * Y, Big * Z * Z, Constraint, Test).
case(disequation, [X, Y], -2..3, X #\= Y + C, X =\= Y + C) :- small(C).
case(product, [X, Y, Z], -5..6, X * Y #= Z, X * Y =:= Z).
case(exact_quotient, [X, Y, Z], -6..6, X / Y #= Z, ( Y =\= 0, X =:= Y * Z )).
case(division, [X, Y, Z], -7..7, Quotient #= Z, ( Y =\= 0, Quotient =:= Z )) :-
    random_member(Name, [//, div, rem, mod]), Quotient =.. [Name, X, Y].
case(reified_division, [X, Y, Z, T], -2..3, Library:'#='(T, Constraint), truth(( Y =\= 0, Test ), T)) :-
    random_member(Name, [//, div, rem, mod]), Quotient =.. [Name, X, Y], relation(Quotient, Z, Constraint, Test),
    random_member(Library, [ic, clpfd]).
case(roots, [X, Z], -5..9, clpfd:(Mirrored #= Z), Mirrored =:= Z) :- random_member(Mirrored, [abs(X), X * X, X ^ 2]).
case(alternatives, [X, Y], -3..3, clpfd:'#\\/'(X #= A, B #= Z), ( X =:= A ; B =:= Z )) :-
    maplist(small, [A, B]), random_member(Z, [X, Y]).
case(absolute, [X, Z], -6..6, abs(X) #= Z, abs(X) =:= Z).
case(square_root, [X, Z], -3..10, sqrt(X) #= Z, ( Z >= 0, Z * Z =:= X )).
case(power, [X, Y, Z], -4..9, ( Y #>= 0, X ^ Y #= Z ), ( Y >= 0, X ^ Y =:= Z )).
case(extremum, [X, Y, Z, M], -2..4, Extremum #= M, Extremum =:= M) :-
    random_member(Name, [min, max]), Extremum =.. [Name, [X, Y, Z]].
case(connective, [X, Y, T], -1..3, T #= Constraint, truth(Test, T)) :-
    relation(X, 1, P, U), relation(Y, X, Q, V),
    random_member(Constraint-Test, [(P and Q)-(U, V), (P or Q)-(U ; V), (P => Q)-(\+ U ; V), (neg P)-(\+ U),
                                    (P <=> Q)-(U -> V ; \+ V)]).
case(membership, [X, T], -3..6, ::(X, Values, T), truth(memberchk(X, Values), T)) :- some_values(-3..6, Values).
case(shifted, [X, Y], -3..6, ac_eq(X, Y, C), X =:= Y + C) :- small(C).
case(dif, [X, Y, Z], 0..2, dif(f(X, Y), f(Y, Z)), f(X, Y) \== f(Y, Z)).
case(distinct, Xs, 1..5, ic:alldifferent(Xs), is_set(Xs)) :- length(Xs, 4).
case(matching, Xs, 1..5, ic_global:alldifferent(Xs), is_set(Xs)) :- length(Xs, 4).
case(element, [I, V, X, Y], 0..5, element(I, [X, 3, Y, C], V), ( I >= 1, nth1(I, [X, 3, Y, C], V) )) :- small(C).
case(subscript, [I, J, V], 1..2, ( [I, J] :: 1..2, Grid[Row[I], J] #= V ), Grid[Row[I], J] =:= V) :-
    Grid = []([](1, V), [](J, 2)), Row = [](2, J).
case(scalar_product, [X, Y, Z], -3..3, [A, B] * [X, Y] #= Z, A * X + B * Y =:= Z) :- maplist(small, [A, B]).
case(qualified_function, [X, Y, Z], -2..2, Z #= ic_global:sumlist([X, Y]), X + Y =:= Z).
case(occurrences, [N|Xs], 0..3, occurrences(1, Xs, N), ( include(==(1), Xs, Ones), length(Ones, N) )) :- length(Xs, 3).
case(lexical, [A, B, C, D], 0..2, Constraint, Test) :-
    random_member(Constraint-Test, [lex_le([A, B], [C, D])-([A, B] @=< [C, D]), lex_lt([A, B], [C, D])-([A, B] @< [C, D])]).
case(table, [X, Y, Z], 0..3, table([[X, Y, Z]], Rows), memberchk([X, Y, Z], Rows)) :-
    findall([A, B, C], ( between(1, 12, _), maplist(random_between(0, 3), [A, B, C]) ), Rows).
case(circuit, Xs, 0..5, ic:circuit(Xs), is_tour(Xs)) :- length(Xs, 4).
case(disjunctive, [A, B, C, D], 0..5, disjunctive([A, B, C], [2, E, D]), are_apart([A-2, B-E, C-D])) :- random_between(1, 3, E).
case(cumulative, [A, B, C, D, L], 0..3, Library:cumulative(Starts, [2, 1, D], [1, U, 2], L), fits(Starts, [2, 1, D], [1, U, 2], L)) :-
    Starts = [A, B, C], random_between(0, 2, U), random_member(Library, [ic_cumulative, ic_edge_finder]).
case(sorted, [A, B, C, X, Y], 0..2, sorted([A, B, C], [X, Y, Z]), msort([A, B, C], [X, Y, Z])) :- random_between(1, 2, Z).
case(inverse, [A, B, C, X, Y], 1..3, inverse([A, B, C], [X, Y, _]), ( is_set([A, B, C]), nth1(X, [A, B, C], 1), nth1(Y, [A, B, C], 2) )).
case(nvalue, [N|Xs], 0..3, ( Xs :: 0..3, nvalue(N, Xs) ), ( sort(Xs, Set), length(Set, N) )) :- length(Xs, 3).
case(infers, [X, Y, Z], 0..3, ( [X, Y, Z] :: 0..3, ( X #< Y ; X = Z, Y = 1 ) infers Strength ), ( X < Y ; X =:= Z, Y =:= 1 )) :-
    random_member(Strength, [most, unique, consistent]).

small(N) :- random_between(-3, 3, N).

relation(Left, Right, Constraint, Test) :-
    random_member(Name-Comparison, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=)]),
    Constraint =.. [Name, Left, Right],
    Test =.. [Comparison, Left, Right].

truth(Test, Truth) :- ( call(Test) -> Truth == 1 ; Truth == 0 ).

is_tour(Xs) :-
    ( foreach(_, Xs), foreach(To, Path), fromto(1, From, To, 1), param(Xs) do From >= 1, nth1(From, Xs, To) ),
    is_set(Path).

are_apart(Tasks) :- \+ ( append(_, [S-D|Later], Tasks), member(T-E, Later), S + D > T, T + E > S ).

fits(Starts, Durations, Uses, Limit) :-
    \+ ( between(0, 8, Time),
         (   foreach(S, Starts), foreach(D, Durations), foreach(U, Uses), fromto(0, Before, After, Used), param(Time)
         do  ( S =< Time, Time < S + D -> After is Before + U ; After = Before )
         ),
         Used > Limit
       ).

some_values(Low..High, Values) :-
    random_between(Low, High, Sure),
    random_between(1, 4, Density),
    findall(V, ( between(Low, High, V), ( V =:= Sure -> true ; random_between(1, 4, Throw), Throw =< Density ) ), Values).

% The steps of one trial, in a random order, and what they must come to.
trial(Name, Steps, Variables, Expected) :-
    once(case(Name, Variables, Range, Constraint, Test)),
    ( foreach(X, Variables), foreach(X :: Values, Domains), param(Range) do some_values(Range, Values) ),
    random_permutation(Variables, [First, Second|_]),
    ( random_between(1, 5, 1) -> Alias = (First = Second) ; Alias = true ),
    random_permutation([Constraint, Alias|Domains], Steps),
    findall(Variables, ( Alias, ( foreach(X :: Values, Domains) do member(X, Values) ), once(Test) ), Expected).

solutions(Steps, Variables, Found) :-
    random_permutation(Variables, Order),
    random_member(Choice, [indomain, indomain_max, indomain_split, indomain_median]),
    findall(Variables, ( maplist(call, Steps), search(Order, 0, input_order, Choice, complete, []) ), All),
    msort(All, Found).

main(Rounds) :-
    seed(1),
    findall(Name, case(Name, _, _, _, _), Names),
    (   foreach(Name, Names), param(Rounds)
    do  findall(Count, ( between(1, Rounds, _), agreed(Name, Count) ), Counts),
        ( sum(Counts) > 0 -> true ; printf("%w never has a solution%n", [Name]) )
    ),
    length(Names, Kinds),
    printf("%d kinds%n", [Kinds]).

agreed(Name, Count) :-
    trial(Name, Steps, Variables, Expected),
    solutions(Steps, Variables, Found),
    length(Expected, Count),
    ( Found == Expected -> true ; printf("%w: %q%n  has %q%n  not %q%n", [Name, Steps, Found, Expected]) ).
