:- module(coroutining).

% A goal that waits here is the very call that was made, so that it is shown as the user could type it.
:- '$native'(suspend_at_once, [call_again/4]).

%! dif(?Left, ?Right) is semidet.
%! ~=(?Left, ?Right) is semidet.
%  The two terms are different, and stay so: a unification that would make them the same fails.
%      [eclipse 1]: dif(X, a), member(X, [a, b]).
%
%      X = b
%      yes.
:- '$native'(dif, [dif/2, (~=)/2]).

%! ~(:Goal) is semidet.
%  Goal has no solution. It is tried once it is ground.
:- tool((~)/1, refute_in/2).
refute_in(Goal, M) :-
    ( nonground(Goal, Variable) -> suspend(~ Goal, 0, Variable->inst)@M ; \+ call(Goal)@M ).

%! freeze(?Variable, :Goal) is nondet.
%  Calls Goal as soon as Variable has a value.
:- tool(freeze/2, freeze_in/3).
freeze_in(Variable, Goal, M) :-
    ( var(Variable) -> call_again(freeze(Variable, Goal), M, Variable, inst) ; call(Goal)@M ).

%! frozen(?Term, -Goal) is det.
%  Goal is the conjunction of what waits for the variables of Term, or true.
frozen(Term, Goal) :- delayed_goals(Term, Goals), conjunction(Goals, Goal).

conjunction([], true).
conjunction([First|Rest], Goal) :- ( Rest == [] -> Goal = First ; Goal = (First, Others), conjunction(Rest, Others) ).

%! when(+Condition, :Goal) is nondet.
%  Calls Goal as soon as Condition holds. That is nonvar(X), ground(X), ?=(X, Y), or such joined by , and ;.
:- tool(when/2, when_in/3).
when_in(Condition, Goal, M) :-
    expect_condition(Condition, when(Condition, Goal)),
    ( awaits(Condition, Variables) -> call_again(when(Condition, Goal), M, Variables, bound) ; call(Goal)@M ).

expect_condition(Condition, Culprit) :-
    (   var(Condition) -> '$raise'(instantiation_error, Culprit)
    ;   ( Condition = (A, B) ; Condition = (A ; B) ) -> expect_condition(A, Culprit), expect_condition(B, Culprit)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   '$raise'(domain_error(when_condition, Condition), Culprit)
    ).

% Fails if the condition holds. Otherwise it cannot come to hold while these variables stay as they are.
awaits(nonvar(X), X) :- var(X).
awaits(ground(X), Variable) :- nonground(X, Variable).
awaits(?=(X, Y), Bindings) :- unifiable(X, Y, Bindings), Bindings \== [].
awaits((A, B), Variables) :- ( awaits(A, Variables) -> true ; awaits(B, Variables) ).
awaits((A ; B), First-Second) :- awaits(A, First), awaits(B, Second).

%! ?=(?Left, ?Right) is semidet.
%  The terms are the same, or can never be.
?=(Left, Right) :- \+ awaits(?=(Left, Right), _).

%! unifiable(?Left, ?Right, -Bindings) is semidet.
%  Lists as Variable = Value what unifying the terms would do, and does none of it.
:- '$native'(unifiable, [unifiable/3]).
