% SWI-Prolog's tables from terms to values, which backtracking does not restore. Keys that are variants are one key.
:- module(tries).

%! trie_new(-Trie) is det.
%! is_trie(?Term) is semidet.
%! trie_destroy(+Trie) is det.
%  Makes an empty table, recognises one, or empties it.
trie_new(trie(Store)) :- store_create(Store).
is_trie(Term) :- nonvar(Term), Term = trie(Store), is_handle(Store).
trie_destroy(Trie) :- store_of(Trie, Store), store_erase(Store).

%! trie_insert(+Trie, ?Key) is semidet.
%! trie_insert(+Trie, ?Key, +Value) is semidet.
%  Adds Key, and fails if it is there. It is an error if it is there with another value.
trie_insert(Trie, Key) :- trie_insert(Trie, Key, true).
trie_insert(Trie, Key, Value) :-
    (   trie_lookup(Trie, Key, Old)
    ->  Old \=@= Value, '$raise'(permission_error(modify, trie_key, Key), trie_insert(Trie, Key, Value))
    ;   trie_update(Trie, Key, Value)
    ).

%! trie_update(+Trie, ?Key, +Value) is det.
%! trie_lookup(+Trie, ?Key, -Value) is semidet.
%! trie_delete(+Trie, ?Key, ?Value) is semidet.
%  Sets, reads or removes the value of Key.
trie_update(Trie, Key, Value) :- entry(Trie, Key, Store, Name), store_set(Store, Name, Key-Value).
trie_lookup(Trie, Key, Value) :- entry(Trie, Key, Store, Name), store_get(Store, Name, _-Value).
trie_delete(Trie, Key, Value) :-
    entry(Trie, Key, Store, Name),
    store_get(Store, Name, _-Value),
    store_delete(Store, Name).

%! trie_gen(+Trie, ?Key) is nondet.
%! trie_gen(+Trie, ?Key, -Value) is nondet.
%  Gives each key, with its value, in no particular order.
trie_gen(Trie, Key) :- trie_gen(Trie, Key, _).
trie_gen(Trie, Key, Value) :- store_of(Trie, Store), stored_keys_and_values(Store, All), member(_-(Key-Value), All).

store_of(Trie, Store) :- ( is_trie(Trie) -> Trie = trie(Store) ; type_error(trie, Trie) ).

% A store needs a ground name. The variables are listed apart, so that no ground key is taken for one that has some.
entry(Trie, Key, Store, Name-Places) :-
    store_of(Trie, Store),
    copy_term_nat(Key, Name),
    term_variables(Name, Places),
    ( foreach('$variable'(Number), Places), count(Number, 1, _) do true ).
