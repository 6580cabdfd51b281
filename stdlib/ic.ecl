:- module(ic).

% The usual comparisons are constraints in this file, so it makes none.

:- pragma(on_import).
:- export op(700, xfx, [#::, $::, $=, $\=, $>=, $=<, $>, $<]),
          op(750, fx, neg), op(760, yfx, and), op(770, yfx, or), op(780, yfx, =>), op(790, yfx, <=>).
:- reexport(ic_kernel), reexport(ic_search).
:- '$native'(leaves, [leaves/2]), '$native'(value, [value/3]).

%! ::(?Variables, +Domain) is semidet.
%! #::(?Variables, +Domain) is semidet.
%! ::(?Variable, +Domain, ?Truth) is semidet.
%! #::(?Variable, +Domain, ?Truth) is semidet.
%  A variable, or each of a list, array or slice, is an integer in Domain: Low..High, or a list of integers and
%  such ranges.
%      [eclipse 1]: lib(ic).
%
%      yes.
%      [eclipse 2]: X :: 1..5, X #\= 3.
%
%      X = X{[1, 2, 4, 5]}
%      yes.
:- '$native'(ic_goal, [(::)/2, (#::)/2, (::)/3, (#::)/3]).

%! #=(?Left, ?Right) is semidet.
%! #\=(?Left, ?Right) is semidet.
%! #>=(?Left, ?Right) is semidet.
%! #=<(?Left, ?Right) is semidet.
%! #>(?Left, ?Right) is semidet.
%! #<(?Left, ?Right) is semidet.
%! #=(?Left, ?Right, ?Truth) is semidet.
%! #\=(?Left, ?Right, ?Truth) is semidet.
%! #>=(?Left, ?Right, ?Truth) is semidet.
%! #=<(?Left, ?Right, ?Truth) is semidet.
%! #>(?Left, ?Right, ?Truth) is semidet.
%! #<(?Left, ?Right, ?Truth) is semidet.
%  Relates two integer expressions. Truth is 1 if the relation holds, and 0 if not.
:- '$native'(ic_goal, [(#=)/2, (#\=)/2, (#>=)/2, (#=<)/2, (#>)/2, (#<)/2]),
   '$native'(ic_goal, [(#=)/3, (#\=)/3, (#>=)/3, (#=<)/3, (#>)/3, (#<)/3]).

%! $=(?Left, ?Right) is semidet.
%! $\=(?Left, ?Right) is semidet.
%! $>=(?Left, ?Right) is semidet.
%! $=<(?Left, ?Right) is semidet.
%! $>(?Left, ?Right) is semidet.
%! $<(?Left, ?Right) is semidet.
%! $=(?Left, ?Right, ?Truth) is semidet.
%! $\=(?Left, ?Right, ?Truth) is semidet.
%! $>=(?Left, ?Right, ?Truth) is semidet.
%! $=<(?Left, ?Right, ?Truth) is semidet.
%! $>(?Left, ?Right, ?Truth) is semidet.
%! $<(?Left, ?Right, ?Truth) is semidet.
%  The same, on variables that are integers already; a factor may be a fraction. ic:(X >= Y) is X $>= Y.
:- '$native'(ic_goal, [($=)/2, ($\=)/2, ($>=)/2, ($=<)/2, ($>)/2, ($<)/2]),
   '$native'(ic_goal, [($=)/3, ($\=)/3, ($>=)/3, ($=<)/3, ($>)/3, ($<)/3]),
   '$native'(ic_goal, [(=:=)/2, (=\=)/2, (>=)/2, (=<)/2, (>)/2, (<)/2]),
   '$native'(ic_goal, [(=:=)/3, (=\=)/3, (>=)/3, (=<)/3, (>)/3, (<)/3]).

%! and(+Left, +Right) is semidet.
%! or(+Left, +Right) is semidet.
%! =>(+Left, +Right) is semidet.
%! <=>(+Left, +Right) is semidet.
%! neg(+Constraint) is semidet.
%! and(+Left, +Right, ?Truth) is semidet.
%! or(+Left, +Right, ?Truth) is semidet.
%! =>(+Left, +Right, ?Truth) is semidet.
%! <=>(+Left, +Right, ?Truth) is semidet.
%! neg(+Constraint, ?Truth) is semidet.
%  Joins constraints, or variables that are 0 or 1.
:- '$native'(ic_goal, [(and)/2, (or)/2, (=>)/2, (<=>)/2, (neg)/1, (and)/3, (or)/3, (=>)/3, (<=>)/3, (neg)/2]).

%! $::(?Variables, +Domain) is erroneous.
%! reals(?Variables) is erroneous.
%! locate(?Variables, +Precision) is erroneous.
%! locate(?Variables, +Precision, +Scale) is erroneous.
%! locate(?Variables, ?Others, +Precision, +Scale) is erroneous.
%! squash(?Variables, +Precision, +Scale) is erroneous.
%! piecewise_linear(?X, +Points, ?Y) is erroneous.
%  Says that real variables are left out.
:- '$native'(reals, [($::)/2, reals/1, locate/2, locate/3, locate/4, squash/3, piecewise_linear/3]).

%! alldifferent(+Variables) is semidet.
%  No two are equal. A value that one takes leaves the domains of the others.
:- '$native'(distinct, [alldifferent/1]).

%! alldifferent_cst(+Variables, +Offsets) is semidet.
%  No two are equal once each has its offset added.
alldifferent_cst(Variables, Offsets) :-
    leaves(Variables, Xs),
    leaves(Offsets, Cs),
    ( foreach(X, Xs), foreach(C, Cs), foreach(Shifted, Sums) do ac_eq(Shifted, X, C) ),
    alldifferent(Sums).

%! ac_eq(?X, ?Y, +Offset) is semidet.
%  X is Y + Offset, and a hole in the domain of one is a hole in the other's.
:- '$native'(shifted, [ac_eq/3]).

%! element(?Index, +Items, ?Value) is semidet.
%  Value is the item at Index, which counts from 1.
:- '$native'(element, [element/3]).

%! circuit(+Successors) is semidet.
%  Going from each position to the one that its item names makes one tour of them all.
:- '$native'(circuit, [circuit/1]).

%! min(+Variables, ?Least) is semidet.
%! max(+Variables, ?Greatest) is semidet.
%! minlist(+Variables, ?Least) is semidet.
%! maxlist(+Variables, ?Greatest) is semidet.
%  The same as Least #= min(Variables) and Greatest #= max(Variables).
min(Variables, Least) :- Least #= min(Variables).
max(Variables, Greatest) :- Greatest #= max(Variables).
minlist(Variables, Least) :- Least #= min(Variables).
maxlist(Variables, Greatest) :- Greatest #= max(Variables).

%! indomain(?Variable) is nondet.
%  Gives Variable each value of its domain, from the least.
indomain(X) :- ( integer(X) -> true ; value(min, X, Least), values_from(Least, X) ).

values_from(Value, X) :- ( value(above(Value), X, Next) -> ( X = Value ; values_from(Next, X) ) ; X = Value ).

%! labeling(+Variables) is nondet.
%  Calls indomain/1 on each variable of a list, array or slice, in order.
labeling(Variables) :- leaves(Variables, List), ( foreach(X, List) do indomain(X) ).
