:- module(pairs).

%! pairs_keys_values(?Pairs, ?Keys, ?Values) is det.
%  Pairs is a list of Key-Value, whose keys and values are in the other two lists.
pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> unzip(Pairs, Keys, Values)
    ;   var(Keys), nonvar(Values) -> pairs_values(Pairs, Values), pairs_keys(Pairs, Keys)
    ;   zip(Keys, Values, Pairs)
    ).

unzip([], [], []).
unzip([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- unzip(Pairs, Keys, Values).

zip([], [], []).
zip([Key|Keys], [Value|Values], [Key-Value|Pairs]) :- zip(Keys, Values, Pairs).

%! pairs_keys(?Pairs, ?Keys) is det.
%  Keys has the key of each Key-Value.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

%! pairs_values(?Pairs, ?Values) is det.
%  Values has the value of each Key-Value.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

%! transpose_pairs(+Pairs, -Transposed) is det.
%  Turns each Key-Value into Value-Key, and sorts by the new keys.
transpose_pairs(Pairs, Transposed) :-
    unzip(Pairs, Keys, Values),
    zip(Values, Keys, Swapped),
    keysort(Swapped, Transposed).

%! map_list_to_pairs(:KeyOf, +List, -Pairs) is nondet.
%  Pairs each element, as the value, with the key that call(KeyOf, Element, Key) gives.
:- tool(map_list_to_pairs/3, map_list_to_pairs_in/4).
map_list_to_pairs_in(KeyOf, List, Pairs, M) :- maplist(KeyOf, List, Keys)@M, zip(Keys, List, Pairs).

%! group_pairs_by_key(+Pairs, -Groups) is det.
%  Turns each run of pairs that have the same key into one Key-Values.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    run_of(Key, Pairs, Values, Rest),
    group_pairs_by_key(Rest, Groups).

run_of(Key, Pairs, Values, Rest) :-
    (   Pairs = [Next-Value|Later], Next == Key
    ->  Values = [Value|Others], run_of(Key, Later, Others, Rest)
    ;   Values = [], Rest = Pairs
    ).
