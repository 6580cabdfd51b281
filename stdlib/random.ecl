:- module(random).

%! random_between(+Low, +High, -Integer) is semidet.
%  Picks an integer from Low to High at random.
random_between(Low, High, Integer) :-
    '$must_be'(list(integer), [Low, High], random_between(Low, High, Integer)),
    Low =< High,
    frandom(Fraction),
    Integer is min(High, Low + fix(Fraction * (High - Low + 1))).

%! random_member(-Element, +List) is semidet.
%  Picks an element of List at random.
random_member(X, List) :- length(List, Length), random_between(1, Length, Index), nth1(Index, List, X).

%! random_permutation(?List, ?Shuffled) is det.
%  The same as shuffle/2, in either direction.
random_permutation(List, Shuffled) :-
    (   var(List), is_list(Shuffled) -> shuffle(Shuffled, List)
    ;   '$must_be'(list, List, random_permutation(List, Shuffled)), shuffle(List, Shuffled)
    ).

%! rand_perm(+List, -Shuffled) is det.
%  The same as shuffle/2.
rand_perm(List, Shuffled) :- shuffle(List, Shuffled).

%! randomise is det.
%! randomise(+Seed) is det.
%  The same as seed(1), and as seed(Seed).
randomise :- seed(1).
randomise(Seed) :- seed(Seed).
