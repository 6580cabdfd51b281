% Looking for one term inside another: by unification, or in the predicates named for variables by identity.
:- module(occurs).

%! contains_term(?Part, ?Term) is semidet.
%! contains_var(?Part, ?Term) is semidet.
%! sub_var(?Part, ?Term) is semidet.
%! free_of_term(?Part, ?Term) is semidet.
%! free_of_var(?Part, ?Term) is semidet.
%  Tests that a subterm of Term, or none, unifies with Part; or for the names with var, is identical to it.
contains_term(Part, Term) :- once(sub_term(Part, Term)).
contains_var(Part, Term) :- sub_term(Inner, Term), Inner == Part, !.
sub_var(Part, Term) :- contains_var(Part, Term).
free_of_term(Part, Term) :- \+ sub_term(Part, Term).
free_of_var(Part, Term) :- \+ contains_var(Part, Term).

%! occurrences_of_term(?Part, ?Term, -Count) is det.
%! occurrences_of_var(?Part, ?Term, -Count) is det.
%  Counts the subterms of Term that unify with Part, or are identical to it.
occurrences_of_term(Part, Term, Count) :- aggregate_all(count, sub_term(Part, Term), Count).
occurrences_of_var(Part, Term, Count) :- aggregate_all(count, ( sub_term(Inner, Term), Inner == Part ), Count).

%! term_singletons(?Term, -Variables) is det.
%! term_variables(?Term, -Variables, ?Tail) is det.
%  Lists the variables that occur once in Term; or all of them, in front of Tail.
term_singletons(Term, Singletons) :-
    term_variables(Term, Variables),
    copy_term(Variables-Term, Marks-Copy, _),
    phrase(occurrences(Copy), Occurrences),
    ( foreach(Each, Occurrences) do ( var(Each) -> Each = seen(_) ; Each = seen(again) ) ),
    ( foreach(Variable, Variables), foreach(Mark, Marks), fromto(Singletons, List, Rest, []) do
        ( Mark = seen(Again), var(Again) -> List = [Variable|Rest] ; List = Rest )
    ).
term_variables(Term, Variables, Tail) :- term_variables(Term, Found), append(Found, Tail, Variables).

occurrences(Term) --> ( { var(Term) } -> [Term] ; { Term =.. [_|Arguments] }, foldl(occurrences, Arguments) ).
