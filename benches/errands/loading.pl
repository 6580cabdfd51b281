% Loads the 100,000 clauses that the benchmark has written.

answer(Name) :- consult('clauses.pl'), employee(77777, Name, _, _).
