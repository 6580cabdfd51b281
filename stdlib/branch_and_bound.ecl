:- module(branch_and_bound).

:- pragma(on_import).
:- export struct(bb_options(strategy, from, to, delta, factor, timeout, probe_timeout, solutions, report_success,
                            report_failure, report_timeout)).
:- lib(ic_kernel).
:- '$native'(ceiling, [impose_ceiling/1]).

% Record is a shelf record(Best, Low, High): the best solution so far, and the costs that are still open.
:- local struct(problem(goal, cost, template, record, options, module)).

%! minimize(:Goal, ?Cost) is semidet.
%! bb_min(:Goal, ?Cost, ?Options) is nondet.
%! bb_min(:Goal, ?Cost, ?Template, -Solution, -Optimum, ?Options) is semidet.
%! bb_min_cost(:Goal, ?Cost, -Optimum, ?Options) is semidet.
%  Finds the solution of Goal that has the least Cost. The last two leave Goal's variables as they were. Options is
%  bb_options{...}, with strategy (continue, restart or dichotomic), from and to (the costs to look between), delta
%  and factor (how much better the next solution must be), timeout (seconds), solutions (one or all), and
%  report_success, report_failure and report_timeout (Name/Arity, called with the cost, a handle and the module).
:- tool(minimize/2, minimize_in/3), tool(bb_min/3, bb_min_in/4), tool(bb_min/6, bb_min_in/7),
   tool(bb_min_cost/4, bb_min_cost_in/5).
minimize_in(Goal, Cost, M) :- bb_min_in(Goal, Cost, _, M).

bb_min_in(Goal, Cost, Options, M) :-
    term_variables(Goal, Variables),
    bb_min_in(Goal, Cost, Variables, Solution, Optimum, Options, M),
    Cost = Optimum,
    ( nonvar(Options), Options = bb_options{solutions:How}, How == all -> call(Goal)@M ; Variables = Solution ).

bb_min_cost_in(Goal, Cost, Optimum, Options, M) :- bb_min_in(Goal, Cost, [], _, Optimum, Options, M).

bb_min_in(Goal, Cost, Template, Solution, Optimum, Given, M) :-
    with_defaults(Given, bb_min(Goal, Cost, Given), Options),
    Options = bb_options{strategy:Strategy, from:From, to:To, timeout:Seconds, report_timeout:Report},
    get_bounds(Cost, Least, Greatest),
    Low is max(float(From), float(Least)),
    High is min(float(To), float(Greatest)),
    shelf_create(record(none, Low, High), Record),
    Problem = problem{goal:Goal, cost:Cost, template:Template, record:Record, options:Options, module:M},
    (   Seconds =:= 0
    ->  improve(Strategy, Problem)
    ;   timeout(improve(Strategy, Problem), Seconds, report(Report, timeout, Seconds, Problem))
    ),
    shelf_get(Record, 1, Optimum-Solution).

with_defaults(Given, Culprit, Options) :-
    ( var(Given) -> Options = bb_options{} ; copy_term(Given, Options) ),
    ( Options = bb_options{} -> true ; '$raise'(type_error(bb_options, Given), Culprit) ),
    Defaults = bb_options{strategy:continue, from: -1.0Inf, to:1.0Inf, delta:1, factor:1, timeout:0, probe_timeout:0,
                          solutions:one, report_success:default, report_failure:default, report_timeout:default},
    ( foreacharg(Option, Options), foreacharg(Default, Defaults) do ( var(Option) -> Option = Default ; true ) ),
    Options = bb_options{strategy:Strategy, from:From, to:To, delta:Delta, factor:Factor, timeout:Seconds},
    '$must_be'(oneof([continue, restart, step, dichotomic]), Strategy, Culprit),
    '$must_be'(list(number), [From, To, Delta, Factor, Seconds], Culprit),
    ( Delta > 0 -> true ; '$raise'(domain_error(positive_number, Delta), Culprit) ).

improve(Strategy, Problem) :-
    Problem = problem{record:Record, options:bb_options{delta:Delta, factor:Factor, report_failure:Report}},
    shelf_get(Record, 0, record(Best, Low, High)),
    (   Strategy == dichotomic, Best = Cost-_, Low > -1.0Inf
    ->  ( Factor < 1 -> Share = Factor ; Share = 0.5 ), Most is min(High, Low + (Cost - Low) * Share)
    ;   Most = High
    ),
    (   Low > High
    ->  true
    ;   \+ \+ probe(Strategy, Low, Most, Problem)
    ->  improve(Strategy, Problem)
    ;   shelf_get(Record, 3, Open),
        Refuted is min(Open, Most),
        report(Report, failure, Low..Refuted, Problem),
        (   Refuted < Open
        ->  raise_floor(Problem, Refuted, Delta), improve(Strategy, Problem)
        ;   true
        )
    ).

% No solution costs Refuted or less.
raise_floor(problem{cost:Cost, record:Record}, Refuted, Delta) :-
    ( is_solver_var(Cost) -> Low is floor(Refuted) + 1.0 ; Low is Refuted + Delta ),
    shelf_set(Record, 2, Low).

% Succeeds with a solution after which the search must start again, or is over.
probe(Strategy, Low, Most, Problem) :-
    Problem = problem{goal:Goal, cost:Cost, record:Record, options:bb_options{probe_timeout:Seconds}, module:M},
    Ceiling = ceiling(Cost, _),
    lower_ceiling(Ceiling, Most),
    impose_ceiling(Ceiling),
    ( is_solver_var(Cost) -> set_var_bounds(Cost, Low, Most) ; true ),
    ( Seconds =:= 0 -> call(Goal)@M ; timeout(call(Goal)@M, Seconds, fail) ),
    ( number(Cost) -> true ; '$raise'(instantiation_error, minimize(Goal, Cost)) ),
    Cost >= Low,
    shelf_get(Record, 3, High),
    Cost =< min(Most, High),
    note_solution(Problem, Low, Next),
    ( Strategy == continue, Next >= Low -> lower_ceiling(Ceiling, Next), fail ; true ).

lower_ceiling(Ceiling, Most) :- ( abs(Most) < 1.0e18 -> Whole is fix(floor(Most)), nb_setarg(2, Ceiling, Whole) ; true ).

note_solution(Problem, Low, Next) :-
    Problem = problem{cost:Cost, template:Template, record:Record, options:Options},
    Options = bb_options{strategy:Strategy, delta:Delta, factor:Factor, report_success:Report},
    (   Strategy \== dichotomic, Factor < 1, Low > -1.0Inf
    ->  Next is min(float(Cost - Delta), Low + (Cost - Low) * Factor)
    ;   Next is float(Cost - Delta)
    ),
    shelf_set(Record, 0, record(Cost-Template, Low, Next)),
    report(Report, success, Cost, Problem).

report(Handler, Event, Value, problem{record:Record, module:M}) :-
    (   Handler == default
    ->  wording(Event, Format), printf(error, Format, [Value])
    ;   Handler = Name/Arity
    ->  length(Arguments, Arity), append(Arguments, _, [Value, Record, M]), Goal =.. [Name|Arguments], ignore(Goal@M)
    ;   ignore(call(Handler, Value, Record, M)@M)
    ).

wording(success, "Found a solution with cost %w%n").
wording(failure, "Found no solution with cost %w%n").
wording(timeout, "Branch-and-bound timeout!%i%n").

%! bb_cost(+Handle, -Cost) is semidet.
%! bb_solution(+Handle, -Solution) is semidet.
%  The best so far, from the handle that a report gets.
bb_cost(Record, Cost) :- shelf_get(Record, 1, Cost-_).
bb_solution(Record, Solution) :- shelf_get(Record, 1, _-Solution).
