% Names from Quintus Prolog that SWI-Prolog has kept.
:- module(quintus).

%! pow(+X, +Y, -Result) is det.
%! log(+X, -Result) is det.
%! log10(+X, -Result) is det.
%! sign(+X, -Result) is det.
%! atan2(+Y, +X, -Result) is det.
%  The arithmetic function as a predicate.
pow(X, Y, Result) :- Result is X ** Y.
log(X, Result) :- Result is ln(X).
log10(X, Result) :- Result is log(10, X).
sign(X, Result) :- Result is sign(X).
atan2(Y, X, Result) :- Result is atan(Y, X).

%! otherwise is det.
%  Succeeds, as the condition of a last branch.
otherwise.

%! simple(?Term) is semidet.
%  Term is no compound.
simple(Term) :- \+ compound(Term).

%! genarg(?Position, +Compound, ?Argument) is nondet.
%  Gives each argument of Compound with its position.
genarg(Position, Compound, Argument) :-
    functor(Compound, _, Arity),
    between(1, Arity, Position),
    arg(Position, Compound, Argument).

%! raise_exception(+Ball) is erroneous.
%! on_exception(?Catcher, :Goal, :Recovery) is nondet.
%  The same as throw/1, and as catch/3 with the catcher first.
raise_exception(Ball) :- throw(Ball).
:- tool(on_exception/3, on_exception_in/4).
on_exception_in(Catcher, Goal, Recovery, M) :- catch(Goal, Catcher, Recovery)@M.

%! skip_line is det.
%! skip_line(+Stream) is det.
%  Reads past the end of the line.
skip_line :- skip_line(input).
skip_line(Stream) :- read_line_to_string(Stream, _).
