:- module(tracer).

% An interpreter that puts a box with four ports around each call. A cut goes back to the height that the
% choice points had when its clause was chosen. A call that leaves no choice loses its box, so a traced
% query has the same solutions, and offers the same More?, as an untraced one.

%! '$trace'(+Goal, +Module) is nondet.
%  Calls Goal under the tracer.
'$trace'(Goal, M) :- opaque(Goal, M, 1).

opaque(Goal, M, Depth) :- '$choice_height'(Cut), solve(Goal, M, Depth, Cut).

solve(Goal, M, _, _) :- var(Goal), !, call(Goal)@M.
solve(true, _, _, _) :- !.
solve(!, _, _, Cut) :- !, '$cut_to'(Cut).
solve((First, Second), M, Depth, Cut) :- !, solve(First, M, Depth, Cut), solve(Second, M, Depth, Cut).
solve((Either ; Or), M, Depth, Cut) :- !, branch(Either, Or, M, Depth, Cut).
solve('|'(Either, Or), M, Depth, Cut) :- !, branch(Either, Or, M, Depth, Cut).
solve((If -> Then), M, Depth, Cut) :- !, ( opaque(If, M, Depth) -> solve(Then, M, Depth, Cut) ).
solve((If *-> Then), M, Depth, Cut) :- !, opaque(If, M, Depth), solve(Then, M, Depth, Cut).
solve(\+ Goal, M, Depth, _) :- !, \+ opaque(Goal, M, Depth).
solve(Goal@Module, _, Depth, _) :- atom(Module), !, opaque(Goal, Module, Depth).
solve(Call, M, Depth, _) :- applied(Call, Goal), !, opaque(Goal, M, Depth).
solve(Goal, M, Depth, _) :- '$trace_invocation'(Goal, Number), !, box(Goal, M, Depth, Number).
solve(Goal, M, _, _) :- call(Goal)@M.

branch(Either, Or, M, Depth, Cut) :-
    (   nonvar(Either), Either = (If -> Then)
    ->  ( opaque(If, M, Depth) -> solve(Then, M, Depth, Cut) ; solve(Or, M, Depth, Cut) )
    ;   nonvar(Either), Either = (If *-> Then)
    ->  ( opaque(If, M, Depth) *-> solve(Then, M, Depth, Cut) ; solve(Or, M, Depth, Cut) )
    ;   ( solve(Either, M, Depth, Cut) ; solve(Or, M, Depth, Cut) )
    ).

% The goal that call/N makes of a closure without a qualifier.
applied(Call, Goal) :-
    compound(Call),
    Call =.. [call, Closure|Extra],
    callable(Closure), Closure \= _:_, Closure \= _@_,
    Closure =.. Parts,
    append(Parts, Extra, All),
    Goal =.. All.

box(Goal, M, Depth, Number) :-
    '$trace_port'('CALL', Number, Depth, Goal, M),
    Inner is Depth + 1,
    (   '$choice_height'(Height),
        enter(Goal, M, Inner),
        '$trace_exit'(Height, Exit),
        (   Exit == 'EXIT'
        ->  !, '$trace_port'(Exit, Number, Depth, Goal, M)
        ;   '$trace_port'(Exit, Number, Depth, Goal, M)
        ;   '$trace_port'('REDO', Number, Depth, Goal, M), fail
        )
    ;   '$trace_port'('FAIL', Number, Depth, Goal, M), fail
    ).

enter(Goal, M, Depth) :-
    '$trace_home'(Goal, M, Head, Home), !,
    '$choice_height'(Cut),
    '$clause'(Head, Body)@Home,
    solve(Body, Home, Depth, Cut).
enter(findall(Template, Goal, List), M, Depth) :- !, findall(Template, opaque(Goal, M, Depth), List).
enter(catch(Goal, Ball, Recovery), M, Depth) :- !, catch(opaque(Goal, M, Depth), Ball, opaque(Recovery, M, Depth)).
enter(forall(Each, Test), M, Depth) :- !, \+ ( opaque(Each, M, Depth), \+ opaque(Test, M, Depth) ).
enter(once(Goal), M, Depth) :- !, once(opaque(Goal, M, Depth)).
enter(not(Goal), M, Depth) :- !, \+ opaque(Goal, M, Depth).
enter(Goal, M, _) :- call(Goal)@M.
