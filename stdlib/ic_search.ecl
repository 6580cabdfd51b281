:- module(ic_search).

:- pragma(on_import).
:- lib(ic_kernel).
:- '$native'(leaves, [leaves/2]), '$native'(select, [select_item/6]), '$native'(value, [value/3]),
   '$native'(without, [without/2]).

% What stays the same throughout a search. The counter is `none`, or a shelf count(Backtracks, IsUnwinding, Limit).
:- local struct(plan(position, selection, choice, counter, module)).

%! search(+Items, +Position, +Selection, +Choice, +Method, +Options) is nondet.
%  Gives values to a collection of variables, or if Position is not 0 to that argument of each item, such as
%  `start of task`. Selection is as for delete/5. Choice is indomain; indomain_ and an order of indomain/2;
%  outdomain_min or outdomain_max; or a predicate of one's own, which gets the whole item: Name, Name(Parameter) or
%  Name(In, Out). Method is complete, bbs(Backtracks), lds(Discrepancies), credit(Credit, Then) or
%  dbs(Depth, Then). The option backtrack(Count) counts backtracks; nodes(Limit) is accepted and sets no limit.
:- tool(search/6, search_in/7).
search_in(Collection, Position, Selection, Choice, Method, Options, M) :-
    Culprit = search(Collection, Position, Selection, Choice, Method, Options),
    '$must_be'(nonneg, Position, Culprit),
    '$must_be'(atom, Selection, Culprit),
    '$must_be'(callable, Choice, Culprit),
    '$must_be'(list(nonvar), Options, Culprit),
    ( ground(Method), is_method(Method) -> true ; '$raise'(domain_error(search_method, Method), Culprit) ),
    ( member(Option, Options), \+ is_option(Option) -> '$raise'(domain_error(search_option, Option), Culprit) ; true ),
    items(Collection, Position, Culprit, M, Items),
    ( built_in_choice(Choice, Order) -> Way = order(Order) ; Way = own(Choice) ),
    ( functor(Choice, _, 2) -> arg(1, Choice, In), arg(2, Choice, Out) ; true ),
    ( memberchk(backtrack(Count), Options) -> new_counter(none, Counter) ; Counter = none ),
    explore(Method, Items, plan{position:Position, selection:Selection, choice:Way, counter:Counter, module:M}, In, Out),
    ( Counter == none -> true ; shelf_get(Counter, 1, Count) ).

is_method(complete).
is_method(bbs(Limit)) :- integer(Limit).
is_method(lds(Limit)) :- integer(Limit).
is_method(credit(Credit, Then)) :- integer(Credit), ( integer(Then) -> true ; is_method(Then) ).
is_method(dbs(Depth, Then)) :- integer(Depth), ( integer(Then) -> true ; is_method(Then) ).

is_option(backtrack(_)).
is_option(nodes(_)).

items(Collection, Position, Culprit, M, Items) :-
    (   Position == 0 -> leaves(Collection, Items)
    ;   collection_to_list(Collection, Items)@M -> true
    ;   '$raise'(type_error(list, Collection), Culprit)
    ).

built_in_choice(indomain, enum).
built_in_choice(indomain_min, min).
built_in_choice(indomain_max, max).
built_in_choice(indomain_middle, middle).
built_in_choice(indomain_median, median).
built_in_choice(indomain_split, split).
built_in_choice(indomain_reverse_split, reverse_split).
built_in_choice(indomain_random, random).
built_in_choice(indomain_interval, interval).
built_in_choice(indomain_reverse_min, reverse_min).
built_in_choice(indomain_reverse_max, reverse_max).
built_in_choice(outdomain_min, reverse_min).
built_in_choice(outdomain_max, reverse_max).

explore(complete, Items, Plan, In, Out) :-
    (   next_item(Plan, Items, Item, Others)
    ->  choose(Plan, Item, In, Next), explore(complete, Others, Plan, Next, Out)
    ;   In = Out
    ).
explore(bbs(Limit), Items, Plan, In, Out) :-
    new_counter(Limit, Counter),
    Plan = plan{counter:Outer},
    update_struct(plan, [counter:Counter], Plan, Bounded),
    explore(complete, Items, Bounded, In, Out),
    ( Outer == none -> true ; shelf_get(Counter, 1, Count), shelf_set(Outer, 1, Count) ).
explore(lds(Limit), Items, Plan, In, Out) :-
    between(0, Limit, 1, Discrepancies),
    deviate(Discrepancies, Items, Plan, In, Out).
explore(credit(Credit, Then), Items, Plan, In, Out) :-
    (   Credit > 1, next_item(Plan, Items, Item, Others)
    ->  shelf_create(credit(Credit), Purse),
        choose(Plan, Item, In, Next),
        shelf_get(Purse, 1, Left),
        Share is (Left + 1) // 2,
        Kept is Left - Share,
        shelf_set(Purse, 1, Kept),
        ( Kept =:= 0 -> ! ; true ),
        explore(credit(Share, Then), Others, Plan, Next, Out)
    ;   go_on(Then, Items, Plan, In, Out)
    ).
explore(dbs(Depth, Then), Items, Plan, In, Out) :-
    (   Depth > 0, next_item(Plan, Items, Item, Others)
    ->  choose(Plan, Item, In, Next), Below is Depth - 1, explore(dbs(Below, Then), Others, Plan, Next, Out)
    ;   go_on(Then, Items, Plan, In, Out)
    ).

go_on(Then, Items, Plan, In, Out) :-
    ( integer(Then) -> explore(bbs(Then), Items, Plan, In, Out) ; explore(Then, Items, Plan, In, Out) ).

% Each value after a variable's first is one discrepancy more, and all of them must be spent.
deviate(Discrepancies, Items, Plan, In, Out) :-
    (   next_item(Plan, Items, Item, Others)
    ->  shelf_create(left(Discrepancies), Allowance),
        choose(Plan, Item, In, Next),
        shelf_get(Allowance, 1, Left),
        ( Left =:= 0 -> ! ; shelf_dec(Allowance, 1) ),
        deviate(Left, Others, Plan, Next, Out)
    ;   Discrepancies =:= 0, In = Out
    ).

% A program's own choice also sees the items that have their values already.
next_item(plan{position:Position, selection:Selection, choice:Way, module:M}, Items, Item, Others) :-
    ( Way = order(_) -> SkipsKnown = true ; SkipsKnown = false ),
    pick(Selection, Items, Position, SkipsKnown, M, Item, Others).

choose(plan{position:Position, choice:Way, counter:Counter, module:M}, Item, In, Out) :-
    (   Way = order(Order)
    ->  In = Out, ( Position == 0 -> X = Item ; arg(Position, Item, X) ), ( integer(X) -> true ; enumerate(Order, X) )
    ;   Way = own(Choice), own_choice(Choice, Item, In, Out, Goal), call(Goal)@M
    ),
    ( Counter == none -> true ; count_backtrack(Counter) ).

own_choice(Choice, Item, In, Out, Goal) :-
    (   Choice =.. [Name, _, _] -> Goal =.. [Name, Item, In, Out]
    ;   Choice =.. [Name|Parameters], Goal =.. [Name, Item|Parameters], In = Out
    ).

new_counter(Limit, Counter) :- shelf_create(count(0, false, Limit), Counter).

% A failure counts once, however many choices it undoes.
count_backtrack(Counter) :-
    shelf_get(Counter, 3, Limit),
    ( Limit == none -> true ; shelf_get(Counter, 1, Count), Count =< Limit ),
    (   shelf_set(Counter, 2, false)
    ;   shelf_get(Counter, 2, false), shelf_set(Counter, 2, true), shelf_inc(Counter, 1), fail
    ).

%! delete(-Item, +Items, -Others, +Position, +Selection) is semidet.
%  Takes the first of the best items, judging each by itself or by its argument at Position. Selection is
%  input_order, first_fail, anti_first_fail, smallest, largest, occurrence, most_constrained, max_regret, or the
%  name of a predicate Name(Item, Rank) that ranks the best lowest.
:- tool(delete/5, delete_in/6).
delete_in(Item, Collection, Others, Position, Selection, M) :-
    Culprit = delete(Item, Collection, Others, Position, Selection),
    '$must_be'(nonneg, Position, Culprit),
    '$must_be'(atom, Selection, Culprit),
    items(Collection, Position, Culprit, M, Items),
    pick(Selection, Items, Position, false, M, Best, Rest),
    Item = Best,
    Others = Rest.

pick(Selection, Items, Position, SkipsKnown, M, Item, Others) :-
    (   built_in_selection(Selection)
    ->  select_item(Items, Position, Selection, SkipsKnown, Item, Others)
    ;   (   foreach(Each, Items), foreach(Rank-Index, Ranked), count(Index, 1, _), param(Selection, M)
        do  once(call(Selection, Each, Rank)@M)
        ),
        keysort(Ranked, [_-Best|_]),
        nth1(Best, Items, Item, Others)
    ).

built_in_selection(input_order).
built_in_selection(first_fail).
built_in_selection(anti_first_fail).
built_in_selection(smallest).
built_in_selection(largest).
built_in_selection(occurrence).
built_in_selection(most_constrained).
built_in_selection(max_regret).

%! indomain(?Variable, +Order) is nondet.
%  Gives Variable each value of its domain. Order is enum, min, max, middle, median, split, reverse_split,
%  interval, random, reverse_min, reverse_max, or an integer to start nearest to. All but enum take a value that
%  has failed out of the domain.
indomain(X, Order) :-
    (   ( integer(Order) ; atom(Order), built_in_choice(_, Order) )
    ->  ( integer(X) -> true ; enumerate(Order, X) )
    ;   '$must_be'(nonvar, Order, indomain(X, Order)), '$raise'(domain_error(value_order, Order), indomain(X, Order))
    ).

enumerate(enum, X) :- !, value(min, X, Least), values_from(Least, X).
enumerate(min, X) :- !, try_and_remove(min, X).
enumerate(max, X) :- !, try_and_remove(max, X).
enumerate(middle, X) :- !, value(min, X, Low), value(max, X, High), Middle is (Low + High) // 2, enumerate(Middle, X).
enumerate(median, X) :- !, value(median, X, Median), enumerate(Median, X).
enumerate(split, X) :- !, bisect(X, low).
enumerate(interval, X) :- !, bisect(X, low).
enumerate(reverse_split, X) :- !, bisect(X, high).
enumerate(reverse_min, X) :- !, remove_and_try(min, X).
enumerate(reverse_max, X) :- !, remove_and_try(max, X).
enumerate(random, X) :- !,
    value(median, X, _),
    Index is random mod get_domain_size(X) + 1,
    value(nth(Index), X, Value),
    ( X = Value ; without(X, Value), indomain(X, random) ).
enumerate(Centre, X) :- try_and_remove(nearest(Centre), X).

values_from(Value, X) :- ( value(above(Value), X, Next) -> ( X = Value ; values_from(Next, X) ) ; X = Value ).

try_and_remove(Which, X) :-
    value(Which, X, Value),
    ( X = Value ; without(X, Value), ( integer(X) -> true ; try_and_remove(Which, X) ) ).

remove_and_try(Which, X) :-
    value(Which, X, Value),
    ( without(X, Value), ( integer(X) -> true ; remove_and_try(Which, X) ) ; X = Value ).

bisect(X, First) :-
    (   integer(X)
    ->  true
    ;   value(min, X, Low), value(max, X, High),
        Middle is (Low + High) div 2,
        Above is Middle + 1,
        (   First == low
        ->  ( impose_max(X, Middle) ; impose_min(X, Above) )
        ;   ( impose_min(X, Above) ; impose_max(X, Middle) )
        ),
        '$wake',
        bisect(X, First)
    ).
