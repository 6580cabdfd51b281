% Unit tests. A unit is a module inside the one that begins it, where each test becomes a '$test'/4 fact with its
% options, and a clause with its body.
:- module(plunit).

:- dynamic unit/4, setting/1.  % unit(Name, Module, Place, Options)
:- local store(titles), variable(furthest, 0), variable(shown, none).
:- local struct(subject(kind, name, place, module)).  % A test's place is the goal of its body.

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
    forall(( stored_keys(titles, Keys), member(Module-Title, Keys) ), store_delete(titles, Module-Title)),
    assertz(unit(Unit, Module, Place, Options)),
    call(discontiguous('$test'/4))@Module,
    ( foreach(Arity, [1, 2]), param(Module) do call(local(macro(test/Arity, '$test_clauses'/3, [clause])))@Module ).

end_tests_in(Unit, M) :-
    '$must_be'(atom, Unit, end_tests(Unit)),
    (   unit(Open, M, _, _), call('$end_inner_module')@M
    ->  ( Open == Unit -> true ; '$raise'(domain_error(oneof([Open]), Unit), end_tests(Unit)) )
    ;   '$raise'(existence_error(open_test_unit, Unit), end_tests(Unit))
    ).

place(Place) :- ( source_location(File, Line) -> Place = File:Line ; Place = unknown ).

%! '$test_clauses'(+Test, -Clauses, +Module) is det.
%  The clause macro of a unit.
'$test_clauses'(Test, ['$test'(Name, Place, Options, Goal), (Goal :- Marked)], M) :-
    ( Test = (Head :- Body) -> true ; Head = Test, Body = true ),
    ( Head = test(Name) -> Given = [] ; Head = test(Name, Given) ),
    '$must_be'(nonvar, Name, Head),
    options(Given, test, Head, Options),
    place(Place),
    term_variables(Options, Variables),
    text("test ~w", [Name], M, Title),
    own_name(Title, M, Predicate),
    Goal =.. [Predicate, Variables],
    comma_list(Body, Goals),
    marked(Goals, 1, M, Marked).

% Tests may share a name, but not a predicate.
own_name(Title, M, Name) :-
    store_inc(titles, M-Title),
    store_get(titles, M-Title, Count),
    ( Count == 1 -> atom_string(Name, Title) ; concat_atom([Title, " (", Count, ")"], Name) ).

% Puts a mark before each goal, so that a report can tell which one failed, and one after the last, which keeps the
% test among the callers of an error. The mark of a comparison has its sides, unless they hold notation.
marked([], _, _, '$test_step'(0, none)).
marked([Goal|Goals], Step, M, ('$test_step'(Step, Shown), Goal, Rest)) :-
    ( is_comparison(Goal), call(expand_goal(Goal, Plain))@M, Plain == Goal -> Goal =.. Shown ; Shown = none ),
    Next is Step + 1,
    marked(Goals, Next, M, Rest).

%! '$test_step'(+Number, ?Shown) is det.
%  Notes how far the running test has come.
'$test_step'(Step, Shown) :- ( Step >= getval(furthest) -> setval(furthest, Step), setval(shown, Shown) ; true ).

% A list of options in their longest forms, from a list or a single one.
options(Given, Owner, Culprit, Options) :-
    ( is_list(Given) -> List = Given ; List = [Given] ),
    maplist(checked_option(Owner, Culprit), List, Options),
    (   select(One, Options, Others),
        member(Other, Others),
        ends_as(One, Ending),
        ends_as(Other, Rival),
        Ending \== Rival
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
    memberchk(Option, [blocked(_), condition(_), setup(_), cleanup(_), timeout(_),
                       sto(_), occurs_check(_), concurrent(_)]).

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
    (   memberchk(blocked(Reason), Options) -> Outcome = blocked(Reason)
    ;   prepared(Options, M, run_each(Unit, Names, M, Run), Outcome)
    ),
    note(Outcome, subject{kind:unit, name:Unit, place:Place, module:M}, Run).

run_each(Unit, Names, M, Run, over) :-
    forall(( test_of(Unit, Name, _, Options, Goal), ( Names == all -> true ; \+ \+ memberchk(Name, Names) ) ),
           run_test(subject{kind:test, name:Unit:Name, place:Goal, module:M}, Options, Run)).

run_test(Subject, Options, Run) :-
    Subject = subject{module:M},
    (   memberchk(blocked(Reason), Options)
    ->  note(blocked(Reason), Subject, Run)
    ;   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Variables),
        attempt(findall(Variables, Generator, Rows), M, "its generator", Result),
        (   Result = done(_)
        ->  forall(member(Variables, Rows),
                ( copy_term(Variables, Row), run_once((Subject ^ kind := row(Row)), Options, Run) ))
        ;   note(Result, Subject, Run)
        )
    ;   run_once(Subject, Options, Run)
    ).

run_once(Subject, Options, Run) :-
    Subject = subject{place:Goal, module:M},
    Run = run(_, Defaults),
    Judge = verdict(Options, Goal, M),
    (   once(( memberchk(timeout(Seconds), Options) ; memberchk(timeout(Seconds), Defaults) )), Seconds > 0
    ->  Work = within(Seconds, Judge)
    ;   Work = Judge
    ),
    prepared(Options, M, Work, Outcome),
    (   memberchk(fixme(Reason), Options), Outcome \== skipped -> note(fixme(Reason), Subject, Run)
    ;   note(Outcome, Subject, Run)
    ).

within(Seconds, Judge, Verdict) :-
    catch('$call_within'(Seconds, call(Judge, Verdict), late), late, Verdict = late(Seconds)).

% Work gives a verdict. It runs after the condition and the setup, whose bindings it sees, and before the cleanup.
prepared(Options, M, Work, Outcome) :-
    stage(condition(_), Options, M, Condition),
    (   Condition = failed(_) -> Outcome = skipped
    ;   Condition \= done(_) -> Outcome = Condition
    ;   stage(setup(_), Options, M, Setup),
        (   Setup = done(_)
        ->  call(Work, Verdict),
            stage(cleanup(_), Options, M, Cleanup),
            ( Cleanup = raised(_, _, _), \+ complaint(Verdict, M, _, _) -> Outcome = Cleanup ; Outcome = Verdict )
        ;   Outcome = Setup
        )
    ).

stage(Option, Options, M, Result) :-
    (   memberchk(Option, Options)
    ->  Option =.. [Name, Goal], string_concat("its ", Name, Part), attempt(Goal, M, Part, Result)
    ;   Result = done(true)
    ).

% Part is how a report names the goal.
attempt(Goal, M, Part, Result) :-
    call('$attempt'(Goal, Ending))@M,
    (   Ending = raised(Ball, Message) -> Result = raised(Part, Ball, Message)
    ;   Ending == failed -> Result = failed(Part)
    ;   Result = Ending
    ).

verdict(Options, Goal, M, Verdict) :-
    setval(furthest, 0),
    (   memberchk(all(Comparison), Options) -> compare_solutions(Comparison, =, Goal, M, Verdict)
    ;   memberchk(set(Comparison), Options) -> compare_solutions(Comparison, sort, Goal, M, Verdict)
    ;   attempt(Goal, M, "it", Result), first_verdict(Result, Options, M, Verdict)
    ).

first_verdict(Result, Options, M, Verdict) :-
    (   memberchk(throws(Wanted), Options)
    ->  (   Result = raised(_, Ball, _), subsumes_term(Wanted, Ball) -> Verdict = passed
        ;   Verdict = not_thrown(Wanted, Result)
        )
    ;   Result = raised(_, _, _) -> Verdict = Result
    ;   memberchk(fail, Options) -> ( Result = done(_) -> Verdict = succeeded ; Verdict = passed )
    ;   Result = done(IsLast)
    ->  checks(Options, M, Checked),
        (   Checked == passed, IsLast == false, \+ memberchk(nondet, Options) -> Verdict = choice_point
        ;   Verdict = Checked
        )
    ;   getval(furthest, Step), getval(shown, Shown), Verdict = stopped(Step, Shown)
    ).

checks([], _, passed).
checks([Option|Options], M, Verdict) :-
    ( Option = true(Check) -> attempt(Check, M, "its check", Result) ; Result = done(true) ),
    (   Result = done(_) -> checks(Options, M, Verdict)
    ;   Result = failed(_) -> Verdict = wrong(Check)
    ;   Verdict = Result
    ).

compare_solutions(Comparison, Arrange, Goal, M, Verdict) :-
    Comparison =.. [Relation, Template, Listed],
    attempt(( findall(Template, Goal, All), call(Arrange, All, Found), call(Arrange, Listed, Wanted) ),
        M, "it", Result),
    Check =.. [Relation, Found, Wanted],
    ( memberchk(Relation, [=, ==, =@=]) -> Test = Check ; Test = apply:maplist(Relation, Found, Wanted) ),
    (   Result \= done(_) -> Verdict = Result
    ;   attempt(Test, M, "its check", done(_)) -> Verdict = passed
    ;   Verdict = wrong(Check)
    ).

% Counts an outcome, and reports it if there is something to say.
note(Outcome, Subject, run(Tally, Settings)) :-
    (   complaint(Outcome, Subject.module, Words, Notes)
    ->  store_inc(Tally, failed),
        ( Outcome = stopped(Step, _) -> true ; Step = 0 ),
        report(error, Subject, Step, Words, Notes),
        ( Outcome = raised(_, _, Message) -> writeln(error, Message) ; true )
    ;   Outcome == choice_point
    ->  store_inc(Tally, passed),
        report(warning, Subject, 0, "it leaves a choice point", ["give it the option nondet if that is meant"])
    ;   Outcome =.. [Kind, Reason]
    ->  store_inc(Tally, Kind),
        text("~w (~w)", [Kind, Reason], Subject.module, Words), title(Subject, Words, Title), inform(Title, Settings)
    ;   store_inc(Tally, Outcome)
    ).

report(Severity, Subject, Step, Words, Notes) :-
    title(Subject, Words, Title),
    (   Subject = subject{kind:unit, place:Place} -> true
    ;   Subject = subject{place:Goal, module:M}, functor(Goal, Name, Arity), functor(Head, Name, Arity),
        once(call('$identified_clause'(Head, _-Clause))@M), Place = step(Clause, Step)
    ),
    '$report'(Severity, Title, Place, Notes).

title(subject{kind:Kind, name:Name, module:M}, Words, Title) :-
    (   Kind == unit -> text("unit ~q: ~w", [Name, Words], M, Title)
    ;   Name = Unit:Test,
        ( Kind = row(Values) -> text(" for ~q", [Values], M, Row) ; Row = "" ),
        text("test ~q:~q~w: ~w", [Unit, Test, Row, Words], M, Title)
    ).

complaint(failed(Part), M, Words, []) :- text("~w failed", [Part], M, Words).
complaint(stopped(_, Shown), M, "it failed", Notes) :-
    ( Shown = [Relation, Left, Right] -> Check =.. [Relation, Left, Right], untrue(Check, M, Notes) ; Notes = [] ).
complaint(succeeded, _, "it should have failed", []).
complaint(late(Seconds), M, Words, []) :- text("it did not end within ~w seconds", [Seconds], M, Words).
complaint(raised(Part, _, _), M, Words, []) :- text("~w raised an exception", [Part], M, Words).
complaint(wrong(Check), M, "wrong answer", Notes) :-
    (   Check =.. [Relation, Found, Wanted], memberchk(Relation, [=, ==, =:=, =@=])
    ->  Notes = [Expected, Given],
        value_text("expected ", Wanted, M, Value), concat_string([Value, " (by ", Relation, ")"], Expected),
        value_text("found    ", Found, M, Given)
    ;   untrue(Check, M, Notes)
    ).
complaint(not_thrown(Wanted, Result), M, Words, [Expected|Notes]) :-
    value_text("expected ", Wanted, M, Expected),
    (   Result = raised(_, Ball, _)
    ->  Words = "wrong exception",
        (   Ball = error(Formal, _), Wanted = error(_, Context), var(Context) -> Shown = error(Formal, _)
        ;   Shown = Ball
        ),
        value_text("found    ", Shown, M, Found), Notes = [Found]
    ;   Notes = [],
        ( Result = done(_) -> Words = "it succeeded, with no exception" ; Words = "it failed, with no exception" )
    ).

untrue(Check, M, [Note]) :- value_text("", Check, M, Goal), string_concat(Goal, " does not hold", Note).

value_text(Label, Term, M, Text) :-
    copy_term(Term, Copy, _),
    term_variables(Copy, Variables),
    ( acyclic_term(Copy) -> numbervars(Copy, 0, _, [singletons(true)]) ; maplist(=('$VAR'('_')), Variables) ),
    text("~w~W", [Label, Copy, [quoted(true), numbervars(true), max_depth(200)]], M, Text).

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
    ( foreach(Option, Options) do
        functor(Option, Name, Arity), functor(Former, Name, Arity), retractall(setting(Former))
    ),
    ( foreach(Option, Options) do assertz(setting(Option)) ).

%! current_test_unit(?Unit, ?Options) is nondet.
%! current_test(?Unit, ?Name, ?Line, ?Goal, ?Options) is nondet.
%  Enumerates the units, or the tests, that are loaded.
current_test_unit(Unit, Options) :- unit(Unit, _, _, Options).
current_test(Unit, Name, Line, call(Goal)@M, Options) :-
    unit(Unit, M, _, _),
    test_of(Unit, Name, Place, Options, Goal),
    ( Place = _:Number -> Line = Number ; Line = 0 ).

%! load_test_files(+Options) is det.
%  For each loaded file, loads the file of the same name that ends in .plt, if there is one.
load_test_files(Options) :-
    '$must_be'(list, Options, load_test_files(Options)),
    findall(Tests-M,
        (   '$loaded_file'(File, M),
            file_name_extension(Base, _, File),
            atom_concat(Base, '.plt', Tests),
            exists_file(Tests)
        ),
        Found),
    forall(member(Tests-M, Found), call(ensure_loaded(Tests))@M).
