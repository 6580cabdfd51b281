:- module(lists).

%! append(?Front, ?Back, ?Whole) is nondet.
%  Whole is the list Front followed by the list Back.
%      [eclipse 1]: append([a, b], [c], Whole).
%
%      Whole = [a, b, c]
%      yes.
append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

%! append(+Lists, ?Whole) is nondet.
%  Whole is the lists of Lists, one after another.
append([], []).
append([List|Lists], Whole) :- append(List, Rest, Whole), append(Lists, Rest).

%! member(?Element, ?List) is nondet.
%  Element is in List.
member(X, [First|Others]) :- member_of(Others, X, First).

% Looking one element ahead lets the last answer leave no choice point.
member_of(_, X, X).
member_of([Next|Others], X, _) :- member_of(Others, X, Next).

%! nonmember(+Element, +List) is semidet.
%  No element of List unifies with Element.
nonmember(X, List) :- \+ memberchk(X, List).

%! reverse(?List, ?Reversed) is det.
%  Reversed has the elements of List, last first.
reverse(List, Reversed) :-
    (   is_list(List) -> reverse_onto(List, [], Reversed)
    ;   nonvar(Reversed), ( var(List) -> true ; is_list(Reversed), '$is_partial_list'(List) )
    ->  '$must_end'(Reversed, reverse(List, Reversed)), reverse_onto(Reversed, [], List)
    ;   '$must_end'(List, reverse(List, Reversed)), reverse_onto(List, [], Reversed)
    ).

reverse_onto([], Reversed, Reversed).
reverse_onto([X|Xs], Seen, Reversed) :- reverse_onto(Xs, [X|Seen], Reversed).

%! select(?Element, ?List, ?Rest) is nondet.
%! delete(?Element, ?List, ?Rest) is nondet.
%  Rest is List without one occurrence of Element. To drop every occurrence, use subtract/3 or exclude/3.
select(X, [First|Others], Rest) :- select_from(Others, First, X, Rest).
delete(X, [First|Others], Rest) :- select_from(Others, First, X, Rest).

select_from(Others, X, X, Others).
select_from([Next|Others], First, X, [First|Rest]) :- select_from(Others, Next, X, Rest).

%! subtract(+List, +Unwanted, -Rest) is det.
%  Rest has the elements of List that are not in Unwanted.
subtract(List, Unwanted, Rest) :- '$must_end'(List, subtract(List, Unwanted, Rest)), outside(List, Unwanted, Rest, []).

outside([], _, Tail, Tail).
outside([X|Xs], Others, Found, Tail) :-
    ( memberchk(X, Others) -> Found = Rest ; Found = [X|Rest] ),
    outside(Xs, Others, Rest, Tail).

%! union(+List1, +List2, -Union) is det.
%  Union has the elements of List1 that are not in List2, and then List2.
union(List1, List2, Union) :- '$must_end'(List1, union(List1, List2, Union)), outside(List1, List2, Union, List2).

%! intersection(+List1, +List2, -Common) is det.
%  Common has the elements of List1 that are also in List2.
intersection(List1, List2, Common) :-
    '$must_end'(List1, intersection(List1, List2, Common)),
    inside(List1, List2, Common).

inside([], _, []).
inside([X|Xs], Others, Found) :-
    ( memberchk(X, Others) -> Found = [X|Rest] ; Found = Rest ),
    inside(Xs, Others, Rest).

%! subset(?Sublist, +List) is nondet.
%  Sublist has some of the elements of List, in the same order.
subset(Sublist, List) :-
    (   ground(Sublist), ground(List)
    ->  '$must_end'(List, subset(Sublist, List)), is_subsequence(Sublist, List)
    ;   subsequence(List, Sublist)
    ).

is_subsequence([], _).
is_subsequence([X|Xs], [Y|Ys]) :- ( X == Y -> is_subsequence(Xs, Ys) ; is_subsequence([X|Xs], Ys) ).

subsequence([], []).
subsequence([X|Xs], Sublist) :- ( Sublist = [X|Rest] ; Sublist = Rest ), subsequence(Xs, Rest).

%! flatten(+Nested, -Flat) is det.
%! flatten(+Depth, +Nested, -Flat) is det.
%  Flat has the elements of Nested and of the lists inside it, to any depth or to the one given.
flatten(Nested, Flat) :- '$must_end'(Nested, flatten(Nested, Flat)), flatten_onto(Nested, -1, Flat0, []), Flat = Flat0.

flatten(Depth, Nested, Flat) :-
    '$must_be'(nonneg, Depth, flatten(Depth, Nested, Flat)),
    '$must_end'(Nested, flatten(Depth, Nested, Flat)),
    Levels is Depth + 1,
    flatten_onto(Nested, Levels, Flat0, []),
    Flat = Flat0.

flatten_onto(Term, Levels, Flat, Tail) :-
    (   var(Term) -> Flat = [Term|Tail]
    ;   Levels == 0 -> Flat = [Term|Tail]
    ;   Term == [] -> Flat = Tail
    ;   Term = [First|Others]
    ->  Inner is Levels - 1,
        flatten_onto(First, Inner, Flat, Middle),
        flatten_onto(Others, Levels, Middle, Tail)
    ;   Flat = [Term|Tail]
    ).

%! halve(+List, -Front, -Back) is det.
%  Splits List in the middle. An odd element goes to Front.
halve(List, Front, Back) :-
    '$must_end'(List, halve(List, Front, Back)),
    ( var(List), is_list(Front), is_list(Back) -> append(Front, Back, List) ; true ),
    length(List, Length),
    Half is (Length + 1) // 2,
    length(Taken, Half),
    append(Taken, Back, List),
    Front = Taken.

%! splice(+Odds, +Evens, -List) is det.
%  List takes its elements from the two lists by turns.
splice([], List, List).
splice([X|Xs], Ys, [X|List]) :- splice(Ys, Xs, List).

%! middle_out(+List, -Reordered) is det.
%  Reordered starts at the middle of List and works outwards.
middle_out(List, Reordered) :-
    halve(List, Front, Back),
    reverse(Front, Inwards),
    (   same_length(Front, Back) -> splice(Inwards, Back, Reordered)
    ;   Inwards = [Middle|Left], Reordered = [Middle|Rest], splice(Left, Back, Rest)
    ).

%! shuffle(+List, -Shuffled) is det.
%  Shuffled has the elements of List in a random order.
shuffle(List, Shuffled) :-
    '$must_end'(List, shuffle(List, Shuffled)),
    random_keys(List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

random_keys([], []).
random_keys([X|Xs], [Key-X|Keyed]) :- frandom(Key), random_keys(Xs, Keyed).

%! print_list(+List) is det.
%  Prints each element on a line of its own.
:- tool(print_list/1, print_list_in/2).
print_list_in(List, Module) :- '$must_end'(List, print_list(List)), forall(member(X, List), ( print(X)@Module, nl )).

%! selectchk(?Element, ?List, ?Rest) is semidet.
%  Rest is List without the first element that unifies with Element.
selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

%! prefix(?Front, ?List) is nondet.
%  List starts with Front.
prefix(Front, List) :- append(Front, _, List).

%! all_same_length(?Lists) is nondet.
%! all_same_length(?Lists, ?Length) is nondet.
%  The lists of Lists are equally long.
all_same_length([]).
all_same_length([List|Lists]) :- maplist(same_length(List), Lists).

all_same_length([], _).
all_same_length([List|Lists], Length) :- all_same_length([List|Lists]), length(List, Length).
