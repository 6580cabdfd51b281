% Products and powers: boxes whose edges and whose diagonal are whole numbers.
:- lib(ic).

answer(Count) :-
    Sides = [A, B, C, Diagonal],
    Sides :: 1..190,
    A #=< B,
    B #=< C,
    A ^ 2 + B ^ 2 + C * C #= Diagonal ^ 2,
    findall(x, labeling(Sides), All),
    length(All, Count).
