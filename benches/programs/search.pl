% Backtracking search: all the ways to place queens.

pick(X, [X|Rest], Rest).
pick(X, [Y|Others], [Y|Rest]) :- pick(X, Others, Rest).

place([], Placed, Placed).
place(Free, Placed, Queens) :-
    pick(Queen, Free, Rest),
    safe(Placed, Queen, 1),
    place(Rest, [Queen|Placed], Queens).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Next is Distance + 1,
    safe(Others, Queen, Next).

answer(Count) :- findall(x, place([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], [], _), All), length(All, Count).
