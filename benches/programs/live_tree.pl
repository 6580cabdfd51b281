% Much garbage beside a large structure that stays live: updates of a tree of 200,000 keys.

put(leaf, Key, Value, node(leaf, Key, Value, leaf)).
put(node(L, K, V, R), Key, Value, Tree) :- compare(Order, Key, K), put(Order, L, K, V, R, Key, Value, Tree).

put(<, L, K, V, R, Key, Value, node(New, K, V, R)) :- put(L, Key, Value, New).
put(=, L, K, _, R, _, Value, node(L, K, Value, R)).
put(>, L, K, V, R, Key, Value, node(L, K, V, New)) :- put(R, Key, Value, New).

fill(N, Old, Tree) :-
    (   N =:= 0
    ->  Tree = Old
    ;   Key is N * N mod 1000003 * 7919 mod 200003, put(Old, Key, entry(N, [Key]), New), M is N - 1, fill(M, New, Tree)
    ).

total(leaf, Sum, Sum).
total(node(L, _, entry(N, _), R), Done, Sum) :- total(L, Done, Left), More is Left + N, total(R, More, Sum).

answer(Sum) :- fill(400000, leaf, Tree), total(Tree, 0, Sum).
