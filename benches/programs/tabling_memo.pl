% Tabling: a memoised recursion that is 100,000 calls deep.

:- use_module(library(tabling)).
:- table fibonacci/2.

fibonacci(0, 0).
fibonacci(1, 1).
fibonacci(N, F) :-
    N > 1,
    Last is N - 1,
    BeforeLast is N - 2,
    fibonacci(Last, A),
    fibonacci(BeforeLast, B),
    F is (A + B) mod 1000000007.

answer(F) :- abolish_all_tables, fibonacci(100000, F).
