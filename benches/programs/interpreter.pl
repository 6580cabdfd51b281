% An interpreter for a small imperative language, over nested terms and an association list.

run(skip, Env, Env).
run(assign(var(Name), E), Old, New) :- value(E, Old, V), store(Old, Name, V, New).
run(seq(A, B), Old, New) :- run(A, Old, Middle), run(B, Middle, New).
run(if(Test, Then, Else), Old, New) :- ( holds(Test, Old) -> run(Then, Old, New) ; run(Else, Old, New) ).
run(while(Test, Body), Old, New) :- holds(Test, Old), !, run(Body, Old, Middle), run(while(Test, Body), Middle, New).
run(while(_, _), Env, Env).

value(num(N), _, N).
value(var(Name), Env, V) :- fetch(Env, Name, V).
value(op(Op, A, B), Env, V) :- value(A, Env, X), value(B, Env, Y), operate(Op, X, Y, V).

operate(add, X, Y, V) :- V is X + Y.
operate(mul, X, Y, V) :- V is X * Y.
operate(div, X, Y, V) :- V is X // Y.
operate(mod, X, Y, V) :- V is X mod Y.

holds(less(A, B), Env) :- value(A, Env, X), value(B, Env, Y), X < Y.
holds(equal(A, B), Env) :- value(A, Env, X), value(B, Env, X).

fetch([Name = V|_], Name, Found) :- !, Found = V.
fetch([_|Env], Name, V) :- fetch(Env, Name, V).

store([], Name, V, [Name = V]).
store([Name = _|Env], Name, V, [Name = V|Env]) :- !.
store([Other|Old], Name, V, [Other|New]) :- store(Old, Name, V, New).

collatz(Limit,
    while(less(var(i), num(Limit)),
        seq(assign(var(i), op(add, var(i), num(1))),
        seq(assign(var(n), var(i)),
            while(less(num(1), var(n)),
                seq(assign(var(steps), op(add, var(steps), num(1))),
                    if(equal(op(mod, var(n), num(2)), num(0)),
                        assign(var(n), op(div, var(n), num(2))),
                        assign(var(n), op(add, op(mul, num(3), var(n)), num(1)))))))))).

answer(Steps) :- collatz(2000, Program), run(Program, [i = 0, steps = 0], Env), fetch(Env, steps, Steps).
