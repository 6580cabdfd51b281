% Recursive arithmetic on integers and floats.

fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB
    ).

collatz(1, Steps, Steps) :- !.
collatz(N, Done, Steps) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    More is Done + 1,
    collatz(Next, More, Steps).

all_steps(0, Steps, Steps) :- !.
all_steps(N, Done, Steps) :- collatz(N, Done, More), M is N - 1, all_steps(M, More, Steps).

basel(0, Sum, Sum) :- !.
basel(N, Done, Sum) :- More is Done + 1.0 / (N * N), M is N - 1, basel(M, More, Sum).

answer(F - Steps - Digits) :-
    fib(30, F),
    all_steps(30000, 0, Steps),
    basel(1000000, 0.0, Sum),
    Digits is integer(floor(Sum * 1000000)).
