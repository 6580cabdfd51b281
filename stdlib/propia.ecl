:- module(propia).

:- pragma(on_import).
:- export op(900, yfx, infers).
:- lib(ic_kernel).

%! infers(:Goal, +Strength) is semidet.
%  Makes a constraint of any goal. With most, ic or ac, whatever all its answers share holds from now on, domains
%  included. With unique, it is called once it has one answer left. With consistent, it must keep one.
:- tool((infers)/2, infers_in/3).
infers_in(Goal, Strength, M) :-
    '$must_be'(oneof([most, ic, ac, fd, unique, consistent]), Strength, Goal infers Strength),
    term_variables(Goal, Variables),
    (   Variables == []
    ->  once(Goal@M)
    ;   call_priority(propagate(Goal, Strength, Variables, M), 2)
    ).

% This runs at a high priority. Other goals of this kind would otherwise wake inside each answer, and so search
% the whole problem.
propagate(Goal, Strength, Variables, M) :-
    survey(Goal, Strength, Variables, M, Count, Shared),
    (   Count == entailed -> true
    ;   Count == 1, Strength \== consistent -> once(Goal@M)
    ;   Count > 0,
        ( ( Strength == unique ; Strength == consistent ) -> true ; impose(Shared, Variables) ),
        ( ground(Variables) -> true ; suspend(Goal infers Strength, 6, Variables->constrained)@M )
    ).

% Counts the answers and finds what they share, until further ones could tell nothing more.
survey(Goal, Strength, Variables, M, Count, Shared) :-
    maplist(domain_of, Variables, Domains),
    shelf_create(answers(0, []), Answers),
    \+ \+ (   ( memberchk(none, Domains) -> prune_known(Answers, Variables) ; true ),
              subcall(call(Goal)@M, Delayed),
              (   Delayed == [], is_unchanged(Variables, Domains)
              ->  shelf_set(Answers, 1, entailed)
              ;   add_answer(Answers, Variables, Seen, Common),
                  (   Strength == consistent
                  ;   Seen > 1, ( Strength == unique ; is_unchanged(Common, Domains) )
                  )
              )
          ;   true
          ),
    shelf_get(Answers, 0, answers(Count, Shared)).

% Gives up a branch whose answers would all fit what is shared so far. There may be no end to them.
prune_known(Answers, Terms) :-
    shelf_get(Answers, 0, answers(Count, Shared)),
    \+ ( Count > 1, term_attvars(Shared, []), subsumes_term(Shared, Terms) ),
    ( ground(Terms) -> true ; suspend(prune_known(Answers, Terms), 1, Terms->inst) ).

domain_of(X, Domain) :- ( ( integer(X) ; is_solver_var(X) ) -> get_domain(X, Domain) ; Domain = none ).

is_unchanged(Terms, Domains) :- term_variables(Terms, Variables), Variables == Terms, maplist(domain_of, Terms, Domains).

add_answer(Answers, Answer, Count, Shared) :-
    shelf_get(Answers, 0, answers(Before, Earlier)),
    Count is Before + 1,
    ( Before =:= 0 -> Shared = Answer ; generalise(Earlier, Answer, Shared, [], _) ),
    shelf_set(Answers, 0, answers(Count, Shared)).

% Where the terms differ, the same two parts get the same variable each time.
generalise(Left, Right, Shared, Known, AllKnown) :-
    (   atomic(Left), Left == Right
    ->  Shared = Left, AllKnown = Known
    ;   compound(Left), compound(Right), functor(Left, Name, Arity), functor(Right, Name, Arity)
    ->  functor(Shared, Name, Arity),
        (   foreacharg(A, Left), foreacharg(B, Right), foreacharg(C, Shared), fromto(Known, In, Out, AllKnown)
        do  generalise(A, B, C, In, Out)
        )
    ;   member(Parts-Variable, Known), Parts == Left-Right
    ->  Shared = Variable, AllKnown = Known
    ;   msg(Left, Right, Shared),
        AllKnown = [(Left-Right)-Shared|Known]
    ).

% Unifying with a variable that has a domain would wake goals even if it changed nothing.
impose(Shared, Variables) :-
    term_variables(Shared, Models),
    copy_term_nat(Shared-Models, Variables-Parts),
    ( foreach(Model, Models), foreach(Part, Parts) do ( is_solver_var(Model) -> impose_domain(Part, Model) ; true ) ).
