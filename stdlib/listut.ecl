:- module(listut).

%! nth0(?Index, ?List, ?Element) is nondet.
%! nth1(?Index, ?List, ?Element) is nondet.
%  Element is at Index in List, counting from 0 or from 1.
%      [eclipse 1]: nth1(2, [a, b, c], Element).
%
%      Element = b
%      yes.
nth0(Index, List, X) :- nth(Index, 0, List, X).
nth1(Index, List, X) :- nth(Index, 1, List, X).

nth(Index, Base, List, X) :-
    (   integer(Index) -> Skipped is Index - Base, Skipped >= 0, element_after(Skipped, List, X)
    ;   var(Index) -> List = [First|Others], position(Others, First, X, Base, Index)
    ;   bad_index(Index, Base, [List, X])
    ).

element_after(Skipped, [First|Others], X) :-
    ( Skipped =:= 0 -> X = First ; Left is Skipped - 1, element_after(Left, Others, X) ).

position(_, X, X, Index, Index).
position([Next|Others], _, X, Here, Index) :- There is Here + 1, position(Others, Next, X, There, Index).

%! nth0(?Index, ?List, ?Element, ?Rest) is nondet.
%! nth1(?Index, ?List, ?Element, ?Rest) is nondet.
%  Element is at Index in List, and Rest is List without it. Given Rest, it inserts.
nth0(Index, List, X, Rest) :- nth(Index, 0, List, X, Rest).
nth1(Index, List, X, Rest) :- nth(Index, 1, List, X, Rest).

nth(Index, Base, List, X, Rest) :-
    (   integer(Index) -> Skipped is Index - Base, Skipped >= 0, without_after(Skipped, List, X, Rest)
    ;   var(Index) -> List = [First|Others], without(Others, First, X, Rest, Base, Index)
    ;   bad_index(Index, Base, [List, X, Rest])
    ).

without_after(Skipped, [First|Others], X, Rest) :-
    (   Skipped =:= 0 -> X = First, Rest = Others
    ;   Left is Skipped - 1, Rest = [First|Later], without_after(Left, Others, X, Later)
    ).

without(Others, X, X, Others, Index, Index).
without([Next|Others], First, X, [First|Rest], Here, Index) :-
    There is Here + 1,
    without(Others, Next, X, Rest, There, Index).

bad_index(Index, Base, Arguments) :-
    concat_atom([nth, Base], Name),
    Culprit =.. [Name, Index|Arguments],
    '$raise'(type_error(integer, Index), Culprit).

%! nmember(?Element, ?List, ?Index) is nondet.
%  The same as nth1(Index, List, Element).
nmember(X, List, Index) :- nth1(Index, List, X).

%! nmembers(+Indexes, +List, ?Elements) is nondet.
%  Elements are at those Indexes in List, counting from 1.
nmembers(Indexes, List, Elements) :- maplist(element_of(List), Indexes, Elements).

element_of(List, Index, X) :- nth1(Index, List, X).

%! last(?Element, ?List) is nondet.
%  Element is the last of List. Where only the first argument is a list, it reads last(List, Element), as most
%  other Prologs have it.
last(A, B) :-
    (   starts_list(A), \+ starts_list(B)
    ->  '$must_end'(A, last(A, B)), A = [First|Others], last_of(Others, First, B)
    ;   '$must_end'(B, last(A, B)), B = [First|Others], last_of(Others, First, A)
    ).

starts_list(Term) :- nonvar(Term), ( Term == [] -> true ; Term = [_|_] ).

last_of([], Last, Last).
last_of([Next|Others], _, Last) :- last_of(Others, Next, Last).

%! nextto(?X, ?Y, ?List) is nondet.
%  Y comes right after X in List.
nextto(X, Y, [First, Second|Others]) :- adjacent(Others, First, Second, X, Y).

adjacent(_, X, Y, X, Y).
adjacent([Next|Others], _, Second, X, Y) :- adjacent(Others, Second, Next, X, Y).

%! correspond(?X, ?Xs, ?Ys, ?Y) is semidet.
%  Y is at the place in Ys where X first is in Xs.
correspond(X, [A|As], [B|Bs], Y) :- ( X = A, Y = B -> true ; correspond(X, As, Bs, Y) ).

%! numlist(+Low, +High, -List) is semidet.
%  List has the integers from Low to High. Fails if there are none.
numlist(Low, High, List) :-
    (   integer(Low), integer(High)
    ->  Low =< High, count_up(Low, High, List)
    ;   '$must_be'(list(integer), [Low, High], numlist(Low, High, List))
    ).

count_up(N, High, [N|Rest]) :- ( N < High -> Next is N + 1, count_up(Next, High, Rest) ; Rest = [] ).

%! sumlist(+Numbers, -Sum) is det.
%! sum_list(+Numbers, -Sum) is det.
%  Adds up a list of numbers.
sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).
sum_list(Numbers, Sum) :- '$must_end'(Numbers, sum_list(Numbers, Sum)), add_up(Numbers, 0, Sum).

add_up([], Sum, Sum).
add_up([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, add_up(Xs, Sum1, Sum).

%! perm(?List, ?Permutation) is nondet.
%! permutation(?List, ?Permutation) is nondet.
%  The two lists have the same elements in some order.
perm(List, Permutation) :- permutation(List, Permutation).
permutation(List, Permutation) :- same_length(List, Permutation), arrange(List, Permutation).

arrange([], []).
arrange([X|Xs], [Y|Ys]) :- select(Y, [X|Xs], Rest), arrange(Rest, Ys).

%! perm2(?A, ?B, ?C, ?D) is nondet.
%  C and D are A and B in some order.
perm2(A, B, A, B).
perm2(A, B, B, A).

%! remove_dups(+List, -Set) is det.
%  Set is List sorted, without duplicates. To keep the order, use list_to_set/2.
remove_dups(List, Set) :- sort(List, Set).

%! rev(?List, ?Reversed) is det.
%  The same as reverse/2.
rev(List, Reversed) :- reverse(List, Reversed).

%! same_length(?List1, ?List2) is nondet.
%  The two lists are equally long.
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

%! shorter_list(?Short, ?Long) is nondet.
%  Short has fewer elements than Long.
shorter_list([], [_|_]).
shorter_list([_|Xs], [_|Ys]) :- shorter_list(Xs, Ys).

%! select(?X, ?Xs, ?Y, ?Ys) is nondet.
%  Ys is Xs with one X replaced by Y.
select(X, [First|Others], Y, Ys) :- replace(Others, First, X, Y, Ys).

replace(Others, X, X, Y, [Y|Others]).
replace([Next|Others], First, X, Y, [First|Ys]) :- replace(Others, Next, X, Y, Ys).

%! subseq(?List, ?Chosen, ?Others) is nondet.
%  Each element of List is in one of the other two lists, which keep its order.
subseq(List, Chosen, Others) :- foldl(deal, List, Chosen-Others, []-[]).

deal(X, Chosen-[X|Others], Chosen-Others).
deal(X, [X|Chosen]-Others, Chosen-Others).

%! subseq0(+List, ?Chosen) is nondet.
%! subseq1(+List, ?Chosen) is nondet.
%  Chosen has some of the elements of List, in order. For subseq1/2, not all of them.
subseq0(List, Chosen) :- ( Chosen = List ; subseq1(List, Chosen) ).
subseq1([X|Xs], Chosen) :- ( subseq0(Xs, Chosen) ; Chosen = [X|Rest], subseq1(Xs, Rest) ).
