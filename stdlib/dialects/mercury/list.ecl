% Mercury's list.
:- import '$mercury'.
:- meta_predicate 'list.map'(2, ?, ?), 'list.map2'(3, ?, ?, ?), 'list.map_corresponding'(3, ?, ?, ?),
    'list.foldl'(3, ?, ?, ?), 'list.foldr'(3, ?, ?, ?), 'list.foldl2'(5, ?, ?, ?, ?, ?),
    'list.foldl3'(7, ?, ?, ?, ?, ?, ?, ?), 'list.foldl_corresponding'(4, ?, ?, ?, ?), 'list.map_foldl'(4, ?, ?, ?, ?),
    'list.filter'(1, ?, ?), 'list.filter'(1, ?, ?, ?), 'list.negated_filter'(1, ?, ?), 'list.filter_map'(2, ?, ?),
    'list.find_first_match'(1, ?, ?), 'list.all_true'(1, ?), 'list.all_false'(1, ?), 'list.any_true'(1, ?),
    'list.take_while'(1, ?, ?), 'list.take_while'(1, ?, ?, ?), 'list.drop_while'(1, ?, ?), 'list.sort'(3, ?, ?),
    'list.merge'(3, ?, ?, ?), 'list.merge_and_remove_dups'(3, ?, ?, ?), 'list.map_foldl2'(6, ?, ?, ?, ?, ?, ?),
    'list.foldr2'(5, ?, ?, ?, ?, ?), 'list.gap_foldl'(3, 2, ?, ?, ?), 'list.find_first_map'(2, ?, ?),
    'list.last_gap_foldl'(3, 2, 2, ?, ?, ?), 'list.chunk_foldl'(?, 3, ?, ?, ?), 'list.any_false'(1, ?).

%! 'list.length'(+List, =Length) is det.
%! 'list.is_empty'(+List) is semidet.
%! 'list.is_not_empty'(+List) is semidet.
%! 'list.same_length'(?List, ?Other) is semidet.
%  Counts the elements.
'list.length'(List, Length) :- length(List, Length).
'list.is_empty'([]).
'list.is_not_empty'([_|_]).
'list.same_length'(List, Other) :- same_length(List, Other).

%! 'list.cons'(+Element, +List, =Longer) is det.
%! 'list.append'(?List, ?Back, =Whole) is nondet.
%! 'list.condense'(+List, =Elements) is det.
%! 'list.reverse'(+List, =Reversed) is det.
%! 'list.duplicate'(+Count, +Element, =Copies) is det.
%! 'list...'(+Low, +High, =Numbers) is det.
%! 'list.zip'(+List, +Other, =Alternating) is det.
%  Builds a list.
'list.cons'(Element, List, [Element|List]).
'list.append'(List, Back, Whole) :- append(List, Back, Whole).
'list.condense'(List, Elements) :- append(List, Elements).
'list.reverse'(List, Reversed) :- reverse(List, Reversed).
'list.duplicate'(Count, Element, Copies) :- ( for(_, 1, Count), foreach(Element, Copies), param(Element) do true ).
'list...'(Low, High, Numbers) :- ( for(Number, Low, High), foreach(Number, Numbers) do true ).
'list.zip'([], Other, Other).
'list.zip'([First|Rest], Other, [First|Alternating]) :- 'list.zip'(Other, Rest, Alternating).

%! 'list.member'(?Element, +List) is nondet.
%! 'list.contains'(+List, +Element) is semidet.
%! 'list.head'(+List, =First) is semidet.
%! 'list.tail'(+List, =Rest) is semidet.
%! 'list.last'(+List, -Last) is semidet.
%! 'list.index0'(+List, +Index, -Element) is semidet.
%! 'list.index1'(+List, +Index, -Element) is semidet.
%! 'list.det_head'(+List, =First) is det.
%! 'list.det_tail'(+List, =Rest) is det.
%! 'list.det_last'(+List, =Last) is det.
%! 'list.det_index0'(+List, +Index, =Element) is det.
%! 'list.det_index1'(+List, +Index, =Element) is det.
%  Finds an element. Where the others fail, those with det_ raise an error.
'list.member'(Element, List) :- ( ground(Element) -> memberchk(Element, List) ; member(Element, List) ).
'list.contains'(List, Element) :- memberchk(Element, List).
'list.head'([First|_], First).
'list.tail'([_|Rest], Rest).
'list.last'(List, Last) :- append(_, [Final], List), !, Last = Final.
'list.index0'(List, Index, Element) :- 'list.drop'(Index, List, [Element|_]).
'list.index1'(List, Index, Element) :- Before is Index - 1, 'list.index0'(List, Before, Element).
'list.det_head'(List, First) :- '$surely'(List = [Found|_], det_head(List)), First = Found.
'list.det_tail'(List, Rest) :- '$surely'(List = [_|Found], det_tail(List)), Rest = Found.
'list.det_last'(List, Last) :- '$surely'('list.last'(List, Found), det_last(List)), Last = Found.
'list.det_index0'(List, Index, Element) :-
    '$surely'('list.index0'(List, Index, Found), det_index0(List, Index)), Element = Found.
'list.det_index1'(List, Index, Element) :-
    '$surely'('list.index1'(List, Index, Found), det_index1(List, Index)), Element = Found.

%! 'list.remove_prefix'(+Front, +List, -Back) is semidet.
%! 'list.remove_suffix'(+List, +Back, -Front) is semidet.
%! 'list.split_last'(+List, -Front, -Last) is semidet.
%! 'list.det_split_last'(+List, -Front, -Last) is det.
%  Takes one end off.
'list.remove_prefix'(Front, List, Back) :- append(Front, Back, List).
'list.remove_suffix'(List, Back, Front) :- once(append(Front, Back, List)).
'list.split_last'(List, Front, Last) :- once(append(Front, [Last], List)).
'list.det_split_last'(List, Front, Last) :-
    '$surely'(List = [_|_], det_split_last(List)), 'list.split_last'(List, Front, Last).

%! 'list.det_split_list'(+Count, +List, -Front, -Back) is det.
%! 'list.split_list'(+Count, +List, -Front, -Back) is semidet.
%! 'list.split_upto'(+Count, +List, -Front, -Back) is det.
%! 'list.take'(+Count, +List, -Front) is semidet.
%! 'list.drop'(+Count, +List, -Back) is semidet.
%! 'list.take_upto'(+Count, +List, =Front) is det.
%! 'list.det_take'(+Count, +List, -Front) is det.
%! 'list.det_drop'(+Count, +List, -Back) is det.
%! 'list.chunk'(+List, +Size, =Chunks) is det.
%  Cuts a list after so many elements.
'list.det_split_list'(Count, List, Front, Back) :-
    '$surely'('list.drop'(Count, List, _), det_split_list(Count, List)), 'list.split_list'(Count, List, Front, Back).
'list.split_list'(Count, List, Front, Back) :- 'list.drop'(Count, List, Back), 'list.split_upto'(Count, List, Front, _).
'list.split_upto'(Count, List, Front, Back) :-
    (   Count > 0, List = [First|Rest]
    ->  Front = [First|More], Left is Count - 1, 'list.split_upto'(Left, Rest, More, Back)
    ;   '$surely'(Count >= 0, split_upto(Count, List)), Front = [], Back = List
    ).
'list.take'(Count, List, Front) :- 'list.split_list'(Count, List, Front, _).
'list.drop'(Count, List, Back) :-
    ( Count > 0 -> List = [_|Rest], Left is Count - 1, 'list.drop'(Left, Rest, Back) ; Count =:= 0, Back = List ).
'list.take_upto'(Count, List, Front) :- 'list.split_upto'(Count, List, Front, _).
'list.det_take'(Count, List, Front) :- 'list.det_split_list'(Count, List, Front, _).
'list.det_drop'(Count, List, Back) :- 'list.det_split_list'(Count, List, _, Back).
'list.chunk'(List, Size, Chunks) :-
    (   List == [] -> Chunks = []
    ;   Count is max(Size, 1), 'list.split_upto'(Count, List, Front, Back), Chunks = [Front|More],
        'list.chunk'(Back, Size, More)
    ).

%! 'list.delete'(?List, ?Element, ?Rest) is nondet.
%! 'list.insert'(?Element, ?List, ?Longer) is nondet.
%! 'list.delete_first'(+List, +Element, -Rest) is semidet.
%! 'list.delete_all'(+List, +Element, =Rest) is det.
%! 'list.delete_elems'(+List, +Elements, =Rest) is det.
%! 'list.remove_dups'(+List, =Distinct) is det.
%! 'list.remove_adjacent_dups'(+List, =Distinct) is det.
%! 'list.replace_all'(+List, +Old, +New, =Replaced) is det.
%! 'list.replace'(+List, +Old, +New, -Replaced) is nondet.
%! 'list.replace_first'(+List, +Old, +New, -Replaced) is semidet.
%! 'list.replace_nth'(+List, +Index, +New, -Replaced) is semidet.
%! 'list.det_replace_nth'(+List, +Index, +New, =Replaced) is det.
%! 'list.perm'(+List, -Permutation) is multi.
%  Takes elements out, or moves them.
'list.delete'(List, Element, Rest) :- select(Element, List, Rest).
'list.insert'(Element, List, Longer) :- select(Element, Longer, List).
'list.delete_first'(List, Element, Rest) :- selectchk(Element, List, Rest).
'list.delete_all'(List, Element, Rest) :- exclude(==(Element), List, Rest).
'list.delete_elems'(List, Elements, Rest) :- subtract(List, Elements, Rest).
'list.remove_dups'(List, Distinct) :- list_to_set(List, Distinct).
'list.remove_adjacent_dups'(List, Distinct) :- clumped(List, Runs), pairs_keys(Runs, Distinct).
'list.replace_all'(List, Old, New, Replaced) :-
    ( foreach(X, List), foreach(Y, Replaced), param(Old, New) do ( X == Old -> Y = New ; Y = X ) ).
'list.replace'(List, Old, New, Replaced) :- append(Front, [Old|Back], List), append(Front, [New|Back], Replaced).
'list.replace_first'(List, Old, New, Replaced) :- 'list.replace'(List, Old, New, First), !, Replaced = First.
'list.replace_nth'(List, Index, New, Replaced) :-
    Count is Index - 1, 'list.split_list'(Count, List, Front, [_|Back]), append(Front, [New|Back], Replaced).
'list.det_replace_nth'(List, Index, New, Replaced) :-
    '$surely'('list.replace_nth'(List, Index, New, Found), det_replace_nth(List, Index)), Replaced = Found.
'list.perm'([], []).
'list.perm'([First|Rest], Permutation) :- 'list.perm'(Rest, Others), select(First, Permutation, Others).

%! 'list.sort'(+List, =Sorted) is det.
%! 'list.sort_and_remove_dups'(+List, =Sorted) is det.
%! 'list.merge'(+List, +Other, =Sorted) is det.
%! 'list.merge_and_remove_dups'(+List, +Other, =Sorted) is det.
%! 'list.sort'(:Comparison, +List, =Sorted) is det.
%! 'list.merge'(:Comparison, +List, +Other, =Sorted) is det.
%! 'list.merge_and_remove_dups'(:Comparison, +List, +Other, =Sorted) is det.
%  Puts the elements in order: the standard one, or that which Comparison gives as <, = or >.
'list.sort'(List, Sorted) :- sort_by_key(=<, List, Sorted).
'list.sort_and_remove_dups'(List, Sorted) :- sort_by_key(<, List, Sorted).
'list.merge'(List, Other, Sorted) :- merged(List, Other, 'builtin.ordering', keep, Sorted).
'list.merge_and_remove_dups'(List, Other, Sorted) :- merged(List, Other, 'builtin.ordering', drop, Sorted).
'list.merge'(Comparison, List, Other, Sorted) :- merged(List, Other, Comparison, keep, Sorted).
'list.merge_and_remove_dups'(Comparison, List, Other, Sorted) :- merged(List, Other, Comparison, drop, Sorted).
'list.sort'(Comparison, List, Sorted) :-
    ( foreach(Element, List), foreach(Element-Index, Numbered), count(Index, 1, _) do true ),
    predsort(stably(Comparison), Numbered, Ordered),
    pairs_keys(Ordered, Sorted).

merged(List, Other, Comparison, Twins, Sorted) :-
    (   List = [X|Xs], Other = [Y|Ys]
    ->  call(Comparison, X, Y, Order),
        (   Order == (>) -> Sorted = [Y|Rest], merged(List, Ys, Comparison, Twins, Rest)
        ;   Order-Twins == (=)-drop -> merged(Xs, Other, Comparison, Twins, Sorted)
        ;   Sorted = [X|Rest], merged(Xs, Other, Comparison, Twins, Rest)
        )
    ;   append(List, Other, Sorted)
    ).

sort_by_key(Order, List, Sorted) :-
    map_list_to_pairs('$order_key', List, Pairs), sort(1, Order, Pairs, Ordered), pairs_values(Ordered, Sorted).

stably(Comparison, Order, Left-I, Right-J) :-
    call(Comparison, Left, Right, Given), ( Given == (=) -> compare(Order, I, J) ; Order = Given ).

%! 'list.map'(:Function, +List, =Mapped) is nondet.
%! 'list.map2'(:Goal, +List, -Firsts, -Seconds) is nondet.
%! 'list.map_corresponding'(:Function, +List, +Other, =Mapped) is nondet.
%! 'list.foldl'(:Step, +List, ?Start, =End) is nondet.
%! 'list.foldr'(:Step, +List, ?Start, =End) is nondet.
%! 'list.foldl2'(:Step, +List, ?A0, -A, ?B0, -B) is nondet.
%! 'list.foldl3'(:Step, +List, ?A0, -A, ?B0, -B, ?C0, -C) is nondet.
%! 'list.foldl_corresponding'(:Step, +List, +Other, ?Start, =End) is nondet.
%! 'list.map_foldl'(:Step, +List, -Mapped, ?Start, -End) is nondet.
%! 'list.map_foldl2'(:Step, +List, -Mapped, ?A0, -A, ?B0, -B) is nondet.
%! 'list.foldr2'(:Step, +List, ?A0, -A, ?B0, -B) is nondet.
%! 'list.gap_foldl'(:Step, :Gap, +List, ?Start, -End) is nondet.
%! 'list.last_gap_foldl'(:Step, :Gap, :LastGap, +List, ?Start, -End) is nondet.
%! 'list.chunk_foldl'(+Size, :Step, +List, ?Start, -End) is nondet.
%  Calls a closure on each element; and Gap between them, or LastGap before the last.
'list.map'(Function, List, Mapped) :- maplist(Function, List, Mapped).
'list.map2'(Goal, List, Firsts, Seconds) :- maplist(Goal, List, Firsts, Seconds).
'list.map_corresponding'(Function, List, Other, Mapped) :- maplist(Function, List, Other, Mapped).
'list.foldl'(Step, List, Start, End) :- foldl(Step, List, Start, End).
'list.foldr'(Step, List, Start, End) :- reverse(List, Backwards), foldl(Step, Backwards, Start, End).
'list.foldl2'(Step, List, A0, A, B0, B) :-
    ( foreach(X, List), fromto(A0, A1, A2, A), fromto(B0, B1, B2, B), param(Step) do call(Step, X, A1, A2, B1, B2) ).
'list.foldl3'(Step, List, A0, A, B0, B, C0, C) :-
    (   foreach(X, List), fromto(A0, A1, A2, A), fromto(B0, B1, B2, B), fromto(C0, C1, C2, C), param(Step)
    do  call(Step, X, A1, A2, B1, B2, C1, C2)
    ).
'list.foldl_corresponding'(Step, List, Other, Start, End) :- foldl(Step, List, Other, Start, End).
'list.map_foldl'(Step, List, Mapped, Start, End) :- foldl(Step, List, Mapped, Start, End).
'list.map_foldl2'(Step, List, Mapped, A0, A, B0, B) :-
    (   foreach(X, List), foreach(Y, Mapped), fromto(A0, A1, A2, A), fromto(B0, B1, B2, B), param(Step)
    do  call(Step, X, Y, A1, A2, B1, B2)
    ).
'list.foldr2'(Step, List, A0, A, B0, B) :- reverse(List, Backwards), 'list.foldl2'(Step, Backwards, A0, A, B0, B).
'list.gap_foldl'(Step, Gap, List, Start, End) :-
    (   List = [First|Rest]
    ->  call(Step, First, Start, Middle),
        ( foreach(X, Rest), fromto(Middle, A0, A, End), param(Step, Gap) do call(Gap, A0, A1), call(Step, X, A1, A) )
    ;   End = Start
    ).
'list.last_gap_foldl'(Step, Gap, LastGap, List, Start, End) :-
    (   List = [_, _|_]
    ->  'list.split_last'(List, Front, Last), 'list.gap_foldl'(Step, Gap, Front, Start, A0),
        call(LastGap, A0, A), call(Step, Last, A, End)
    ;   foldl(Step, List, Start, End)
    ).
'list.chunk_foldl'(_, Step, List, Start, End) :- foldl(Step, List, Start, End).

%! 'list.filter'(:Test, +List, =Passed) is det.
%! 'list.filter'(:Test, +List, -Passed, -Failed) is det.
%! 'list.negated_filter'(:Test, +List, =Failed) is det.
%! 'list.filter_map'(:Function, +List, =Mapped) is det.
%! 'list.find_first_match'(:Test, +List, -Element) is semidet.
%! 'list.find_first_map'(:Function, +List, -Result) is semidet.
%! 'list.all_true'(:Test, +List) is semidet.
%! 'list.all_false'(:Test, +List) is semidet.
%! 'list.any_true'(:Test, +List) is semidet.
%! 'list.any_false'(:Test, +List) is semidet.
%! 'list.take_while'(:Test, +List, =Front) is det.
%! 'list.take_while'(:Test, +List, -Front, -Back) is det.
%! 'list.drop_while'(:Test, +List, =Back) is det.
%  Tests each element.
'list.filter'(Test, List, Passed) :- include(Test, List, Passed).
'list.filter'(Test, List, Passed, Failed) :- partition(Test, List, Passed, Failed).
'list.negated_filter'(Test, List, Failed) :- exclude(Test, List, Failed).
'list.filter_map'(Function, List, Mapped) :- convlist(Function, List, Mapped).
'list.find_first_match'(Test, List, Element) :- member(Found, List), call(Test, Found), !, Element = Found.
'list.find_first_map'(Function, List, Result) :- member(X, List), call(Function, X, Found), !, Result = Found.
'list.all_true'(Test, List) :- maplist(Test, List).
'list.all_false'(Test, List) :- \+ 'list.any_true'(Test, List).
'list.any_true'(Test, List) :- 'list.find_first_match'(Test, List, _).
'list.any_false'(Test, List) :- \+ maplist(Test, List).
'list.take_while'(Test, List, Front) :- 'list.take_while'(Test, List, Front, _).
'list.take_while'(Test, List, Front, Back) :-
    (   List = [First|Rest], call(Test, First) -> Front = [First|More], 'list.take_while'(Test, Rest, More, Back)
    ;   Front = [], Back = List
    ).
'list.drop_while'(Test, List, Back) :- 'list.take_while'(Test, List, _, Back).
