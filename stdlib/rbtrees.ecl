% The maps of SWI-Prolog's library(rbtrees). One is rb(Assoc): an AVL tree keeps the same logarithmic bounds.
:- module(rbtrees).

%! rb_new(-Tree) is det.
%! rb_empty(?Tree) is semidet.
%  Tree is an ordered map with no keys.
rb_new(rb(t)).
rb_empty(rb(t)).

%! is_rbtree(?Term) is semidet.
%  Term is an ordered map.
is_rbtree(Term) :- nonvar(Term), Term = rb(Assoc), is_assoc(Assoc).

%! list_to_rbtree(+Pairs, -Tree) is det.
%! ord_list_to_rbtree(+Pairs, -Tree) is det.
%  Makes an ordered map of a list of Key-Value. Of two pairs with one key, the first counts.
list_to_rbtree(Pairs, rb(Assoc)) :-
    '$must_be'(list(pair), Pairs, list_to_rbtree(Pairs, _)),
    sort(1, @<, Pairs, Distinct),
    list_to_assoc(Distinct, Assoc).
ord_list_to_rbtree(Pairs, Tree) :- list_to_rbtree(Pairs, Tree).

%! rb_lookup(+Key, -Value, +Tree) is semidet.
%! rb_in(?Key, ?Value, +Tree) is nondet.
%  Looks a key up in an ordered map; rb_in/3 also enumerates the keys, least first.
rb_lookup(Key, Value, rb(Assoc)) :- get_assoc(Key, Assoc, Value).
rb_in(Key, Value, rb(Assoc)) :-
    ( ( ground(Key) ; \+ is_assoc(Assoc) ) -> get_assoc(Key, Assoc, Value) ; each(Assoc, Key, Value) ).

each(t(K, V, _, Left, Right), Key, Value) :- ( each(Left, Key, Value) ; Key = K, Value = V ; each(Right, Key, Value) ).

%! rb_insert(+Tree, +Key, ?Value, -Updated) is det.
%! rb_insert_new(+Tree, +Key, ?Value, -Updated) is semidet.
%  Updated is the ordered map in which Key has Value; rb_insert_new/4 fails if Tree has Key already.
%      [eclipse 1]: list_to_rbtree([b-2], _A), rb_insert(_A, a, 1, _B), rb_visit(_B, Pairs).
%
%      Pairs = [a - 1, b - 2]
%      yes.
rb_insert(rb(Assoc), Key, Value, rb(Updated)) :- put_assoc(Key, Assoc, Value, Updated).
rb_insert_new(Tree, Key, Value, Updated) :- \+ rb_lookup(Key, _, Tree), rb_insert(Tree, Key, Value, Updated).

%! rb_update(+Tree, +Key, ?New, -Updated) is semidet.
%! rb_update(+Tree, +Key, ?Old, ?New, -Updated) is semidet.
%! rb_apply(+Tree, +Key, :Goal, -Updated) is nondet.
%  Replaces the value of a key that the ordered map has: by New, or by what call(Goal, Old, New) gives.
:- tool(rb_apply/4, rb_apply_in/5).
rb_update(Tree, Key, New, Updated) :- rb_update(Tree, Key, _, New, Updated).
rb_update(rb(Assoc), Key, Old, New, rb(Updated)) :- get_assoc(Key, Assoc, Old, Updated, New).
rb_apply_in(Tree, Key, Goal, Updated, M) :- rb_update(Tree, Key, Old, New, Updated), call(Goal, Old, New)@M.

%! rb_delete(+Tree, +Key, -Rest) is semidet.
%! rb_delete(+Tree, +Key, ?Value, -Rest) is semidet.
%! rb_del_min(+Tree, ?Key, ?Value, -Rest) is semidet.
%! rb_del_max(+Tree, ?Key, ?Value, -Rest) is semidet.
%  Takes a key out of an ordered map: the one given, the least or the greatest.
rb_delete(Tree, Key, Rest) :- rb_delete(Tree, Key, _, Rest).
rb_delete(rb(Assoc), Key, Value, rb(Rest)) :- del_assoc(Key, Assoc, Value, Rest).
rb_del_min(rb(Assoc), Key, Value, rb(Rest)) :- del_min_assoc(Assoc, Key, Value, Rest).
rb_del_max(rb(Assoc), Key, Value, rb(Rest)) :- del_max_assoc(Assoc, Key, Value, Rest).

%! rb_min(+Tree, -Key, -Value) is semidet.
%! rb_max(+Tree, -Key, -Value) is semidet.
%  Gives the least or greatest key of an ordered map.
rb_min(rb(Assoc), Key, Value) :- min_assoc(Assoc, Key, Value).
rb_max(rb(Assoc), Key, Value) :- max_assoc(Assoc, Key, Value).

%! rb_next(+Tree, +Key, -Next, -Value) is semidet.
%! rb_previous(+Tree, +Key, -Previous, -Value) is semidet.
%  Gives the key after or before one that the ordered map has.
rb_next(rb(Assoc), Key, Next, Value) :- get_assoc(Key, Assoc, _), get_next_assoc(Key, Assoc, Next, Value).
rb_previous(rb(Assoc), Key, Previous, Value) :- get_assoc(Key, Assoc, _), get_prev_assoc(Key, Assoc, Previous, Value).

%! rb_visit(+Tree, -Pairs) is det.
%! rb_keys(+Tree, -Keys) is det.
%! rb_size(+Tree, -Count) is det.
%  Lists or counts what an ordered map holds, least key first. A pair is Key-Value.
rb_visit(rb(Assoc), Pairs) :- assoc_to_list(Assoc, Pairs).
rb_keys(rb(Assoc), Keys) :- assoc_to_keys(Assoc, Keys).
rb_size(Tree, Count) :- rb_visit(Tree, Pairs), length(Pairs, Count).

%! rb_map(+Tree, :Goal) is nondet.
%! rb_map(+Tree, :Goal, -Mapped) is nondet.
%! rb_partial_map(+Tree, +Keys, :Goal, -Mapped) is nondet.
%! rb_fold(:Goal, +Tree, ?First, ?Last) is nondet.
%  Calls Goal on each value of an ordered map, or on those of some keys, as maplist does; or as foldl does on each pair.
:- tool(rb_map/2, rb_map_in/3), tool(rb_map/3, rb_map_in/4), tool(rb_partial_map/4, rb_partial_map_in/5),
   tool(rb_fold/4, rb_fold_in/5).
rb_map_in(rb(Assoc), Goal, M) :- call(map_assoc(Goal, Assoc))@M.
rb_map_in(rb(Assoc), Goal, rb(Mapped), M) :- call(map_assoc(Goal, Assoc, Mapped))@M.
rb_partial_map_in(Tree, Keys, Goal, Mapped, M) :- foldl(apply_to_key(Goal, M), Keys, Tree, Mapped).
rb_fold_in(Goal, Tree, First, Last, M) :- rb_visit(Tree, Pairs), call(foldl(Goal, Pairs, First, Last))@M.

apply_to_key(Goal, M, Key, Tree, Updated) :- rb_apply_in(Tree, Key, Goal, Updated, M).

%! rb_clone(+Tree, -Clone, -Pairs) is det.
%  Clone is an ordered map with the same keys and a new variable for each value, and Pairs lists it.
rb_clone(rb(Assoc), rb(Clone), Pairs) :- map_assoc(forget, Assoc, Clone), assoc_to_list(Clone, Pairs).

forget(_, _).
