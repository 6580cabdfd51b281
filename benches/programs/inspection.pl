% functor/3, arg/3, =../2, copy_term/2 and call/N: generic operations on terms.

tree(0, leaf(_)) :- !.
tree(Depth, node(Left, Depth, Right)) :- Less is Depth - 1, tree(Less, Left), tree(Less, Right).

map_term(_, Term, Term) :- var(Term), !.
map_term(Goal, Term, Mapped) :- atomic(Term), !, call(Goal, Term, Mapped).
map_term(Goal, Term, Mapped) :-
    functor(Term, Name, Arity),
    functor(Mapped, Name, Arity),
    map_arguments(Arity, Goal, Term, Mapped).

map_arguments(0, _, _, _) :- !.
map_arguments(N, Goal, Term, Mapped) :-
    arg(N, Term, Old),
    arg(N, Mapped, New),
    map_term(Goal, Old, New),
    M is N - 1,
    map_arguments(M, Goal, Term, Mapped).

add(Amount, Old, New) :- New is Old + Amount.

total(Term, Sum, Sum) :- var(Term), !.
total(Term, Done, Sum) :- integer(Term), !, Sum is Done + Term.
total(Term, Done, Sum) :- Term =.. [_|Arguments], totals(Arguments, Done, Sum).

totals([], Sum, Sum).
totals([Term|Terms], Done, Sum) :- total(Term, Done, More), totals(Terms, More, Sum).

rounds(0, _, Sum, Sum) :- !.
rounds(N, Tree, Done, Sum) :-
    copy_term(Tree, Copy),
    map_term(add(N), Copy, Mapped),
    total(Mapped, Done, More),
    M is N - 1,
    rounds(M, Tree, More, Sum).

answer(Sum) :- tree(9, Tree), rounds(800, Tree, 0, Sum).
