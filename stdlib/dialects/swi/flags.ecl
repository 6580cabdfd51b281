% SWI-Prolog's flags, laid over the base's. A program may make flags of its own.

:- local store(flags).

%! current_prolog_flag(?Flag, ?Value) is nondet.
%  Gives a flag's value, and fails if there is no such flag.
:- tool(current_prolog_flag/2, current_flag_in/3).
current_flag_in(Flag, Value, M) :-
    (   var(Flag)
    ->  setof(Name, flag_name(Name), Names), member(Flag, Names)
    ;   '$must_be'(atom, Flag, current_prolog_flag(Flag, Value))
    ),
    value(Flag, Found, M),
    Value = Found.

flag_name(Name) :- stored_keys(flags, Names), member(Name, Names).
flag_name(Name) :- initial(Name, _, _).
flag_name(Name) :- get_flag(Name, _).

value(Flag, Value, M) :-
    (   store_get(flags, Flag, Value) -> true
    ;   initial(Flag, Value, _) -> true
    ;   get_flag(Flag, Value)@M
    ).

%! set_prolog_flag(+Flag, +Value) is det.
%  Sets a flag, and makes it if it is new. Of SWI-Prolog's own, only double_quotes and unknown have an effect.
:- tool(set_prolog_flag/2, set_flag_in/3).
set_flag_in(Flag, Value, M) :-
    '$must_be'(atom, Flag, set_prolog_flag(Flag, Value)),
    '$must_be'(nonvar, Value, set_prolog_flag(Flag, Value)),
    (   initial(Flag, Initial, fixed), Value \== Initial
    ->  '$raise'(permission_error(modify, flag, Flag), set_prolog_flag(Flag, Value))@M
    ;   \+ initial(Flag, _, _), get_flag(Flag, _)
    ->  set_flag(Flag, Value)@M
    ;   store_set(flags, Flag, Value)
    ).

%! create_prolog_flag(+Flag, +Value, +Options) is det.
%  The same as set_prolog_flag/2, but with keep(true) a flag that exists keeps its value.
:- tool(create_prolog_flag/3, create_flag_in/4).
create_flag_in(Flag, Value, Options, M) :-
    ( memberchk(keep(true), Options), value(Flag, _, M) -> true ; set_flag_in(Flag, Value, M) ).

% A flag is fixed where a program would go wrong if it believed that it had been changed.
initial(argv, Arguments, free) :- get_flag(argv, All), ( All = [_|Arguments] -> true ; Arguments = [] ).
initial(os_argv, Arguments, free) :- get_flag(argv, Arguments).
initial(dialect, swi, fixed).
initial(version, 90004, fixed).
initial(version_data, swi(9, 0, 4, []), fixed).
initial(max_tagged_integer, 1152921504606846975, fixed).
initial(min_tagged_integer, -1152921504606846976, fixed).
initial(threads, false, fixed).
initial(occurs_check, false, fixed).
initial(prefer_rationals, false, fixed).
initial(back_quotes, codes, fixed).
initial(float_overflow, error, fixed).
initial(float_zero_div, error, fixed).
initial(float_undefined, error, fixed).
initial(iso, false, free).
initial(debug, false, free).
initial(stack_limit, Bytes, free) :- get_flag(max_global_trail, Bytes).
initial(answer_write_options, [quoted(true), portray(true), spacing(next_argument)], free).

%! main is det.
%  Calls main/1 with the arguments of the program, as atoms.
:- tool(main/0, main_in/1).
main_in(M) :- value(argv, Arguments, M), main(Arguments)@M.
