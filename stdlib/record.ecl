% `:- record` declares a struct, and writes the predicates that SWI-Prolog's programs use for it.
:- module(record).
:- export op(1150, fx, record), op(650, xfx, of).

:- dynamic declared/4.  % declared(Name, Module, Declaration, Predicates)

%! record(+Declarations) is det.
%  Declares records such as point(x:integer=0, y), whose fields may have a type of must_be/2 and a default.
%  It makes the struct point, and default_point/1, make_point/2,3, is_point/1, point_data/3, set_point_field/3 and
%  set_point_fields/3,4; and for a field x, point_x/2, set_x_of_point/2,3 and nb_set_x_of_point/2.
%      [eclipse 1]: record(lamp(on:boolean=false, watts:integer=40)).
%
%      yes.
%      [eclipse 2]: make_lamp([on(true)], Lamp), lamp_watts(Lamp, Watts), Brighter = (Lamp ^ watts := 60).
%
%      Lamp = lamp(true, 40)
%      Watts = 40
%      Brighter = lamp(true, 60)
%      yes.
:- tool((record)/1, record_in/2).
record_in(Declarations, M) :-
    (   nonvar(Declarations), Declarations = (First, Others)
    ->  record_in(First, M), record_in(Others, M)
    ;   declare(Declarations, M)
    ).

declare(Declaration, M) :-
    '$must_be'(compound, Declaration, record(Declaration)),
    Declaration =.. [Name|Written],
    maplist(field(Name, M, record(Declaration)), Written, Fields),
    maplist(struct_field, Fields, StructFields),
    Prototype =.. [Name|StructFields],
    call(local(struct(Prototype)))@M,
    findall(Clause, clause_for(Name, Fields, Clause), Clauses),
    findall(Functor/Arity, ( member(Head :- _, Clauses), functor(Head, Functor, Arity) ), Indicators),
    list_to_set(Indicators, Predicates),
    retractall(declared(Name, M, _, _)),
    assertz(declared(Name, M, Declaration, Predicates)),
    call(compile_aux_clauses(Clauses))@M.

% A field is field(Name, Type, Default). The type of a field that holds a record is record(Module:Name).
field(Owner, M, Culprit, Written, field(Name, Type, Default)) :-
    ( nonvar(Written), Written = (Typed = Default) -> true ; Typed = Written ),
    ( nonvar(Typed), Typed = Name:Given -> true ; Name = Typed, Given = any ),
    '$must_be'(atom, Name, Culprit),
    '$must_be'(ground, Given, Culprit),
    (   (   Given == Owner, Home = M
        ;   declared(Given, M, _, _), Home = M
        ;   declared(Given, Home, _, _), is_visible(Given, M)
        )
    ->  call(context_module(HomeName))@Home, Type = record(HomeName:Given)
    ;   Type = Given
    ).

is_visible(Record, M) :- atom_concat(is_, Record, Test), call(is_predicate(Test/1))@M.

% The struct has the nearest type that structs know, so that `:=` checks and evaluates too.
struct_field(field(Name, Type, _), Field) :- ( struct_type(Type, Nearest) -> Field = Name:Nearest ; Field = Name ).

struct_type(record(_:Name), Name).
struct_type(between(Low, High), integer) :- integer(Low), integer(High).
struct_type(Type, integer) :- memberchk(Type, [integer, nonneg, positive_integer, negative_integer]).
struct_type(Type, boolean) :- memberchk(Type, [boolean, bool]).
struct_type(float, real).
struct_type(char, character).
struct_type(string, string).

clause_for(Name, Fields, (Head :- nonvar(Record), Record = Pattern, Tests)) :-
    goal([is_, Name], [Record], Head),
    same_length(Fields, Values),
    Pattern =.. [Name|Values],
    foldl(add_test, Fields, Values, Tests, true).
clause_for(Name, Fields, (Head :- true)) :-
    maplist(arg(3), Fields, Defaults),
    Record =.. [Name|Defaults],
    goal([default_, Name], [Record], Head).
clause_for(Name, _, (Head :- Default, Set)) :-
    member(Rest, [[], [_]]),
    goal([make_, Name], [Settings, Record|Rest], Head),
    goal([default_, Name], [Blank], Default),
    goal([set_, Name, '_fields'], [Settings, Blank, Record|Rest], Set).
clause_for(Name, _, (Head :- Set)) :-
    goal([set_, Name, '_fields'], [Settings, Old, New], Head),
    goal([set_, Name, '_fields'], [Settings, Old, New, []], Set).
clause_for(Name, _, (Head :- '$set_fields'(Settings, Setter, Old, New, Rest))) :-
    goal([set_, Name, '_fields'], [Settings, Old, New, Rest], Head),
    goal([set_, Name, '_field'], [], Setter).
clause_for(Name, Fields, (Head :- true)) :-
    slot(Name, Fields, _, field(Field, _, _), Value, Record, _, _),
    goal([Name, '_data'], [Field, Record, Value], Head).
clause_for(Name, Fields, (Head :- Check)) :-
    slot(Name, Fields, _, field(Field, Type, _), _, Old, Value, New),
    Setting =.. [Field, Value],
    goal([set_, Name, '_field'], [Setting, Old, New], Head),
    check(Type, Value, Check).
clause_for(Name, Fields, (Head :- Body)) :-
    slot(Name, Fields, Index, field(Field, Type, _), Present, Old, Value, New),
    check(Type, Value, Check),
    (   goal([Name, '_', Field], [Old, Present], Head), Body = true
    ;   goal([set_, Field, '_of_', Name], [Value, Old, New], Head), Body = Check
    ;   member(Prefix-Setarg, [set_-setarg, nb_set_-nb_setarg]),
        goal([Prefix, Field, '_of_', Name], [Value, Record], Head),
        goal([Setarg], [Index, Record, Value], Change),
        Body = (Record = Old, Check, Change)
    ).

goal(Parts, Arguments, Goal) :- concat_atom(Parts, Name), Goal =.. [Name|Arguments].

% For each field, two patterns of the record that differ only there.
slot(Name, Fields, Index, Field, OldValue, Old, NewValue, New) :-
    nth1(Index, Fields, Field),
    same_length(Fields, OldValues),
    nth1(Index, OldValues, OldValue, Others),
    nth1(Index, NewValues, NewValue, Others),
    Old =.. [Name|OldValues],
    New =.. [Name|NewValues].

add_test(field(_, Type, _), Value, Tests, Rest) :-
    ( Type == any -> Tests = Rest ; test(Type, Value, Test), Tests = (Test, Rest) ).

test(Type, Value, Test) :-
    (   Type = record(_:Name) -> goal([is_, Name], [Value], Test)
    ;   memberchk(Type, [atom, atomic, callable, compound, float, integer, nonvar, number, string])
    ->  goal([Type], [Value], Test)
    ;   Test = is_of_type(Type, Value)
    ).

check(Type, Value, Check) :-
    test(Type, Value, Test),
    (   Type == any -> Check = true
    ;   Type = record(_) -> Check = ( Test -> true ; must_be(nonvar, Value), type_error(Type, Value) )
    ;   Check = ( Test -> true ; must_be(Type, Value) )
    ).

%! '$set_fields'(+Settings, :Setter, +Old, -New, -Rest) is semidet.
%  Rest has the settings that Setter does not know.
:- tool('$set_fields'/5, set_fields_in/6).
set_fields_in(Settings, Setter, Old, New, Rest, M) :-
    '$must_be'(nonvar, Settings, Setter),
    (   Settings = [Setting|Later]
    ->  '$must_be'(nonvar, Setting, Setter),
        ( call(Setter, Setting, Old, Next)@M -> Rest = Unknown ; Next = Old, Rest = [Setting|Unknown] ),
        set_fields_in(Later, Setter, Next, New, Unknown, M)
    ;   Settings = [], New = Old, Rest = []
    ).

%! current_record(?Name, :Declaration) is nondet.
%! current_record_predicate(?Name, :Predicate) is nondet.
%  Enumerates the records of this module, or of the Module in Module:Declaration, and the predicates made for them.
:- tool(current_record/2, current_record_in/3), tool(current_record_predicate/2, current_record_predicate_in/3).
current_record_in(Name, Qualified, M) :-
    qualified(Qualified, M, Home, Declaration),
    declared(Name, Home, Declaration, _).
current_record_predicate_in(Name, Qualified, M) :-
    qualified(Qualified, M, Home, Predicate),
    declared(Name, Home, _, Predicates),
    member(Predicate, Predicates).

qualified(Term, M, Home, Plain) :-
    (   nonvar(Term), Term = Name:Plain -> ( var(Name) -> Home = Name ; '$module_named'(Name, Home) )
    ;   Home = M, Plain = Term
    ).
