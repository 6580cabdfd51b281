:- module(terms).

%! sub_term(?Part, ?Term) is nondet.
%  Part is Term or one of the terms inside it, outermost first.
sub_term(Part, Term) :-
    (   compound(Term)
    ->  ( Part = Term ; arity(Term, Arity), between(1, Arity, Index), arg(Index, Term, Inner), sub_term(Part, Inner) )
    ;   Part = Term
    ).

%! mapargs(:Goal, ?Term1, ?Term2) is nondet.
%  The terms have one name and arity, and Goal relates each argument of the first to that of the second.
:- tool(mapargs/3, mapargs_in/4).
mapargs_in(Goal, Term1, Term2, M) :-
    (   nonvar(Term1) -> functor(Term1, Name, Arity), functor(Term2, Name, Arity)
    ;   functor(Term2, Name, Arity), functor(Term1, Name, Arity)
    ),
    Term1 =.. [_|Arguments1],
    Term2 =.. [_|Arguments2],
    maplist(Goal, Arguments1, Arguments2)@M.

%! is_most_general_term(?Term) is semidet.
%  Term is an atom, or a compound or a proper list of distinct variables.
is_most_general_term(Term) :-
    ( is_list(Term) -> Parts = Term ; callable(Term), Term \= [_|_], Term =.. [_|Parts] ),
    term_variables(Parts, Variables),
    Variables == Parts.

%! copy_term(?Variables, ?Term, -NewVariables, -Copy) is det.
%  Copy is Term with new variables for those in Variables, and the same for all others.
copy_term(Variables, Term, NewVariables, Copy) :-
    term_variables(Variables, Renamed),
    term_variables(Renamed-Term, All),
    append(Renamed, Kept, All),
    copy_term(Kept-Variables-Term, Kept-NewVariables-Copy).
