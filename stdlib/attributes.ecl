:- module(attributes).

:- '$native'(declare_attribute, [declare/2]), '$native'(pairs, [pairs/3]), '$native'(slot, [slot/3]),
   '$native'(has_domain, [has_domain/1]), '$native'(plain_copy, [plain_copy/2]).

% declared(Name, Module, Handlers)
:- dynamic declared/3.

%! meta_attribute(+Name, +Handlers) is det.
%  Declares an attribute of variables. Handlers is a list of Operation:Name/Arity. Those for unify, print and
%  copy_term are called; ECLiPSe's others are accepted and never needed. suspension_lists:[Event:Position, ...]
%  names lists for suspend/3. A matching clause reads the attribute with the pattern X{Name:Attribute}.
:- tool(meta_attribute/2, meta_attribute_in/3).
meta_attribute_in(Name, Handlers, M) :-
    Culprit = meta_attribute(Name, Handlers),
    '$must_be'(atom, Name, Culprit),
    '$must_be'(list(nonvar), Handlers, Culprit),
    (   member(Handler, Handlers), \+ is_handler(Handler)
    ->  '$raise'(domain_error(attribute_handler, Handler), Culprit)
    ;   true
    ),
    ( retract(declared(Name, _, Earlier)) -> append(Handlers, Earlier, All) ; All = Handlers ),
    assert(declared(Name, M, All)),
    ( memberchk(copy_term:_, All) -> declare(Name, true) ; declare(Name, false) ).

is_handler(suspension_lists:Lists) ?- is_list(Lists).
is_handler(Operation:Name/Arity) ?-
    atom(Operation), atom(Name), integer(Arity),
    memberchk(Operation, [unify, test_unify, pre_unify, compare_instances, copy_term, print, suspensions,
                          delayed_goals, delayed_goals_number, get_bounds, set_bounds]).

% Handler takes two arguments. A third would be ECLiPSe's own lists of suspensions, which it has no use for here.
handler(Name, Operation, First, Second, M:Goal) :-
    declared(Name, M, Handlers),
    memberchk(Operation:Predicate/Arity, Handlers),
    Predicate \== true,
    functor(Goal, Predicate, Arity),
    arg(1, Goal, First),
    arg(2, Goal, Second).

call_handler(M:Goal) :- call(M:Goal)@M.

%! add_attribute(?Term, ?Attribute) is semidet.
%! add_attribute(?Term, ?Attribute, +Name) is semidet.
%  Gives a variable the attribute, as if it were unified with a new one that has it. Name defaults to the module's.
:- tool(add_attribute/2, add_attribute/3).
add_attribute(Term, Attribute, Name) :-
    '$must_be'(atom, Name, add_attribute(Term, Attribute, Name)),
    (   \+ declared(Name, _, _)
    ->  '$raise'(existence_error(attribute, Name), add_attribute(Term, Attribute, Name))
    ;   slot(Term, Name, Own), var(Own)
    ->  Own = Attribute
    ;   slot(Other, Name, Attribute), Term = Other
    ).

%! meta(?Term) is semidet.
%! attvar(?Term) is semidet.
%  Term is a variable with an attribute, a domain, or a goal that waits for it.
:- '$native'(is_attributed, [meta/1, attvar/1]).

%! put_attr(-Variable, +Module, ?Value) is det.
%! get_attr(?Variable, +Module, -Value) is semidet.
%! del_attr(?Variable, +Module) is det.
%  SWI-Prolog's attributes. Binding the variable calls Module:attr_unify_hook(Value, Other).
:- '$native'(put_attr, [put_attr/3]), '$native'(get_attr, [get_attr/3]), '$native'(del_attr, [del_attr/2]).

%! get_attrs(?Variable, -Attributes) is semidet.
%! put_attrs(-Variable, +Attributes) is det.
%! del_attrs(?Variable) is det.
%  Reads, replaces or removes all that put_attr/3 has given. Attributes is att(Module, Value, More), or [] for none.
get_attrs(Variable, Attributes) :-
    var(Variable),
    pairs(Variable, copied, [First|Others]),
    ( foreach(M-Value, [First|Others]), fromto(Attributes, att(M, Value, More), More, []) do true ).
put_attrs(Variable, Attributes) :-
    '$must_be'(nonvar, Attributes, put_attrs(Variable, Attributes)),
    del_attrs(Variable),
    ( fromto(Attributes, att(M, Value, More), More, []), param(Variable) do put_attr(Variable, M, Value) ).
del_attrs(Variable) :-
    ( var(Variable) -> pairs(Variable, copied, Pairs) ; Pairs = [] ),
    ( foreach(M-_, Pairs), param(Variable) do del_attr(Variable, M) ).

%! term_attvars(?Term, -Variables) is det.
%  Lists the variables of Term of which attvar/1 holds.
term_attvars(Term, Attributed) :- term_variables(Term, Variables), include(attvar, Variables, Attributed).

%! copy_term_nat(?Term, -Copy) is det.
%  Copy is Term with new variables that have no attributes and no domains.
copy_term_nat(Term, Copy) :- plain_copy(Term, Copy).

%! '$copy_with_goals'(?Term, -Copy, -Goals) is det.
%  SWI-Prolog's copy_term/3: Goals would constrain the plain Copy as Term is constrained.
'$copy_with_goals'(Term, Copy, Goals) :-
    term_attvars(Term, Attributed),
    linked(Attributed, Variables, Delayed),
    foldl(own_goals, Variables, Own, Delayed),
    plain_copy(Term-Own, Copy-Goals).

% The variables that delayed goals tie to these, and those goals.
linked(Known, Variables, Goals) :-
    delayed_goals(Known, Found),
    term_variables(Known-Found, More),
    ( More == Known -> Variables = Known, Goals = Found ; linked(More, Variables, Goals) ).

own_goals(Variable, Goals, Tail) :-
    ( has_domain(Variable) -> clpfd:fd_dom(Variable, Domain), Goals = [clpfd:in(Variable, Domain)|Rest] ; Goals = Rest ),
    pairs(Variable, copied, Pairs),
    (   foreach(M-Value, Pairs), fromto(Rest, Before, After, Tail), param(Variable)
    do  (   current_predicate(M:attribute_goals/3), call(attribute_goals(Variable, Before, After))@M
        ->  true
        ;   Before = [put_attr(Variable, M, Value)|After]
        )
    ).

%! '$attribute_field'(+Name, +Field, -Position) is semidet.
%  Where an attribute keeps a list of suspensions.
'$attribute_field'(Name, Field, Position) :-
    declared(Name, M, Handlers),
    (   integer(Field) -> Position = Field
    ;   memberchk(suspension_lists:Lists, Handlers), memberchk(Field:Position, Lists) -> true
    ;   current_struct(Name, Struct)@M, Struct =.. [_|Fields], once(nth1(Position, Fields, Field))
    ).

% The solver calls the rest.

call_handlers(Private, Copied, Value) :-
    (   foreach(Name-Attribute, Private), param(Value)
    do  ( handler(Name, unify, Value, Attribute, Goal) -> call_handler(Goal) ; true )
    ),
    ( foreach(M-Attribute, Copied), param(Value) do call(attr_unify_hook(Attribute, Value))@M ).

printed(Variable, Shown) :-
    pairs(Variable, private, Pairs),
    (   foreach(Name-Attribute, Pairs), fromto(Shown, Before, After, []), param(Variable)
    do  (   nonvar(Attribute), handler(Name, print, Variable, Printed, Goal), call_handler(Goal)
        ->  Before = [Printed|After]
        ;   Before = After
        )
    ).

copied(Variables, Copies) :-
    (   foreach(Variable, Variables), foreach(Copy, Copies)
    do  pairs(Variable, private, Pairs),
        (   foreach(Name-_, Pairs), param(Variable, Copy)
        do  ( handler(Name, copy_term, Variable, Copy, Goal) -> call_handler(Goal) ; true )
        )
    ).
