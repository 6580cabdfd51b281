% Run it with `reclipse mercury examples/voyage.m`.
:- module voyage.
:- interface.
:- import_module io.

:- type tank ---> tank(litres :: int, capacity :: int).
:- type boat ---> boat(fuel :: tank, miles :: int).

:- func range(boat) = int.
:- pred sail(int::in, boat::in, boat::out) is det.
:- pred main(io::di, io::uo) is det.

:- implementation.
:- import_module int, list, string.

range(Boat) = Boat ^ fuel ^ litres / 2.

sail(Miles, !Boat) :-
    ( if Miles > !.Boat ^ range then
        !Boat ^ fuel ^ litres := !.Boat ^ fuel ^ capacity
    else
        true
    ),
    !Boat ^ fuel ^ litres := !.Boat ^ fuel ^ litres - 2 * Miles,
    !Boat ^ miles := !.Boat ^ miles + Miles.

main(!IO) :-
    list.foldl(sail, [10, 7, 30], boat(tank(50, 80), 0), Boat),
    io.print_line(Boat, !IO),
    io.format("%d miles left in the tank\n", [i(Boat ^ range)], !IO).
