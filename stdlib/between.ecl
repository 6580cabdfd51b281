% Generators beside between/3, which is built in.
:- module(between).
:- pragma(on_import).

%! gen_nat(?N) is nondet.
%! gen_nat(+Least, ?N) is nondet.
%! gen_int(?N) is nondet.
%  N is an integer from 0 or Least upwards; or any integer, in the order 0, 1, -1, 2, -2 and so on.
gen_nat(N) :- gen_nat(0, N).
gen_nat(Least, N) :- ( var(N) -> between(Least, inf, N) ; integer(N), N >= Least ).
gen_int(N) :- ( nonvar(N) -> integer(N) ; N = 0 ; between(1, inf, Size), ( N = Size ; N is -Size ) ).

%! gen_arg(?Index, +Term, ?Argument) is nondet.
%  The same as arg/3, but enumerates the arguments if Index is unbound.
gen_arg(Index, Term, Argument) :- arity(Term, Arity), between(1, Arity, Index), arg(Index, Term, Argument).
