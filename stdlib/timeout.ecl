:- module(timeout).

% The machine has one timer, which stands at the earliest deadline of the goals that are running. A shelf
% timer(Limit, Left, Own, Outer) goes with each: Outer is the deadline to put back, or `out` between solutions.

%! timeout(:Goal, +Seconds, :Late) is nondet.
%  Calls Goal, and Late in its place once Goal has run for so much wall time, over all its solutions. 0 is no limit.
%      [eclipse 1]: timeout((repeat, fail), 0.05, Outcome = late).
%
%      Outcome = late
%      yes.
:- tool(timeout/3, timeout_in/4).
timeout_in(Goal, Seconds, Late, M) :- timeout_in(Goal, Seconds, Late, all_solution, _, _, _, M).

%! timeout(:Goal, +Seconds, :Late, +Mode, -Timer, -Due, -Remaining) is nondet.
%  The same, for all_solution or per_solution. Due is the first deadline, as statistics(event_time, _) counts, and
%  Remaining the time that is left. Unlike in ECLiPSe, Timer is no event that could be posted.
:- tool(timeout/7, timeout_in/8).
timeout_in(Goal, Seconds, Late, Mode, Timer, Due, Remaining, M) :-
    Culprit = timeout(Goal, Seconds, Late),
    '$must_be'(oneof([all_solution, per_solution]), Mode, Culprit),
    Given is float(Seconds),
    ( Given < 0.0 -> '$raise'(domain_error(not_less_than_zero, Seconds), Culprit) ; true ),
    ( Given =:= 0.0 -> Limit = 1.0Inf ; Limit = Given ),
    shelf_create(timer(Limit, Limit, 1.0Inf, out), Timer),
    ( Mode == all_solution -> Due is statistics(event_time) + Limit ; true ),
    catch(timed(Goal, Timer, Mode, M), time_limit_exceeded, ( expired(Timer), IsLate = true )),
    (   IsLate == true
    ->  Remaining = 0.0, call(Late)@M
    ;   shelf_get(Timer, 2, Remaining)
    ).

%! call_timeout_safe(:Goal) is nondet.
%  Calls Goal. A timeout/3 around it that runs out meanwhile takes effect when Goal is over.
:- tool(call_timeout_safe/1, call_timeout_safe_in/2).
call_timeout_safe_in(Goal, M) :-
    shelf_create(timer(1.0Inf, 1.0Inf, 1.0Inf, out), Timer),
    ( timed(Goal, Timer, safe, M) *-> check_deadline ; check_deadline, fail ).

timed(Goal, Timer, Mode, M) :-
    call_cleanup(( enter(Timer, Mode), call(Goal)@M ), ( leave(Timer), IsOver = true )),
    ( IsOver == true -> true ; leave(Timer) ; enter(Timer, Mode), fail ).

enter(Timer, Mode) :-
    ( Mode == per_solution -> shelf_get(Timer, 1, Left) ; shelf_get(Timer, 2, Left) ),
    Own is statistics(event_time) + Left,
    '$timer'(Outer),
    shelf_set(Timer, 3, Own),
    shelf_set(Timer, 4, Outer),
    ( Mode == safe -> Due = Own ; Due is min(Own, Outer) ),
    '$set_timer'(Due),
    check_deadline.

leave(Timer) :-
    shelf_get(Timer, 0, timer(Limit, _, Own, Outer)),
    (   Outer == out
    ->  true
    ;   '$set_timer'(Outer),
        Left is max(0.0, Own - statistics(event_time)),
        shelf_set(Timer, 0, timer(Limit, Left, Own, out))
    ).

% Passes the ball on unless it is for this timer.
expired(Timer) :-
    leave(Timer),
    check_deadline,
    ( shelf_get(Timer, 2, 0.0) -> true ; throw(time_limit_exceeded) ).

check_deadline :- '$timer'(Due), ( statistics(event_time) < Due -> true ; throw(time_limit_exceeded) ).
