:- module(ordset).

% A set is a list in the standard order, without duplicates. Each operation takes one pass.

%! list_to_ord_set(+List, -Set) is det.
%  Set is the ordered set of the elements of List: sorted, and without duplicates.
list_to_ord_set(List, Set) :- sort(List, Set).

%! is_ordset(?Term) is semidet.
%  Term is an ordered set.
is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

%! ord_empty(?Set) is semidet.
%  Set is empty.
ord_empty([]).

%! ord_memberchk(?Element, +Set) is semidet.
%! ord_nonmember(?Element, +Set) is semidet.
%  The ordered set has, or has not, an element that is identical to Element.
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).
ord_nonmember(X, Set) :- \+ ord_memberchk(X, Set).

%! ord_add_element(+Set, ?Element, -Larger) is det.
%! ord_insert(+Set, ?Element, -Larger) is det.
%  Adds Element to an ordered set.
ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).
ord_insert(Set, X, Larger) :- ord_union(Set, [X], Larger).

%! ord_del_element(+Set, ?Element, -Rest) is det.
%  Takes Element out of an ordered set, if it is there.
ord_del_element(Set, X, Rest) :- ord_subtract(Set, [X], Rest).

%! ord_selectchk(?Element, +Set, -Rest) is semidet.
%  Takes Element out of an ordered set, and fails if it is not there.
ord_selectchk(X, Set, Rest) :- ord_memberchk(X, Set), ord_del_element(Set, X, Rest).

%! ord_union(+Sets, -Union) is det.
%! ord_union(+Set1, +Set2, -Union) is det.
%! ord_union(+Set1, +Set2, -Union, -New) is det.
%  Unites ordered sets. New has what Set2 adds to Set1.
ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union([], Set, Set).
ord_union([X|Xs], Set, Union) :-
    (   Set = [Y|Ys]
    ->  (   X @< Y -> Union = [X|Rest], ord_union(Xs, Set, Rest)
        ;   X == Y -> Union = [X|Rest], ord_union(Xs, Ys, Rest)
        ;   Union = [Y|Rest], ord_union(Ys, [X|Xs], Rest)
        )
    ;   Union = [X|Xs]
    ).

ord_union(Set1, Set2, Union, New) :- ord_union(Set1, Set2, Union), ord_subtract(Set2, Set1, New).

%! ord_disjoint_union(+Set1, +Set2, -Union) is semidet.
%  Unites ordered sets, and fails if they share an element.
ord_disjoint_union(Set1, Set2, Union) :- ord_disjoint(Set1, Set2), ord_union(Set1, Set2, Union).

%! ord_intersection(+Sets, -Common) is det.
%! ord_intersection(+Set1, +Set2, -Common) is det.
%! ord_intersection(+Set1, +Set2, -Common, -Only1, -Only2) is det.
%! ord_intersect(+Set1, +Set2, -Common) is det.
%  Common has what the ordered sets share; Only1 and Only2 have the rest of each.
ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

ord_intersection(Set1, Set2, Common) :- ord_intersection(Set1, Set2, Common, _, _).
ord_intersect(Set1, Set2, Common) :- ord_intersection(Set1, Set2, Common, _, _).

ord_intersection([], Set, [], [], Set).
ord_intersection([X|Xs], Set, Common, Only1, Only2) :-
    (   Set = [Y|Ys]
    ->  (   X @< Y -> Only1 = [X|Rest], ord_intersection(Xs, Set, Common, Rest, Only2)
        ;   X == Y -> Common = [X|Rest], ord_intersection(Xs, Ys, Rest, Only1, Only2)
        ;   Only2 = [Y|Rest], ord_intersection([X|Xs], Ys, Common, Only1, Rest)
        )
    ;   Common = [], Only1 = [X|Xs], Only2 = []
    ).

%! ord_subtract(+Set1, +Set2, -Only1) is det.
%  Only1 has the elements of the ordered set Set1 that Set2 lacks.
ord_subtract(Set1, Set2, Only1) :- ord_intersection(Set1, Set2, _, Only1, _).

%! ord_symdiff(+Set1, +Set2, -Difference) is det.
%  Difference has the elements that are in just one of the ordered sets.
ord_symdiff(Set1, Set2, Difference) :-
    ord_intersection(Set1, Set2, _, Only1, Only2),
    ord_union(Only1, Only2, Difference).

%! ord_disjoint(+Set1, +Set2) is semidet.
%! ord_intersect(+Set1, +Set2) is semidet.
%  The ordered sets share no element, or share one.
ord_disjoint(Set1, Set2) :- ord_intersection(Set1, Set2, [], _, _).
ord_intersect(Set1, Set2) :- \+ ord_disjoint(Set1, Set2).

%! ord_seteq(+Set1, +Set2) is semidet.
%! ord_subset(+Set1, +Set2) is semidet.
%! ord_superset(+Set1, +Set2) is semidet.
%! ord_proper_subset(+Set1, +Set2) is semidet.
%! ord_proper_superset(+Set1, +Set2) is semidet.
%  The ordered set Set1 stands in that relation to Set2.
ord_seteq(Set1, Set2) :- Set1 == Set2.
ord_subset(Set1, Set2) :- ord_subtract(Set1, Set2, []).
ord_superset(Set1, Set2) :- ord_subset(Set2, Set1).
ord_proper_subset(Set1, Set2) :- Set1 \== Set2, ord_subset(Set1, Set2).
ord_proper_superset(Set1, Set2) :- ord_proper_subset(Set2, Set1).

%! ord_compare(-Order, +Set1, +Set2) is semidet.
%  Order is =, < for a proper subset, or > for a proper superset. Fails if it is none of these.
ord_compare(Order, Set1, Set2) :-
    ( Set1 == Set2 -> Order = (=) ; ord_subset(Set1, Set2) -> Order = (<) ; ord_subset(Set2, Set1), Order = (>) ).
