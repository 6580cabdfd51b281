:- module(ic_edge_finder).

:- pragma(on_import).
:- '$native'(leaves, [leaves/2]).

%! disjunctive(+Starts, +Durations) is semidet.
%  No two of the tasks overlap.
:- '$native'(disjunctive, [disjunctive/2]).

%! cumulative(+Starts, +Durations, +Uses, ?Limit) is semidet.
%! cumulative(+Starts, +Durations, +Uses, +Areas, ?Limit) is semidet.
%  As in ic_cumulative, but it also weighs the work that must fit into each span of time. An area is a task's
%  duration times its use.
:- '$native'(weighed_cumulative, [cumulative/4]).
cumulative(Starts, Durations, Uses, Areas, Limit) :-
    maplist(leaves, [Durations, Uses, Areas], [Ds, Us, As]),
    ( foreach(D, Ds), foreach(U, Us), foreach(A, As) do '$ic'(A #= D * U) ),
    cumulative(Starts, Ds, Us, Limit).
