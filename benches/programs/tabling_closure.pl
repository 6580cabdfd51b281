% Tabling: the transitive closure of a cycle of 1,000 nodes, by left recursion and by right recursion.

:- use_module(library(tabling)).
:- table left/2, right/2.

edge(From, To) :- between(1, 1000, From), To is From mod 1000 + 1.

left(From, To) :- edge(From, To).
left(From, To) :- left(From, Via), edge(Via, To).

right(From, To) :- edge(From, To).
right(From, To) :- edge(From, Via), right(Via, To).

answer(Left - Right) :-
    abolish_all_tables, aggregate_all(count, left(_, _), Left), aggregate_all(count, right(_, _), Right).
