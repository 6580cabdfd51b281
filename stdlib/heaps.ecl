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
    Leaf = t(Key-Number, Datum, []),
    ( Tree0 == nil -> Tree = Leaf ; link(Tree0, Leaf, Tree) ).

%! get_from_heap(+Heap, ?Key, ?Datum, -Rest) is semidet.
%  Takes the pair with the least key out of a heap.
get_from_heap(heap(Size0, Added, t(Key-_, Datum, Trees)), Key, Datum, heap(Size, Added, Tree)) :-
    Size is Size0 - 1,
    link_neighbours(Trees, [], Linked),
    ( Linked = [Last|Earlier] -> link_backwards(Earlier, Last, Tree) ; Tree = nil ).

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
    ( Size1 == 0 -> Tree = Tree2 ; Size2 == 0 -> Tree = Tree1 ; link(Tree1, Tree2, Tree) ).

%! delete_from_heap(+Heap, ?Key, ?Datum, -Rest) is semidet.
%  Takes the first pair that unifies with Key and Datum out of a heap.
delete_from_heap(Heap, Key, Datum, Rest) :-
    heap_to_list(Heap, Pairs),
    selectchk(Key-Datum, Pairs, Others),
    list_to_heap(Others, Rest).

% The tree with the lesser key gets the other as its first child.
link(One, Other, t(Key, Datum, [Child|Children])) :-
    One = t(OneKey, _, _),
    Other = t(OtherKey, _, _),
    (   OneKey @< OtherKey
    ->  One = t(Key, Datum, Children), Child = Other
    ;   Other = t(Key, Datum, Children), Child = One
    ).

% Links the trees two by two, and lists them last first.
link_neighbours([], Linked, Linked).
link_neighbours([Tree|Trees], Earlier, Linked) :-
    (   Trees = [Next|Later]
    ->  link(Tree, Next, Both), link_neighbours(Later, [Both|Earlier], Linked)
    ;   Linked = [Tree|Earlier]
    ).

link_backwards([], Tree, Tree).
link_backwards([Tree|Earlier], Later, Whole) :- link(Tree, Later, Both), link_backwards(Earlier, Both, Whole).
