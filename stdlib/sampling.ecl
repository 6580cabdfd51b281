% Random choices beyond those of library(random).
:- module(sampling).

%! random(+Low, +High, -Number) is semidet.
%  Picks a number from Low up to but not including High: an integer between integers, and else a float.
%  As random(+List, -Element, -Rest), it is ECLiPSe's name for random_select/3.
random(List, Element, Rest) :- is_list(List), !, random_select(Element, List, Rest).
random(Low, High, Number) :-
    '$must_be'(list(number), [Low, High], random(Low, High, Number)),
    (   integer(Low), integer(High) -> Last is High - 1, random_between(Low, Last, Number)
    ;   frandom(Fraction), Number is Low + Fraction * (High - Low)
    ).

%! maybe is semidet.
%! maybe(+Probability) is semidet.
%! maybe(+Chances, +Cases) is semidet.
%  Succeeds at random: half of the time, with that probability, or in so many of so many cases.
maybe :- maybe(0.5).
maybe(Probability) :-
    '$must_be'(between(0.0, 1.0), Probability, maybe(Probability)),
    frandom(Fraction),
    Fraction < Probability.
maybe(Chances, Cases) :-
    '$must_be'(nonneg, Cases, maybe(Chances, Cases)),
    '$must_be'(between(0, Cases), Chances, maybe(Chances, Cases)),
    random_between(1, Cases, Case),
    Case =< Chances.

%! random_select(?Element, ?List, ?Rest) is semidet.
%  Takes an element out of List at random, or puts it into Rest at a random place.
random_select(Element, List, Rest) :-
    (   is_list(List) -> length(List, Places)
    ;   '$must_be'(list, Rest, random_select(Element, List, Rest)), Places is length(Rest) + 1
    ),
    random_between(1, Places, Index),
    nth1(Index, List, Element, Rest).

%! random_perm2(?A, ?B, ?C, ?D) is semidet.
%  C and D are A and B, in a random order.
random_perm2(A, B, C, D) :- ( maybe -> C-D = A-B ; C-D = B-A ).

%! random_subseq(+List, -Chosen, -Others) is det.
%! random_numlist(+Probability, +Low, +High, -Chosen) is det.
%  Chooses each element of List with even odds, or each integer from Low to High with that probability.
random_subseq(List, Chosen, Others) :- partition(with_probability(0.5), List, Chosen, Others).
random_numlist(Probability, Low, High, Chosen) :- findall(N, ( between(Low, High, N), maybe(Probability) ), Chosen).

with_probability(Probability, _) :- maybe(Probability).

%! randseq(+Count, +High, -Integers) is semidet.
%! randset(+Count, +High, -Integers) is semidet.
%  Picks so many different integers from 1 to High: in a random order, or sorted.
randseq(Count, High, Integers) :- randset(Count, High, Set), random_permutation(Set, Integers).
randset(Count, High, Integers) :-
    '$must_be'(list(nonneg), [Count, High], randset(Count, High, Integers)),
    Count =< High,
    empty_assoc(None),
    % Floyd's method, which takes a step for each integer that it picks.
    ( for(Top, High - Count + 1, High), fromto(None, Before, After, Picked) do
        random_between(1, Top, Pick),
        ( get_assoc(Pick, Before, _) -> put_assoc(Top, Before, true, After) ; put_assoc(Pick, Before, true, After) )
    ),
    assoc_to_keys(Picked, Integers).
