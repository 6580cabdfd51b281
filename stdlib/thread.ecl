% SWI-Prolog's predicates for work that may be spread over threads. Here it is done in order.
:- module(thread).

%! concurrent_maplist(:Goal, +List) is semidet.
%! concurrent_maplist(:Goal, +List1, ?List2) is semidet.
%! concurrent_maplist(:Goal, +List1, ?List2, ?List3) is semidet.
%  As maplist, with the first solution for each element. It uses no threads.
:- tool(concurrent_maplist/2, map_in/3), tool(concurrent_maplist/3, map_in/4), tool(concurrent_maplist/4, map_in/5).
map_in(Goal, As, M) :- maplist(first(M, Goal), As).
map_in(Goal, As, Bs, M) :- maplist(first(M, Goal), As, Bs).
map_in(Goal, As, Bs, Cs, M) :- maplist(first(M, Goal), As, Bs, Cs).

first(M, Goal, A) :- call(Goal, A)@M, !.
first(M, Goal, A, B) :- call(Goal, A, B)@M, !.
first(M, Goal, A, B, C) :- call(Goal, A, B, C)@M, !.

%! concurrent(+Workers, :Goals, +Options) is semidet.
%  Calls each of a list of goals once. It uses no threads.
:- tool(concurrent/3, concurrent_in/4).
concurrent_in(_, Goals, _, M) :- map_in(call, Goals, M).

%! concurrent_forall(:Condition, :Action) is semidet.
%! concurrent_forall(:Condition, :Action, +Options) is semidet.
%  The same as forall/2. It uses no threads.
:- tool(concurrent_forall/2, forall_in/3), tool(concurrent_forall/3, forall_in/4).
forall_in(Condition, Action, M) :- forall(Condition, Action)@M.
forall_in(Condition, Action, _, M) :- forall_in(Condition, Action, M).
