% Sets that backtracking does not undo. Terms that are variants count as one.
:- module(nb_set).

%! empty_nb_set(?Set) is semidet.
%! size_nb_set(+Set, -Count) is det.
%  Makes or recognizes an empty set that survives backtracking, and counts what one holds.
empty_nb_set(Set) :- ( var(Set) -> store_create(Store), Set = nb_set(Store) ; size_nb_set(Set, 0) ).
size_nb_set(nb_set(Store), Count) :- store_count(Store, Count).

%! add_nb_set(?Term, +Set) is det.
%! add_nb_set(?Term, +Set, ?IsNew) is semidet.
%  Adds a copy of Term to a set that survives backtracking. With IsNew false, it only tests that Term is there.
add_nb_set(Term, Set) :- add_nb_set(Term, Set, _).
add_nb_set(Term, nb_set(Store), IsNew) :-
    copy_term(Term, Key, _),
    numbervars(Key, 0, _, [functor_name('$nb_set')]),
    ( store_contains(Store, Key) -> IsNew = false ; IsNew = true, store_set(Store, Key, Term) ).

%! nb_set_to_list(+Set, -Terms) is det.
%! gen_nb_set(+Set, ?Term) is nondet.
%  Gives what a set that survives backtracking holds, in the standard order.
:- tool(nb_set_to_list/2, to_list_in/3), tool(gen_nb_set/2, gen_in/3).
to_list_in(nb_set(Store), Terms, M) :-
    stored_keys_and_values(Store, Pairs),
    pairs_values(Pairs, All),
    call(sort(All, Terms))@M.
gen_in(Set, Term, M) :- to_list_in(Set, Terms, M), member(Term, Terms).
