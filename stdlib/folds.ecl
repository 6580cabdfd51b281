% The rarer kin of maplist and foldl, apart from library(apply) so that it stays quick to load.
:- module(folds).

%! scanl(:Goal, ?List, ?First, ?Values) is nondet.
%! scanl(:Goal, ?List1, ?List2, ?First, ?Values) is nondet.
%! scanl(:Goal, ?List1, ?List2, ?List3, ?First, ?Values) is nondet.
%! scanl(:Goal, ?List1, ?List2, ?List3, ?List4, ?First, ?Values) is nondet.
%  The same as foldl, but lists every value on the way, from First on.
%      [eclipse 1]: scanl(plus, [5, 1, 4], 0, Totals).
%
%      Totals = [0, 5, 6, 10]
%      yes.
:- tool(scanl/4, scanl_in/5), tool(scanl/5, scanl_in/6), tool(scanl/6, scanl_in/7), tool(scanl/7, scanl_in/8).

scanl_in(_, [], V, [V], _).
scanl_in(Goal, [A|As], V0, [V0|Vs], M) :- call(Goal, A, V0, V)@M, scanl_in(Goal, As, V, Vs, M).

scanl_in(_, [], [], V, [V], _).
scanl_in(Goal, [A|As], [B|Bs], V0, [V0|Vs], M) :- call(Goal, A, B, V0, V)@M, scanl_in(Goal, As, Bs, V, Vs, M).

scanl_in(_, [], [], [], V, [V], _).
scanl_in(Goal, [A|As], [B|Bs], [C|Cs], V0, [V0|Vs], M) :-
    call(Goal, A, B, C, V0, V)@M,
    scanl_in(Goal, As, Bs, Cs, V, Vs, M).

scanl_in(_, [], [], [], [], V, [V], _).
scanl_in(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], V0, [V0|Vs], M) :-
    call(Goal, A, B, C, D, V0, V)@M,
    scanl_in(Goal, As, Bs, Cs, Ds, V, Vs, M).

%! foldl(:Goal, ?List1, ?List2, ?List3, ?List4, ?First, ?Last) is nondet.
%! maplist(:Goal, ?List1, ?List2, ?List3, ?List4, ?List5) is nondet.
%! maplist(:Goal, ?List1, ?List2, ?List3, ?List4, ?List5, ?List6) is nondet.
%  The same as foldl/4 and maplist/2, over more lists.
:- tool(foldl/7, foldl_in/8), tool(maplist/6, maplist_in/7), tool(maplist/7, maplist_in/8).

foldl_in(_, [], [], [], [], V, V, _).
foldl_in(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], V0, V, M) :-
    call(Goal, A, B, C, D, V0, V1)@M,
    foldl_in(Goal, As, Bs, Cs, Ds, V1, V, M).

maplist_in(_, [], [], [], [], [], _).
maplist_in(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], M) :-
    call(Goal, A, B, C, D, E)@M,
    maplist_in(Goal, As, Bs, Cs, Ds, Es, M).

maplist_in(_, [], [], [], [], [], [], _).
maplist_in(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], M) :-
    call(Goal, A, B, C, D, E, F)@M,
    maplist_in(Goal, As, Bs, Cs, Ds, Es, Fs, M).
