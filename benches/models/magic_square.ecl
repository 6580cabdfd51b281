% Linear equations: every magic square of order four, without its rotations and mirror images.
:- lib(ic).

answer(Count) :-
    N = 4,
    Cells is N * N,
    Sum is N * (Cells + 1) // 2,
    dim(Square, [N, N]),
    Square :: 1..Cells,
    flatten_array(Square, All),
    alldifferent(All),
    (   for(I, 1, N), foreach(Down, Falling), foreach(Up, Rising), param(Square, N, Sum)
    do  sum(Square[I, 1..N]) #= Sum, sum(Square[1..N, I]) #= Sum, Down is Square[I, I], Up is Square[I, N + 1 - I]
    ),
    sum(Falling) #= Sum,
    sum(Rising) #= Sum,
    Square[1, 1] #< Square[1, N],
    Square[1, 1] #< Square[N, N],
    Square[1, N] #< Square[N, 1],
    findall(x, labeling(All), Found),
    length(Found, Count).
