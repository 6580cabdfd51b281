% Options are a list of Name(Value) or Name = Value, or a dict. Of two with one name, the first counts.
:- module(option).

%! option(?Option, +Options) is semidet.
%! option(?Option, +Options, ?Default) is semidet.
%  Finds the option of that name and unifies its value; failing that, the value is Default.
%      [eclipse 1]: option(depth(Depth), [width(3), depth = 5]), option(colour(Colour), _{width:3}, grey).
%
%      Depth = 5
%      Colour = grey
%      yes.
option(Option, Options) :- find(Option, Options, Found), !, Option = Found.
option(Option, Options, Default) :- ( find(Option, Options, Found) -> Option = Found ; arg(1, Option, Default) ).

find(Option, Options, Found) :-
    general(Option, Options, option(Option, Options), Name, Found),
    (   is_dict(Options) -> Found =.. [_, Value], get_dict(Name, Options, Value)
    ;   memberchk(Found, Options) -> true
    ;   Found =.. [_, Value], memberchk(Name = Value, Options)
    ).

general(Option, Options, Culprit, Name, General) :-
    '$must_be'(callable, Option, Culprit),
    ( ( is_list(Options) ; is_dict(Options) ) -> true ; '$must_be'(list, Options, Culprit) ),
    functor(Option, Name, Arity),
    functor(General, Name, Arity).

%! select_option(?Option, +Options, -Rest) is semidet.
%! select_option(?Option, +Options, -Rest, ?Default) is semidet.
%  The same as option/2,3, and Rest has the other options.
select_option(Option, Options, Rest) :- take(Option, Options, Found, Others), !, Option = Found, Rest = Others.
select_option(Option, Options, Rest, Default) :-
    ( take(Option, Options, Found, Others) -> Option = Found, Rest = Others ; arg(1, Option, Default), Rest = Options ).

take(Option, Options, Found, Rest) :-
    general(Option, Options, select_option(Option, Options, Rest), Name, Found),
    (   is_dict(Options) -> Found =.. [_, Value], get_dict(Name, Options, Value), del_dict(Name, Options, _, Rest)
    ;   selectchk(Found, Options, Rest) -> true
    ;   Found =.. [_, Value], selectchk(Name = Value, Options, Rest)
    ).

%! merge_options(+New, +Old, -Merged) is det.
%  Merged lists the options of New, and those of Old that New lacks, sorted.
merge_options(New, Old, Merged) :-
    as_list(New, First),
    as_list(Old, Second),
    append(First, Second, All),
    ( ( First == [] ; Second == [] ) -> Merged = All ; first_of_each(All, Merged) ).

as_list(Options, List) :-
    (   is_dict(Options) -> dict_pairs(Options, _, Pairs), maplist(pair_option, Pairs, List)
    ;   '$must_be'(list(callable), Options, merge_options(Options, _, _)), maplist(canonical, Options, List)
    ).

canonical(Written, Option) :- ( Written = (Name = Value) -> Option =.. [Name, Value] ; Option = Written ).

pair_option(Name-Value, Option) :- Option =.. [Name, Value].

first_of_each(Options, Firsts) :-
    map_list_to_pairs(key, Options, Pairs),
    sort(1, @<, Pairs, Sorted),
    pairs_values(Sorted, Firsts).

key(Option, Arity-Name) :- functor(Option, Name, Arity).

%! dict_options(?Dict, ?Options) is det.
%  Converts between a dict and a list of Name(Value).
dict_options(Dict, Options) :-
    (   nonvar(Dict) -> '$must_be'(dict, Dict, dict_options(Dict, Options)), as_list(Dict, Options)
    ;   as_list(Options, List), first_of_each(List, Firsts), dict_create(Dict, _, Firsts)
    ).

%! meta_options(:IsGoal, :Options, -Qualified) is det.
%  Puts the caller's module before the value of each option whose name passes call(IsGoal, Name).
:- tool(meta_options/3, meta_options_in/4).
meta_options_in(IsGoal, Given, Qualified, M) :-
    ( nonvar(Given), Given = Home:Options -> true ; call(context_module(Home))@M, Options = Given ),
    as_list(Options, List),
    maplist(qualify(IsGoal, M, Home), List, Changed),
    ( is_dict(Options, Tag) -> dict_create(Qualified, Tag, Changed) ; Qualified = Changed ).

qualify(IsGoal, M, Home, Option, Qualified) :-
    (   Option =.. [Name, Value], \+ subsumes_term(_:_, Value), call(IsGoal, Name)@M
    ->  Qualified =.. [Name, Home:Value]
    ;   Qualified = Option
    ).
