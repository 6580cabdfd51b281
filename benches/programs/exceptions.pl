% catch/3 and throw/1, from shallow and from deep.

check(N) :- ( N mod 3 =:= 0 -> throw(multiple(N)) ; true ).

descend(0, N) :- !, check(N).
descend(Depth, N) :- Less is Depth - 1, descend(Less, N), true_after(Depth).

true_after(_).

rounds(0, Sum, Sum) :- !.
rounds(N, Done, Sum) :-
    Depth is N mod 8,
    catch(( catch(descend(Depth, N), other(_), true), Caught = 0 ), multiple(Caught), true),
    More is Done + Caught,
    M is N - 1,
    rounds(M, More, Sum).

answer(Sum) :- rounds(600000, 0, Sum).
