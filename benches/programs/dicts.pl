% Dict get and put, by dot and by predicate, on a small dict and on one of 200 keys.

move(Body, Moved) :-
    X is (Body.x + Body.speed) mod 1000,
    Steps is Body.get(steps, 0) + 1,
    Moved = Body.put(x, X).put(steps, Steps).

moves(0, Body, Body) :- !.
moves(N, Body, Last) :- move(Body, Moved), M is N - 1, moves(M, Moved, Last).

counts(0, _, Counts, Counts) :- !.
counts(N, Keys, Counts, Last) :-
    Position is N * 31 mod 200 + 1,
    arg(Position, Keys, Key),
    ( get_dict(Key, Counts, Old) -> New is Old + 1 ; New = 1 ),
    put_dict(Key, Counts, New, Next),
    M is N - 1,
    counts(M, Keys, Next, Last).

answer(X - Count) :-
    moves(400000, body{name:comet, x:0, speed:7}, Last),
    X = Last.x,
    findall(Key, ( between(1, 200, N), atom_concat(key, N, Key) ), Names),
    Keys =.. [keys|Names],
    counts(300000, Keys, counts{}, Counts),
    Count = Counts.key7.
