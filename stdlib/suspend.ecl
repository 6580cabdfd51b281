:- module(suspend).

% Tests that wait until they can be made. They prune nothing.

:- pragma(on_import).
:- export op(700, xfx, [#::, $::, $=, $\=, $>=, $=<, $>, $<]),
          op(750, fx, neg), op(760, yfx, and), op(770, yfx, or), op(780, yfx, =>).

%! $=(?Left, ?Right) is semidet.
%! $\=(?Left, ?Right) is semidet.
%! $>=(?Left, ?Right) is semidet.
%! $=<(?Left, ?Right) is semidet.
%! $>(?Left, ?Right) is semidet.
%! $<(?Left, ?Right) is semidet.
%! #=(?Left, ?Right) is semidet.
%! #\=(?Left, ?Right) is semidet.
%! #>=(?Left, ?Right) is semidet.
%! #=<(?Left, ?Right) is semidet.
%! #>(?Left, ?Right) is semidet.
%! #<(?Left, ?Right) is semidet.
%! $=(?Left, ?Right, ?Truth) is semidet.
%! $\=(?Left, ?Right, ?Truth) is semidet.
%! $>=(?Left, ?Right, ?Truth) is semidet.
%! $=<(?Left, ?Right, ?Truth) is semidet.
%! $>(?Left, ?Right, ?Truth) is semidet.
%! $<(?Left, ?Right, ?Truth) is semidet.
%! #=(?Left, ?Right, ?Truth) is semidet.
%! #\=(?Left, ?Right, ?Truth) is semidet.
%! #>=(?Left, ?Right, ?Truth) is semidet.
%! #=<(?Left, ?Right, ?Truth) is semidet.
%! #>(?Left, ?Right, ?Truth) is semidet.
%! #<(?Left, ?Right, ?Truth) is semidet.
%  Compares two expressions once they are ground; Truth is 1 or 0. The # forms want integers. The usual
%  comparisons do the same as suspend:(X > Y).
%! ::(?Variables, +Domain) is semidet.
%! #::(?Variables, +Domain) is semidet.
%! $::(?Variables, +Domain) is semidet.
%! ::(?Variable, +Domain, ?Truth) is semidet.
%! #::(?Variable, +Domain, ?Truth) is semidet.
%! $::(?Variable, +Domain, ?Truth) is semidet.
%! integers(?Variables) is semidet.
%! reals(?Variables) is semidet.
%  Tests each variable when it gets a value. Domain is Low..High, or a list of numbers and such ranges.
%! and(+Left, +Right) is semidet.
%! or(+Left, +Right) is semidet.
%! =>(+Left, +Right) is semidet.
%! neg(+Test) is semidet.
%! and(+Left, +Right, ?Truth) is semidet.
%! or(+Left, +Right, ?Truth) is semidet.
%! =>(+Left, +Right, ?Truth) is semidet.
%! neg(+Test, ?Truth) is semidet.
%  Joins such tests, or the truth values 0 and 1, once they are ground.

% relation(Name, Comparison, Type)
relation($=, =:=, real).   relation(=:=, =:=, real).  relation(#=, =:=, integer).
relation($\=, =\=, real).  relation(=\=, =\=, real).  relation(#\=, =\=, integer).
relation($>=, >=, real).   relation(>=, >=, real).    relation(#>=, >=, integer).
relation($=<, =<, real).   relation(=<, =<, real).    relation(#=<, =<, integer).
relation($>, >, real).     relation(>, >, real).      relation(#>, >, integer).
relation($<, <, real).     relation(<, <, real).      relation(#<, <, integer).

% A tool's body cannot tell which name it was called by, so each name gets a body of its own.
define(Name, Arity) :-
    functor(Test, Name, Arity),
    Test =.. [_|Arguments],
    concat_atom([Name, '_in'], Body),
    (   foreach(Extra-Truth, [[]-1, [Given]-Given]), param(Name, Body, Test, Arguments)
    do  append(Arguments, Extra, Shown),
        append(Shown, [M], All),
        Goal =.. [Name|Shown],
        Head =.. [Body|All],
        length(Shown, Outer),
        length(All, Inner),
        local(Name/Outer),
        assert((Head :- decide(Test, Truth, Goal, M))),
        tool(Name/Outer, Body/Inner)
    ).

:- forall(( relation(Name, _, _) ; member(Name, [and, or, =>]) ), define(Name, 2)), define(neg, 1).

decide(Test, Truth, Goal, M) :-
    (   nonground(Test, Variable) -> suspend(suspend:Goal, 0, Variable->inst)@M
    ;   holds(Test, M) -> Truth = 1
    ;   Truth = 0
    ).

holds(Left and Right, M) :- !, holds(Left, M), holds(Right, M).
holds(Left or Right, M) :- !, ( holds(Left, M) -> true ; holds(Right, M) ).
holds(Left => Right, M) :- !, ( holds(Left, M) -> holds(Right, M) ; true ).
holds(neg Test, M) :- !, \+ holds(Test, M).
holds(Test, M) :-
    Test =.. [Name, Left, Right],
    (   relation(Name, Comparison, Type)
    ->  !, value(Left, Type, X, M), value(Right, Type, Y, M), sepia_kernel:call(Comparison, X, Y)@sepia_kernel
    ;   memberchk(Name, [::, #::, $::]), !, is_within(Name, Left, Right)
    ).
holds(Expression, M) :- value(Expression, integer, 1, M).

value(Expression, Type, Value, M) :- (Known is Expression)@M, ( Type == real -> true ; integer(Known) ), Value = Known.

::(Variables, Domain) :- each_within(::, Variables, Domain).
#::(Variables, Domain) :- each_within(#::, Variables, Domain).
$::(Variables, Domain) :- each_within($::, Variables, Domain).
::(Variable, Domain, Truth) :- within(::, Variable, Domain, [Truth]).
#::(Variable, Domain, Truth) :- within(#::, Variable, Domain, [Truth]).
$::(Variable, Domain, Truth) :- within($::, Variable, Domain, [Truth]).
integers(Variables) :- each_within(#::, Variables, -1.0Inf..1.0Inf).
reals(Variables) :- each_within($::, Variables, -1.0Inf..1.0Inf).

each_within(Name, Variables, Domain) :-
    collection_to_list(flatten([Variables]), List),
    ( foreach(Variable, List), param(Name, Domain) do within(Name, Variable, Domain, []) ).

within(Name, Value, Domain, Extra) :-
    (   var(Value) -> Goal =.. [Name, Value, Domain|Extra], suspend(suspend:Goal, 0, Value->inst)
    ;   is_within(Name, Value, Domain) -> ( Extra = [Truth] -> Truth = 1 ; true )
    ;   Extra = [0]
    ).

is_within(Name, Value, Domain) :-
    number(Value),
    ( is_list(Domain) -> member(Part, Domain) ; Part = Domain ),
    ( Part = From..To -> Low is From, High is To ; Low is Part, High = Low ),
    ( ( Name == (#::) ; Name == (::), integer(Low), integer(High) ) -> integer(Value) ; true ),
    sepia_kernel:(Low =< Value), sepia_kernel:(Value =< High),
    !.
