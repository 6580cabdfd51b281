:- module(why_not).

% An interpreter that notes each goal that has no solution, in the clause that called it. In is
% in(Call, Clause, Body): the number of the call, and the clause that it is trying.

%! why_not(:Goal) is det.
%  Calls Goal once, and if it fails says where: which clauses were tried, how far each got, and where terms differ.
%  It gives up after five seconds.
%      [eclipse 1]: why_not(size{width:4, height:3} = size{width:4, height:2}).
%      size{height:3, width:4} = size{height:2, width:4} fails
%        at field height, the left has 3 and the right has 2
%
%      yes.
:- tool(why_not/1, why_not_in/2).
why_not_in(Goal, M) :-
    '$must_be'(callable, Goal, why_not(Goal)),
    '$why_begin'(Call),
    call_cleanup(( outcome(Goal, M, Call, Outcome), '$why_end'(Outcome, Goal, M) ), '$why_forget').

outcome(Goal, M, Call, Outcome) :-
    catch(( '$call_within'(5, inside(Goal, M, Call), '$why_late') -> Outcome = true ; Outcome = false ),
        '$why_late', Outcome = late).

% A goal that is no part of a clause.
inside(Goal, M, Call) :- opaque(Goal, M, in(Call, none, Goal)).

opaque(Goal, M, In) :- '$choice_height'(Cut), solve(Goal, M, In, Cut).

% A condition that has an else branch is not to blame when it fails, so its goals belong to no call.
condition(If, M, in(_, Clause, Body)) :- opaque(If, M, in(none, Clause, Body)).

% No ball matches this catcher. It tells the message of an error which goal of the program is under way.
within(in(_, Clause, Body), Goal, Call) :- catch(Call, '$within'(Clause, Body, Goal), true).

solve(Goal, M, _, _) :- var(Goal), !, call(Goal)@M.
solve(true, _, _, _) :- !.
solve('$traced'(Goal), M, In, Cut) :- !, solve(Goal, M, In, Cut).
solve(!, _, _, Cut) :- !, '$cut_to'(Cut).
solve((First, Second), M, In, Cut) :- !, solve(First, M, In, Cut), solve(Second, M, In, Cut).
solve((Either ; Or), M, In, Cut) :- !, branch(Either, Or, M, In, Cut).
solve('|'(Either, Or), M, In, Cut) :- !, branch(Either, Or, M, In, Cut).
solve((If -> Then), M, In, Cut) :- !, ( opaque(If, M, In) -> solve(Then, M, In, Cut) ).
solve((If *-> Then), M, In, Cut) :- !, opaque(If, M, In), solve(Then, M, In, Cut).
solve(Goal, M, In, _) :- In = in(none, _, _), !, within(In, Goal, enter(none, Goal, M, none)).
solve(Goal, M, In, _) :-
    (   way_in(Goal, M, Way), '$why_call'(Way, Call)
    ->  true
    ;   Way = none, Call = none
    ),
    ( within(In, Goal, enter(Way, Goal, M, Call)) *-> true ; '$why_failed'(In, Goal, M, Call), fail ).

branch(Either, Or, M, In, Cut) :-
    (   nonvar(Either), Either = (If -> Then)
    ->  ( condition(If, M, In) -> solve(Then, M, In, Cut) ; solve(Or, M, In, Cut) )
    ;   nonvar(Either), Either = (If *-> Then)
    ->  ( condition(If, M, In) *-> solve(Then, M, In, Cut) ; solve(Or, M, In, Cut) )
    ;   ( solve(Either, M, In, Cut) ; solve(Or, M, In, Cut) )
    ).

way_in(Goal, M, clauses(Head, Home, Predicate)) :- '$why_home'(Goal, M, Head, Home, Predicate), !.
way_in(Goal@Module, _, goal(Goal, Module)) :- !, atom(Module), current_module(Module).
way_in(once(Goal), _, once(Goal)) :- !.
way_in(catch(_, _, _), _, catch) :- !.
way_in(forall(_, _), _, forall) :- !.
way_in(phrase(Body, List), M, Way) :- !, way_in(phrase(Body, List, []), M, Way).
way_in(phrase(Body, List, Rest), M, goal(Goal, M)) :- !,
    ( var(List) ; is_list(List) ), applied(Body, [List, Rest], Goal), '$why_home'(Goal, M, _, _, _).
way_in(Meta, M, Way) :-
    compound(Meta),
    Meta =.. [Name, Closure|Arguments],
    (   Name == call
    ->  Way = goal(Goal, M), applied(Closure, Arguments, Goal)
    ;   Name == maplist, Arguments = [List|_], is_list(List), applied(Closure, [], _), Way = each(Closure, Arguments)
    ).

applied(Closure, Extra, Goal) :-
    callable(Closure), Closure \= _:_, Closure \= _@_,
    Closure =.. Parts, append(Parts, Extra, All), Goal =.. All.

enter(none, Goal, M, _) :- call(Goal)@M.
enter(clauses(Head, Home, _), _, _, Call) :-
    '$choice_height'(Cut),
    '$identified_clause'(Head, Body-Clause)@Home,
    solve(Body, Home, in(Call, Clause, Body), Cut).
enter(goal(Goal, Module), _, _, Call) :- inside(Goal, Module, Call).
enter(once(Goal), _, M, Call) :- once(inside(Goal, M, Call)).
enter(catch, catch(Goal, Catcher, Recovery), M, Call) :-
    catch(inside(Goal, M, Call), Catcher, inside(Recovery, M, Call)).
enter(forall, forall(Each, Test), M, Call) :- \+ ( call(Each)@M, \+ inside(Test, M, Call) ).
enter(each(Closure, Lists), _, M, Call) :- each(Lists, Closure, M, Call).

each(Lists, Closure, M, Call) :-
    (   Lists = [[]|_]
    ->  maplist(=([]), Lists)
    ;   maplist(split, Lists, Elements, Rests),
        applied(Closure, Elements, Goal),
        inside(Goal, M, Call),
        each(Rests, Closure, M, Call)
    ).

split([Element|Rest], Element, Rest).
