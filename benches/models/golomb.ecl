% Branch and bound over differences: the shortest ruler on which no two pairs of marks are equally far apart.
:- lib(ic).
:- lib(branch_and_bound).

answer(Marks) :-
    N = 9,
    length(Marks, N),
    Marks :: 0..N * N,
    Marks = [0|_],
    (   fromto(Marks, [X|Later], Later, [Length]), fromto(Distances, Before, After, [])
    do  ( foreach(Y, Later), fromto(Before, [D|Ds], Ds, After), param(X) do D #= Y - X, D #> 0 )
    ),
    alldifferent(Distances),
    Distances = [First|_],
    append(_, [Last], Distances),
    First #< Last,
    bb_min(labeling(Marks), Length, bb_options{report_success:true/0, report_failure:true/0}).
