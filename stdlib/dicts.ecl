:- module(dicts).

%! mapdict(:Goal, +Dict) is nondet.
%! mapdict(:Goal, ?Dict1, ?Dict2) is nondet.
%! mapdict(:Goal, ?Dict1, ?Dict2, ?Dict3) is nondet.
%  Calls Goal with each key added, and its value in each dict. The dicts have the same keys; one that is made here
%  has the tag of the first. Errors: 4 if the first two are unbound; 5 if one is bound and no dict.
%      [eclipse 1]: mapdict([_, _Old, _New]>>(_New is 2 * _Old), size{width:4, height:3}, Size).
%
%      Size = size{height:6, width:8}
%      yes.
:- tool(mapdict/2, mapdict_in/3), tool(mapdict/3, mapdict_in/4), tool(mapdict/4, mapdict_in/5).

mapdict_in(Goal, Dict, M) :-
    dict_keys(Dict, Keys),
    dict_values(Dict, Values),
    maplist(Goal, Keys, Values)@M.

mapdict_in(Goal, Dict1, Dict2, M) :-
    alike(Dict1, Dict2),
    dict_keys(Dict1, Keys),
    dict_values(Dict1, Values1),
    dict_values(Dict2, Values2),
    maplist(Goal, Keys, Values1, Values2)@M.

mapdict_in(Goal, Dict1, Dict2, Dict3, M) :-
    alike(Dict1, Dict2),
    alike(Dict1, Dict3),
    dict_keys(Dict1, Keys),
    dict_values(Dict1, Values1),
    dict_values(Dict2, Values2),
    dict_values(Dict3, Values3),
    maplist(Goal, Keys, Values1, Values2, Values3)@M.

alike(Dict1, Dict2) :-
    dict_same_keys(Dict1, Dict2),
    is_dict(Dict1, Tag),
    ignore(is_dict(Dict2, Tag)).

%! dict_values(+Dict, -Values) is det.
%  Lists what Dict holds, in the standard order of its keys.
%      [eclipse 1]: dict_values(size{width:4, height:3}, Values).
%
%      Values = [3, 4]
%      yes.
dict_values(Dict, Values) :-
    dict_size(Dict, _),
    dict_pairs(Dict, _, Pairs),
    pairs_values(Pairs, Values).

%! dicts_same_tag(+Dicts, ?Tag) is semidet.
%  Every dict of the list has the tag Tag.
%      [eclipse 1]: dicts_same_tag([size{width:4}, size{height:3}], Tag).
%
%      Tag = size
%      yes.
dicts_same_tag([], _).
dicts_same_tag([Dict|Dicts], Tag) :-
    is_dict(Dict, Tag),
    dicts_same_tag(Dicts, Tag).

%! dicts_same_keys(?Dicts, ?Keys) is semidet.
%  Every dict of the list has just the keys of the ordered list Keys.
%      [eclipse 1]: dicts_same_keys([size{width:4}, box{width:9}], Keys).
%
%      Keys = [width]
%      yes.
dicts_same_keys([], _).
dicts_same_keys([Dict|Dicts], Keys) :-
    (   var(Dict)
    ->  must_be(list, Keys),
        pairs_keys(Pairs, Keys),
        dict_pairs(Dict, _, Pairs)
    ;   dict_keys(Dict, Keys)
    ),
    dicts_same_keys(Dicts, Keys).

%! dicts_to_same_keys(+Dicts, :OnMissing, -Filled) is semidet.
%  Gives each dict every key that any of them has. call(OnMissing, Key, Dict, Value) finds a missing value.
%      [eclipse 1]: dicts_to_same_keys([size{width:4}, size{height:3}], dict_fill(0), Sizes).
%
%      Sizes = [size{height:0, width:4}, size{height:3, width:0}]
%      yes.
:- tool(dicts_to_same_keys/3, dicts_to_same_keys_in/4).

dicts_to_same_keys_in(Dicts, OnMissing, Filled, M) :-
    all_keys(Dicts, Keys),
    maplist(filled(Keys, OnMissing, M), Dicts, Filled).

all_keys(Dicts, Keys) :-
    maplist(dict_keys, Dicts, Lists),
    flatten(Lists, Repeated),
    sort(Repeated, Keys).

filled(Keys, OnMissing, M, Dict, Filled) :-
    maplist(value_or_filler(Dict, OnMissing, M), Keys, Values),
    pairs_keys_values(Pairs, Keys, Values),
    put_dict(Pairs, Dict, Filled).

value_or_filler(Dict, OnMissing, M, Key, Value) :-
    ( get_dict(Key, Dict, Found) -> Value = Found ; call(OnMissing, Key, Dict, Value)@M -> true ).

%! dict_fill(+Filler, +Key, +Dict, -Value) is det.
%  Value is a copy of Filler. As dict_fill(Filler) it serves dicts_to_same_keys/3 and dicts_to_compounds/4.
%      [eclipse 1]: dict_fill(none, depth, size{}, Value).
%
%      Value = none
%      yes.
dict_fill(Filler, _, _, Value) :-
    copy_term(Filler, Value).

%! dict_no_fill(+Key, +Dict, -Value) is semidet.
%  Fails, so that as the OnMissing of dicts_to_same_keys/3 it lets no key be missing.
dict_no_fill(_, _, _) :- fail.

%! dicts_slice(+Keys, +Dicts, -Slices) is det.
%  Keeps of each dict only the keys in the list Keys.
%      [eclipse 1]: dicts_slice([width], [size{width:4, height:3}], Slices).
%
%      Slices = [size{width:4}]
%      yes.
dicts_slice(Keys, Dicts, Slices) :-
    sort(Keys, Distinct),
    maplist(slice(Distinct), Dicts, Slices).

slice(Keys, Dict, Slice) :-
    convlist(pair_in(Dict), Keys, Kept),
    dict_pairs(Dict, Tag, _),
    dict_pairs(Slice, Tag, Kept).

pair_in(Dict, Key, Key - Value) :-
    get_dict(Key, Dict, Value).

%! dicts_join(+Key, +Dicts, -Joined) is semidet.
%! dicts_join(+Key, +Dicts1, +Dicts2, -Joined) is semidet.
%  Merges the dicts that have the same value under Key, in order of that value. Fails if two of them disagree.
%      [eclipse 1]: dicts_join(id, [row{id:1, size:4}, row{id:2}], [row{id:1, colour:red}], Rows).
%
%      Rows = [row{colour:red, id:1, size:4}, row{id:2}]
%      yes.
dicts_join(Key, Dicts, Joined) :-
    maplist(get_dict_ex(Key), Dicts, Values),
    pairs_keys_values(Pairs, Values, Dicts),
    keysort(Pairs, Sorted),
    join_neighbours(Sorted, Joined).

dicts_join(Key, Dicts1, Dicts2, Joined) :-
    append(Dicts1, Dicts2, Dicts),
    dicts_join(Key, Dicts, Joined).

join_neighbours([], []).
join_neighbours([Value - Dict|Pairs], Joined) :-
    (   Pairs = [Next - Other|Rest], Next == Value
    ->  Dict >:< Other,
        put_dict(Other, Dict, Merged),
        join_neighbours([Value - Merged|Rest], Joined)
    ;   Joined = [Dict|Others],
        join_neighbours(Pairs, Others)
    ).

%! dicts_to_compounds(?Dicts, ?Keys, :OnMissing, ?Compounds) is semidet.
%  Each compound is named for its dict's tag, or row, and has the values of Keys as its arguments. Keys
%  defaults to all that occur, and OnMissing is as for dicts_to_same_keys/3.
%      [eclipse 1]: dicts_to_compounds([size{width:4}], [width, height], dict_fill(0), Terms).
%
%      Terms = [size(4, 0)]
%      yes.
:- tool(dicts_to_compounds/4, dicts_to_compounds_in/5).

dicts_to_compounds_in(Dicts, Keys, OnMissing, Compounds, M) :-
    ( var(Keys) -> must_be(list, Dicts), all_keys(Dicts, Keys) ; true ),
    ( var(Dicts) -> must_be(list, Compounds), length(Compounds, Length), length(Dicts, Length) ; true ),
    maplist(dict_compound(Keys, OnMissing, M), Dicts, Compounds).

dict_compound(Keys, OnMissing, M, Dict, Compound) :-
    (   var(Dict)
    ->  Compound =.. [Tag|Values],
        pairs_keys_values(Pairs, Keys, Values),
        dict_pairs(Dict, Tag, Pairs)
    ;   maplist(value_or_filler(Dict, OnMissing, M), Keys, Values),
        is_dict(Dict, Tag),
        ( var(Tag) -> Name = row ; Name = Tag ),
        Compound =.. [Name|Values]
    ).
