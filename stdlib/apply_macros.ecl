:- module(apply_macros).
:- pragma(on_import).

% maplist/3, checklist/2 and mapargs/3 belong here too, and are in every module.

%! applist(:Goal, ?List) is nondet.
%  The same as maplist/2.
:- tool(applist/2, applist_in/3).
applist_in(Goal, List, M) :- maplist(Goal, List)@M.

%! selectlist(:Test, +List, -Passed) is det.
%  The same as include/3.
:- tool(selectlist/3, selectlist_in/4).
selectlist_in(Test, List, Passed, M) :- include(Test, List, Passed)@M.

%! sumlist(:Step, +List, ?Start, ?End) is nondet.
%  The same as foldl/4.
:- tool(sumlist/4, sumlist_in/5).
sumlist_in(Step, List, Start, End, M) :- foldl(Step, List, Start, End)@M.

%! sumargs(:Step, +Term, ?Start, ?End) is nondet.
%  Folds over the arguments of Term, from the last to the first.
:- tool(sumargs/4, sumargs_in/5).
sumargs_in(Step, Term, Start, End, M) :-
    Term =.. [_|Arguments],
    reverse(Arguments, Backwards),
    foldl(Step, Backwards, Start, End)@M.

%! sumnodes(:Step, ?Term, ?Start, ?End) is nondet.
%  Folds over Term and every term inside it, outermost first and from left to right.
:- tool(sumnodes/4, sumnodes_in/5).
sumnodes_in(Step, Term, Start, End, M) :-
    call(Step, Term, Start, Next)@M,
    ( compound(Term) -> Term =.. [_|Arguments] ; Arguments = [] ),
    ( foreach(X, Arguments), fromto(Next, In, Out, End), param(Step, M) do sumnodes_in(Step, X, In, Out, M) ).

%! appnodes(:Goal, ?Term) is nondet.
%  Calls Goal on Term and every term inside it, outermost first. Inside a list are its elements, not its tails.
:- tool(appnodes/2, appnodes_in/3).
appnodes_in(Goal, Term, M) :-
    call(Goal, Term)@M,
    ( is_list(Term) -> Parts = Term ; compound(Term) -> Term =.. [_|Parts] ; Parts = [] ),
    ( foreach(Part, Parts), param(Goal, M) do appnodes_in(Goal, Part, M) ).

%! fromto(+From, +To, +Step, :Goal) is nondet.
%  Calls Goal on each of From, From + Step and so on, as far as To.
:- tool(fromto/4, fromto_in/5).
fromto_in(From, To, Step, Goal, M) :- ( for(I, From, To, Step), param(Goal, M) do call(Goal, I)@M ).

%! mapstream(:Goal, ?List1, ?List2) is nondet.
%  The same as maplist/3, but it waits wherever List1 is not known yet.
:- tool(mapstream/3, mapstream_in/4).
mapstream_in(Goal, Xs, Ys, M) :- var(Xs), !, suspend(mapstream_in(Goal, Xs, Ys, M), 0, Xs->inst).
mapstream_in(_, [], [], _) :- !.
mapstream_in(Goal, [X|Xs], [Y|Ys], M) :- call(Goal, X, Y)@M, mapstream_in(Goal, Xs, Ys, M).
