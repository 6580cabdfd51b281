% Disequations: every placement of queens.
:- lib(ic).

answer(Count) :-
    N = 12,
    dim(Board, [N]),
    Board :: 1..N,
    (   for(I, 1, N), param(Board, N)
    do  (   for(J, I + 1, N), param(Board, I)
        do  Board[I] #\= Board[J], Board[I] #\= Board[J] + J - I, Board[I] #\= Board[J] + I - J
        )
    ),
    findall(x, search(Board, 0, first_fail, indomain, complete, []), All),
    length(All, Count).
