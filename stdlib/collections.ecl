:- module(collections).

%! eval_to_list(+Collection, ?List) is semidet.
%! eval_to_complete_list(+Collection, ?List) is semidet.
%! eval_to_array(+Collection, ?Array) is semidet.
%  Gives the elements of a list, an array, a slice, Front >> Back, concat(Collections) or eval(Collection).
%  It waits until the collection is known to its end.
%      [eclipse 1]: _Grid = []([](1, 2), [](3, 4)), eval_to_list(_Grid[*, 2] >> [5], List).
%
%      List = [2, 4, 5]
%      yes.
:- tool(eval_to_list/2, eval_to_list_in/3), tool(eval_to_complete_list/2, eval_to_complete_list_in/3).
:- tool(eval_to_array/2, eval_to_array_in/3).
eval_to_list_in(Collection, List, M) :-
    ( var(Collection) -> List = Collection ; elements(Collection, List, [], _, M) ).
eval_to_complete_list_in(Collection, List, M) :-
    elements(Collection, Elements, [], Done, M),
    when_bound(Done, List = Elements).
eval_to_array_in(Collection, Array, M) :-
    elements(Collection, Elements, [], Done, M),
    when_bound(Done, array_list(Array, Elements)).

when_bound(Term, Goal) :- ( var(Term) -> suspend(Goal, 0, Term->inst) ; call(Goal) ).

% Binds Done when it has come to the end.
elements(Collection, List, Tail, Done, M) :-
    (   var(Collection) -> when_bound(Collection, elements(Collection, List, Tail, Done, M))
    ;   Collection = [] -> List = Tail, Done = true
    ;   Collection = [X|Xs] -> List = [X|Rest], elements(Xs, Rest, Tail, Done, M)
    ;   is_array(Collection) -> array_list(Collection, Xs), elements(Xs, List, Tail, Done, M)
    ;   Collection = subscript(Array, Index) -> subscript(Array, Index, Slice)@M, elements(Slice, List, Tail, Done, M)
    ;   Collection = eval(Inner) -> elements(Inner, List, Tail, Done, M)
    ;   Collection = Front >> Back -> joined([Front, Back], List, Tail, Done, M)
    ;   Collection = concat(Parts), elements(Parts, Each, [], Listed, M),
        when_bound(Listed, joined(Each, List, Tail, Done, M))
    ).

joined([], Tail, Tail, true, _).
joined([Part|Parts], List, Tail, Done, M) :-
    elements(Part, List, Rest, Listed, M),
    when_bound(Listed, joined(Parts, Rest, Tail, Done, M)).

%! array_sort(+Key, +Order, +Array, -Sorted) is det.
%  The same as sort/4, for an array.
array_sort(Key, Order, Array, Sorted) :-
    Culprit = array_sort(Key, Order, Array, Sorted),
    '$must_be'(nonvar, Array, Culprit),
    ( is_array(Array) -> true ; '$raise'(type_error(array, Array), Culprit) ),
    array_list(Array, List),
    sort(Key, Order, List, Ordered),
    array_list(Sorted, Ordered).
