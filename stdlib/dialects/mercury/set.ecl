% Mercury's set. As there, a set is sol(Elements) of a sorted list.
:- import '$mercury'.
:- meta_predicate 'set.map'(2, ?, ?), 'set.filter'(1, ?, ?), 'set.fold'(3, ?, ?, ?).

%! 'set.init'(=Empty) is det.
%! 'set.make_singleton_set'(+Element, =New) is det.
%! 'set.from_list'(+Elements, =New) is det.
%! 'set.list_to_set'(+Elements, =New) is det.
%  Makes a set.
'set.init'(sol([])).
'set.make_singleton_set'(Element, sol([Element])).
'set.from_list'(Elements, sol(Sorted)) :- 'list.sort_and_remove_dups'(Elements, Sorted).
'set.list_to_set'(Elements, New) :- 'set.from_list'(Elements, New).

%! 'set.to_sorted_list'(+Set, =Elements) is det.
%! 'set.count'(+Set, =Count) is det.
%! 'set.is_empty'(+Set) is semidet.
%! 'set.is_non_empty'(+Set) is semidet.
%! 'set.member'(?Element, +Set) is nondet.
%! 'set.contains'(+Set, +Element) is semidet.
%! 'set.subset'(+Set, +Other) is semidet.
%  Tells what a set holds.
'set.to_sorted_list'(sol(Elements), Elements).
'set.count'(sol(Elements), Count) :- length(Elements, Count).
'set.is_empty'(sol([])).
'set.is_non_empty'(sol([_|_])).
'set.member'(Element, sol(Elements)) :- 'list.member'(Element, Elements).
'set.contains'(sol(Elements), Element) :- memberchk(Element, Elements).
'set.subset'(Set, Other) :- 'set.union'(Set, Other, Other).

%! 'set.insert'(+Element, +Set, -New) is det.
%! 'set.delete'(+Element, +Set, -New) is det.
%! 'set.insert func'(+Set, +Element, =New) is det.
%! 'set.delete func'(+Set, +Element, =New) is det.
%! 'set.union'(+Set, +Other, =New) is det.
%! 'set.intersect'(+Set, +Other, =New) is det.
%! 'set.difference'(+Set, +Other, =New) is det.
%! 'set.union_list'(+Sets, =New) is det.
%! 'set.insert_list'(+Elements, +Set, -New) is det.
%  Makes a set of others.
'set.insert'(Element, Set, New) :- 'set.union'(sol([Element]), Set, New).
'set.delete'(Element, Set, New) :- 'set.difference'(Set, sol([Element]), New).
'set.insert func'(Set, Element, New) :- 'set.insert'(Element, Set, New).
'set.delete func'(Set, Element, New) :- 'set.delete'(Element, Set, New).
'set.union'(sol(Some), sol(Others), sol(All)) :- 'list.merge_and_remove_dups'(Some, Others, All).
'set.intersect'(Set, Other, New) :- 'set.filter'('set.contains'(Other), Set, New).
'set.difference'(sol(Some), sol(Others), sol(Rest)) :- subtract(Some, Others, Rest).
'set.union_list'(Sets, New) :- foldl('set.union', Sets, sol([]), New).
'set.insert_list'(Elements, Set, New) :- 'set.from_list'(Elements, Added), 'set.union'(Set, Added, New).

%! 'set.map'(:Function, +Set, =Mapped) is det.
%! 'set.filter'(:Test, +Set, =Passed) is det.
%! 'set.fold'(:Step, +Set, ?Start, =End) is det.
%  As for a list.
'set.map'(Function, sol(Elements), Mapped) :- maplist(Function, Elements, Results), 'set.from_list'(Results, Mapped).
'set.filter'(Test, sol(Elements), sol(Passed)) :- include(Test, Elements, Passed).
'set.fold'(Step, sol(Elements), Start, End) :- foldl(Step, Elements, Start, End).
