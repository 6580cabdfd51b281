% Mercury's map and assoc_list. A map is '$map'(Assoc), in which the order key of Key leads to Key-Value.
:- import '$mercury'.
:- meta_predicate 'map.foldl'(4, ?, ?, ?), 'map.foldr'(4, ?, ?, ?), 'map.foldl2'(6, ?, ?, ?, ?, ?),
    'map.foldl_values'(3, ?, ?, ?), 'map.map_values'(3, ?, ?), 'map.map_values_only'(2, ?, ?),
    'map.transform_value'(2, ?, ?, ?), 'map.det_transform_value'(2, ?, ?, ?), 'map.filter_map_values'(3, ?, ?),
    'map.union'(3, ?, ?, ?).

%! 'map.init'(=Empty) is det.
%! 'map.singleton'(+Key, +Value, =New) is det.
%! 'map.from_assoc_list'(+Pairs, =New) is det.
%! 'map.from_sorted_assoc_list'(+Pairs, =New) is det.
%! 'map.from_corresponding_lists'(+Keys, +Values, =New) is det.
%  Makes a map.
'map.init'('$map'(Assoc)) :- empty_assoc(Assoc).
'map.singleton'(Key, Value, New) :- 'map.from_assoc_list'([Key-Value], New).
'map.from_assoc_list'(Pairs, New) :- 'map.init'(Empty), foldl(set_pair, Pairs, Empty, New).
'map.from_sorted_assoc_list'(Pairs, New) :- 'map.from_assoc_list'(Pairs, New).
'map.from_corresponding_lists'(Keys, Values, New) :-
    pairs_keys_values(Pairs, Keys, Values), 'map.from_assoc_list'(Pairs, New).

set_pair(Pair, Map, New) :-
    ( Pair = Key-Value -> 'map.set'(Key, Value, Map, New) ; '$raise'(type_error(pair, Pair), from_assoc_list([Pair])) ).

%! 'map.search'(+Map, +Key, =Value) is semidet.
%! 'map.lookup'(+Map, +Key, =Value) is det.
%! 'map.contains'(+Map, +Key) is semidet.
%! 'map.member'(+Map, ?Key, -Value) is nondet.
%  Finds a key. For lookup, one that is missing is an error.
'map.search'('$map'(Assoc), Key, Value) :- '$order_key'(Key, Order), get_assoc(Order, Assoc, _-Value).
'map.lookup'(Map, Key, Value) :-
    ( 'map.search'(Map, Key, Found) -> Value = Found ; '$raise'(existence_error(key, Key), lookup(Key)) ).
'map.contains'(Map, Key) :- 'map.search'(Map, Key, _).
'map.member'(Map, Key, Value) :- 'map.to_assoc_list'(Map, Pairs), member(Key-Value, Pairs).

%! 'map.set'(+Key, +Value, +Map, -New) is det.
%! 'map.insert'(+Key, +Value, +Map, -New) is semidet.
%! 'map.update'(+Key, +Value, +Map, -New) is semidet.
%! 'map.det_insert'(+Key, +Value, +Map, -New) is det.
%! 'map.det_update'(+Key, +Value, +Map, -New) is det.
%! 'map.set func'(+Map, +Key, +Value, =New) is det.
%! 'map.det_insert func'(+Map, +Key, +Value, =New) is det.
%! 'map.det_update func'(+Map, +Key, +Value, =New) is det.
%  Gives a key a value: any key, a new one, or one that is there.
'map.set'(Key, Value, '$map'(Assoc), '$map'(New)) :- '$order_key'(Key, Order), put_assoc(Order, Assoc, Key-Value, New).
'map.insert'(Key, Value, Map, New) :- \+ 'map.contains'(Map, Key), 'map.set'(Key, Value, Map, New).
'map.update'(Key, Value, Map, New) :- 'map.contains'(Map, Key), 'map.set'(Key, Value, Map, New).
'map.det_insert'(Key, Value, Map, New) :-
    ( 'map.insert'(Key, Value, Map, Larger) -> New = Larger ; '$raise'(domain_error(new_key, Key), det_insert(Key)) ).
'map.det_update'(Key, Value, Map, New) :- 'map.lookup'(Map, Key, _), 'map.set'(Key, Value, Map, New).
'map.set func'(Map, Key, Value, New) :- 'map.set'(Key, Value, Map, New).
'map.det_insert func'(Map, Key, Value, New) :- 'map.det_insert'(Key, Value, Map, New).
'map.det_update func'(Map, Key, Value, New) :- 'map.det_update'(Key, Value, Map, New).

%! 'map.transform_value'(:Change, +Key, +Map, -New) is semidet.
%! 'map.det_transform_value'(:Change, +Key, +Map, =New) is det.
%  Changes the value of a key.
'map.transform_value'(Change, Key, Map, New) :-
    'map.search'(Map, Key, Old), call(Change, Old, Value), 'map.set'(Key, Value, Map, New).
'map.det_transform_value'(Change, Key, Map, New) :-
    'map.lookup'(Map, Key, _), 'map.transform_value'(Change, Key, Map, New).

%! 'map.remove'(+Key, -Value, +Map, -New) is semidet.
%! 'map.det_remove'(+Key, -Value, +Map, -New) is det.
%! 'map.delete'(+Key, +Map, -New) is det.
%! 'map.delete_list'(+Keys, +Map, -New) is det.
%! 'map.delete func'(+Map, +Key, =New) is det.
%  Takes a key out. For delete, it need not be there.
'map.remove'(Key, Value, '$map'(Assoc), '$map'(New)) :- '$order_key'(Key, Order), del_assoc(Order, Assoc, _-Value, New).
'map.det_remove'(Key, Value, Map, New) :- 'map.lookup'(Map, Key, Value), 'map.remove'(Key, _, Map, New).
'map.delete'(Key, Map, New) :- ( 'map.remove'(Key, _, Map, Smaller) -> New = Smaller ; New = Map ).
'map.delete_list'(Keys, Map, New) :- foldl('map.delete', Keys, Map, New).
'map.delete func'(Map, Key, New) :- 'map.delete'(Key, Map, New).

%! 'map.to_assoc_list'(+Map, =Pairs) is det.
%! 'map.to_sorted_assoc_list'(+Map, =Pairs) is det.
%! 'map.keys'(+Map, =Keys) is det.
%! 'map.sorted_keys'(+Map, =Keys) is det.
%! 'map.values'(+Map, =Values) is det.
%! 'map.keys_and_values'(+Map, -Keys, -Values) is det.
%! 'map.count'(+Map, =Count) is det.
%! 'map.is_empty'(+Map) is semidet.
%! 'map.equal'(+Map, +Other) is semidet.
%  Tells what a map holds, least key first.
'map.to_assoc_list'('$map'(Assoc), Pairs) :- assoc_to_values(Assoc, Pairs).
'map.to_sorted_assoc_list'(Map, Pairs) :- 'map.to_assoc_list'(Map, Pairs).
'map.keys'(Map, Keys) :- 'map.keys_and_values'(Map, Keys, _).
'map.sorted_keys'(Map, Keys) :- 'map.keys'(Map, Keys).
'map.values'(Map, Values) :- 'map.keys_and_values'(Map, _, Values).
'map.keys_and_values'(Map, Keys, Values) :- 'map.to_assoc_list'(Map, Pairs), pairs_keys_values(Pairs, Keys, Values).
'map.count'(Map, Count) :- 'map.to_assoc_list'(Map, Pairs), length(Pairs, Count).
'map.is_empty'(Map) :- 'map.init'(Map).
'map.equal'(Map, Other) :- 'map.to_assoc_list'(Map, Pairs), 'map.to_assoc_list'(Other, Pairs).

%! 'map.min_key'(+Map, =Key) is semidet.
%! 'map.max_key'(+Map, =Key) is semidet.
%  The least key, or the greatest.
'map.min_key'('$map'(Assoc), Key) :- min_assoc(Assoc, _, Key-_).
'map.max_key'('$map'(Assoc), Key) :- max_assoc(Assoc, _, Key-_).

%! 'map.select'(+Map, +Keys, =Selected) is det.
%! 'map.select_sorted_list'(+Map, +Keys, =Selected) is det.
%! 'map.select_unselect_sorted_list'(+Map, +Keys, -Selected, -Others) is det.
%! 'map.filter_map_values'(:Function, +Map, -Mapped) is det.
%  Keeps the keys that are in a set or a list, or those for which Function has a new value.
'map.select'(Map, sol(Keys), Selected) :- 'map.select_sorted_list'(Map, Keys, Selected).
'map.select_sorted_list'(Map, Keys, Selected) :-
    convlist(pair_in(Map), Keys, Pairs), 'map.from_assoc_list'(Pairs, Selected).
'map.select_unselect_sorted_list'(Map, Keys, Selected, Others) :-
    'map.select_sorted_list'(Map, Keys, Selected), 'map.delete_list'(Keys, Map, Others).
'map.filter_map_values'(Function, Map, Mapped) :-
    'map.to_assoc_list'(Map, Pairs), convlist(new_value(Function), Pairs, Kept), 'map.from_assoc_list'(Kept, Mapped).

pair_in(Map, Key, Key-Value) :- 'map.search'(Map, Key, Value).

%! 'map.merge'(+Map, +Other, =Both) is det.
%! 'map.overlay'(+Map, +Other, =Both) is det.
%! 'map.union'(:Combination, +Map, +Other, =Both) is semidet.
%  Joins two maps. A key of both is an error for merge; overlay takes the second's value, and union combines the two.
'map.merge'(Map, Other, Both) :- 'map.foldl'('map.det_insert', Other, Map, Both).
'map.overlay'(Map, Other, Both) :- 'map.foldl'('map.set', Other, Map, Both).
'map.union'(Combination, Map, Other, Both) :- 'map.foldl'(combine(Combination), Other, Map, Both).

combine(Combination, Key, Second, Map, New) :-
    ( 'map.search'(Map, Key, First) -> call(Combination, First, Second, Value) ; Value = Second ),
    'map.set'(Key, Value, Map, New).

%! 'map.foldl'(:Step, +Map, ?Start, =End) is det.
%! 'map.foldr'(:Step, +Map, ?Start, =End) is det.
%! 'map.foldl2'(:Step, +Map, ?Start, -End, ?Start2, -End2) is det.
%! 'map.foldl_values'(:Step, +Map, ?Start, -End) is det.
%! 'map.map_values'(:Function, +Map, =Mapped) is det.
%! 'map.map_values_only'(:Function, +Map, =Mapped) is det.
%  Goes over each key and its value, or over the values only.
'map.foldl'(Step, Map, Start, End) :- 'map.to_assoc_list'(Map, Pairs), foldl(on_pair(Step), Pairs, Start, End).
'map.foldr'(Step, Map, Start, End) :-
    'map.to_assoc_list'(Map, Pairs), reverse(Pairs, Backwards), foldl(on_pair(Step), Backwards, Start, End).
'map.foldl2'(Step, Map, Start, End, Start2, End2) :-
    'map.to_assoc_list'(Map, Pairs),
    (   foreach(Key-Value, Pairs), fromto(Start, A0, A, End), fromto(Start2, B0, B, End2), param(Step)
    do  call(Step, Key, Value, A0, A, B0, B)
    ).
'map.foldl_values'(Step, Map, Start, End) :- 'map.values'(Map, Values), foldl(Step, Values, Start, End).
'map.map_values'(Function, '$map'(Assoc), '$map'(Mapped)) :- map_assoc(new_value(Function), Assoc, Mapped).
'map.map_values_only'(Function, Map, Mapped) :- 'map.map_values'(without_key(Function), Map, Mapped).

on_pair(Step, Key-Value, Before, After) :- call(Step, Key, Value, Before, After).
new_value(Function, Key-Old, Key-New) :- call(Function, Key, Old, New).
without_key(Function, _, Old, New) :- call(Function, Old, New).

%! 'assoc_list.search'(+Pairs, +Key, -Value) is semidet.
%! 'assoc_list.lookup'(+Pairs, +Key, =Value) is det.
%! 'assoc_list.keys_and_values'(+Pairs, -Keys, -Values) is det.
%! 'assoc_list.keys'(+Pairs, =Keys) is det.
%! 'assoc_list.values'(+Pairs, =Values) is det.
%! 'assoc_list.from_corresponding_lists'(+Keys, +Values, =Pairs) is det.
%  Works on a list of Key - Value.
'assoc_list.search'(Pairs, Key, Value) :- memberchk(Key-Found, Pairs), Value = Found.
'assoc_list.lookup'(Pairs, Key, Value) :- '$surely'(memberchk(Key-Found, Pairs), lookup(Key)), Value = Found.
'assoc_list.keys_and_values'(Pairs, Keys, Values) :- pairs_keys_values(Pairs, Keys, Values).
'assoc_list.keys'(Pairs, Keys) :- pairs_keys(Pairs, Keys).
'assoc_list.values'(Pairs, Values) :- pairs_values(Pairs, Values).
'assoc_list.from_corresponding_lists'(Keys, Values, Pairs) :- pairs_keys_values(Pairs, Keys, Values).
