:- module(ic_global).

% Each Variables is a list, an array or a slice.

:- pragma(on_import).
:- lib(ic_kernel).
:- '$native'(leaves, [leaves/2]), '$native'(ic_goal, [(::)/2, (#=)/2, (#=)/3, (#>=)/2, (#=<)/2]),
   '$native'(element, [element/3]), '$native'(table, [tuples_in/2]).

%! alldifferent(+Variables) is semidet.
%  No two are equal. Every value that no solution of this constraint has is taken out.
:- '$native'(matching, [alldifferent/1]).

%! alldifferent(+Variables, +Capacity) is semidet.
%  No value is taken by more than Capacity of them.
alldifferent(Variables, Capacity) :-
    values(Variables, Values),
    ( foreach(Value, Values), param(Variables, Capacity) do atmost(Capacity, Variables, Value) ).

values(Variables, Values) :-
    leaves(Variables, List),
    maplist(get_domain_as_list, List, Domains),
    append(Domains, All),
    sort(All, Values).

%! alldifferent_matrix(+Matrix) is semidet.
%  No two in a row or a column are equal.
alldifferent_matrix(Matrix) :- lines(Matrix, Rows, Columns), maplist(alldifferent, Rows), maplist(alldifferent, Columns).

lines(Matrix, Rows, Columns) :-
    collection_to_list(Matrix, Collections),
    maplist(leaves, Collections, Rows),
    matrix_util:transpose(Rows, Columns).

%! occurrences(+Value, +Variables, ?Count) is semidet.
%! atmost(+Count, +Variables, +Value) is semidet.
%! atleast(+Count, +Variables, +Value) is semidet.
%  So many of them are Value.
:- '$native'(occurrences, [occurrences/3]).
atmost(Most, Variables, Value) :- Count #=< Most, occurrences(Value, Variables, Count).
atleast(Least, Variables, Value) :- Count #>= Least, occurrences(Value, Variables, Count).

%! nvalue(?Count, +Variables) is semidet.
%  They have so many different values.
nvalue(Count, Variables) :-
    values(Variables, Values),
    ( foreach(Value, Values), foreach(Times #>= 1, Used), param(Variables) do occurrences(Value, Variables, Times) ),
    Count #= sum(Used).

%! gcc(+Bounds, +Variables) is semidet.
%! gcc_matrix(+RowBounds, +ColumnBounds, +Matrix) is semidet.
%  Bounds is a list of gcc(Least, Most, Value): how often each value is taken. No other is.
gcc(Bounds, Variables) :-
    (   foreach(gcc(Least, Most, Value), Bounds), foreach(Value, Values), foreach(Count, Counts), param(Variables)
    do  Count :: Least..Most, occurrences(Value, Variables, Count)
    ),
    Variables :: Values,
    leaves(Variables, List),
    length(List, Length),
    sum(Counts) #= Length.

gcc_matrix(RowBounds, ColumnBounds, Matrix) :-
    lines(Matrix, Rows, Columns),
    maplist(gcc, RowBounds, Rows),
    maplist(gcc, ColumnBounds, Columns).

%! sumlist(+Variables, ?Sum) is semidet.
%! minlist(+Variables, ?Least) is semidet.
%! maxlist(+Variables, ?Greatest) is semidet.
%  The same as #= with sum, min and max.
sumlist(Variables, Sum) :- sum(Variables) #= Sum.
minlist(Variables, Least) :- min(Variables) #= Least.
maxlist(Variables, Greatest) :- max(Variables) #= Greatest.

%! ordered(+Relation, +Variables) is semidet.
%! ordered_sum(+Variables, ?Sum) is semidet.
%  Each is <, =<, >, >= or = the next; for the second, =<, and they have this sum.
ordered(Relation, Variables) :-
    '$must_be'(oneof([<, =<, >, >=, =]), Relation, ordered(Relation, Variables)),
    concat_atom([#, Relation], Name),
    leaves(Variables, List),
    (   List = [First|Rest]
    ->  ( foreach(Y, Rest), fromto(First, X, Y, _), param(Name) do Link =.. [Name, X, Y], '$ic'(Link) )
    ;   true
    ).

ordered_sum(Variables, Sum) :- ordered(=<, Variables), sumlist(Variables, Sum).

%! lex_le(+Left, +Right) is semidet.
%! lexico_le(+Left, +Right) is semidet.
%! lex_lt(+Left, +Right) is semidet.
%  Left comes first, as words do in a dictionary; with le, the two may be equal.
:- '$native'(lex_le, [lex_le/2, lexico_le/2]), '$native'(lex_lt, [lex_lt/2]).

%! sorted(?Variables, ?Sorted) is semidet.
%! sorted(?Variables, ?Sorted, ?Positions) is semidet.
%! same(+Variables, +Others) is semidet.
%  Sorted has the same values in rising order, and Positions says where each has gone. Others has them in any order.
sorted(Variables, Sorted) :-
    side_by_side([Variables, Sorted], [Xs, Ys], Length),
    ordered(=<, Ys),
    sum(Xs) #= sum(Ys),
    (   foreach(Y, Ys), count(Rank, 1, _), param(Xs, Length)
    do  element(_, Xs, Y),
        ( foreach(X, Xs), foreach(X #=< Y, Below), foreach(X #>= Y, Above), param(Y) do true ),
        sum(Below) #>= Rank,
        sum(Above) #>= Length + 1 - Rank
    ),
    when(ground(Xs), msort(Xs, Ys)).

sorted(Variables, Sorted, Positions) :-
    side_by_side([Variables, Sorted, Positions], [Xs, Ys, Places], _),
    sorted(Xs, Ys),
    ( foreach(X, Xs), foreach(Place, Places), param(Ys) do element(Place, Ys, X) ),
    alldifferent(Places).

same(Variables, Others) :- sorted(Variables, Sorted), sorted(Others, Sorted).

% Lists of one length. A collection that is unbound becomes such a list.
side_by_side(Collections, Lists, Length) :-
    ( foreach(Each, Collections), foreach(List, Lists) do ( var(Each) -> List = Each ; leaves(Each, List) ) ),
    ( member(Known, Lists), nonvar(Known) -> length(Known, Length) ; '$raise'(instantiation_error, Collections) ),
    ( foreach(List, Lists), param(Length) do length(List, Length) ).

%! inverse(+Successors, +Predecessors) is semidet.
%  Item I of the one is J exactly if item J of the other is I.
inverse(Successors, Predecessors) :-
    side_by_side([Successors, Predecessors], [Xs, Ys], Length),
    [Xs, Ys] :: 1..Length,
    (   foreach(X, Xs), count(I, 1, _), param(Ys)
    do  ( foreach(Y, Ys), count(J, 1, _), param(X, I) do '$clpfd'(#<==>(X #= J, Y #= I)) )
    ),
    alldifferent(Xs).

%! bool_channeling(?Variable, +Flags, +First) is semidet.
%  Of the flags, which stand for the values from First on, that of Variable's value is 1 and the others are 0.
bool_channeling(X, Flags, First) :-
    leaves(Flags, List),
    ( foreach(Flag, List), count(Value, First, Last), param(X) do '$clpfd'(#<==>(X #= Value, Flag)) ),
    X :: First..Last.

%! sequence(+Least, +Most, +Width, +Flags) is semidet.
%! sequence(+Least, +Most, +Width, +Variables, +Values) is semidet.
%! sequence_total(+Min, +Max, +Least, +Most, +Width, +Flags) is semidet.
%! sequence_total(+Min, +Max, +Least, +Most, +Width, +Variables, +Values) is semidet.
%  Of any Width neighbours, from Least to Most are 1, or among Values; and of them all, from Min to Max.
sequence(Least, Most, Width, Flags) :-
    Flags :: 0..1,
    leaves(Flags, List),
    Windows is length(List) - Width + 1,
    (   for(_, 1, Windows), fromto(List, [First|Rest], Rest, _), param(Least, Most, Width)
    do  length(Window, Width), append(Window, _, [First|Rest]), Count :: Least..Most, sum(Window) #= Count
    ).

sequence(Least, Most, Width, Variables, Values) :- flags(Variables, Values, Flags), sequence(Least, Most, Width, Flags).

sequence_total(Min, Max, Least, Most, Width, Flags) :-
    sequence(Least, Most, Width, Flags), Total :: Min..Max, sum(Flags) #= Total.

sequence_total(Min, Max, Least, Most, Width, Variables, Values) :-
    flags(Variables, Values, Flags), sequence_total(Min, Max, Least, Most, Width, Flags).

flags(Variables, Values, Flags) :-
    leaves(Variables, List),
    ( foreach(X, List), foreach(Flag, Flags), param(Values) do Flag #= (X :: Values) ).

%! bin_packing(+Bins, +Sizes, +Loads) is semidet.
%! bin_packing(+Bins, +Sizes, +Count, +Capacity) is semidet.
%  Each item goes into the bin whose number it has in Bins. The bins have these loads, or at most Capacity.
bin_packing(Bins, Sizes, Loads) :-
    side_by_side([Bins, Sizes], [Xs, Weights], _),
    leaves(Loads, Totals),
    (   foreach(Total, Totals), count(Bin, 1, Count), param(Xs, Weights)
    do  ( foreach(X, Xs), foreach(Weight, Weights), foreach(Weight * (X #= Bin), Parts), param(Bin) do true ),
        '$clpfd'(sum(Parts) #= Total)
    ),
    Xs :: 1..Count,
    sum(Totals) #= sum(Weights).

bin_packing(Bins, Sizes, Count, Capacity) :- length(Loads, Count), Loads :: 0..Capacity, bin_packing(Bins, Sizes, Loads).

%! table(+Tuples, +Rows) is semidet.
%  Each tuple of variables is one of the rows of integers.
table(Tuples, Rows) :- maplist(as_lists, [Tuples, Rows], [Each, Allowed]), tuples_in(Each, Allowed).

as_lists(Collection, Lists) :-
    collection_to_list(Collection, Tuples),
    ( foreach(Tuple, Tuples), foreach(List, Lists) do ( collection_to_list(Tuple, List) -> true ; Tuple =.. [_|List] ) ).
