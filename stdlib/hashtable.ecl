% SWI-Prolog's names for the tables of library(hash), whose changes backtracking undoes.
:- module(hashtable).

%! ht_new(-Table) is det.
%! ht_is_hashtable(?Term) is semidet.
%! ht_size(+Table, -Count) is det.
%  Makes, recognizes and measures a hash table.
ht_new(ht(Hash)) :- hash_create(Hash).
ht_is_hashtable(Term) :-
    subsumes_term(ht(_), Term),
    Term = ht(Hash),
    hash_create(Model),
    nonvar(Hash),
    same_functor(Hash, Model).
ht_size(ht(Hash), Count) :- hash_count(Hash, Count).

%! ht_put(+Table, +Key, ?Value) is det.
%! ht_put_new(+Table, +Key, ?Value) is semidet.
%! ht_put(+Table, +Key, ?Value, ?Default, -Old) is semidet.
%! ht_update(+Table, +Key, ?Old, ?New) is semidet.
%  Gives Key a value in a hash table: always, if it has none, telling the old one or Default, or if it has one.
ht_put(ht(Hash), Key, Value) :- hash_set(Hash, Key, Value).
ht_put_new(Table, Key, Value) :- \+ ht_get(Table, Key, _), ht_put(Table, Key, Value).
ht_put(Table, Key, Value, Default, Old) :-
    ( ht_get(Table, Key, Found) -> Old = Found ; Old = Default ),
    ht_put(Table, Key, Value).
ht_update(Table, Key, Old, New) :- ht_get(Table, Key, Old), ht_put(Table, Key, New).

%! ht_get(+Table, +Key, -Value) is semidet.
%! ht_del(+Table, +Key, -Value) is semidet.
%  Looks Key up in a hash table, or takes it out.
ht_get(ht(Hash), Key, Value) :- hash_get(Hash, Key, Value).
ht_del(ht(Hash), Key, Value) :- hash_remove(Hash, Key, Value).

%! ht_pairs(?Table, ?Pairs) is det.
%! ht_keys(+Table, -Keys) is det.
%! ht_gen(+Table, ?Key, ?Value) is nondet.
%  Gives what a hash table holds, least key first; ht_pairs/2 also makes a table of a list of Key-Value.
ht_pairs(Table, Pairs) :-
    (   nonvar(Table)
    ->  Table = ht(Hash), hash_list(Hash, Keys, Values), pairs_keys_values(All, Keys, Values), keysort(All, Pairs)
    ;   '$must_be'(list(pair), Pairs, ht_pairs(Table, Pairs)),
        ht_new(Table),
        ( foreach(Key-Value, Pairs), param(Table) do ht_put(Table, Key, Value) )
    ).
ht_keys(Table, Keys) :- ht_pairs(Table, Pairs), pairs_keys(Pairs, Keys).
ht_gen(Table, Key, Value) :- ht_pairs(Table, Pairs), member(Key-Value, Pairs).
