% Symbolic rewriting: differentiate a formula again and again, and simplify it.

d(x, 1) :- !.
d(C, 0) :- atomic(C), !.
d(U + V, DU + DV) :- d(U, DU), d(V, DV).
d(U * V, DU * V + U * DV) :- d(U, DU), d(V, DV).
d(sin(U), cos(U) * DU) :- d(U, DU).
d(cos(U), -1 * sin(U) * DU) :- d(U, DU).
d(exp(U), exp(U) * DU) :- d(U, DU).

simplify(U + V, S) :- !, simplify(U, SU), simplify(V, SV), added(SU, SV, S).
simplify(U * V, S) :- !, simplify(U, SU), simplify(V, SV), multiplied(SU, SV, S).
simplify(U, U).

added(0, V, V) :- !.
added(U, 0, U) :- !.
added(U, V, S) :- integer(U), integer(V), !, S is U + V.
added(U, V, U + V).

multiplied(0, _, 0) :- !.
multiplied(_, 0, 0) :- !.
multiplied(1, V, V) :- !.
multiplied(U, 1, U) :- !.
multiplied(U, V, U * V).

nth_derivative(0, F, F) :- !.
nth_derivative(N, F, D) :- d(F, Raw), simplify(Raw, Next), M is N - 1, nth_derivative(M, Next, D).

leaves(U + V, N) :- !, leaves(U, A), leaves(V, B), N is A + B.
leaves(U * V, N) :- !, leaves(U, A), leaves(V, B), N is A + B.
leaves(_, 1).

rounds(0, Total, Total) :- !.
rounds(N, Done, Total) :-
    nth_derivative(6, sin(x * x) * exp(x) + N * cos(x), D),
    leaves(D, Leaves),
    More is Done + Leaves,
    M is N - 1,
    rounds(M, More, Total).

answer(Total) :- rounds(300, 0, Total).
