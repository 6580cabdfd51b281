:- module(assoc).

% An association list is an AVL tree: t, or t(Key, Value, Height, Left, Right).

%! empty_assoc(?Assoc) is semidet.
%  Assoc is an association list with no keys: a balanced tree, which updates copy in logarithmic time.
empty_assoc(t).

%! is_assoc(?Term) is semidet.
%  Term is an association list.
is_assoc(Term) :- nonvar(Term), ( Term == t -> true ; Term = t(_, _, Height, _, _), integer(Height) ).

%! get_assoc(+Key, +Assoc, -Value) is semidet.
%  Looks Key up in an association list.
get_assoc(Key, Assoc, Value) :- check(Assoc, get_assoc(Key, Assoc, Value)), lookup(Assoc, Key, Value).

lookup(t(Here, Found, _, Left, Right), Key, Value) :-
    ( Key @< Here -> lookup(Left, Key, Value) ; Key == Here -> Value = Found ; lookup(Right, Key, Value) ).

%! get_assoc(+Key, +Assoc, -Old, -Updated, ?New) is semidet.
%  Replaces the value Old of Key in an association list by New.
get_assoc(Key, Assoc, Old, Updated, New) :- get_assoc(Key, Assoc, Old), insert(Assoc, Key, New, Updated, _).

%! put_assoc(+Key, +Assoc, ?Value, -Updated) is det.
%  Updated is the association list in which Key has Value.
%      [eclipse 1]: list_to_assoc([b-2], _A), put_assoc(a, _A, 1, _B), assoc_to_list(_B, Pairs).
%
%      Pairs = [a - 1, b - 2]
%      yes.
put_assoc(Key, Assoc, Value, Updated) :-
    check(Assoc, put_assoc(Key, Assoc, Value, Updated)),
    insert(Assoc, Key, Value, Updated, _).

% The last argument says whether the tree has become taller. If not, nothing above it needs balancing.
insert(t, Key, Value, t(Key, Value, 1, t, t), true).
insert(t(K, V, Height, Left, Right), Key, Value, Tree, IsTaller) :-
    (   Key @< K -> insert(Left, Key, Value, New, HasGrown), join(HasGrown, K, V, Height, New, Right, Tree, IsTaller)
    ;   Key == K -> Tree = t(K, Value, Height, Left, Right), IsTaller = false
    ;   insert(Right, Key, Value, New, HasGrown), join(HasGrown, K, V, Height, Left, New, Tree, IsTaller)
    ).

join(false, K, V, Height, Left, Right, t(K, V, Height, Left, Right), false).
join(true, K, V, Height, Left, Right, Tree, IsTaller) :-
    balance(K, V, Left, Right, Tree),
    ( Tree = t(_, _, Height, _, _) -> IsTaller = false ; IsTaller = true ).

%! del_assoc(+Key, +Assoc, ?Value, -Rest) is semidet.
%! del_min_assoc(+Assoc, ?Key, ?Value, -Rest) is semidet.
%! del_max_assoc(+Assoc, ?Key, ?Value, -Rest) is semidet.
%  Takes a key out of an association list: the one given, the least or the greatest.
del_assoc(Key, Assoc, Value, Rest) :-
    check(Assoc, del_assoc(Key, Assoc, Value, Rest)),
    delete_key(Key, Assoc, Value, Rest).
del_min_assoc(Assoc, Key, Value, Rest) :-
    check(Assoc, del_min_assoc(Assoc, Key, Value, Rest)),
    delete_least(Assoc, Key, Value, Rest).
del_max_assoc(Assoc, Key, Value, Rest) :- max_assoc(Assoc, Key, Value), delete_key(Key, Assoc, _, Rest).

delete_key(Key, t(K, V, _, Left, Right), Value, Rest) :-
    (   Key @< K -> delete_key(Key, Left, Value, Smaller), balance(K, V, Smaller, Right, Rest)
    ;   Key @> K -> delete_key(Key, Right, Value, Smaller), balance(K, V, Left, Smaller, Rest)
    ;   Value = V,
        ( delete_least(Right, Next, NextValue, Smaller) -> balance(Next, NextValue, Left, Smaller, Rest) ; Rest = Left )
    ).

delete_least(t(K, V, _, Left, Right), Key, Value, Rest) :-
    (   Left == t -> Key = K, Value = V, Rest = Right
    ;   delete_least(Left, Key, Value, Smaller), balance(K, V, Smaller, Right, Rest)
    ).

%! min_assoc(+Assoc, -Key, -Value) is semidet.
%! max_assoc(+Assoc, -Key, -Value) is semidet.
%  Gives the least or greatest key of an association list.
min_assoc(Assoc, Key, Value) :- check(Assoc, min_assoc(Assoc, Key, Value)), least(Assoc, Key, Value).
max_assoc(Assoc, Key, Value) :- check(Assoc, max_assoc(Assoc, Key, Value)), greatest(Assoc, Key, Value).

least(t(K, V, _, Left, _), Key, Value) :- ( Left == t -> Key = K, Value = V ; least(Left, Key, Value) ).
greatest(t(K, V, _, _, Right), Key, Value) :- ( Right == t -> Key = K, Value = V ; greatest(Right, Key, Value) ).

%! get_next_assoc(+Key, +Assoc, -Next, -Value) is semidet.
%! get_prev_assoc(+Key, +Assoc, -Previous, -Value) is semidet.
%  Gives the least key of an association list that is greater than Key, or the greatest that is less.
get_next_assoc(Key, Assoc, Next, Value) :- neighbour(Assoc, Key, <, none, Next-Value).
get_prev_assoc(Key, Assoc, Previous, Value) :- neighbour(Assoc, Key, >, none, Previous-Value).

neighbour(t, _, _, Nearest, Nearest).
neighbour(t(K, V, _, Left, Right), Key, Order, Before, Nearest) :-
    ( Order == (<) -> Near = Left, Far = Right ; Near = Right, Far = Left ),
    (   compare(Order, Key, K) -> neighbour(Near, Key, Order, K-V, Nearest)
    ;   neighbour(Far, Key, Order, Before, Nearest)
    ).

%! list_to_assoc(+Pairs, -Assoc) is det.
%! ord_list_to_assoc(+Pairs, -Assoc) is det.
%  Makes an association list of a list of Key-Value. A key that comes twice is an error.
list_to_assoc(Pairs, Assoc) :-
    '$must_be'(list, Pairs, list_to_assoc(Pairs, Assoc)),
    keysort(Pairs, Sorted),
    length(Sorted, Count),
    (   sort(1, <, Sorted, Distinct), length(Distinct, Count)
    ->  build(Count, Sorted, _, Assoc)
    ;   '$raise'(domain_error(unique_key_pairs, Pairs), list_to_assoc(Pairs, Assoc))
    ).

ord_list_to_assoc(Pairs, Assoc) :- list_to_assoc(Pairs, Assoc).

build(Count, Pairs, Rest, Tree) :-
    (   Count =:= 0 -> Rest = Pairs, Tree = t
    ;   Before is Count // 2,
        After is Count - Before - 1,
        build(Before, Pairs, [K-V|Later], Left),
        build(After, Later, Rest, Right),
        node(K, V, Left, Right, Tree)
    ).

%! assoc_to_list(+Assoc, -Pairs) is det.
%! assoc_to_keys(+Assoc, -Keys) is det.
%! assoc_to_values(+Assoc, -Values) is det.
%! gen_assoc(?Key, +Assoc, ?Value) is nondet.
%  Gives what an association list holds, least key first. A pair is Key-Value.
assoc_to_list(Assoc, Pairs) :- check(Assoc, assoc_to_list(Assoc, Pairs)), in_order(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).
gen_assoc(Key, Assoc, Value) :- assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs).

in_order(t, Tail, Tail).
in_order(t(K, V, _, Left, Right), Pairs, Tail) :- in_order(Left, Pairs, [K-V|Later]), in_order(Right, Later, Tail).

%! map_assoc(:Goal, +Assoc) is nondet.
%! map_assoc(:Goal, +Assoc, -Mapped) is nondet.
%  Calls Goal on each value of an association list, as maplist does on a list.
:- tool(map_assoc/2, map_assoc_in/3), tool(map_assoc/3, map_assoc_in/4).
map_assoc_in(Goal, Assoc, M) :- assoc_to_values(Assoc, Values), maplist(Goal, Values)@M.

map_assoc_in(_, t, t, _).
map_assoc_in(Goal, t(K, V0, Height, Left0, Right0), t(K, V, Height, Left, Right), M) :-
    map_assoc_in(Goal, Left0, Left, M),
    call(Goal, V0, V)@M,
    map_assoc_in(Goal, Right0, Right, M).

check(Assoc, Culprit) :-
    (   is_assoc(Assoc) -> true
    ;   var(Assoc) -> '$raise'(instantiation_error, Culprit)
    ;   '$raise'(type_error(assoc, Assoc), Culprit)
    ).

height(t, 0).
height(t(_, _, Height, _, _), Height).

node(K, V, Left, Right, t(K, V, Height, Left, Right)) :-
    height(Left, LeftHeight),
    height(Right, RightHeight),
    Height is max(LeftHeight, RightHeight) + 1.

% A node for two trees whose heights differ by at most two.
balance(K, V, Left, Right, Tree) :-
    height(Left, LeftHeight),
    height(Right, RightHeight),
    (   LeftHeight > RightHeight + 1 -> rotate_right(Left, K, V, Right, Tree)
    ;   RightHeight > LeftHeight + 1 -> rotate_left(Right, K, V, Left, Tree)
    ;   Height is max(LeftHeight, RightHeight) + 1, Tree = t(K, V, Height, Left, Right)
    ).

rotate_right(t(K1, V1, _, Outer, Inner), K, V, Right, Tree) :-
    (   is_taller(Inner, Outer)
    ->  Inner = t(K2, V2, _, A, B),
        node(K1, V1, Outer, A, Low),
        node(K, V, B, Right, High),
        node(K2, V2, Low, High, Tree)
    ;   node(K, V, Inner, Right, High), node(K1, V1, Outer, High, Tree)
    ).

rotate_left(t(K1, V1, _, Inner, Outer), K, V, Left, Tree) :-
    (   is_taller(Inner, Outer)
    ->  Inner = t(K2, V2, _, A, B),
        node(K, V, Left, A, Low),
        node(K1, V1, B, Outer, High),
        node(K2, V2, Low, High, Tree)
    ;   node(K, V, Left, Inner, Low), node(K1, V1, Low, Outer, Tree)
    ).

is_taller(Tree, Other) :- height(Tree, Height), height(Other, OtherHeight), Height > OtherHeight.
