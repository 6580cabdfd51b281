:- module(control).

%! repeat is multi.
%  Succeeds again each time that it is backtracked into.
repeat.
repeat :- repeat.

%! forall(:Condition, :Action) is semidet.
%  Action succeeds for every solution of Condition. Binds nothing.
:- tool(forall/2, forall_in/3).
forall_in(Condition, Action, M) :- \+ ( call(Condition)@M, \+ call(Action)@M ).

%! ignore(:Goal) is det.
%  Calls Goal once, and succeeds even if it fails.
:- tool(ignore/1, ignore_in/2).
ignore_in(Goal, M) :- ( call(Goal)@M -> true ; true ).

%! ^(?Variables, :Goal) is nondet.
%  Calls Goal. In bagof/3 and setof/3, it keeps Variables from grouping the solutions.
:- tool((^)/2, exists_in/3).
exists_in(_, Goal, M) :- call(Goal)@M.

%! call_cleanup(:Goal, :Cleanup) is nondet.
%  Calls Goal, then Cleanup when Goal is over in any way.
:- tool(call_cleanup/2, call_cleanup_in/3).
call_cleanup_in(Goal, Cleanup, M) :- setup_call_cleanup(true, Goal, Cleanup)@M.

%! findall(?Template, :Goal, -List, ?Tail) is det.
%  The same as findall/3, but List ends in Tail.
:- tool(findall/4, findall_in/5).
findall_in(Template, Goal, List, Tail, M) :-
    findall(Template, Goal@M, Found),
    append(Found, Tail, List).
