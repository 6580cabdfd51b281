:- module(random).

%! random_between(+Low, +High, -Integer) is semidet.
%  Picks an integer from Low to High at random.
random_between(Low, High, Integer) :-
    '$must_be'(list(integer), [Low, High], random_between(Low, High, Integer)),
    Low =< High,
    Most is High - Low,
    up_to(Most, Offset),
    Integer is Low + Offset.

% A float has too few digits for a wide range, which is drawn 32 bits at a time.
up_to(Most, Integer) :-
    (   Most < 1 << 48
    ->  frandom(Fraction), Integer is min(Most, fix(Fraction * (Most + 1)))
    ;   MostAbove is Most >> 32,
        up_to(MostAbove, Above),
        up_to(0xffffffff, Below),
        Drawn is Above << 32 + Below,
        ( Drawn =< Most -> Integer = Drawn ; up_to(Most, Integer) )
    ).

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
