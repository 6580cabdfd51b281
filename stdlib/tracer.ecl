:- module(tracer).

% An interpreter that puts a box with four ports around each call. A cut goes back to the height that the
% choice points had when its clause was chosen. A call that leaves no choice loses its box, so a traced
% query has the same solutions, and offers the same More?, as an untraced one.
%
% In is in(Parent, Depth, Clause, Body): the caller's box, and the rule whose body is being run.

%! '$trace'(+Goal, +Module) is nondet.
%  Calls Goal under the tracer.
'$trace'(Goal, M) :- opaque(Goal, M, in(none, 1, none, none)).

%! '$trace'(+Goal, +Module, +Clause, +Body) is nondet.
%  The same for a goal in a copy of a rule's body.
'$trace'(Goal, M, Clause, Body) :- opaque(Goal, M, in(none, 1, Clause, Body)).

opaque(Goal, M, In) :- '$choice_height'(Cut), solve(Goal, M, In, Cut).

untraced(Goal, M) :- call(Goal)@M.

% No ball matches this catcher. It tells the message of an error which goal of the program is under way.
within(in(_, _, Clause, Body), Goal, Call) :- catch(Call, '$within'(Clause, Body, Goal), true).

solve(Goal, M, _, _) :- var(Goal), !, untraced(Goal, M).
solve(true, _, _, _) :- !.
solve('$traced'(Goal), M, In, Cut) :- !, solve(Goal, M, In, Cut).
solve(!, _, _, Cut) :- !, '$cut_to'(Cut).
solve((First, Second), M, In, Cut) :- !, solve(First, M, In, Cut), solve(Second, M, In, Cut).
solve((Either ; Or), M, In, Cut) :- !, branch(Either, Or, M, In, Cut).
solve('|'(Either, Or), M, In, Cut) :- !, branch(Either, Or, M, In, Cut).
solve((If -> Then), M, In, Cut) :- !, ( opaque(If, M, In) -> solve(Then, M, In, Cut) ).
solve((If *-> Then), M, In, Cut) :- !, opaque(If, M, In), solve(Then, M, In, Cut).
solve(\+ Goal, M, In, _) :- !, \+ opaque(Goal, M, In).
solve(Goal@Module, _, In, _) :- atom(Module), !, opaque(Goal, Module, In).
solve(Call, M, In, _) :- applied(Call, Goal), !, opaque(Goal, M, In).
solve(Loop, M, In, _) :- is_loop(Loop), !, within(In, Loop, enter(Loop, M, In)).
solve(Goal, M, In, _) :- '$trace_invocation'(Goal, Number), !, within(In, Goal, box(box(Number, Goal, M, In))).
solve(Goal, M, In, _) :- within(In, Goal, untraced(Goal, M)).

branch(Either, Or, M, In, Cut) :-
    (   is_access(Either, Or)
    ->  solve(Or, M, In, Cut)
    ;   nonvar(Either), Either = (If -> Then)
    ->  ( opaque(If, M, In) -> solve(Then, M, In, Cut) ; solve(Or, M, In, Cut) )
    ;   nonvar(Either), Either = (If *-> Then)
    ->  ( opaque(If, M, In) *-> solve(Then, M, In, Cut) ; solve(Or, M, In, Cut) )
    ;   ( solve(Either, M, In, Cut) ; solve(Or, M, In, Cut) )
    ).

% A caret has become a short cut for each struct that has the field, and then the general call, which is the step.
is_access(Either, Or) :-
    subsumes_term(( nonvar(_), _ = _ -> _ ), Either),
    nonvar(Or),
    ( Or = (Next ; Last) -> is_access(Next, Last) ; functor(Or, Name, _), memberchk(Name, ['$select', '$update']) ).

% A loop's helper predicate has no box, so its goals stand beside those around it.
is_loop(Goal) :- compound(Goal), functor(Goal, Name, _), sub_atom(Name, 0, _, _, do__).

% The goal that call/N makes of a closure without a qualifier.
applied(Call, Goal) :-
    compound(Call),
    Call =.. [call, Closure|Extra],
    callable(Closure), Closure \= _:_, Closure \= _@_,
    Closure =.. Parts,
    append(Parts, Extra, All),
    Goal =.. All.

box(Box) :-
    Box = box(Number, Goal, M, in(_, Depth, Clause, Body)),
    Inner is Depth + 1,
    (   '$choice_height'(Height),
        '$trace_port'('CALL', Box),
        enter(Goal, M, in(Box, Inner, Clause, Body)),
        '$trace_exit'(Height, Exit),
        (   Exit == 'EXIT'
        ->  port(Exit, Box, Height), !
        ;   port(Exit, Box, Height)
        ;   port('REDO', Box, Height), fail
        )
    ;   ( '$trace_retry'(Number) -> true ; \+ '$trace_port'('FAIL', Box), '$trace_retry'(Number) ),
        box(Box)
    ).

% A call that is to fail or be retried loses the choices that it has left.
port(Port, Box, Height) :- ( '$trace_port'(Port, Box) -> true ; '$cut_to'(Height), fail ).

enter(Goal, M, in(Parent, Depth, _, _)) :-
    '$trace_home'(Goal, M, Head, Home), !,
    '$choice_height'(Cut),
    '$identified_clause'(Head, Body-Clause)@Home,
    solve(Body, Home, in(Parent, Depth, Clause, Body), Cut).
enter(findall(Template, Goal, List), M, In) :- !, findall(Template, opaque(Goal, M, In), List).
enter(catch(Goal, Ball, Recovery), M, In) :- !, catch(opaque(Goal, M, In), Ball, opaque(Recovery, M, In)).
enter(forall(Each, Test), M, In) :- !, \+ ( opaque(Each, M, In), \+ opaque(Test, M, In) ).
enter(once(Goal), M, In) :- !, once(opaque(Goal, M, In)).
enter(not(Goal), M, In) :- !, \+ opaque(Goal, M, In).
enter(Goal, M, _) :- untraced(Goal, M).
