:- module(hash).

% A table is hash_table(Size, Count, Buckets): an array of Size lists, which have Count of entry(Key, Value).
% It changes only by setarg/3, so backtracking undoes every change.

%! hash_create(-Table) is det.
%  Makes an empty hash table. Its keys are ground terms, its values are not copied, and backtracking undoes changes.
%      [eclipse 1]: hash_create(_T), hash_set(_T, pi, 3), hash_get(_T, pi, Value).
%
%      Value = 3
%      yes.
hash_create(Table) :- empty_buckets(8, Buckets), Table =.. [hash_table, 8, 0, Buckets].

%! hash_get(+Table, +Key, -Value) is semidet.
%! hash_find(+Table, +Key, -Value) is semidet.
%! hash_contains(+Table, +Key) is semidet.
%  Looks Key up in a hash table.
hash_get(Table, Key, Value) :- bucket(Table, Key, _, Bucket), entry_in(Bucket, Key, entry(_, Value)).
hash_find(Table, Key, Value) :- hash_get(Table, Key, Value).
hash_contains(Table, Key) :- hash_get(Table, Key, _).

%! hash_set(+Table, +Key, ?Value) is det.
%! hash_add(+Table, +Key, ?Value) is det.
%  Gives Key a value in a hash table, in place of any that it had.
hash_set(Table, Key, Value) :- hash_update(Table, Key, _, Value, _).
hash_add(Table, Key, Value) :- hash_update(Table, Key, _, Value, _).

%! hash_insert(+Table, +Key, ?Value) is semidet.
%  Adds an entry to a hash table, and fails if Key has one.
hash_insert(Table, Key, Value) :- \+ hash_contains(Table, Key), hash_set(Table, Key, Value).

%! hash_map(+Table, +Key, ?Value) is semidet.
%  Unifies Value with that of Key in a hash table, or adds the entry if there is none.
hash_map(Table, Key, Value) :- hash_update(Table, Key, Value, Value, Value).

%! hash_update(+Table, +Key, ?Old, ?New) is semidet.
%! hash_update(+Table, +Key, ?Old, ?New, ?Default) is semidet.
%  Replaces the value Old of Key in a hash table by New. Without an entry, Old is Default, or else it fails.
hash_update(Table, Key, Old, New) :- hash_get(Table, Key, Old), hash_set(Table, Key, New).

hash_update(Table, Key, Old, New, Default) :-
    bucket(Table, Key, Index, Bucket),
    (   entry_in(Bucket, Key, Entry)
    ->  Entry = entry(_, Old), setarg(2, Entry, New)
    ;   Old = Default, set_bucket(Table, Index, [entry(Key, New)|Bucket], 1), grow_if_full(Table)
    ).

%! hash_remove(+Table, +Key, -Value) is semidet.
%! hash_delete(+Table, +Key) is det.
%  Takes the entry of Key out of a hash table. If there is none, hash_remove/3 fails.
hash_remove(Table, Key, Value) :-
    bucket(Table, Key, Index, Bucket),
    selectchk(entry(Key, Value), Bucket, Rest),
    set_bucket(Table, Index, Rest, -1).

hash_delete(Table, Key) :- ( hash_remove(Table, Key, _) -> true ; true ).

%! hash_erase(+Table) is det.
%  Takes every entry out of a hash table.
hash_erase(Table) :- check_table(Table), rebuild(Table, 8, []), setarg(2, Table, 0).

%! hash_count(+Table, -Count) is det.
%  Counts the entries of a hash table.
hash_count(Table, Count) :- check_table(Table), arg(2, Table, Count).

%! hash_list(+Table, -Pairs) is det.
%! hash_list(+Table, -Keys, -Values) is det.
%! hash_keys(+Table, -Keys) is det.
%! hash_entry(+Table, ?Key, ?Value) is nondet.
%  Gives what a hash table holds, in no particular order. A pair is Key-Value.
hash_list(Table, Pairs) :- entries(Table, Entries), maplist(entry_pair, Entries, Pairs).
hash_list(Table, Keys, Values) :- hash_list(Table, Pairs), pairs_keys_values(Pairs, Keys, Values).
hash_keys(Table, Keys) :- hash_list(Table, Keys, _).
hash_entry(Table, Key, Value) :-
    ( ground(Key) -> hash_get(Table, Key, Value) ; entries(Table, Entries), member(entry(Key, Value), Entries) ).

%! hash_iter(+Table, -Iterator) is det.
%! hash_next(+Iterator, -Key, -Value, -Next) is semidet.
%! hash_last(+Iterator) is semidet.
%  Steps through the entries that a hash table had when the iterator was made.
hash_iter(Table, hash_iter(Pairs)) :- hash_list(Table, Pairs).
hash_next(hash_iter([Key-Value|Pairs]), Key, Value, hash_iter(Pairs)).
hash_last(hash_iter([])).

%! hash_clone(+Table, -Copy) is det.
%  Makes a hash table with the same entries, which changes independently.
hash_clone(Table, Copy) :- hash_list(Table, Pairs), hash_create(Copy), list_to_hash(1, 2, Pairs, Copy).

%! list_to_hash(+KeyPosition, +ValuePosition, +List, ?Table) is det.
%  Adds an entry for each structure of List to a hash table, which may be new. Position 0 is the whole structure.
list_to_hash(KeyPosition, ValuePosition, List, Table) :-
    ( var(Table) -> hash_create(Table) ; true ),
    maplist(add_structure(KeyPosition, ValuePosition, Table), List).

add_structure(KeyPosition, ValuePosition, Table, Structure) :-
    part(KeyPosition, Structure, Key),
    part(ValuePosition, Structure, Value),
    hash_set(Table, Key, Value).

part(Position, Structure, Part) :- ( Position == 0 -> Part = Structure ; arg(Position, Structure, Part) ).

check_table(Table) :-
    (   var(Table) -> '$raise'(instantiation_error, hash_table(Table))
    ;   Table = hash_table(_, _, _) -> true
    ;   '$raise'(type_error(hash_table, Table), hash_table(Table))
    ).

bucket(Table, Key, Index, Bucket) :-
    ( nonvar(Table), Table = hash_table(Size, _, Buckets) -> true ; check_table(Table) ),
    term_hash(Key, -1, Size, Hash),
    ( var(Hash) -> '$raise'(instantiation_error, hash_key(Key)) ; Index is Hash + 1 ),
    arg(Index, Buckets, Bucket).

entry_in([First|Others], Key, Entry) :-
    First = entry(Known, _),
    ( Known == Key -> Entry = First ; entry_in(Others, Key, Entry) ).

entry_pair(entry(Key, Value), Key-Value).

entries(Table, Entries) :- check_table(Table), arg(3, Table, Buckets), Buckets =.. [_|Lists], append(Lists, Entries).

set_bucket(Table, Index, Bucket, Change) :-
    Table = hash_table(_, Before, Buckets),
    After is Before + Change,
    setarg(Index, Buckets, Bucket),
    setarg(2, Table, After).

grow_if_full(Table) :-
    Table = hash_table(Size, Count, _),
    ( Count > Size -> Larger is 4 * Size, entries(Table, Entries), rebuild(Table, Larger, Entries) ; true ).

rebuild(Table, Size, Entries) :-
    empty_buckets(Size, Buckets),
    setarg(1, Table, Size),
    setarg(3, Table, Buckets),
    (   foreach(Entry, Entries), param(Table, Buckets)
    do  Entry = entry(Key, _), bucket(Table, Key, Index, Bucket), setarg(Index, Buckets, [Entry|Bucket])
    ).

empty_buckets(Size, Buckets) :- ( for(_, 1, Size), foreach([], Lists) do true ), Buckets =.. [[]|Lists].
