% Mercury's array. An array is '$array'(Elements) of a Prolog array. As in Mercury, an update changes it in place.
:- import '$mercury'.
:- meta_predicate 'array.map'(2, ?, ?), 'array.foldl'(3, ?, ?, ?), 'array.foldr'(3, ?, ?, ?), 'array.generate'(?, 2, ?),
    'array.foldl2'(5, ?, ?, ?, ?, ?), 'array.all_true'(1, ?), 'array.all_false'(1, ?).

%! 'array.array'(+Elements, =New) is det.
%! 'array.from_list'(+Elements, =New) is det.
%! 'array.to_list'(+Array, =Elements) is det.
%! 'array.copy'(+Array, =Copy) is det.
%! 'array.append'(+Array, +Back, =Whole) is det.
%  Converts between a list and an array, or makes a new array of old ones.
'array.array'(Elements, '$array'(Slots)) :- array_list(Slots, Elements).
'array.from_list'(Elements, New) :- 'array.array'(Elements, New).
'array.to_list'('$array'(Slots), Elements) :- array_list(Slots, Elements).
'array.copy'(Array, Copy) :- 'array.to_list'(Array, Elements), 'array.array'(Elements, Copy).
'array.append'(Array, Back, Whole) :-
    'array.to_list'(Array, First), 'array.to_list'(Back, Second), append(First, Second, Both),
    'array.array'(Both, Whole).

%! 'array.make_empty_array'(=New) is det.
%! 'array.init'(+Size, +Element, =New) is det.
%! 'array.generate'(+Size, :Function, =New) is det.
%  Makes an array of so many elements: all the same, or a function of their indices.
'array.make_empty_array'('$array'([])).
'array.init'(Size, Element, New) :-
    length(Elements, Size), ( foreach(Element, Elements), param(Element) do true ), 'array.array'(Elements, New).
'array.generate'(Size, Function, New) :-
    ( for(Index, 0, Size - 1), foreach(Element, Elements), param(Function) do call(Function, Index, Element) ),
    'array.array'(Elements, New).

%! 'array.size'(+Array, =Size) is det.
%! 'array.min'(+Array, =First) is det.
%! 'array.max'(+Array, =Last) is det.
%! 'array.bounds'(+Array, -First, -Last) is det.
%! 'array.in_bounds'(+Array, +Index) is semidet.
%! 'array.is_empty'(+Array) is semidet.
%  Tells an array's size and its indices, which count from 0.
'array.size'('$array'(Slots), Size) :- arity(Slots, Size).
'array.min'('$array'(_), 0).
'array.max'('$array'(Slots), Last) :- arity(Slots, Size), Last is Size - 1.
'array.bounds'(Array, 0, Last) :- 'array.max'(Array, Last).
'array.in_bounds'('$array'(Slots), Index) :- arity(Slots, Size), Index >= 0, Index < Size.
'array.is_empty'('$array'([])).

%! 'array.lookup'(+Array, +Index, =Element) is det.
%! 'array.semidet_lookup'(+Array, +Index, -Element) is semidet.
%! 'array.fetch_items'(+Array, +Low, +High, =Elements) is det.
%! 'array.member'(+Array, -Element) is nondet.
%  Reads an element. An index out of bounds is an error for lookup.
'array.lookup'('$array'(Slots), Index, Element) :- position(Slots, Index, Position), arg(Position, Slots, Element).
'array.semidet_lookup'(Array, Index, Element) :- 'array.in_bounds'(Array, Index), 'array.lookup'(Array, Index, Element).
'array.fetch_items'(Array, Low, High, Elements) :-
    'list...'(Low, High, All), maplist('array.lookup'(Array), All, Elements).
'array.member'(Array, Element) :- 'array.to_list'(Array, Elements), member(Element, Elements).

position(Slots, Index, Position) :-
    arity(Slots, Size),
    (   Index >= 0, Index < Size -> Position is Index + 1
    ;   Last is Size - 1, '$raise'(domain_error(0..Last, Index), elem(Index))
    ).

%! 'array.set'(+Index, +Element, +Array, -Same) is det.
%! 'array.set func'(+Array, +Index, +Element, =Same) is det.
%! 'array.semidet_set'(+Index, +Element, +Array, -Same) is semidet.
%! 'array.slow_set'(+Index, +Element, +Array, -Copy) is det.
%! 'array.swap'(+Index, +Other, +Array, -Same) is det.
%  Changes an element: in place, or in a copy.
'array.set'(Index, Element, Array, Array) :-
    Array = '$array'(Slots), position(Slots, Index, Position), setarg(Position, Slots, Element).
'array.set func'(Array, Index, Element, Same) :- 'array.set'(Index, Element, Array, Same).
'array.semidet_set'(Index, Element, Array, Same) :-
    'array.in_bounds'(Array, Index), 'array.set'(Index, Element, Array, Same).
'array.slow_set'(Index, Element, Array, Copy) :- 'array.copy'(Array, Copy), 'array.set'(Index, Element, Copy, _).
'array.swap'(Index, Other, Array, Array) :-
    'array.lookup'(Array, Index, First), 'array.lookup'(Array, Other, Second),
    'array.set'(Index, Second, Array, _), 'array.set'(Other, First, Array, _).

%! 'array.resize'(+Size, +Filler, +Array, -New) is det.
%! 'array.resize func'(+Array, +Size, +Filler, =New) is det.
%! 'array.shrink'(+Size, +Array, -New) is det.
%  Cuts an array short, or fills it up.
'array.resize'(Size, Filler, Array, New) :- 'array.generate'(Size, element_or(Array, Filler), New).
'array.resize func'(Array, Size, Filler, New) :- 'array.resize'(Size, Filler, Array, New).
'array.shrink'(Size, Array, New) :- 'array.generate'(Size, 'array.lookup'(Array), New).

element_or(Array, Filler, Index, Element) :-
    ( 'array.semidet_lookup'(Array, Index, Found) -> Element = Found ; Element = Filler ).

%! 'array.map'(:Function, +Array, =Mapped) is det.
%! 'array.foldl'(:Step, +Array, ?Start, =End) is det.
%! 'array.foldr'(:Step, +Array, ?Start, =End) is det.
%! 'array.foldl2'(:Step, +Array, ?A0, -A, ?B0, -B) is det.
%! 'array.all_true'(:Test, +Array) is semidet.
%! 'array.all_false'(:Test, +Array) is semidet.
%! 'array.sort'(+Array, =Sorted) is det.
%  As for a list.
'array.map'(Function, Array, Mapped) :-
    'array.to_list'(Array, Elements), maplist(Function, Elements, Results), 'array.array'(Results, Mapped).
'array.foldl'(Step, Array, Start, End) :- 'array.to_list'(Array, Elements), foldl(Step, Elements, Start, End).
'array.foldr'(Step, Array, Start, End) :-
    'array.to_list'(Array, Elements), reverse(Elements, Backwards), foldl(Step, Backwards, Start, End).
'array.foldl2'(Step, Array, A0, A, B0, B) :-
    'array.to_list'(Array, Elements), 'list.foldl2'(Step, Elements, A0, A, B0, B).
'array.all_true'(Test, Array) :- 'array.to_list'(Array, Elements), 'list.all_true'(Test, Elements).
'array.all_false'(Test, Array) :- 'array.to_list'(Array, Elements), 'list.all_false'(Test, Elements).
'array.sort'(Array, Sorted) :-
    'array.to_list'(Array, Elements), 'list.sort'(Elements, Ordered), 'array.array'(Ordered, Sorted).
