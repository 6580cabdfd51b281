% Reified constraints over structs: the shortest plan for jobs that each visit every machine.
:- lib(ic).
:- lib(branch_and_bound).
:- local struct(step(machine, length, start)).

answer(End) :-
    Jobs = 7, Machines = 7,
    End :: 0..1000,
    (   for(Job, 1, Jobs), fromto(Steps, Before, After, []), param(Machines, End)
    do  (   for(Turn, 1, Machines), fromto(Before, [Step|Rest], Rest, After), fromto(0, Ready, Done, Finished),
            param(Job, Machines)
        do  Machine is (Job * Job + Turn * (Job mod 6 + 1)) mod Machines,
            Length is (Job * 37 + Turn * Turn * 11 + Job * Turn * 7) mod 23 + 2,
            Step = step{machine:Machine, length:Length, start:Start},
            Start :: 0..1000, Start #>= Ready, Done #= Start + Length
        ),
        End #>= Finished
    ),
    (   fromto(Steps, [First|Later], Later, []), fromto(Orders, In, Out, [])
    do  ( foreach(Second, Later), fromto(In, These, Others, Out), param(First) do order(First, Second, These, Others) )
    ),
    bb_min(( labeling(Orders), indomain(End) ), End, bb_options{report_success:true/0, report_failure:true/0}).

order(step{machine:M, length:D, start:S}, step{machine:N, length:E, start:T}, Orders, Others) :-
    (   M == N
    ->  Orders = [IsFirst|Others], IsFirst #= (S + D #=< T), 1 - IsFirst #= (T + E #=< S)
    ;   Orders = Others
    ).
