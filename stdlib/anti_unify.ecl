:- module(anti_unify).

%! anti_unify(?Term1, ?Term2, -General) is det.
%  The same as term_subsumer/3.
anti_unify(Term1, Term2, General) :- term_subsumer(Term1, Term2, General).
