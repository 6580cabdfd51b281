:- module(suspensions).

:- '$native'(attach, [attach/3]), '$native'(schedule, [schedule/1]), '$native'(demon, [declare_demon/2]),
   '$native'(serial, [next_serial/1]), '$native'(delayed_since, [delayed_since/2]).

% Pairs of a trigger's name and a term that holds its list of suspensions.
:- local reference(triggers, []).

%! suspend(:Goal, +Priority, +Conditions) is det.
%! suspend(:Goal, +Priority, +Conditions, -Suspension) is det.
%  Puts Goal to sleep until one of the conditions occurs: Term->inst, Term->bound, Term->constrained, Term->ic:min,
%  Term->ic:max, Term->ic:hole, Term->Attribute:Field or trigger(Name). Priority is from 1, the most urgent, to 12;
%  0 is that of Goal's predicate.
%      [eclipse 1]: suspend(Y is X + 1, 0, X->inst), X = 2.
%
%      Y = 3
%      X = 2
%      yes.
:- tool(suspend/3, suspend_in/4), tool(suspend/4, suspend_in/5).
suspend_in(Goal, Priority, Conditions, M) :- suspend_in(Goal, Priority, Conditions, _, M).
suspend_in(Goal, Priority, Conditions, Suspension, M) :-
    make_suspension(Goal, Priority, Suspension, M),
    (   await(Conditions, Suspension)
    ->  true
    ;   '$must_be'(nonvar, Conditions, suspend(Goal, Priority, Conditions)),
        '$raise'(domain_error(waking_condition, Conditions), suspend(Goal, Priority, Conditions))
    ).

await([], _) ?- true.
await([Condition|Others], Suspension) ?- await(Condition, Suspension), await(Others, Suspension).
await(trigger(Name), Suspension) ?- atom(Name), attach_suspensions(Name, Suspension).
await((Term->Event), Suspension) ?- await_event(Event, suspend, Term, Suspension).

await_event(Event, Attribute, Term, Suspension) :-
    (   var(Event) -> fail
    ;   Event = Other:Inner -> await_event(Inner, Other, Term, Suspension)
    ;   Event == [] -> true
    ;   Event = [First|Rest]
    ->  await_event(First, Attribute, Term, Suspension), await_event(Rest, Attribute, Term, Suspension)
    ;   built_in_event(Attribute, Position, Name), ( Event == Name ; Event == Position )
    ->  attach(Term, Suspension, Name)
    ;   Attribute == suspend, built_in_event(ic, _, Event)
    ->  attach(Term, Suspension, Event)
    ;   '$attribute_field'(Attribute, Event, Position),
        term_variables(Term, Variables),
        (   foreach(Variable, Variables), param(Attribute, Position, Suspension)
        do  (   '$attribute'(Variable, Attribute, Value), nonvar(Value)
            ->  enter_suspension_list(Position, Value, Suspension)
            ;   true
            )
        )
    ).

built_in_event(suspend, 1, inst).
built_in_event(suspend, 2, constrained).
built_in_event(suspend, 3, bound).
built_in_event(ic, 5, min).
built_in_event(ic, 6, max).
built_in_event(ic, 7, hole).
built_in_event(ic, 8, type).

%! make_suspension(:Goal, +Priority, -Suspension) is det.
%! make_suspension(+Goal, +Priority, -Suspension, +Module) is det.
%  Makes a sleeping goal that nothing wakes yet.
:- '$native'(make_suspension, [make_suspension/3, make_suspension/4]).

%! insert_suspension(?Term, +Suspension, +Position) is det.
%! insert_suspension(?Term, +Suspension, +Position, +Attribute) is det.
%  Enters Suspension in a list, such as `inst of suspend`, of each variable of Term. Attribute defaults to the
%  module's name.
:- tool(insert_suspension/3, insert_suspension/4).
insert_suspension(Term, Suspension, Position, Attribute) :-
    (   await_event(Position, Attribute, Term, Suspension)
    ->  true
    ;   '$raise'(domain_error(suspension_list, Attribute:Position), insert_suspension(Term, Suspension, Position))
    ).

%! is_suspension(?Term) is semidet.
%  Term is a suspension that has neither run nor been killed.
:- '$native'(is_suspension, [is_suspension/1]).

%! kill_suspension(?Suspension) is det.
%  The goal will not run, unless backtracking undoes this.
:- '$native'(kill_suspension, [kill_suspension/1]).

%! unschedule_suspension(+Suspension) is det.
%  A demon that has been woken goes back to sleep without running; any other woken goal is killed.
unschedule_suspension(Suspension) :-
    (   get_suspension_data(Suspension, state, 1)
    ->  ( arg(5, Suspension, true) -> setarg(1, Suspension, 0) ; kill_suspension(Suspension) )
    ;   true
    ).

%! get_suspension_data(+Suspension, +Field, -Value) is semidet.
%  The fields are goal, module, qualified_goal, priority, and state: 0 asleep, 1 woken, 2 dead. Of a dead one,
%  only the state is left.
get_suspension_data(Suspension, Field, Value) :-
    Culprit = get_suspension_data(Suspension, Field, Value),
    expect_suspension(Suspension, Culprit),
    '$must_be'(oneof([goal, module, qualified_goal, priority, state]), Field, Culprit),
    Suspension = '$suspension'(State, Priority, Goal, M, _, _),
    ( Field == state -> true ; is_suspension(Suspension) ),
    memberchk(Field-Known, [goal-Goal, module-M, qualified_goal-(M:Goal), priority-Priority, state-State]),
    Value = Known.

%! set_suspension_data(+Suspension, +Field, +Value) is det.
%  The one field that can be set is priority.
set_suspension_data(Suspension, Field, Value) :-
    Culprit = set_suspension_data(Suspension, Field, Value),
    expect_suspension(Suspension, Culprit),
    '$must_be'(oneof([priority]), Field, Culprit),
    '$must_be'(between(1, 12), Value, Culprit),
    setarg(2, Suspension, Value).

expect_suspension(Term, Culprit) :-
    '$must_be'(nonvar, Term, Culprit),
    ( functor(Term, '$suspension', 6) -> true ; '$raise'(type_error(suspension, Term), Culprit) ).

%! suspension_to_goal(+Suspension, -Goal, -Module) is semidet.
%  Fails if the suspension is dead.
suspension_to_goal(Suspension, Goal, M) :- get_suspension_data(Suspension, qualified_goal, M:Goal).

%! demon(+Predicates) is det.
%  A suspended call to one of these goes back to sleep when it has run, until it is killed.
:- tool((demon)/1, demon_in/2).
demon_in(Predicates, M) :-
    (   nonvar(Predicates), ( Predicates = (First, Rest) ; Predicates = [First|Rest] )
    ->  demon_in(First, M), demon_in(Rest, M)
    ;   Predicates == [] -> true
    ;   declare_demon(Predicates, M)
    ).

%! init_suspension_list(+Position, +Attribute) is det.
%! enter_suspension_list(+Position, +Attribute, +Suspension) is det.
%! merge_suspension_lists(+Position, +From, +OtherPosition, +Into) is det.
%! schedule_suspensions(+Position, +Attribute) is det.
%  An argument of a solver's own attribute holds a list of suspensions. Those that are scheduled run at wake/0.
init_suspension_list(Position, Attribute) :- setarg(Position, Attribute, []).

enter_suspension_list(Position, Attribute, Suspension) :-
    suspension_list(Position, Attribute, Others),
    setarg(Position, Attribute, [Suspension|Others]).

merge_suspension_lists(Position, From, OtherPosition, Into) :-
    suspension_list(Position, From, Added),
    suspension_list(OtherPosition, Into, Own),
    append(Added, Own, All),
    setarg(OtherPosition, Into, All).

schedule_suspensions(Position, Attribute) :-
    suspension_list(Position, Attribute, All),
    include(is_suspension, All, Alive),
    setarg(Position, Attribute, Alive),
    schedule(Alive).

suspension_list(Position, Attribute, List) :-
    arg(Position, Attribute, Known),
    ( var(Known) -> List = [] ; List = Known ).

%! attach_suspensions(+Trigger, +Suspensions) is det.
%! schedule_suspensions(+Trigger) is det.
%! trigger(+Trigger) is nondet.
%  A trigger is an atom that goals wait for. trigger/1 schedules them and runs them.
attach_suspensions(Trigger, Suspensions) :-
    trigger_list(Trigger, Holder),
    ( is_list(Suspensions) -> All = Suspensions ; All = [Suspensions] ),
    ( foreach(Suspension, All), param(Holder) do enter_suspension_list(1, Holder, Suspension) ).

schedule_suspensions(Trigger) :- trigger_list(Trigger, Holder), schedule_suspensions(1, Holder).

trigger(Trigger) :- schedule_suspensions(Trigger), wake.

trigger_list(Trigger, Holder) :-
    '$must_be'(atom, Trigger, trigger(Trigger)),
    getref(triggers, Known),
    ( memberchk(Trigger-Holder, Known) -> true ; functor(Holder, list, 1), setref(triggers, [Trigger-Holder|Known]) ).

%! notify_constrained(?Variable) is det.
%  Schedules the goals that wait for Variable->constrained.
:- '$native'(notify_constrained, [notify_constrained/1]).

%! wake is nondet.
%  Runs the scheduled goals that are more urgent than the caller.
wake :- '$wake'.

%! get_priority(-Priority) is det.
%  The main program runs at 12, and a woken goal at 2.
:- '$native'(priority, [get_priority/1]).

%! call_priority(:Goal, +Priority) is nondet.
%  Calls Goal, which only a more urgent goal can interrupt.
:- tool(call_priority/2, call_priority_in/3).
call_priority_in(Goal, Priority, M) :-
    '$must_be'(between(1, 12), Priority, call_priority(Goal, Priority)),
    get_priority(Outer),
    ( Priority < Outer -> '$wake'(Priority), call(Goal)@M, '$wake'(Outer) ; call(Goal)@M ).

%! delayed_goals(-Goals) is det.
%! delayed_goals(?Variable, -Goals) is det.
%! delayed_goals_number(?Variable, -Count) is det.
%  The goals and constraints that wait, oldest first: all of them, or those that wait for Variable.
delayed_goals(Goals) :- delayed_since(0, Goals).
:- '$native'(delayed_on, [delayed_goals/2]).
delayed_goals_number(Variable, Count) :-
    ( var(Variable) -> delayed_goals(Variable, Goals), length(Goals, Count) ; Count = 1000000 ).

%! suspensions(-Suspensions) is det.
%! suspensions(?Variable, -Suspensions) is det.
%! attached_suspensions(+Trigger, -Suspensions) is det.
%! current_suspension(-Suspension) is nondet.
%  Those that are alive: all, or those that wait for one thing. The solver's own constraints are not among them.
:- '$native'(suspensions, [suspensions/1]), '$native'(suspensions_on, [suspensions/2]).
attached_suspensions(Trigger, Suspensions) :-
    trigger_list(Trigger, Holder), suspension_list(1, Holder, All), include(is_suspension, All, Suspensions).
current_suspension(Suspension) :- suspensions(All), reverse(All, NewestFirst), member(Suspension, NewestFirst).

%! subcall(:Goal, -Delayed) is nondet.
%  Calls Goal, and lists the goals that it has left waiting.
:- tool(subcall/2, subcall_in/3).
subcall_in(Goal, Delayed, M) :- next_serial(Start), call(Goal)@M, delayed_since(Start, Delayed).

%! '$delay'(:Goal, +Conditions) is det.
%  What a delay clause does.
:- tool('$delay'/2, delay_in/3).
delay_in(Goal, Conditions, M) :- make_suspension(Goal, 0, Suspension, M), await(Conditions, Suspension).
