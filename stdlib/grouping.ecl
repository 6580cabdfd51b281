% Ways to order, group and combine the solutions of a goal.
:- module(grouping).

%! foreach(:Generator, :Goal) is nondet.
%  Calls the conjunction of Goal for each solution of Generator. Unlike forall/2, it binds Goal's other variables.
%      [eclipse 1]: foreach(member(_I, [1, 2]), arg(_I, f(A, B), x)).
%
%      A = x
%      B = x
%      yes.
:- tool(foreach/2, foreach_in/3).
foreach_in(Generator, Goal, M) :-
    term_variables(Generator, Own),
    set_aside(Goal, Own, Outline, Holes, Parts),
    '$instances'(Generator, Outline, Goals, M),
    Holes = Parts,
    call(maplist(call, Goals))@M.

% The arguments that have none of these variables become holes, and so are not copied: one may be a table to change.
set_aside(Goal, Own, Outline, Holes, Parts) :-
    (   compound(Goal), \+ is_dict(Goal)
    ->  compound_name_arguments(Goal, Name, Arguments),
        (   foreach(Argument, Arguments),
            foreach(Kept, Outlined),
            foreach(Hole, Holes),
            foreach(Part, Parts),
            param(Own)
        do  ( shares_variable(Argument, Own) -> Kept = Argument ; Kept = Hole, Part = Argument )
        ),
        compound_name_arguments(Outline, Name, Outlined)
    ;   Outline = Goal
    ).

shares_variable(Term, Own) :-
    term_variables(Term, Variables),
    member(One, Own),
    member(Other, Variables),
    One == Other,
    !.

%! '$instances'(+Generator, ?Term, -Instances, +Module) is det.
%  An instance of Term for each solution. They share the variables that Generator lacks.
'$instances'(Generator, Term, Instances, M) :-
    term_variables(Generator, Own),
    term_variables(Own-Term, All),
    append(Own, Shared, All),
    copy_term(Own-Shared-Term, Pattern, _),
    findall(Own, call(Generator)@M, Rows),
    ( foreach(Row, Rows), foreach(Instance, Instances), param(Pattern, Shared) do
        copy_term(Pattern, Row-Shared-Instance)
    ).

%! aggregate_all(+Operation, ?Witness, :Goal, -Result) is semidet.
%! aggregate(+Operation, ?Witness, :Goal, -Result) is nondet.
%  The same as aggregate_all/3 and aggregate/3, but solutions that agree in Witness and Operation count once.
:- tool(aggregate_all/4, aggregate_all_in/5), tool(aggregate/4, aggregate_in/5).
aggregate_all_in(Operation, Witness, Goal, Result, M) :-
    call(( findall(Witness-Operation, Goal, Found), sort(Found, Pairs) ))@M,
    summary(Operation, Pairs, Result, M).
aggregate_in(Operation, Witness, Goal, Result, M) :-
    call(setof(Witness-Operation, Goal, Pairs))@M,
    summary(Operation, Pairs, Result, M).

summary(Operation, Pairs, Result, M) :- call(aggregate_all(Operation, lists:member(_-Operation, Pairs), Result))@M.

%! order_by(+Keys, :Goal) is nondet.
%  Gives the solutions of Goal sorted by a list of asc(Term) and desc(Term).
:- tool(order_by/2, order_by_in/3).
order_by_in(Keys, Goal, M) :-
    '$must_be'(list(nonvar), Keys, order_by(Keys, Goal)),
    maplist(direction, Keys, Orders, Terms),
    term_variables(Goal, Variables),
    append(Terms, [Variables], Columns),
    Row =.. [row|Columns],
    findall(Row, call(Goal)@M, Rows),
    findall(Column-Order, nth1(Column, Orders, Order), Passes),
    reverse(Passes, LeastFirst),
    foldl(sort_pass(M), LeastFirst, Rows, Sorted),
    member(Row, Sorted).

direction(Key, Order, Term) :-
    (   Key = asc(Term) -> Order = (@=<)
    ;   Key = desc(Term) -> Order = (@>=)
    ;   '$raise'(domain_error(order_specifier, Key), order_by([Key], _))
    ).

sort_pass(M, Column-Order, Rows, Sorted) :- call(sort(Column, Order, Rows, Sorted))@M.

%! group_by(?By, ?Template, :Goal, -Bag) is nondet.
%  The same as bagof/3, but only the variables of By tell the groups apart.
:- tool(group_by/4, group_by_in/5).
group_by_in(By, Template, Goal, Bag, M) :-
    term_variables(By, Grouping),
    term_variables(Grouping-Goal, All),
    append(Grouping, Others, All),
    call(bagof(Template, Others^Goal, Bag))@M.

%! reduced(:Goal) is nondet.
%! reduced(?Witness, :Goal, +Options) is nondet.
%  The same as distinct/1,2.
:- tool(reduced/1, reduced_in/2), tool(reduced/3, reduced_in/4).
reduced_in(Goal, M) :- call(distinct(Goal))@M.
reduced_in(Witness, Goal, _, M) :- call(distinct(Witness, Goal))@M.

%! findnsols(+Count, ?Template, :Goal, -List) is nondet.
%! findnsols(+Count, ?Template, :Goal, -List, ?Tail) is nondet.
%  The same as findall, but gives the solutions Count at a time.
:- tool(findnsols/4, findnsols_in/5), tool(findnsols/5, findnsols_in/6).
findnsols_in(Count, Template, Goal, List, M) :- findnsols_in(Count, Template, Goal, List, [], M).
findnsols_in(Size, Template, Goal, List, Tail, M) :-
    ( nonvar(Size), Size = count(_) -> Limit = Size ; Limit = count(Size) ),
    arg(1, Limit, First),
    '$must_be'(nonneg, First, findnsols(Size, Template, Goal, List)),
    copy_term(Template-Goal, Instance-Copy),
    bag_create(Bag),
    (   First > 0,
        call_cleanup(call(Copy)@M, IsLast = true),
        bag_enter(Bag, Instance),
        ( IsLast == true -> ! ; arg(1, Limit, Count), bag_count(Bag, Count) )
    ;   true
    ),
    bag_retrieve(Bag, Found),
    bag_erase(Bag),
    append(Found, Tail, List).
