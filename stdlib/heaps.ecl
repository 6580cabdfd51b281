:- module(heaps).

% A heap is heap(Size, Added, Tree), where Tree is a pairing heap: nil, or t(Key-Number, Datum, Trees).
% Number says when a pair was added, so that equal keys come out in that order; or it is `unnumbered` for all.

%! empty_heap(?Heap) is semidet.
%  Heap is an empty heap: a priority queue, whose least key in the standard order comes out first.
empty_heap(Heap) :- ( var(Heap) -> Heap = heap(0, 0, nil) ; Heap = heap(0, _, nil) ).

%! singleton_heap(?Heap, ?Key, ?Datum) is semidet.
%  Heap has just one pair.
singleton_heap(Heap, Key, Datum) :-
    ( var(Heap) -> list_to_heap([Key-Datum], Heap) ; heap_to_list(Heap, [Key-Datum]) ).

%! add_to_heap(+Heap, +Key, ?Datum, -Larger) is det.
%  Adds a pair to a heap.
add_to_heap(heap(Size0, Number, Tree0), Key, Datum, heap(Size, Added, Tree)) :-
    Size is Size0 + 1,
    ( integer(Number) -> Added is Number + 1 ; Added = Number ),
    meld(Tree0, t(Key-Number, Datum, []), Tree).

%! get_from_heap(+Heap, ?Key, ?Datum, -Rest) is semidet.
%  Takes the pair with the least key out of a heap.
get_from_heap(heap(Size0, Added, t(Key-_, Datum, Trees)), Key, Datum, heap(Size, Added, Tree)) :-
    Size is Size0 - 1,
    meld_all(Trees, Tree).

%! min_of_heap(+Heap, ?Key, ?Datum) is semidet.
%! min_of_heap(+Heap, ?Key1, ?Datum1, ?Key2, ?Datum2) is semidet.
%  Gives the pair of a heap that has the least key, and perhaps the next.
min_of_heap(heap(_, _, t(Key-_, Datum, _)), Key, Datum).
min_of_heap(Heap, Key1, Datum1, Key2, Datum2) :-
    get_from_heap(Heap, Key1, Datum1, Rest),
    min_of_heap(Rest, Key2, Datum2).

%! heap_size(+Heap, -Size) is det.
%  Counts the pairs of a heap.
heap_size(heap(Size, _, _), Size).

%! list_to_heap(+Pairs, -Heap) is det.
%  Makes a heap of a list of Key-Datum.
list_to_heap(Pairs, Heap) :- foldl(add_pair, Pairs, heap(0, 0, nil), Heap).

add_pair(Key-Datum, Heap, Larger) :- add_to_heap(Heap, Key, Datum, Larger).

%! heap_to_list(+Heap, -Pairs) is det.
%  Lists each Key-Datum of a heap, least key first.
heap_to_list(Heap, Pairs) :-
    ( get_from_heap(Heap, Key, Datum, Rest) -> Pairs = [Key-Datum|Later], heap_to_list(Rest, Later) ; Pairs = [] ).

%! is_heap(?Term) is semidet.
%  Term is a heap.
is_heap(Term) :- subsumes_term(heap(_, _, _), Term), heap_size(Term, Size), integer(Size).

%! merge_heaps(+Heap1, +Heap2, -Both) is det.
%  Both has the pairs of two heaps.
merge_heaps(heap(Size1, Added1, Tree1), heap(Size2, Added2, Tree2), heap(Size, Added, Tree)) :-
    Size is Size1 + Size2,
    max_member(Added, [Added1, Added2]),
    ( Tree2 == nil -> Tree = Tree1 ; meld(Tree1, Tree2, Tree) ).

%! delete_from_heap(+Heap, ?Key, ?Datum, -Rest) is semidet.
%  Takes the first pair that unifies with Key and Datum out of a heap.
delete_from_heap(Heap, Key, Datum, Rest) :-
    heap_to_list(Heap, Pairs),
    selectchk(Key-Datum, Pairs, Others),
    list_to_heap(Others, Rest).

% The second tree is never nil.
meld(nil, Tree, Tree).
meld(t(Key1, Datum1, Trees1), Second, Tree) :-
    Second = t(Key2, Datum2, Trees2),
    (   Key1 @< Key2
    ->  Tree = t(Key1, Datum1, [Second|Trees1])
    ;   Tree = t(Key2, Datum2, [t(Key1, Datum1, Trees1)|Trees2])
    ).

meld_all([], nil).
meld_all([First|Others], Tree) :-
    (   Others = [Second|Rest]
    ->  meld(First, Second, Pair), meld_all(Rest, Melded), ( Melded == nil -> Tree = Pair ; meld(Pair, Melded, Tree) )
    ;   Tree = First
    ).
