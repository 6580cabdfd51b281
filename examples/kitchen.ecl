% Plans a dinner: each task is a struct whose start is a constrained variable.

:- lib(ic).
:- lib(ic_cumulative).
:- lib(branch_and_bound).
:- local struct(task(name, minutes, cooks, after, start)).

tasks([task{name:chop, minutes:10, cooks:1, after:[]},
       task{name:knead, minutes:15, cooks:1, after:[]},
       task{name:fry, minutes:10, cooks:1, after:[chop]},
       task{name:fill, minutes:5, cooks:2, after:[knead, fry]},
       task{name:bake, minutes:30, cooks:0, after:[fill]},
       task{name:lay, minutes:10, cooks:1, after:[]}]).

% What every plan must obey. Nothing is chosen yet.
model(Cooks, Tasks, End) :-
    tasks(Tasks),
    End :: 0..90,
    (   foreach(Task, Tasks), param(Tasks, End),
        foreach(Start, Starts), foreach(Minutes, Durations), foreach(Busy, Uses)
    do  Task = task{start:Start, minutes:Minutes, cooks:Busy},
        Start #>= 0,
        Start + Minutes #=< End,
        ( foreach(Name, Task.after), param(Start, Tasks) do follows(Start, Name, Tasks) )
    ),
    cumulative(Starts, Durations, Uses, Cooks).

follows(Start, Name, Tasks) :-
    Earlier = task{name:Name},
    memberchk(Earlier, Tasks),
    Start #>= Earlier.start + Earlier.minutes.

plan(Cooks, Tasks, End) :-
    model(Cooks, Tasks, End),
    Search = ( search(Tasks, start of task, smallest, indomain_min, complete, []), indomain(End) ),
    bb_min(Search, End, bb_options{report_success:true/0, report_failure:true/0}).
