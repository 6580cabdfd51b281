% Starts, runs one query that uses the list library, and exits.

answer(Last) :- append(_, [Last], [a, b, c]).
