:- module(tabling).

:- pragma(on_import).
:- export op(1150, fx, table), op(700, xfx, as).

%! table(+Predicates) is det.
%  Has each predicate remember its answers, so that a recursion ends and nothing is computed twice. A predicate is
%  Name/Arity, Name//Arity, or a head such as cost(_, _, min), which keeps one answer for each value of its _
%  arguments. The modes are min, max, first, last, sum, lattice(Name/3) and po(Name/2).
:- tool((table)/1, table_in/2).
table_in(Predicates, M) :-
    forall(named(Predicates, M, [], table(Predicates), Home:Pattern, Options), wrap(Pattern, Options, Home)).

%! untable(+Predicates) is det.
%  Undoes table/1.
:- tool(untable/1, untable_in/2).
untable_in(Predicates, M) :-
    forall(named(Predicates, M, [], untable(Predicates), Home:Pattern, _), '$unwrap'(Home, Pattern)).

%! tnot(:Goal) is semidet.
%! not_exists(:Goal) is semidet.
%  The tabled Goal has no answer. It is an error if that depends on this very negation.
:- tool(tnot/1, tnot_in/2), tool(not_exists/1, tnot_in/2).
tnot_in(Goal, M) :- \+ call(Goal)@M.

%! abolish_table_subgoals(:Goal) is det.
%  Forgets the answers of each call that unifies with Goal.
:- tool(abolish_table_subgoals/1, abolish_table_subgoals_in/2).
abolish_table_subgoals_in(Goal, M) :-
    at_home(Goal, M, Pattern),
    forall(( tabled_call(Call), \+ Call \= Pattern ), '$abolish_table'(Call)).

%! current_table(:Goal, -Call) is nondet.
%  A variant of Goal has a table, that of Call, which is Module:Goal. An unbound Goal is each of the module's in turn.
:- tool(current_table/2, current_table_in/3).
current_table_in(Goal, Call, M) :-
    at_home(Goal, M, Home:Plain),
    ( var(Plain) -> tabled_call(Home:Plain) ; once(( tabled_call(Known), Known =@= Home:Plain )) ),
    Call = Home:Plain.

tabled_call(Call) :- '$tabled_calls'(Calls), member(Call, Calls).

at_home(Goal, M, M:Goal) :- var(Goal), !.
at_home(M:Goal, _, Call) :- !, at_home(Goal, M, Call).
at_home(Goal, M, Home:Goal) :-
    functor(Goal, Name, Arity),
    ( get_flag(Name/Arity, definition_module, Found)@M -> Home = Found ; Home = M ).

% named(+Predicates, +Module, +Options, +Culprit, -Home:Pattern, -AllOptions) takes a declaration apart.
named(Item, _, _, Culprit, _, _) :- \+ ( callable(Item), acyclic_term(Item) ), !,
    '$must_be'(callable, Item, Culprit),
    '$raise'(type_error(acyclic_term, Item), Culprit).
named([], _, _, _, _, _) :- !, fail.
named(Items, M, Options, Culprit, Found, All) :- ( Items = (First, Rest) ; Items = [First|Rest] ), !,
    ( Item = First ; Item = Rest ),
    named(Item, M, Options, Culprit, Found, All).
named(Item as Given, M, Options, Culprit, Found, All) :- !,
    options(Given, Culprit, Options, More),
    named(Item, M, More, Culprit, Found, All).
named(M:Item, _, Options, Culprit, Found, All) :- !, named(Item, M, Options, Culprit, Found, All).
named(Indicator, M, Options, Culprit, M:Pattern, Options) :- indicator(Indicator, Name, Written, Extra), !,
    '$must_be'(atom, Name, Culprit),
    '$must_be'(between(0, 253), Written, Culprit),
    Arity is Written + Extra,
    functor(Pattern, Name, Arity).
named(Pattern, M, Options, Culprit, M:Pattern, Options) :-
    Pattern =.. [_|Modes],
    forall(( member(Mode, Modes), \+ is_index(Mode), \+ joiner(Mode, M, _) ),
           '$raise'(domain_error(tabled_mode, Mode), Culprit)).

indicator(Name/Arity, Name, Arity, 0).
indicator(Name//Arity, Name, Arity, 2).

% Those that only say how SWI-Prolog is to keep the table change no answer.
options(Given, Culprit, Options, More) :- nonvar(Given), Given = (First, Rest), !,
    options(First, Culprit, Options, Some),
    options(Rest, Culprit, Some, More).
options(Option, Culprit, Options, [Option|Options]) :-
    '$must_be'(oneof([dynamic, incremental, opaque, private, shared, subsumptive, variant]), Option, Culprit).

is_index(Mode) :- ( var(Mode) ; Mode == index ; Mode == (+) ), !.

joiner(-, _, first).
joiner(Mode, _, Mode) :- memberchk(Mode, [first, last, min, max, sum]).
joiner(lattice(Predicate), M, lattice(Closure, M)) :- closure(Predicate, 3, Closure).
joiner(po(Predicate), M, po(Closure, M)) :- closure(Predicate, 2, Closure).

closure(Predicate, _, _) :- var(Predicate), !, fail.
closure(M:Predicate, Arity, M:Name) :- !, atom(M), closure(Predicate, Arity, Name).
closure(Name/Given, Arity, Name) :- !, atom(Name), Given == Arity.
closure(Name, _, Name) :- atom(Name), !.
closure(Head, Arity, Name) :- functor(Head, Name, Arity).

wrap(Pattern, Options, M) :-
    Pattern =.. [Name|Modes],
    arguments(Modes, M, Outer, Asked, Inner, Joiners, Result, Value),
    Head =.. [Name|Outer],
    Call =.. [Name|Asked],
    Own =.. [Name|Inner],
    Clauses = ('$unwrapped':Own)@M,
    (   Joiners == []
    ->  Producer = produce(Clauses, Table, Tuple)
    ;   Producer = improve(Clauses, Table, Tuple, Joiners, Value)
    ),
    Tabled = '$tabled'(M:Call, Result, Tuple, Table, Producer),
    ( memberchk(incremental, Options) -> Body = ('$abolish_if_changed', Tabled) ; Body = Tabled ),
    ( memberchk(dynamic, Options) -> length(Modes, Arity), dynamic(Name/Arity)@M ; true ),
    '$wrap'(M, Head, Body).

% An argument with a mode is three variables: the caller's, a blank in the table's call, and the clauses'.
arguments([], _, [], [], [], [], [], []).
arguments([Mode|Modes], M, [X|Outer], [X|Asked], [X|Inner], Joiners, Result, Value) :- is_index(Mode), !,
    arguments(Modes, M, Outer, Asked, Inner, Joiners, Result, Value).
arguments([Mode|Modes], M, [X|Outer], [_|Asked], [Y|Inner], [Joiner|Joiners], [X|Result], [Y|Value]) :-
    once(joiner(Mode, M, Joiner)),
    arguments(Modes, M, Outer, Asked, Inner, Joiners, Result, Value).

% '$tabled'/5 passes a call with constrained variables on to this.
call_unconstrained(Call, Result, Tuple, Table, Producer) :-
    copy_term_nat(Call-Tuple-Table-Producer, Plain-PlainTuple-PlainTable-PlainProducer),
    '$tabled'(Plain, Result, PlainTuple, PlainTable, PlainProducer),
    Call = Plain.

produce(Clauses, Table, Tuple) :- call(Clauses), '$add_answer'(Table, Tuple), !, fail.

improve(Clauses, Table, Tuple, Joiners, Value) :-
    call(Clauses),
    (   '$aggregate'(Table, Tuple, Old)
    ->  once(join_all(Joiners, Old, Value, New)), New \=@= Old
    ;   New = Value
    ),
    '$set_aggregate'(Table, Tuple, New),
    fail.

join_all([], [], [], []).
join_all([Joiner|Joiners], [Old|Olds], [Value|Values], [New|News]) :-
    join(Joiner, Old, Value, New),
    join_all(Joiners, Olds, Values, News).

join(first, Old, _, Old).
join(last, _, Value, Value).
join(min, Old, Value, New) :- ( precedes(Value, Old) -> New = Value ; New = Old ).
join(max, Old, Value, New) :- ( precedes(Old, Value) -> New = Value ; New = Old ).
join(sum, Old, Value, New) :- New is Old + Value.
join(lattice(Join, M), Old, Value, New) :- call(Join, Old, Value, New)@M.
join(po(Prefers, M), Old, Value, New) :- ( call(Prefers, Old, Value)@M -> New = Old ; New = Value ).

% The standard order of the base puts every float before every integer, which no one means by min.
precedes(X, Y) :- number(X), number(Y), !, X < Y.
precedes(X, Y) :- compound(X), compound(Y), X =.. [Name|Xs], Y =.. [Name|Ys], same_length(Xs, Ys), !,
    arguments_precede(Xs, Ys).
precedes(X, Y) :- X @< Y.

arguments_precede([X|Xs], [Y|Ys]) :- ( X == Y -> arguments_precede(Xs, Ys) ; precedes(X, Y) ).
