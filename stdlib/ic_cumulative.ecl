:- module(ic_cumulative).

:- pragma(on_import).

%! cumulative(+Starts, +Durations, +Uses, ?Limit) is semidet.
%  The tasks that run at any one time together use at most Limit.
:- '$native'(cumulative, [cumulative/4]).
