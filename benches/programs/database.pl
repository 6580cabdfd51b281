% The database: a counter, a queue, and a table that is looked up by either argument.

:- dynamic(counter/1).
:- dynamic(queued/1).
:- dynamic(edge/2).

bump :- retract(counter(Old)), New is Old + 1, assertz(counter(New)).

drain(Done, Sum) :- retract(queued(job(N, _))), !, More is Done + N, drain(More, Sum).
drain(Sum, Sum).

answer(Count - Sum - Found) :-
    assertz(counter(0)),
    forall(between(1, 200000, _), bump),
    counter(Count),
    forall(between(1, 100000, N), assertz(queued(job(N, [a, b])))),
    drain(0, Sum),
    forall(( between(1, 100000, From), To is From * 7919 mod 100003 ), assertz(edge(From, To))),
    findall(From, ( between(1, 100000, Middle), edge(From, Middle), edge(Middle, _) ), Starts),
    length(Starts, Found),
    retractall(counter(_)),
    retractall(edge(_, _)).
