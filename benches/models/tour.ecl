% element/3 and circuit/1: the shortest round trip.
:- lib(ic).
:- lib(branch_and_bound).

answer(Total) :-
    N = 17,
    length(Next, N),
    Next :: 1..N,
    circuit(Next),
    (   foreach(To, Next), count(From, 1, _), foreach(Leg, Legs), param(N)
    do  ( for(Other, 1, N), foreach(Distance, Row), param(From) do distance(From, Other, Distance) ),
        element(To, Row, Leg)
    ),
    Total #= sum(Legs),
    bb_min(search(Next, 0, first_fail, indomain, complete, []), Total,
           bb_options{report_success:true/0, report_failure:true/0}).

distance(A, B, Distance) :- Distance is abs(A * A * 37 mod 101 - B * B * 37 mod 101) + abs(A * 53 mod 89 - B * 53 mod 89).
