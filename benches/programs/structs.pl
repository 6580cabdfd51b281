% Struct updates. SWI-Prolog has no structs, so it runs what they stand for.

:- if(catch(current_prolog_flag(dialect, swi), _, fail)).
move(body(Name, X, Y, Speed, Steps), body(Name, NewX, NewY, Speed, More)) :-
    NewX is (X + Speed) mod 1000, NewY is (Y + X) mod 1000, More is Steps + 1.
:- else.
:- local struct(body(name, x, y, speed, steps)).
move(Body, Moved) :-
    Body = body{x:X, y:Y, speed:Speed, steps:Steps},
    NewX is (X + Speed) mod 1000, NewY is (Y + X) mod 1000, More is Steps + 1,
    update_struct(body, [x:NewX, y:NewY, steps:More], Body, Moved).
:- endif.

tally(Counts, Slot) :- arg(Slot, Counts, Old), New is Old + 1, setarg(Slot, Counts, New).

rounds(0, Body, _, Body) :- !.
rounds(N, Body, Counts, Last) :-
    move(Body, Moved),
    Slot is N mod 3 + 1,
    tally(Counts, Slot),
    M is N - 1,
    rounds(M, Moved, Counts, Last).

answer(Last - Counts) :- Counts = counts(0, 0, 0), rounds(1500000, body(comet, 0, 0, 7, 0), Counts, Last).
