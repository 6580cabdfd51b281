% Calls that keep watch over their goal.
:- module(bounded).

%! call_with_depth_limit(:Goal, +Limit, -Depth) is nondet.
%  Calls Goal, in which a call that is nested deeper than Limit fails. Depth is the deepest level that was reached.
%  If Goal has no further solution and the limit was met, Depth is depth_limit_exceeded. Goal is interpreted, and a
%  built-in or library predicate counts as one level.
%      [eclipse 1]: assert((loop :- loop)), call_with_depth_limit(loop, 50, Depth).
%
%      Depth = depth_limit_exceeded
%      yes.
:- tool(call_with_depth_limit/3, depth_limit_in/4).
depth_limit_in(Goal, Limit, Depth, M) :-
    '$must_be'(nonneg, Limit, call_with_depth_limit(Goal, Limit, Depth)),
    shelf_create(deepest(0), Deepest),
    (   call_cleanup(opaque(Goal, M, 1, depth(Limit, Deepest)), IsLast = true),
        shelf_get(Deepest, 1, Reached),
        ( IsLast == true -> ! ; shelf_set(Deepest, 1, 0) ),
        Depth is max(1, Reached)
    ;   shelf_get(Deepest, 1, Reached), Reached > Limit, Depth = depth_limit_exceeded
    ).

%! call_with_inference_limit(:Goal, +Limit, -Result) is nondet.
%  Calls Goal, and stops it with the Result inference_limit_exceeded if a solution takes more than Limit calls.
%  Otherwise Result is ! for the last solution, and true for any other. Calls count as for call_with_depth_limit/3.
:- tool(call_with_inference_limit/3, inference_limit_in/4).
inference_limit_in(Goal, Limit, Result, M) :-
    '$must_be'(nonneg, Limit, call_with_inference_limit(Goal, Limit, Result)),
    shelf_create(left(Limit), Left),
    catch(call_cleanup(opaque(Goal, M, 1, calls(Left)), IsLast = true), inference_limit_exceeded, IsLate = true),
    shelf_set(Left, 1, Limit),
    ( IsLate == true -> Result = inference_limit_exceeded ; IsLast == true -> Result = ! ; Result = true ).

admits(calls(Left), _) :- ( shelf_dec(Left, 1) -> true ; throw(inference_limit_exceeded) ).
admits(depth(Limit, Deepest), Level) :-
    ( shelf_get(Deepest, 1, Reached), Reached < Level -> shelf_set(Deepest, 1, Level) ; true ),
    Level =< Limit.

% A cut inside Goal stops here. It succeeds once more with Cut bound, which the clause that it belongs to obeys.
opaque(Goal, M, Level, Watch) :- solve(Goal, M, Level, Watch, Cut), ( nonvar(Cut) -> !, fail ; true ).

solve(Goal, M, _, _, _) :- var(Goal), !, call(Goal)@M.
solve(true, _, _, _, _) :- !.
solve(!, _, _, _, Cut) :- !, ( true ; Cut = cut ).
solve((First, Second), M, Level, Watch, Cut) :- !,
    solve(First, M, Level, Watch, Cut),
    ( nonvar(Cut) -> true ; solve(Second, M, Level, Watch, Cut) ).
solve((If -> Then ; Else), M, Level, Watch, Cut) :- !,
    ( opaque(If, M, Level, Watch) -> solve(Then, M, Level, Watch, Cut) ; solve(Else, M, Level, Watch, Cut) ).
solve((If *-> Then ; Else), M, Level, Watch, Cut) :- !,
    ( opaque(If, M, Level, Watch) *-> solve(Then, M, Level, Watch, Cut) ; solve(Else, M, Level, Watch, Cut) ).
solve((Either ; Or), M, Level, Watch, Cut) :- !,
    ( solve(Either, M, Level, Watch, Cut) ; solve(Or, M, Level, Watch, Cut) ).
solve((If -> Then), M, Level, Watch, Cut) :- !, solve((If -> Then ; fail), M, Level, Watch, Cut).
solve((If *-> Then), M, Level, Watch, Cut) :- !, solve((If *-> Then ; fail), M, Level, Watch, Cut).
solve(\+ Goal, M, Level, Watch, _) :- !, \+ opaque(Goal, M, Level, Watch).
solve(Home:Goal, _, Level, Watch, _) :- atom(Home), '$module_named'(Home, M), !, opaque(Goal, M, Level, Watch).
solve(Goal@Home, _, Level, Watch, _) :- atom(Home), '$module_named'(Home, M), !, opaque(Goal, M, Level, Watch).
solve(Goal, M, Level, Watch, _) :-
    admits(Watch, Level),
    Inner is Level + 1,
    (   Goal =.. [call, Closure|Arguments], callable(Closure)
    ->  extend_goal(Closure, Arguments, Whole), opaque(Whole, M, Inner, Watch)
    ;   ( Goal = once(Once) -> Body = (Once -> true) ; Goal = not(Not) -> Body = (\+ Not) )
    ->  opaque(Body, M, Inner, Watch)
    ;   call(predicate_property(Goal, interpreted))@M, \+ call(predicate_property(Goal, tabled))@M
    ->  call(predicate_property(Goal, implementation_module(Name)))@M,
        '$module_named'(Name, Home),
        call('$clause'(Goal, Body))@Home,
        solve(Body, Home, Inner, Watch, Cut),
        ( nonvar(Cut) -> !, fail ; true )
    ;   call(Goal)@M
    ).

%! setup_call_catcher_cleanup(:Setup, :Goal, ?Ending, :Cleanup) is nondet.
%! call_cleanup(:Goal, ?Ending, :Cleanup) is nondet.
%  The same as setup_call_cleanup/3, but calls Cleanup only if Ending unifies with exit, fail, ! or exception(Ball).
:- tool(setup_call_catcher_cleanup/4, catcher_in/5), tool(call_cleanup/3, catcher_in/4).
catcher_in(Goal, Ending, Cleanup, M) :- catcher_in(true, Goal, Ending, Cleanup, M).
catcher_in(Setup, Goal, Ending, Cleanup, M) :-
    shelf_create(state(fail), State),
    setup_call_cleanup(call(Setup)@M, watched(Goal, State, M),
        ( shelf_get(State, 1, Ending) -> call(Cleanup)@M ; true )).

watched(Goal, State, M) :-
    catch(call_cleanup(call(Goal)@M, IsLast = true), Ball, ( shelf_set(State, 1, exception(Ball)), throw(Ball) )),
    ( IsLast == true -> shelf_set(State, 1, exit) ; shelf_set(State, 1, !) ; shelf_set(State, 1, fail), fail ).

%! catch_with_backtrace(:Goal, ?Ball, :Recovery) is nondet.
%  The same as catch/3.
:- tool(catch_with_backtrace/3, catch_in/4).
catch_in(Goal, Ball, Recovery, M) :- call(catch(Goal, Ball, Recovery))@M.

%! call_time(:Goal, -Time) is nondet.
%  Calls Goal, and gives the seconds until its solution as time{cpu:Processor, wall:Wall}.
:- tool(call_time/2, call_time_in/3).
call_time_in(Goal, Time, M) :-
    cputime(Cpu0), get_time(Wall0),
    call(Goal)@M,
    Cpu is cputime - Cpu0, Wall is get_time - Wall0,
    Time = time{cpu:Cpu, wall:Wall}.
