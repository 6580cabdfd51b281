:- module(solution_sequences).

%! call_nth(:Goal, ?Number) is nondet.
%  Calls Goal, and numbers its solutions from 1. Given Number, it gives only that one.
:- tool(call_nth/2, call_nth_in/3).
call_nth_in(Goal, Number, M) :-
    (   var(Number)
    ->  numbered(Goal, Number, M)
    ;   '$must_be'(nonneg, Number, call_nth(Goal, Number)), Number > 0, once(numbered(Goal, Number, M))
    ).

%! limit(+Count, :Goal) is nondet.
%  Gives the first Count solutions of Goal.
:- tool(limit/2, limit_in/3).
limit_in(Count, Goal, M) :- Count == infinite, !, call(Goal)@M.
limit_in(Count, Goal, M) :- Count > 0, numbered(Goal, Number, M), ( Number >= Count -> ! ; true ).

%! offset(+Count, :Goal) is nondet.
%  Gives the solutions of Goal after the first Count.
:- tool(offset/2, offset_in/3).
offset_in(Count, Goal, M) :- numbered(Goal, Number, M), Number > Count.

%! distinct(:Goal) is nondet.
%! distinct(?Witness, :Goal) is nondet.
%  Gives the solutions of Goal, but for those in which Witness is a variant of what it was in an earlier one.
:- tool(distinct/1, distinct_in/2), tool(distinct/2, distinct_in/3).
distinct_in(Goal, M) :- distinct_in(Goal, Goal, M).
distinct_in(Witness, Goal, M) :-
    store_create(Seen),
    call(Goal)@M,
    copy_term(Witness, Key, _),
    ( ground(Key) -> true ; numbervars(Key, 0, _, [functor_name('$distinct')]) ),
    \+ store_contains(Seen, Key),
    store_set(Seen, Key, true).

numbered(Goal, Number, M) :-
    shelf_create(count(0), Counter),
    call(Goal)@M,
    shelf_inc(Counter, 1),
    shelf_get(Counter, 1, Number).
