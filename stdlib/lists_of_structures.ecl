% Lists of structs or other terms of one shape. A key is the number of an argument, such as `name of person`.
:- module(lists_of_structures).
:- pragma(on_import).

%! args(+Key, +Structs, -Values) is det.
%  Lists one argument of each struct.
args(Key, Structs, Values) :- maplist(arg(Key), Structs, Values).

%! terms_functor(?Structs, ?Length, ?Name, ?Arity) is nondet.
%  Structs is a list of Length terms with this name and arity.
terms_functor(Structs, Length, Name, Arity) :-
    length(Structs, Length),
    ( foreach(Struct, Structs), param(Name, Arity) do functor(Struct, Name, Arity) ).

%! lists_structs(?Lists, ?Structs) is semidet.
%  Converts between a struct whose arguments are lists and a list of such structs, as [1, 2]-[a, b] and [1-a, 2-b].
lists_structs(Lists, Structs) :-
    (   nonvar(Lists) -> functor(Lists, Name, Arity), arg(1, Lists, First), same_length(First, Structs)
    ;   '$must_be'(list, Structs, lists_structs(Lists, Structs)),
        Structs = [First|_], functor(First, Name, Arity), functor(Lists, Name, Arity)
    ),
    terms_functor(Structs, _, Name, Arity),
    ( foreacharg(List, Lists, Key), param(Structs) do args(Key, Structs, List) ).

%! inserta(+Key, +Struct, +Sorted, -Longer) is det.
%! insertz(+Key, +Struct, +Sorted, -Longer) is det.
%! update(+Key, +Struct, +Sorted, -Updated) is det.
%  Puts a struct into a list that is sorted by Key: before those with the same key, after them, or in their place.
inserta(Key, Struct, Sorted, Longer) :- merge(Key, =<, [Struct], Sorted, Longer).
insertz(Key, Struct, Sorted, Longer) :- merge(Key, =<, Sorted, [Struct], Longer).
update(Key, Struct, Sorted, Updated) :- merge(Key, <, [Struct], Sorted, Updated).

%! separate_by_key(+Key, ?Value, +Structs, -Matching, -Others) is det.
%  Parts the structs whose key is identical to Value from the others.
separate_by_key(Key, Value, Structs, Matching, Others) :- partition(has_key(Key, Value), Structs, Matching, Others).

has_key(Key, Value, Struct) :- arg(Key, Struct, Own), Own == Value.

%! same_key_prefix(+Key, +Structs, -Value, -Front, -Rest) is semidet.
%! same_key_prefix(+Key, +Wanted, +Structs, -Value, -Front, -Rest) is semidet.
%  Front has the first structs, as long as their key is identical to Value; or the argument Wanted of each.
same_key_prefix(Key, [First|Structs], Value, [First|Front], Rest) :-
    arg(Key, First, Value),
    run(Structs, Key, Value, Front, Rest).
same_key_prefix(Key, Wanted, Structs, Value, Front, Rest) :-
    same_key_prefix(Key, Structs, Value, Run, Rest),
    args(Wanted, Run, Front).

run(Structs, Key, Value, Front, Rest) :-
    (   Structs = [Next|Later], has_key(Key, Value, Next) -> Front = [Next|Others], run(Later, Key, Value, Others, Rest)
    ;   Front = [], Rest = Structs
    ).

%! group_by_key(+Key, +Structs, -Groups) is det.
%! group_with_key(+Key, +Structs, -Groups) is det.
%! group_values_with_key(+Key, +Wanted, +Structs, -Groups) is det.
%  Groups the neighbours that have one key: as lists, as Value-List, or as Value and the argument Wanted of each.
group_by_key(Key, Structs, Groups) :- group_with_key(Key, Structs, Pairs), pairs_values(Pairs, Groups).
group_with_key(Key, Structs, Groups) :- map_list_to_pairs(arg(Key), Structs, Pairs), group_pairs_by_key(Pairs, Groups).
group_values_with_key(Key, Wanted, Structs, Groups) :-
    args(Key, Structs, Keys),
    args(Wanted, Structs, Values),
    pairs_keys_values(Pairs, Keys, Values),
    group_pairs_by_key(Pairs, Groups).
