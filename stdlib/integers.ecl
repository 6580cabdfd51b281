:- module(integers).

%! gcd(+A, +B, -U, -V, -Divisor) is det.
%  Divisor is the greatest common one of two integers, and equals A * U + B * V.
gcd(A, B, U, V, Divisor) :-
    '$must_be'(list(integer), [A, B], gcd(A, B, U, V, Divisor)),
    X is abs(A),
    Y is abs(B),
    euclid(X, Y, OfX, OfY, Divisor),
    U is sgn(A) * OfX,
    V is sgn(B) * OfY.

euclid(X, Y, U, V, Divisor) :-
    (   Y =:= 0
    ->  U = 1, V = 0, Divisor = X
    ;   Rest is X mod Y, euclid(Y, Rest, OfY, U, Divisor), V is OfY - X // Y * U
    ).

%! random(+Limit, -Integer) is det.
%  Picks an integer from 0 to Limit - 1 at random. In arithmetic it is random(Limit).
random(Limit, Integer) :-
    Count is Limit,
    '$must_be'(integer, Count, random(Limit, Integer)),
    ( Count > 0 -> true ; '$raise'(domain_error(positive_integer, Count), random(Limit, Integer)) ),
    Last is Count - 1,
    random_between(0, Last, Integer).
