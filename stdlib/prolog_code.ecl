% Clauses and goals as data.
:- module(prolog_code).

%! comma_list(?Conjunction, ?Goals) is semidet.
%! semicolon_list(?Disjunction, ?Goals) is semidet.
%  Converts between goals joined by commas, or by semicolons, and a list of them.
comma_list(Conjunction, Goals) :- chain(',', Conjunction, Goals).
semicolon_list(Disjunction, Goals) :- chain(;, Disjunction, Goals).

chain(Name, Chain, Goals) :-
    (   var(Chain), is_list(Goals) -> Goals = [First|Others], joined(Others, First, Name, Chain)
    ;   links(Name, Chain, Goals, [])
    ).

joined([], Last, _, Last).
joined([Next|Others], First, Name, Chain) :- Chain =.. [Name, First, Rest], joined(Others, Next, Name, Rest).

links(Name, Chain) -->
    ( { nonvar(Chain), Chain =.. [Name, Left, Right] } -> links(Name, Left), links(Name, Right) ; [Chain] ).

%! mkconj(?First, ?Second, -Conjunction) is det.
%! mkdisj(?First, ?Second, -Disjunction) is det.
%  Joins two goals, and leaves out a true from a conjunction or a fail from a disjunction.
mkconj(First, Second, Goal) :- combined(',', [true], First, Second, Goal).
mkdisj(First, Second, Goal) :- combined(;, [fail, false], First, Second, Goal).

combined(Name, Neutrals, First, Second, Goal) :-
    (   select(Idle, [First, Second], [Other]), atom(Idle), memberchk(Idle, Neutrals)
    ->  Goal = Other
    ;   Goal =.. [Name, First, Second]
    ).

%! pi_head(?Indicator, ?Head) is semidet.
%! head_name_arity(?Head, ?Name, ?Arity) is semidet.
%! most_general_goal(+Goal, -General) is det.
%  Converts between a goal, perhaps with a module, and its name and arity or its most general form.
pi_head(Indicator, Head) :-
    (   ( subsumes_term(_:_, Indicator) ; subsumes_term(_:_, Head) )
    ->  Indicator = Module:Plain, Head = Module:Goal, pi_head(Plain, Goal)
    ;   subsumes_term(_//_, Indicator) -> Indicator = Name//Written, Arity is Written + 2, functor(Head, Name, Arity)
    ;   Indicator = Name/Arity, functor(Head, Name, Arity)
    ).
head_name_arity(Head, Name, Arity) :-
    (   ( subsumes_term(_:_, Head) ; subsumes_term(_:_, Name) )
    ->  Head = Module:Goal, Name = Module:Plain, functor(Goal, Plain, Arity)
    ;   functor(Head, Name, Arity)
    ).
most_general_goal(Goal, General) :- pi_head(Indicator, Goal), pi_head(Indicator, General).

%! extend_goal(+Goal, +Arguments, -Extended) is det.
%  Adds arguments to a goal, as call/N does.
extend_goal(Goal, Arguments, Extended) :-
    (   var(Goal) -> Extended =.. [call, Goal|Arguments]
    ;   Goal = Module:Inner -> Extended = Module:Whole, extend_goal(Inner, Arguments, Whole)
    ;   Goal =.. Parts, append(Parts, Arguments, All), Extended =.. All
    ).

%! is_control_goal(?Term) is semidet.
%! is_predicate_indicator(?Term) is semidet.
%  Term is a conjunction, disjunction, condition or negation; or is Name/Arity or Name//Arity, perhaps with a module.
is_control_goal(Term) :-
    nonvar(Term),
    functor(Term, Name, Arity),
    memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, ('|')/2, (\+)/1]).
is_predicate_indicator(Term) :-
    ground(Term),
    (   Term = Module:Plain -> atom(Module), is_predicate_indicator(Plain)
    ;   ( Term = Name/Arity -> true ; Term = Name//Arity ), atom(Name), integer(Arity), Arity >= 0
    ).

%! call_dcg(:Body, ?Before, ?After) is nondet.
%  The same as phrase/3, for a state that need not be a list.
:- tool(call_dcg/3, call_dcg_in/4).
call_dcg_in(Body, Before, After, M) :- call(eclipse_language:phrase(Body, Before, After))@M.
