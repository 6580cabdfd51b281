% Unit tests. A unit is a module inside the one that begins it, where each test becomes a '$test'/4 fact with its
% options, and a clause with its body.
:- module(plunit).

:- dynamic unit/4, setting/1.  % unit(Name, Module, Place, Options)
:- local variable(last_test, 0).

%! begin_tests(+Unit) is det.
%! begin_tests(+Unit, +Options) is det.
%! end_tests(+Unit) is det.
%  Directives around a unit, whose clauses for test(Name) and test(Name, Options) are its tests.
%  The unit's other predicates are its own, and it sees all that the module around it sees.
%  Options: blocked(Reason), condition(Goal), setup(Goal), cleanup(Goal).
:- tool(begin_tests/1, begin_tests_in/2), tool(begin_tests/2, begin_tests_in/3), tool(end_tests/1, end_tests_in/2).
begin_tests_in(Unit, M) :- begin_tests_in(Unit, [], M).
begin_tests_in(Unit, Given, M) :-
    '$must_be'(atom, Unit, begin_tests(Unit)),
    options(Given, unit, begin_tests(Unit, Given), Options),
    atom_concat(plunit_, Unit, Module),
    call('$begin_inner_module'(Module))@M,
    place(Place),
    retractall(unit(Unit, _, _, _)),
    assertz(unit(Unit, Module, Place, Options)),
    call(discontiguous(['$test'/4, test_body/3]))@Module,
    ( foreach(Arity, [1, 2]), param(Module) do call(local(macro(test/Arity, '$test_clauses'/2, [clause])))@Module ).

end_tests_in(Unit, M) :-
    '$must_be'(atom, Unit, end_tests(Unit)),
    (   unit(Open, M, _, _), call('$end_inner_module')@M
    ->  ( Open == Unit -> true ; '$raise'(domain_error(oneof([Open]), Unit), end_tests(Unit)) )
    ;   '$raise'(existence_error(open_test_unit, Unit), end_tests(Unit))
    ).

place(Place) :- ( source_location(File, Line) -> Place = File:Line ; Place = unknown ).

%! '$test_clauses'(+Test, -Clauses) is det.
%  The clause macro of a unit.
'$test_clauses'(Test, ['$test'(Name, Place, Options, Goal), (Goal :- Body)]) :-
    ( Test = (Head :- Body) -> true ; Head = Test, Body = true ),
    ( Head = test(Name) -> Given = [] ; Head = test(Name, Given) ),
    '$must_be'(nonvar, Name, Head),
    options(Given, test, Head, Options),
    place(Place),
    incval(last_test),
    getval(last_test, Number),
    term_variables(Options, Variables),
    Goal = test_body(Number, Name, Variables).

% A list of options in their longest forms, from a list or a single one.
options(Given, Owner, Culprit, Options) :-
    ( is_list(Given) -> List = Given ; List = [Given] ),
    maplist(checked_option(Owner, Culprit), List, Options),
    (   select(One, Options, Others), member(Other, Others), ends_as(One, Ending), ends_as(Other, Rival), Ending \== Rival
    ->  '$raise'(domain_error(compatible_test_options, [One, Other]), Culprit)
    ;   true
    ).

checked_option(Owner, Culprit, Given, Option) :-
    '$must_be'(nonvar, Given, Culprit),
    (   ( common_option(Given) -> Option = Given ; Owner == test, test_option(Given, Option) )
    ->  true
    ;   atom_concat(Owner, '_option', Domain),
        '$raise'(domain_error(Domain, Given), Culprit)
    ).

common_option(Option) :-
    memberchk(Option, [blocked(_), condition(_), setup(_), cleanup(_), timeout(_), sto(_), occurs_check(_), concurrent(_)]).

test_option(true, true(true)).
test_option(false, fail).
test_option(error(Formal), throws(error(Formal, _))).
test_option(error(Formal, Context), throws(error(Formal, Context))).
test_option(exception(Ball), throws(Ball)).
test_option(all(Comparison), all(Comparison)) :- is_comparison(Comparison).
test_option(set(Comparison), set(Comparison)) :- is_comparison(Comparison).
test_option(Option, Option) :- memberchk(Option, [true(_), fail, throws(_), nondet, forall(_), fixme(_)]).
test_option(Comparison, true(Comparison)) :- is_comparison(Comparison).

is_comparison(Term) :-
    compound(Term),
    functor(Term, Name, 2),
    memberchk(Name, [=, ==, =:=, =@=, \=, \==, =\=, \=@=, <, >, =<, >=]).

ends_as(Option, Name) :- functor(Option, Name, _), memberchk(Name, [true, fail, throws, all, set]).

%! run_tests is semidet.
%! run_tests(+Which) is semidet.
%! run_tests(+Which, +Options) is semidet.
%  Runs all tests, or those of a Unit, a Unit:Test, a Unit:ListOfTests or a list of these, and fails if one fails.
%  It reports on standard error. A test's options are true(Check), all(Term == List), set(Term == List), fail,
%  throws(Ball), error(Formal), nondet, forall(Generator), fixme(Reason), timeout(Seconds) and those of a unit.
run_tests :- findall(Unit, unit(Unit, _, _, _), Units), run_tests(Units).

run_tests(Which) :- run_tests(Which, []).

run_tests(Which, Given) :-
    '$must_be'(list, Given, run_tests(Which, Given)),
    ( is_list(Which) -> List = Which ; List = [Which] ),
    maplist(selection(run_tests(Which)), List, Selections),
    findall(Option, ( member(Option, Given) ; setting(Option) ), Settings),
    store_create(Tally),
    forall(member(Selection, Selections), run_unit(Selection, run(Tally, Settings))),
    summarize(Tally, Settings),
    ( store_contains(Tally, failed) -> '$fail_as_error' ; true ).

selection(Culprit, Which, Unit:Names) :-
    '$must_be'(nonvar, Which, Culprit),
    (   Which = Unit:Tests, nonvar(Tests) -> ( is_list(Tests) -> Names = Tests ; Names = [Tests] )
    ;   Which = Unit:_ -> Names = all
    ;   Which = Unit, Names = all
    ),
    '$must_be'(atom, Unit, Culprit),
    ( unit(Unit, _, _, _) -> true ; '$raise'(existence_error(unit_test, Unit), Culprit) ),
    (   Names \== all, member(Name, Names), \+ test_of(Unit, Name, _, _, _)
    ->  '$raise'(existence_error(unit_test, Unit:Name), Culprit)
    ;   true
    ).

test_of(Unit, Name, Place, Options, Goal) :-
    unit(Unit, Module, _, _),
    current_predicate(Module:'$test'/4),
    call('$test'(Name, Place, Options, Goal))@Module.

run_unit(Unit:Names, run(Tally, Settings)) :-
    once(unit(Unit, M, Place, Options)),
    append(Options, Settings, Defaults),
    Run = run(Tally, Defaults),
    Tests = forall(
        ( test_of(Unit, Name, TestPlace, TestOptions, Goal), ( Names == all -> true ; \+ \+ memberchk(Name, Names) ) ),
        run_test(subject(test, Unit:Name, TestPlace, M), TestOptions, Goal, Run)),
    Subject = subject(unit, Unit, Place, M),
    (   memberchk(blocked(Reason), Options)
    ->  note(blocked(Reason), Subject, Run)
    ;   prepared(Options, M, (Tests, Verdict = none), Verdict, Outcome),
        note(Outcome, Subject, Run)
    ).

run_test(Subject, Options, Goal, Run) :-
    Subject = subject(test, Name, Place, M),
    (   memberchk(blocked(Reason), Options)
    ->  note(blocked(Reason), Subject, Run)
    ;   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Variables),
        Each = run_once(subject(row(Variables), Name, Place, M), Options, Goal, Run),
        catch(forall(call(Generator)@M, Each), Ball, note(raised("its generator", Ball), Subject, Run))
    ;   run_once(Subject, Options, Goal, Run)
    ).

run_once(Subject, Options, Goal, Run) :-
    Subject = subject(_, _, _, M),
    Run = run(_, Defaults),
    Judge = verdict(Options, Goal, M, Verdict),
    (   ( memberchk(timeout(Seconds), Options) ; memberchk(timeout(Seconds), Defaults) ), Seconds > 0
    ->  Work = catch('$call_within'(Seconds, Judge, late), late, Verdict = late(Seconds))
    ;   Work = Judge
    ),
    prepared(Options, M, Work, Verdict, Outcome),
    ( memberchk(fixme(Reason), Options), Outcome \== skipped -> note(fixme(Reason), Subject, Run) ; note(Outcome, Subject, Run) ).

% Runs Work, which binds Verdict, after the condition and the setup, whose bindings it sees, and before the cleanup.
prepared(Options, M, Work, Verdict, Outcome) :-
    stage(condition(_), Options, M, Condition),
    (   Condition = failed(_) -> Outcome = skipped
    ;   Condition \== done -> Outcome = Condition
    ;   stage(setup(_), Options, M, Setup),
        (   Setup == done
        ->  call(Work),
            stage(cleanup(_), Options, M, Cleanup),
            ( Cleanup = raised(_, _), \+ complaint(Verdict, M, _, _) -> Outcome = Cleanup ; Outcome = Verdict )
        ;   Outcome = Setup
        )
    ).

stage(Option, Options, M, Result) :-
    (   memberchk(Option, Options)
    ->  Option =.. [Name, Goal],
        string_concat("its ", Name, Part),
        attempt(Goal, M, Part, Result)
    ;   Result = done
    ).

attempt(Goal, M, Part, Result) :-
    (   catch(( call(Goal)@M, Result = done ), Ball, Result = raised(Part, Ball)) -> true ; Result = failed(Part) ).

verdict(Options, Goal, M, Verdict) :-
    (   memberchk(all(Comparison), Options) -> compare_solutions(Comparison, =, Goal, M, Verdict)
    ;   memberchk(set(Comparison), Options) -> compare_solutions(Comparison, sort, Goal, M, Verdict)
    ;   attempt('$call_once'(Goal, M, IsLast), M, "it", Result),
        first_verdict(Result, IsLast, Options, M, Verdict)
    ).

%! '$call_once'(+Goal, +Module, -IsLast) is semidet.
%  IsLast is true if Goal has left no choice point, and else false.
'$call_once'(Goal, M, IsLast) :-
    setup_call_cleanup(true, call(Goal)@M, Ended = true),
    ( var(Ended) -> IsLast = false ; IsLast = true ),
    !.

first_verdict(Result, IsLast, Options, M, Verdict) :-
    (   memberchk(throws(Wanted), Options)
    ->  ( Result = raised(_, Ball), subsumes_term(Wanted, Ball) -> Verdict = passed ; Verdict = not_thrown(Wanted, Result) )
    ;   Result = raised(_, _) -> Verdict = Result
    ;   memberchk(fail, Options) -> ( Result == done -> Verdict = succeeded ; Verdict = passed )
    ;   Result \== done -> Verdict = Result
    ;   checks(Options, M, Checked),
        ( Checked == passed, IsLast == false, \+ memberchk(nondet, Options) -> Verdict = choice_point ; Verdict = Checked )
    ).

checks([], _, passed).
checks([Option|Options], M, Verdict) :-
    ( Option = true(Check) -> attempt(Check, M, "its check", Result) ; Result = done ),
    (   Result == done -> checks(Options, M, Verdict)
    ;   Result = failed(_) -> Verdict = wrong(Check)
    ;   Verdict = Result
    ).

compare_solutions(Comparison, Arrange, Goal, M, Verdict) :-
    Comparison =.. [Relation, Template, Listed],
    attempt(( findall(Template, Goal, All), call(Arrange, All, Found), call(Arrange, Listed, Wanted) ), M, "it", Result),
    ( memberchk(Relation, [=, ==, =@=]) -> Test = call(Relation, Found, Wanted) ; Test = maplist(Relation, Found, Wanted) ),
    (   Result \== done -> Verdict = Result
    ;   attempt(Test, M, "its check", Checked), Checked == done -> Verdict = passed
    ;   Check =.. [Relation, Found, Wanted], Verdict = wrong(Check)
    ).

% Counts an outcome, and reports it if there is something to say.
note(Outcome, Subject, run(Tally, Settings)) :-
    Subject = subject(_, _, Place, M),
    (   complaint(Outcome, M, Words, Notes)
    ->  store_inc(Tally, failed), title(Subject, Words, Title), '$report'(error, Title, Place, Notes)
    ;   Outcome == choice_point
    ->  store_inc(Tally, passed), title(Subject, "it leaves a choice point", Title),
        '$report'(warning, Title, Place, ["give it the option nondet if that is meant"])
    ;   Outcome =.. [Kind, Reason]
    ->  store_inc(Tally, Kind),
        text("~w (~w)", [Kind, Reason], M, Words), title(Subject, Words, Title), inform(Title, Settings)
    ;   store_inc(Tally, Outcome)
    ).

title(subject(Kind, Name, _, M), Words, Title) :-
    (   Kind == unit -> text("unit ~q: ~w", [Name, Words], M, Title)
    ;   Name = Unit:Test,
        ( Kind = row(Values) -> text(" for ~q", [Values], M, Row) ; Row = "" ),
        text("test ~q:~q~w: ~w", [Unit, Test, Row, Words], M, Title)
    ).

complaint(failed(Part), M, Words, []) :- text("~w failed", [Part], M, Words).
complaint(succeeded, _, "it should have failed", []).
complaint(late(Seconds), M, Words, []) :- text("it did not end within ~w seconds", [Seconds], M, Words).
complaint(raised(Part, Ball), M, Words, [Message]) :-
    text("~w raised an exception", [Part], M, Words),
    call('$exception_text'(Ball, Message))@M.
complaint(wrong(Check), M, "wrong answer", Notes) :-
    (   Check =.. [Relation, Found, Wanted], memberchk(Relation, [=, ==, =:=, =@=])
    ->  Notes = [Expected, Given],
        text("expected ~q (by ~w)", [Wanted, Relation], M, Expected),
        text("found    ~q", [Found], M, Given)
    ;   Notes = [Note], text("~q does not hold", [Check], M, Note)
    ).
complaint(not_thrown(Wanted, Result), M, Words, [Expected|Notes]) :-
    text("expected ~q", [Wanted], M, Expected),
    (   Result = raised(_, Ball)
    ->  Words = "wrong exception",
        ( Ball = error(Formal, _) -> Shown = error(Formal, _) ; Shown = Ball ),
        text("found    ~q", [Shown], M, Found), Notes = [Found]
    ;   Notes = [],
        ( Result == done -> Words = "it succeeded, with no exception" ; Words = "it failed, with no exception" )
    ).

% Terms are written as the unit's dialect writes them.
text(Format, Arguments, M, Text) :- call(format(string(Text), Format, Arguments))@M.

inform(Text, Settings) :-
    ( memberchk(silent(Flag), Settings), Flag == true -> true ; flush(output), writeln(error, Text) ).

summarize(Tally, Settings) :-
    findall(Part,
        (   member(Kind, [passed, failed, blocked, skipped, fixme]),
            store_get(Tally, Kind, Count),
            concat_string([Count, " ", Kind], Part)
        ),
        Parts),
    ( Parts == [] -> Counts = "none to run" ; join_string(Parts, ", ", Counts) ),
    concat_string(["tests: ", Counts], Summary),
    inform(Summary, Settings).

%! set_test_options(+Options) is det.
%  Sets options for every later run: timeout(Seconds) for each test, and silent(true) to report only what is wrong.
set_test_options(Options) :-
    '$must_be'(list(compound), Options, set_test_options(Options)),
    ( foreach(Option, Options) do functor(Option, Name, Arity), functor(Former, Name, Arity), retractall(setting(Former)) ),
    ( foreach(Option, Options) do assertz(setting(Option)) ).

%! current_test_unit(?Unit, ?Options) is nondet.
%! current_test(?Unit, ?Name, ?Line, ?Goal, ?Options) is nondet.
%  Enumerates the units, or the tests, that are loaded.
current_test_unit(Unit, Options) :- unit(Unit, _, _, Options).
current_test(Unit, Name, Line, call(Goal)@M, Options) :-
    unit(Unit, M, _, _),
    test_of(Unit, Name, Place, Options, Goal),
    ( Place = _:Number -> Line = Number ; Line = 0 ).
