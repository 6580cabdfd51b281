:- module(collection_to_list).

%! collection_to_list(+Collection, -List) is semidet.
%  Lists the elements of a list, an array, a slice such as Matrix[2, 1..3], or of Front >> Back, concat(Collections),
%  flatten(Collection) or flatten(Depth, Collection). Fails on anything else.
%      [eclipse 1]: collection_to_list(flatten([]([](1, 2), [](3, 4))), List).
%
%      List = [1, 2, 3, 4]
%      yes.
:- tool(collection_to_list/2, collection_to_list_in/3).
collection_to_list_in(Collection, List, M) :-
    (   var(Collection)
    ->  '$raise'(instantiation_error, collection_to_list(Collection, List))
    ;   elements(Collection, Elements, M), List = Elements
    ).

elements(Collection, List, M) :-
    (   var(Collection) -> fail
    ;   Collection = [_|_] -> List = Collection
    ;   is_array(Collection) -> array_list(Collection, List)
    ;   Collection = subscript(Array, Index) -> subscript(Array, Index, Slice)@M, elements(Slice, List, M)
    ;   Collection = Front >> Back -> elements(concat([Front, Back]), List, M)
    ;   Collection = concat(Parts) -> elements(Parts, Each, M), concatenated(Each, List, M)
    ;   Collection = flatten(Nested) -> flat(Nested, -1, List, [], M)
    ;   Collection = flatten(Depth, Nested), Levels is Depth + 1, flat(Nested, Levels, List, [], M)
    ).

concatenated([], [], _).
concatenated([Part|Parts], List, M) :-
    elements(Part, Elements, M),
    append(Elements, Rest, List),
    concatenated(Parts, Rest, M).

flat(Term, Levels, List, Tail, M) :-
    (   Levels =\= 0, elements(Term, Elements, M)
    ->  Inner is Levels - 1, flat_each(Elements, Inner, List, Tail, M)
    ;   nonvar(Term), Term = subscript(Array, Index)
    ->  subscript(Array, Index, Element)@M, List = [Element|Tail]
    ;   List = [Term|Tail]
    ).

flat_each([], _, Tail, Tail, _).
flat_each([X|Xs], Levels, List, Tail, M) :- flat(X, Levels, List, Rest, M), flat_each(Xs, Levels, Rest, Tail, M).
