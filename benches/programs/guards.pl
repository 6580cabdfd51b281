% Clauses that a guard or a later argument tells apart: merging, a sieve, Euclid and a search tree.

merged(Xs, [], Xs) :- !.
merged([], Ys, Ys).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).

multiples(Step, From, To, []) :- From * Step > To.
multiples(Step, From, To, [M|Ms]) :- From * Step =< To, M is From * Step, Next is From + 1, multiples(Step, Next, To, Ms).

sift(_, [], []).
sift(P, [N|Ns], Kept) :- N mod P =:= 0, sift(P, Ns, Kept).
sift(P, [N|Ns], [N|Kept]) :- N mod P =\= 0, sift(P, Ns, Kept).

primes([], []).
primes([P|Ns], [P|Ps]) :- sift(P, Ns, Kept), primes(Kept, Ps).

euclid(A, 0, A).
euclid(A, B, G) :- B > 0, R is A mod B, euclid(B, R, G).

insert(Key, leaf, node(leaf, Key, leaf)).
insert(Key, node(L, K, R), node(M, K, R)) :- Key < K, insert(Key, L, M).
insert(Key, node(L, K, R), node(L, K, M)) :- Key > K, insert(Key, R, M).
insert(Key, node(L, Key, R), node(L, Key, R)).

planted([], Tree, Tree, Sum, Sum).
planted([N|Ns], Old, Tree, Done, Sum) :-
    Key is N * 7919 mod 1009, insert(Key, Old, New), euclid(N, 5040, G), More is Done + G, planted(Ns, New, Tree, More, Sum).

round(Count - Sum) :-
    multiples(1, 2, 3000, Numbers), primes(Numbers, Primes), length(Primes, Count),
    multiples(3, 1, 9000, Threes), merged(Primes, Threes, Both), planted(Both, leaf, _, 0, Sum).

answer(Last) :- findall(R, ( between(1, 30, _), once(round(R)) ), [Last|_]).
