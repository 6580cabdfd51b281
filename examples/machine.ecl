% A small stack machine. Grammar rules thread its state, and Mercury's notation reads and updates it.

:- local struct(cpu(stack, steps:integer)),
         struct(machine(core, memory)).

% A field of our own: the top of the stack.
Cpu ^ top = Top :- Cpu ^ stack = [Top|_].
(Cpu ^ top := Top) = (Cpu ^ stack := [Top|Rest]) :- Cpu ^ stack = [_|Rest].

run(Program, Memory, Final) :-
    execute(Program, machine{core:cpu{stack:[], steps:0}, memory:Memory}, Final).

execute([]) --> [].
execute([Instruction|Rest]) -->
    instruction(Instruction),
    Steps =^ core ^ steps,
    ^ core ^ steps := Steps + 1,
    execute(Rest).

instruction(push(Value)) --> Stack =^ core ^ stack, ^ core ^ stack := [Value|Stack].
instruction(load(Name)) --> Value =^ memory ^ elem(Name), instruction(push(Value)).
instruction(store(Name)) --> pop(Value), ^ memory ^ elem(Name) := Value.
instruction(add) --> pop(Right), Left =^ core ^ top, { Sum is Left + Right }, ^ core ^ top := Sum.
instruction(square) --> Base =^ core ^ top, { Square is Base ^ 2 }, ^ core ^ top := Square.

pop(Value) --> [Value|Rest] =^ core ^ stack, ^ core ^ stack := Rest.
