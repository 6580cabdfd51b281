:- module(apply).

%! maplist(:Goal, ?List) is nondet.
%! maplist(:Goal, ?List1, ?List2) is nondet.
%! maplist(:Goal, ?List1, ?List2, ?List3) is nondet.
%! maplist(:Goal, ?List1, ?List2, ?List3, ?List4) is nondet.
%! checklist(:Goal, ?List) is nondet.
%  Calls Goal with the first element of each list added, then with the second, and so on.
%      [eclipse 1]: maplist(succ, [1, 2, 3], Next).
%
%      Next = [2, 3, 4]
%      yes.
:- tool(maplist/2, maplist_in/3), tool(maplist/3, maplist_in/4), tool(maplist/4, maplist_in/5),
   tool(maplist/5, maplist_in/6), tool(checklist/2, maplist_in/3).

maplist_in(_, [], _).
maplist_in(Goal, [A|As], M) :- call(Goal, A)@M, maplist_in(Goal, As, M).

maplist_in(_, [], [], _).
maplist_in(Goal, [A|As], [B|Bs], M) :- call(Goal, A, B)@M, maplist_in(Goal, As, Bs, M).

maplist_in(_, [], [], [], _).
maplist_in(Goal, [A|As], [B|Bs], [C|Cs], M) :- call(Goal, A, B, C)@M, maplist_in(Goal, As, Bs, Cs, M).

maplist_in(_, [], [], [], [], _).
maplist_in(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], M) :- call(Goal, A, B, C, D)@M, maplist_in(Goal, As, Bs, Cs, Ds, M).

%! foldl(:Goal, ?List, ?First, ?Last) is nondet.
%! foldl(:Goal, ?List1, ?List2, ?First, ?Last) is nondet.
%! foldl(:Goal, ?List1, ?List2, ?List3, ?First, ?Last) is nondet.
%  Threads a value from First to Last by calling Goal with each element, the value before and the value after.
%      [eclipse 1]: foldl(plus, [1, 2, 3], 0, Sum).
%
%      Sum = 6
%      yes.
:- tool(foldl/4, foldl_in/5), tool(foldl/5, foldl_in/6), tool(foldl/6, foldl_in/7).

foldl_in(_, [], V, V, _).
foldl_in(Goal, [A|As], V0, V, M) :- call(Goal, A, V0, V1)@M, foldl_in(Goal, As, V1, V, M).

foldl_in(_, [], [], V, V, _).
foldl_in(Goal, [A|As], [B|Bs], V0, V, M) :- call(Goal, A, B, V0, V1)@M, foldl_in(Goal, As, Bs, V1, V, M).

foldl_in(_, [], [], [], V, V, _).
foldl_in(Goal, [A|As], [B|Bs], [C|Cs], V0, V, M) :-
    call(Goal, A, B, C, V0, V1)@M,
    foldl_in(Goal, As, Bs, Cs, V1, V, M).

%! include(:Test, +List, -Passed) is det.
%  Keeps the elements for which Test succeeds.
:- tool(include/3, include_in/4).
include_in(Test, List, Passed, M) :-
    '$must_end'(List, include(Test, List, Passed)),
    partition_in(Test, List, Passed, _, M).

%! exclude(:Test, +List, -Failed) is det.
%  Keeps the elements for which Test fails.
:- tool(exclude/3, exclude_in/4).
exclude_in(Test, List, Failed, M) :-
    '$must_end'(List, exclude(Test, List, Failed)),
    partition_in(Test, List, _, Failed, M).

%! partition(:Test, +List, -Passed, -Failed) is det.
%  Separates the elements for which Test succeeds from the others.
:- tool(partition/4, partition_in/5).
partition_in(_, [], [], [], _).
partition_in(Test, [X|Xs], Passed, Failed, M) :-
    (   call(Test, X)@M
    ->  Passed = [X|Rest], partition_in(Test, Xs, Rest, Failed, M)
    ;   Failed = [X|Rest], partition_in(Test, Xs, Passed, Rest, M)
    ).

%! partition(:Compare, +List, -Less, -Equal, -Greater) is det.
%  Separates the elements by whether call(Compare, Element, Order) gives <, = or >.
:- tool(partition/5, partition_in/6).
partition_in(_, [], [], [], [], _).
partition_in(Compare, [X|Xs], Less, Equal, Greater, M) :-
    call(Compare, X, Order)@M,
    (   Order == (<) -> Less = [X|Rest], partition_in(Compare, Xs, Rest, Equal, Greater, M)
    ;   Order == (=) -> Equal = [X|Rest], partition_in(Compare, Xs, Less, Rest, Greater, M)
    ;   Order == (>) -> Greater = [X|Rest], partition_in(Compare, Xs, Less, Equal, Rest, M)
    ;   '$raise'(domain_error(order, Order), call(Compare, X, Order))
    ).

%! convlist(:Goal, +List, -Results) is det.
%  Lists the result of call(Goal, Element, Result) for each element where it succeeds.
:- tool(convlist/3, convlist_in/4).
convlist_in(_, [], [], _).
convlist_in(Goal, [X|Xs], Results, M) :-
    ( call(Goal, X, Y)@M -> Results = [Y|Rest] ; Results = Rest ),
    convlist_in(Goal, Xs, Rest, M).

%! apply(:Goal, +Arguments) is nondet.
%  Calls Goal with the list Arguments added to its own.
:- tool(apply/2, apply_in/3).
apply_in(Goal, Arguments, M) :-
    '$must_be'(callable, Goal, apply(Goal, Arguments)),
    '$must_be'(list, Arguments, apply(Goal, Arguments)),
    extend_goal(Goal, Arguments, Whole),
    call(Whole)@M.
