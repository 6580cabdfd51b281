% Calls every built-in with every kind of argument. The test reads the last name that was printed.

samples(Samples) :-
    Cycle = f(Cycle), Ring = [a|Ring], Chain = (true, Chain), Sum = Sum + 1, Path = Path / a, Nest = [Nest],
    Boxes = [](Boxes), Huge is 10 ^ 30,
    dict_pairs(Dict, t, [a - 1]), dict_pairs(Loop, _, [a - Loop]),
    functor(Forged, '$dict', 3), functor(Wide, f, 300), compound_name_arity(Empty, f, 0),
    open(string("a. "), read, In), open(string(""), write, Out), store_create(Store),
    Samples = [_, a, '', [], 'é', 0, 1, -1, 3, 1152921504606846975, 9223372036854775807, -9223372036854775808, Huge,
        1.5, 1.0Inf, 1.5NaN, 1_3, "", "é%d~a", "1", f(_), f(a, b), a / 1, a / -1, a - 1, a:b, a = _, [a], [1, 2], [_], [a|_],
        [a|b], ["x"], [a - 1], [](1, 2), (a :- 1), true, Empty, Wide, Dict, Loop, Forged, In, Out, Store,
        Cycle, Ring, Chain, Sum, Path, Nest, Boxes].

% These end the program, wait, or go on for ever when all is well.
spared(Name / _) :- memberchk(Name, [halt, exit, sleep, trace, spy, tutorial]).
% These only repeat what a lambda does with fewer arguments.
spared((>>) / Arity) :- Arity > 3.

% A round tries each sample in one place or another, among other arguments that are picked at random.
arguments(0, _, _, []) :- !.
arguments(Arity, Samples, Rounds, Arguments) :-
    Table =.. [samples|Samples],
    between(1, Rounds, Round), nth1(Index, Samples, Sample), Place is (Round + Index) mod Arity + 1,
    Count is Arity - 1, length(Others, Count), maplist(any_of(Table), Others),
    nth1(Place, Arguments, Sample, Others).

any_of(Table, Sample) :-
    random(Number), arity(Table, Count), Index is Number // 3 mod Count + 1,
    ( Number mod 3 =:= 0 -> true ; arg(Index, Table, Sample) ).

try(Name / Arity, Rounds) :-
    writeln(stdout, Name / Arity), flush(stdout),
    create_module(scratch), samples(Samples),
    (   arguments(Arity, Samples, Rounds, Arguments),
        Goal =.. [Name|Arguments],
        catch(once(eclipse_language:Goal)@scratch, _, true),
        fail
    ;   ignore(catch(erase_module(scratch), _, true))
    ).

main(Rounds) :-
    seed(1),
    set_stream(output, null), set_stream(error, null), set_stream(warning_output, null),
    findall(Name / Arity, ( current_built_in(Name / Arity), \+ spared(Name / Arity) ), All),
    forall(member(Indicator, All), try(Indicator, Rounds)),
    length(All, Count), writeln(stdout, tried(Count)).
