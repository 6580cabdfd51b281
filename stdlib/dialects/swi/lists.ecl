% The list predicates to which SWI-Prolog gives another meaning.
:- lib(swi).

%! delete(+List, @Pattern, -Rest) is det.
%  Rest is List without the elements that unify with Pattern.
delete([], _, []).
delete([Element|Elements], Pattern, Rest) :-
    ( Element \= Pattern -> Rest = [Element|Others] ; Rest = Others ),
    delete(Elements, Pattern, Others).

%! last(?List, ?Last) is nondet.
%  Last is the last element of List.
last([First|Others], Last) :- last_of(Others, First, Last).

last_of([], Last, Last).
last_of([Next|Others], _, Last) :- last_of(Others, Next, Last).

%! subset(+Elements, +List) is semidet.
%  Each of Elements is in List, in any order.
subset(Elements, List) :- '$must_be'(list, Elements, subset(Elements, List)), all_within(Elements, List).

all_within([], _).
all_within([Element|Elements], List) :- memberchk(Element, List), all_within(Elements, List).

%! sum_list(+Expressions, -Sum) is det.
%! sumlist(+Expressions, -Sum) is det.
%  Adds up the values of Expressions.
sum_list(Expressions, Sum) :- '$must_end'(Expressions, sum_list(Expressions, Sum)), add_up(Expressions, 0, Sum).
sumlist(Expressions, Sum) :- sum_list(Expressions, Sum).

add_up([], Sum, Sum).
add_up([Expression|Expressions], Before, Sum) :- After is Before + Expression, add_up(Expressions, After, Sum).

%! max_list(+Expressions, -Max) is semidet.
%! min_list(+Expressions, -Min) is semidet.
%  Gives the greatest or the least value of Expressions.
max_list([First|Others], Max) :- '$must_end'(Others, max_list([First|Others], Max)), greatest(Others, First, Max).
min_list([First|Others], Min) :- '$must_end'(Others, min_list([First|Others], Min)), least(Others, First, Min).

greatest([], Max, Max).
greatest([Next|Others], Before, Max) :- After is max(Before, Next), greatest(Others, After, Max).

least([], Min, Min).
least([Next|Others], Before, Min) :- After is min(Before, Next), least(Others, After, Min).

%! sublist(:Test, +List, -Passed) is det.
%  An older name for include/3.
:- meta_predicate sublist(1, ?, ?).
sublist(Test, List, Passed) :- include(Test, List, Passed).

%! empty_heap(?Heap) is semidet.
%! list_to_heap(+Pairs, -Heap) is det.
%  As in the base, but equal keys come out in the order that SWI-Prolog's pairing heaps give them.
empty_heap(Heap) :- ( var(Heap) -> Heap = heap(0, unnumbered, nil) ; heap_size(Heap, 0) ).
list_to_heap(Pairs, Heap) :- empty_heap(Empty), foldl(add_pair, Pairs, Empty, Heap).

add_pair(Key-Datum, Heap, Larger) :- add_to_heap(Heap, Key, Datum, Larger).
