% List recursion: naive reverse.

app([], List, List).
app([Head|Tail], List, [Head|Rest]) :- app(Tail, List, Rest).

nrev([], []).
nrev([Head|Tail], Reversed) :- nrev(Tail, Rest), app(Rest, [Head], Reversed).

range(Last, Last, [Last]) :- !.
range(First, Last, [First|Rest]) :- Next is First + 1, range(Next, Last, Rest).

rounds(0, List, List) :- !.
rounds(Count, List, Result) :- nrev(List, Reversed), Left is Count - 1, rounds(Left, Reversed, Result).

answer(First) :- range(1, 30, List), rounds(60001, List, [First|_]).
