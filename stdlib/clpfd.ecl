:- module(clpfd).

:- pragma(on_import).
:- export op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/), op(730, yfx, #\),
          op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, [#>, #<, #>=, #=<, #=, #\=, in, ins, in_set]),
          op(450, xfx, ..), op(150, fx, #).
:- '$native'(select, [select_item/6]), '$native'(value, [value/3]), '$native'(without, [without/2]),
   '$native'(bounds, [bounds/3]), '$native'(domain, [domain/2]), '$native'(size, [size/2]),
   '$native'(ceiling, [impose_ceiling/1]), '$native'(occurrences, [occurrences/3]), '$native'(lex_le, [lex_le/2]),
   '$native'(cumulative, [cumulative/4]).

%! #=(?Left, ?Right) is semidet.
%! #\=(?Left, ?Right) is semidet.
%! #>=(?Left, ?Right) is semidet.
%! #=<(?Left, ?Right) is semidet.
%! #>(?Left, ?Right) is semidet.
%! #<(?Left, ?Right) is semidet.
%  Relates two expressions over integers of any size. Where the values are known, it is plain arithmetic.
%! in(?Variable, +Domain) is semidet.
%! ins(+Variables, +Domain) is semidet.
%  Domain is an integer, Low..High with inf and sup for no end, or such joined by \/.
%! #\(+Constraint) is semidet.
%! #/\(+Left, +Right) is semidet.
%! #\/(+Left, +Right) is semidet.
%! #\(+Left, +Right) is semidet.
%! #==>(+Left, +Right) is semidet.
%! #<==(+Left, +Right) is semidet.
%! #<==>(+Left, +Right) is semidet.
%  Not, and, or, exclusive or, the two implications and equivalence, of constraints or variables that are 0 or 1.
:- '$native'(clpfd_goal, [(#=)/2, (#\=)/2, (#>=)/2, (#=<)/2, (#>)/2, (#<)/2, (in)/2, (ins)/2, (#\)/1, (#/\)/2,
                          (#\/)/2, (#\)/2, (#==>)/2, (#<==)/2, (#<==>)/2]).

%! all_different(+Variables) is semidet.
%! all_distinct(+Variables) is semidet.
%  No two are equal. The first takes out the values that are taken, and the second all that no solution has.
:- '$native'(distinct, [all_different/1]), '$native'(matching, [all_distinct/1]).

%! element(?Index, +Items, ?Value) is semidet.
%! circuit(+Successors) is semidet.
%! tuples_in(+Tuples, +Rows) is semidet.
%  Value is the item at Index; the successors make one tour; each list of variables is one of the rows.
:- '$native'(element, [element/3]), '$native'(circuit, [circuit/1]), '$native'(table, [tuples_in/2]).

%! sum(+Variables, +Relation, ?Value) is semidet.
%! scalar_product(+Factors, +Variables, +Relation, ?Value) is semidet.
%! chain(+Variables, +Relation) is semidet.
%  Relation, such as #=, holds between the sum and Value, or between each variable and the next.
sum(Variables, Relation, Value) :- relate(Relation, sum(Variables), Value).
scalar_product(Factors, Variables, Relation, Value) :- relate(Relation, sum(Factors * Variables), Value).
chain(Variables, Relation) :- each_and_next(Variables, relate(Relation)).

relate(Relation, Left, Right) :-
    must_be(oneof([#=, #\=, #<, #>, #=<, #>=]), Relation),
    call(Relation, Left, Right).

each_and_next(List, Goal) :-
    must_be(list, List),
    ( List = [First|Rest] -> ( foreach(Y, Rest), fromto(First, X, Y, _), param(Goal) do call(Goal, X, Y) ) ; true ).

%! lex_chain(+Lists) is semidet.
%  No list comes before the one in front of it, as words are ordered in a dictionary.
lex_chain(Lists) :- each_and_next(Lists, lex_le).

%! global_cardinality(+Variables, +Pairs) is semidet.
%! global_cardinality(+Variables, +Pairs, +Options) is semidet.
%  For each Value-Count, so many variables have that value, and they have no other. The option cost(Cost, Matrix)
%  adds up a cost for each variable's value.
global_cardinality(Variables, Pairs) :-
    pairs_keys_values(Pairs, Values, Counts),
    Variables ins Values,
    ( foreach(Value-Count, Pairs), param(Variables) do occurrences(Value, Variables, Count) ),
    length(Variables, Length),
    sum(Counts) #= Length.

global_cardinality(Variables, Pairs, Options) :-
    global_cardinality(Variables, Pairs),
    (   memberchk(cost(Total, Matrix), Options)
    ->  pairs_keys(Pairs, Values),
        (   foreach(X, Variables), foreach(Row, Matrix), foreach(Cost, Costs), param(Values)
        do  element(Index, Values, X), element(Index, Row, Cost)
        ),
        sum(Costs) #= Total
    ;   true
    ).

%! cumulative(+Tasks) is semidet.
%! cumulative(+Tasks, +Options) is semidet.
%! serialized(+Starts, +Durations) is semidet.
%  The task(Start, Duration, End, Use, Name) that run at one time use at most 1, or what limit(Limit) says.
cumulative(Tasks) :- cumulative(Tasks, []).
cumulative(Tasks, Options) :-
    ( memberchk(limit(Limit), Options) -> true ; Limit = 1 ),
    ( foreach(task(S, D, E, U, _), Tasks), foreach(S, Ss), foreach(D, Ds), foreach(U, Us) do E #= S + D ),
    cumulative(Ss, Ds, Us, Limit).
:- '$native'(disjunctive, [serialized/2]).

%! disjoint2(+Rectangles) is semidet.
%  No two overlap. Each is a term with the arguments X, Width, Y and Height.
disjoint2(Rectangles) :-
    (   fromto(Rectangles, [First|Rest], Rest, [])
    do  (   foreach(Other, Rest), param(First)
        do  First =.. [_, X, W, Y, H], Other =.. [_, U, S, V, T],
            X + W #=< U #\/ U + S #=< X #\/ Y + H #=< V #\/ V + T #=< Y
        )
    ).

%! automaton(+Variables, +Nodes, +Arcs) is semidet.
%  The values spell a path of arc(From, Value, To) from a source(Node) to a sink(Node).
automaton(Variables, Nodes, Arcs) :-
    findall(Name, ( member(Node, Nodes), arg(1, Node, Name) ; member(arc(A, _, B), Arcs), member(Name, [A, B]) ), All),
    sort(All, Names),
    findall([I, Value, J], ( member(arc(A, Value, B), Arcs), nth1(I, Names, A), nth1(J, Names, B) ), Steps),
    findall(I, ( member(source(Name), Nodes), nth1(I, Names, Name) ), Sources),
    findall(I, ( member(sink(Name), Nodes), nth1(I, Names, Name) ), Sinks),
    ( foreach(X, Variables), fromto(First, From, To, Last), foreach([From, X, To], Path) do true ),
    First in Sources,
    Last in Sinks,
    tuples_in(Path, Steps).

%! zcompare(?Order, ?Left, ?Right) is semidet.
%  As compare/3 on integers, but it waits for what it does not know.
zcompare(Order, Left, Right) :-
    (   integer(Left), integer(Right) -> compare(Order, Left, Right)
    ;   nonvar(Order) -> must_be(oneof([<, =, >]), Order), concat_atom([#, Order], Relation), call(Relation, Left, Right)
    ;   [Left, Right] ins inf..sup, bounds(Left, LeftLow, LeftHigh), bounds(Right, RightLow, RightHigh),
        (   Left == Right -> Order = (=)
        ;   LeftHigh < RightLow -> Order = (<)
        ;   LeftLow > RightHigh -> Order = (>)
        ;   suspend(zcompare(Order, Left, Right), 1, [Order, Left, Right]->constrained)
        )
    ).

%! transpose(+Rows, ?Columns) is semidet.
%  The rows are lists of one length.
transpose([], []).
transpose([Row|Rows], Columns) :-
    must_be(list(list), [Row|Rows]),
    (   foreach(_, Row), foreach(Column, Columns), fromto([Row|Rows], Lists, Rests, Ends)
    do  ( foreach([Item|Rest], Lists), foreach(Item, Column), foreach(Rest, Rests) do true )
    ),
    maplist(==([]), Ends).

%! fd_var(?Term) is semidet.
%! fd_inf(?Variable, -Least) is det.
%! fd_sup(?Variable, -Greatest) is det.
%! fd_size(?Variable, -Size) is det.
%! fd_dom(?Variable, -Domain) is det.
%! fd_degree(?Variable, -Count) is det.
%  Whether it has a domain; the domain's ends, size and whole; and how many constraints wait for it.
:- '$native'(has_domain, [fd_var/1]).
fd_inf(X, Least) :- bounds(X, Low, _), end(Low, Least).
fd_sup(X, Greatest) :- bounds(X, _, High), end(High, Greatest).
fd_size(X, Size) :- ( var(X), \+ fd_var(X) -> Size = sup ; size(X, Count), end(Count, Size) ).
fd_degree(X, Count) :- delayed_goals(X, Goals), length(Goals, Count).

fd_dom(X, Domain) :-
    ( var(X), \+ fd_var(X) -> Parts = -1.0Inf..1.0Inf ; domain(X, Parts) ),
    flatten([Parts], List),
    ranges(List, [Low..High|Rest]),
    (   Rest == []
    ->  Domain = Low..High
    ;   shortened(Low..High, First),
        ( foreach(Range, Rest), fromto(First, Before, Before \/ Part, Whole) do shortened(Range, Part) ),
        Domain = Whole
    ).

end(Bound, End) :- ( integer(Bound) -> End = Bound ; Bound < 0 -> End = inf ; End = sup ).

ranges([], []).
ranges([Part|Parts], [Low..High|Ranges]) :-
    (   Part = From..To -> end(From, Low), end(To, High), Rest = Parts
    ;   Parts = [High|Rest], integer(High), High =:= Part + 1 -> Low = Part
    ;   Low = Part, High = Part, Rest = Parts
    ),
    ranges(Rest, Ranges).

shortened(Low..High, Part) :- ( Low == High -> Part = Low ; Part = Low..High ).

%! indomain(?Variable) is nondet.
%! label(+Variables) is nondet.
%! labeling(+Options, +Variables) is nondet.
%  Gives values to variables with finite domains. The options say which is next (leftmost, ff, ffc, min, max), the
%  order of values (up, down), the branching (step, enum, bisect), and with min(Expression) and max(Expression)
%  the order of solutions.
indomain(X) :- labeling([], [X]).
label(Variables) :- labeling([], Variables).

labeling(Options, Variables) :-
    Culprit = labeling(Options, Variables),
    '$must_be'(list(nonvar), Options, Culprit),
    '$must_be'(list, Variables, Culprit),
    (   foreach(X, Variables), param(Culprit)
    do  ( fd_var(X), size(X, Size), integer(Size) -> true ; '$must_be'(integer, X, Culprit) )
    ),
    Plan = plan(Selection, End, Branching),
    (   foreach(Option, Options), fromto(Costs, Before, After, []), param(Plan, Culprit)
    do  (   option(Option, Plan, Before, After)
        ->  true
        ;   '$raise'(domain_error(labeling_option, Option), Culprit)
        )
    ),
    ignore(Selection = input_order), ignore(End = min), ignore(Branching = step),
    cheapest_first(Costs, Variables, Plan).

option(leftmost, plan(input_order, _, _), Costs, Costs).
option(ff, plan(first_fail, _, _), Costs, Costs).
option(ffc, plan(most_constrained, _, _), Costs, Costs).
option(min, plan(smallest, _, _), Costs, Costs).
option(max, plan(largest, _, _), Costs, Costs).
option(up, plan(_, min, _), Costs, Costs).
option(down, plan(_, max, _), Costs, Costs).
option(step, plan(_, _, step), Costs, Costs).
option(enum, plan(_, _, enum), Costs, Costs).
option(bisect, plan(_, _, bisect), Costs, Costs).
option(min(Expression), _, [Cost|Costs], Costs) :- Cost #= Expression.
option(max(Expression), _, [Cost|Costs], Costs) :- Cost #= -Expression.

cheapest_first([], Variables, Plan) :- label_by(Variables, Plan).
cheapest_first([Cost|Costs], Variables, Plan) :-
    Ceiling = ceiling(Cost, _),
    shelf_create(best(none), Best),
    (   impose_ceiling(Ceiling), label_by(Variables, Plan), must_be(integer, Cost),
        shelf_get(Best, 1, Known), ( Known == none -> true ; Cost < Known ),
        shelf_set(Best, 1, Cost), Most is Cost - 1, nb_setarg(2, Ceiling, Most), fail
    ;   shelf_get(Best, 1, Least), Least \== none
    ),
    ( Cost = Least, cheapest_first(Costs, Variables, Plan) ; Cost #> Least, cheapest_first([Cost|Costs], Variables, Plan) ).

label_by(Variables, Plan) :-
    Plan = plan(Selection, End, Branching),
    (   select_item(Variables, 0, Selection, true, X, Others)
    ->  branch(Branching, End, X, Variables, Others, Left), label_by(Left, Plan)
    ;   true
    ).

branch(step, End, X, All, Others, Left) :-
    value(End, X, Value),
    ( X = Value, Left = Others ; without(X, Value), Left = All ).
branch(enum, End, X, _, Others, Others) :- each_value(End, X).
branch(bisect, End, X, All, _, All) :-
    bounds(X, Low, High),
    Middle is min((Low + High) // 2, High - 1),
    ( End == min -> ( X #=< Middle ; X #> Middle ) ; ( X #> Middle ; X #=< Middle ) ).

each_value(End, X) :- ( integer(X) -> true ; value(End, X, Value), ( X = Value ; without(X, Value), each_value(End, X) ) ).

% A relation whose inputs turn out to be integers is compiled arithmetic, with the solver behind it.

directed(Constraint, ( Guard -> Fast ; '$clpfd'(Constraint) )) :-
    Constraint =.. [Relation, Left, Right],
    (   Relation == (#=), ( Left-Right = X-Expression ; Left-Right = Expression-X ), var(X), nonvar(Expression),
        guard(Expression, Guard)
    ->  Fast = ( var(X) -> X is Expression ; integer(X) -> X =:= Expression ; '$clpfd'(Constraint) )
    ;   guard(Left - Right, Guard),
        memberchk(Relation-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=)]),
        Fast =.. [Test, Left, Right]
    ).

guard(Expression, Guard) :-
    is_plain(Expression, Tests, true),
    term_variables(Expression, Variables),
    ( foreach(X, Variables), fromto(Guard, (integer(X), Rest), Rest, Tests) do true ).

% Arithmetic gives it the solver's value, provided that the tests hold.
is_plain(Term, Tests, Tail) :-
    (   ( var(Term) ; integer(Term) ) -> Tests = Tail
    ;   ( Term = -A ; Term = abs(A) ) -> is_plain(A, Tests, Tail)
    ;   Term = A ^ B -> integer(B), B >= 0, is_plain(A, Tests, Tail)
    ;   compound(Term), Term =.. [Name, A, B], is_plain(A, Tests, Middle), is_plain(B, Middle, Last),
        (   memberchk(Name, [+, -, *, min, max]) -> Last = Tail
        ;   memberchk(Name, [//, div, mod, rem]), Last = (B =\= 0, Tail)
        )
    ).

:- export macro((#=)/2, directed/2, [goal]), macro((#\=)/2, directed/2, [goal]), macro((#<)/2, directed/2, [goal]),
          macro((#>)/2, directed/2, [goal]), macro((#=<)/2, directed/2, [goal]), macro((#>=)/2, directed/2, [goal]).
