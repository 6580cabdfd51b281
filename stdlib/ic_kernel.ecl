:- module(ic_kernel).

:- pragma(on_import).

%! integers(?Variables) is semidet.
%  A variable, or each of a collection, is an integer.
:- '$native'(integers, [integers/1]).

%! is_solver_var(?Term) is semidet.
%! is_exact_solver_var(?Term) is semidet.
%! is_solver_type(?Term) is semidet.
%  Term is a variable with a domain; for the last, a number will do too.
:- '$native'(has_domain, [is_solver_var/1, is_exact_solver_var/1]).
is_solver_type(Term) :- ( number(Term) -> true ; is_solver_var(Term) ).

%! get_solver_type(?Term, -Type) is semidet.
%  Type is integer, or real for any other number.
get_solver_type(Term, Type) :-
    ( ( integer(Term) ; is_solver_var(Term) ) -> Type = integer ; number(Term), Type = real ).

%! get_min(?Variable, -Least) is det.
%! get_max(?Variable, -Greatest) is det.
%! get_bounds(?Variable, -Least, -Greatest) is det.
%! get_integer_bounds(?Variable, -Least, -Greatest) is det.
%! get_float_bounds(?Variable, -Least, -Greatest) is det.
%! get_var_bounds(?Variable, -Least, -Greatest) is det.
%  The ends of the domain, or of a number. One that is missing is an infinite float.
:- '$native'(min, [get_min/2]), '$native'(max, [get_max/2]), '$native'(bounds, [get_bounds/3, get_integer_bounds/3]).
get_float_bounds(X, Least, Greatest) :- get_bounds(X, Low, High), Least is float(Low), Greatest is float(High).
get_var_bounds(X, Least, Greatest) :- get_float_bounds(X, Least, Greatest).

%! get_finite_integer_bounds(?Variable, -Least, -Greatest) is semidet.
%  The same, once a missing end has been set to ten million or its negative.
get_finite_integer_bounds(X, Least, Greatest) :-
    get_bounds(X, Low, High),
    ( integer(Low) -> true ; impose_min(X, -10000000) ),
    ( integer(High) -> true ; impose_max(X, 10000000) ),
    wake,
    get_bounds(X, Least, Greatest).

%! get_median(?Variable, -Middle) is det.
%! get_delta(?Variable, -Width) is det.
%  The middle of the domain, on a scale that is logarithmic beyond -1 and 1; and the distance between its ends.
get_median(X, Middle) :-
    get_float_bounds(X, Low, High),
    (   Low =:= High
    ->  Middle = Low
    ;   compressed(Low, From), compressed(High, To), Half is (From + To) / 2,
        ( abs(Half) =< 1 -> Middle = Half ; Middle is sgn(Half) * exp(abs(Half) - 1) )
    ).
get_delta(X, Width) :- get_bounds(X, Low, High), Width is High - Low.

compressed(X, Y) :- ( abs(X) =< 1 -> Y = X ; Y is sgn(X) * (1 + ln(min(abs(X), 1.0e308))) ).

%! get_domain(?Variable, -Domain) is det.
%! print_solver_var(?Variable, -Domain) is semidet.
%! get_domain_as_list(?Variable, -Values) is det.
%! get_domain_size(?Variable, -Size) is det.
%  The domain as ::/2 takes it, all its values, and how many they are.
:- '$native'(domain, [get_domain/2]), '$native'(values, [get_domain_as_list/2]), '$native'(size, [get_domain_size/2]).
print_solver_var(X, Domain) :- is_solver_var(X), get_domain(X, Domain).

%! msg(?Left, ?Right, -Either) is det.
%  If both are integers or have domains, Either has the values of both.
msg(Left, Right, Either) :-
    (   get_solver_type(Left, integer), get_solver_type(Right, integer)
    ->  get_domain(Left, First), get_domain(Right, Second), '$ic'(Either :: [First, Second])
    ;   true
    ).

%! is_in_domain(+Value, ?Variable) is semidet.
%! is_in_domain(+Value, ?Variable, -Answer) is det.
%  Variable could still be Value. Answer is yes or no.
:- '$native'(is_in_domain, [is_in_domain/2]).
is_in_domain(Value, X, Answer) :- ( is_in_domain(Value, X) -> Answer = yes ; Answer = no ).

%! impose_min(?Variable, +Least) is semidet.
%! impose_max(?Variable, +Greatest) is semidet.
%! impose_bounds(?Variable, +Least, +Greatest) is semidet.
%! set_var_bounds(?Variable, +Least, +Greatest) is semidet.
%! impose_domain(?Variable, ?Model) is semidet.
%! exclude(?Variable, +Value) is semidet.
%! exclude_range(?Variable, +From, +To) is semidet.
%  Narrows a domain, as a propagator of one's own does. The goals that this wakes run at wake/0.
:- '$native'(impose_min, [impose_min/2]), '$native'(impose_max, [impose_max/2]),
   '$native'(impose_bounds, [impose_bounds/3]), '$native'(exclude, [exclude/2, exclude_range/3]).
set_var_bounds(X, Least, Greatest) :- impose_bounds(X, Least, Greatest), wake.
impose_domain(X, Model) :- get_domain(Model, Domain), '$ic'(X :: Domain).

% event(Name, Description), counted(Name, Count)
:- dynamic event/2, counted/2, is_counting/0.

%! ic_stat(+Command) is det.
%! ic_stat_register_event(+Name, +Description) is det.
%! ic_event(+Name) is det.
%! ic_stat_get(-Counts) is det.
%  Counts a program's own events, as Name = Count; the solver has none. Command is on, off, reset or print.
ic_stat(Command) :- '$must_be'(oneof([on, off, reset, print]), Command, ic_stat(Command)), obey(Command).
ic_stat_register_event(Name, Description) :- retractall(event(Name, _)), assert(event(Name, Description)).
ic_event(Name) :-
    ( is_counting -> count_of(Name, Old), New is Old + 1, retractall(counted(Name, _)), assert(counted(Name, New)) ; true ).
ic_stat_get(Counts) :- findall(Name = Count, ( event(Name, _), count_of(Name, Count) ), Counts).

obey(on) :- obey(off), assert(is_counting).
obey(off) :- retractall(is_counting).
obey(reset) :- retractall(counted(_, _)).
obey(print) :- forall(event(Name, Text), ( count_of(Name, Count), printf(error, "%w: %d%n", [Text, Count]) )).

count_of(Name, Count) :- ( counted(Name, Known) -> Count = Known ; Count = 0 ).
