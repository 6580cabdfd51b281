:- module(sort).

%! predsort(:Compare, +List, -Sorted) is semidet.
%  Sorts by call(Compare, Order, A, B), which gives <, > or =. Of elements that are equal, only the first stays.
:- tool(predsort/3, predsort_in/4).
predsort_in(Compare, List, Sorted, M) :-
    '$must_be'(list, List, predsort(Compare, List, Sorted)),
    length(List, Length),
    sort_prefix(Length, List, _, Result, Compare, M),
    Sorted = Result.

sort_prefix(Length, List, Rest, Sorted, Compare, M) :-
    (   Length =:= 0 -> Rest = List, Sorted = []
    ;   Length =:= 1 -> List = [X|Rest], Sorted = [X]
    ;   Half is Length // 2,
        Other is Length - Half,
        sort_prefix(Half, List, Middle, Front, Compare, M),
        sort_prefix(Other, Middle, Rest, Back, Compare, M),
        merge_by(Front, Back, Sorted, Compare, M)
    ).

merge_by([], Ys, Ys, _, _).
merge_by([X|Xs], Back, Merged, Compare, M) :-
    (   Back = [Y|Ys]
    ->  once(call(Compare, Order, X, Y)@M),
        (   Order = (<) -> Merged = [X|Rest], merge_by(Xs, Back, Rest, Compare, M)
        ;   Order = (>) -> Merged = [Y|Rest], merge_by([X|Xs], Ys, Rest, Compare, M)
        ;   Order = (=), merge_by([X|Xs], Ys, Merged, Compare, M)
        )
    ;   Merged = [X|Xs]
    ).

%! list_to_set(+List, -Set) is det.
%  Set has the first of each group of identical elements, in the order of List.
list_to_set(List, Set) :-
    '$must_be'(list, List, list_to_set(List, Set)),
    numbered(List, 1, Pairs),
    sort(1, <, Pairs, Distinct),
    sort(2, <, Distinct, InOrder),
    pairs_keys(InOrder, Set).

numbered([], _, []).
numbered([X|Xs], N, [X-N|Pairs]) :- Next is N + 1, numbered(Xs, Next, Pairs).

%! is_set(?Term) is semidet.
%  Term is a list in which no two elements are identical.
is_set(Term) :- is_list(Term), sort(Term, Sorted), same_length(Term, Sorted).

%! clumped(+List, -Pairs) is det.
%  Turns each run of identical elements into one Element-Count.
clumped([], []).
clumped([X|Xs], Pairs) :- '$must_end'(Xs, clumped([X|Xs], Pairs)), clump(Xs, X, 1, Pairs).

clump([], X, Count, [X-Count]).
clump([Y|Ys], X, Count, Pairs) :-
    ( Y == X -> More is Count + 1, clump(Ys, X, More, Pairs) ; Pairs = [X-Count|Rest], clump(Ys, Y, 1, Rest) ).

%! max_list(+Numbers, -Max) is semidet.
%! min_list(+Numbers, -Min) is semidet.
%  Finds the greatest or least number. Fails on an empty list.
max_list([X|Xs], Max) :- '$must_end'(Xs, max_list([X|Xs], Max)), greatest(Xs, X, Max).
min_list([X|Xs], Min) :- '$must_end'(Xs, min_list([X|Xs], Min)), least(Xs, X, Min).

greatest([], Max, Max).
greatest([X|Xs], Max0, Max) :- ( X > Max0 -> greatest(Xs, X, Max) ; greatest(Xs, Max0, Max) ).

least([], Min, Min).
least([X|Xs], Min0, Min) :- ( X < Min0 -> least(Xs, X, Min) ; least(Xs, Min0, Min) ).

%! max_member(-Max, +List) is semidet.
%! min_member(-Min, +List) is semidet.
%! max_member(:AtMost, -Max, +List) is semidet.
%! min_member(:AtMost, -Min, +List) is semidet.
%  Finds the greatest or least element, in the standard order or in that of call(AtMost, A, B).
max_member(Max, List) :- max_member(@=<, Max, List).
min_member(Min, List) :- min_member(@=<, Min, List).

:- tool(max_member/3, max_member_in/4), tool(min_member/3, min_member_in/4).
max_member_in(AtMost, Max, [X|Xs], M) :-
    '$must_end'(Xs, max_member(Max, [X|Xs])),
    foldl(greater(AtMost, M), Xs, X, Max).
min_member_in(AtMost, Min, [X|Xs], M) :- '$must_end'(Xs, min_member(Min, [X|Xs])), foldl(lesser(AtMost, M), Xs, X, Min).

greater(AtMost, M, X, Max0, Max) :- ( call(AtMost, X, Max0)@M -> Max = Max0 ; Max = X ).
lesser(AtMost, M, X, Min0, Min) :- ( call(AtMost, Min0, X)@M -> Min = Min0 ; Min = X ).
