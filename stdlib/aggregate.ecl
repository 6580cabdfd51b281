:- module(aggregate).

%! aggregate_all(+Operation, :Goal, -Result) is semidet.
%  Sums up all the solutions of Goal. Operation is count, sum(Expr), max(Expr), min(Expr), max(Expr, Witness),
%  min(Expr, Witness), bag(Term) or set(Term), or a compound of these. With no solutions, max and min fail.
%      [eclipse 1]: aggregate_all(max(Age, Who), member(Who-Age, [ann-31, bob-45]), Oldest).
%
%      Age = Age
%      Who = Who
%      Oldest = max(45, bob)
%      yes.
:- tool(aggregate_all/3, aggregate_all_in/4).
aggregate_all_in(Operation, Quantified, Result, M) :-
    unquantified(Quantified, Goal),
    (   Operation == count
    ->  running_sum(1, Goal, Result, M)
    ;   nonvar(Operation), Operation = sum(Expression)
    ->  running_sum(Expression, Goal, Result, M)
    ;   nonvar(Operation), memberchk(Operation, [max(_), min(_), max(_, _), min(_, _)])
    ->  running_best(Operation, Goal, Result, M)
    ;   check_operation(Operation, aggregate_all(Operation, Quantified, Result)),
        findall(Operation, Goal@M, Instances),
        summary(Operation, Instances, Result, M)
    ).

%! aggregate(+Operation, :Goal, -Result) is nondet.
%  The same as aggregate_all/3 for each group of solutions that bagof/3 would make.
:- tool(aggregate/3, aggregate_in/4).
aggregate_in(Operation, Goal, Result, M) :-
    check_operation(Operation, aggregate(Operation, Goal, Result)),
    bagof(Operation, Goal, Instances)@M,
    summary(Operation, Instances, Result, M).

unquantified(Term, Goal) :- ( nonvar(Term), Term = _^Inner -> unquantified(Inner, Goal) ; Goal = Term ).

% These two keep one value and no list of solutions, so they run in constant space.
running_sum(Expression, Goal, Sum, M) :-
    functor(Total, total, 1),
    nb_setarg(1, Total, 0),
    (   call(Goal)@M,
        value(Expression, Value, M),
        arg(1, Total, Before),
        After is Before + Value,
        nb_setarg(1, Total, After),
        fail
    ;   arg(1, Total, Sum)
    ).

running_best(Operation, Goal, Result, M) :-
    functor(Kept, kept, 1),
    nb_setarg(1, Kept, none),
    (   call(Goal)@M,
        measured(M, Operation, New),
        arg(1, Kept, Old),
        ( Old == none -> true ; is_better(New, Old) ),
        nb_setarg(1, Kept, New),
        fail
    ;   arg(1, Kept, Best), Best \== none, ( arity(Best, 1) -> arg(1, Best, Result) ; Result = Best )
    ).

value(Expression, Value, M) :- ( number(Expression) -> Value = Expression ; (Value is Expression)@M ).

check_operation(Operation, Culprit) :-
    (   var(Operation) -> '$raise'(instantiation_error, Culprit)
    ;   is_simple(Operation) -> true
    ;   compound(Operation), \+ ( arg_of(Operation, Part), ( var(Part) ; \+ is_simple(Part) ) ) -> true
    ;   '$raise'(domain_error(aggregate_operation, Operation), Culprit)
    ).

arg_of(Compound, Argument) :- Compound =.. [_|Arguments], member(Argument, Arguments).

is_simple(Operation) :- memberchk(Operation, [count, sum(_), bag(_), set(_), max(_), min(_), max(_, _), min(_, _)]).

% Instances has one instance of the operation for each solution.
summary(count, Instances, Count, _) :- !, length(Instances, Count).
summary(bag(_), Instances, Bag, _) :- !, maplist(arg(1), Instances, Bag).
summary(set(_), Instances, Set, _) :- !, maplist(arg(1), Instances, Bag), sort(Bag, Set).
summary(sum(_), Instances, Sum, M) :- !, running_sum(X, lists:member(sum(X), Instances), Sum, M).
summary(Operation, Instances, Result, M) :-
    is_simple(Operation),
    !,
    running_best(X, lists:member(X, Instances), Result, M).
summary(Compound, Instances, Result, M) :-
    Compound =.. [Name|Operations],
    summaries(Operations, 1, Instances, Results, M),
    Result =.. [Name|Results].

summaries([], _, _, [], _).
summaries([Operation|Operations], Index, Instances, [Result|Results], M) :-
    maplist(arg(Index), Instances, Column),
    summary(Operation, Column, Result, M),
    Next is Index + 1,
    summaries(Operations, Next, Instances, Results, M).

% What is no arithmetic expression stands for itself.
measured(M, Instance, Measured) :-
    arg(1, Instance, Expression),
    (   number(Expression) -> Measured = Instance
    ;   catch(value(Expression, Value, M), error(type_error(_, _), _), Value = Expression),
        Instance =.. [Name, _|Witness],
        Measured =.. [Name, Value|Witness]
    ).

is_better(New, Old) :-
    arg(1, New, X),
    arg(1, Old, Y),
    ( functor(New, max, _) -> Low = Y, High = X ; Low = X, High = Y ),
    ( number(X), number(Y) -> Low < High ; Low @< High ).
