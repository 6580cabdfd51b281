% Type checks, control and the environment, as SWI-Prolog has them.

%! must_be(+Type, ?Term) is det.
%  As in the base, but a term outside a range or a choice is a type error too.
must_be(Type, Term) :-
    (   nonvar(Type), Type = list(Element), is_list(Term) -> maplist(must_be(Element), Term)
    ;   is_of_type(Type, Term) -> true
    ;   catch('$must_be'(Type, Term, _), error(Found, _), true),
        ( nonvar(Found), \+ is_misfit(Found, Type) -> Formal = Found ; Formal = type_error(Type, Term) ),
        throw(error(Formal, _))
    ).

is_misfit(domain_error(_, _), _).
is_misfit(type_error(_, _), Type) :- Type \== chars, Type \== codes.

%! is_of_type(+Type, ?Term) is semidet.
%  As in the base, but [] is no atom.
is_of_type(Type, Term) :- ( Term == [] -> Type \== atom, Type \== callable ; true ), '$is_of_type'(Type, Term).

%! getenv(+Name, -Value) is semidet.
%  Value is that of the environment variable, as an atom.
getenv(Name, Value) :- eclipse_language:getenv(Name, String), atom_string(Atom, String), Value = Atom.

%! get_flag(+Key, -Value) is det.
%! set_flag(+Key, +Value) is det.
%  Reads or sets a value of flag/3, unless Key names one of the base's flags.
:- tool(get_flag/2, get_flag_in/3), tool(set_flag/2, set_flag_in/3).
get_flag_in(Key, Value, M) :-
    ( is_system_flag(Key) -> (eclipse_language:get_flag(Key, Value))@M ; flag(Key, Old, Old), Value = Old ).
set_flag_in(Key, Value, M) :-
    ( is_system_flag(Key) -> (eclipse_language:set_flag(Key, Value))@M ; flag(Key, _, Value) ).

is_system_flag(Key) :- \+ \+ ( eclipse_language:get_flag(Name, _), Name = Key ).

%! set_random(+Option) is det.
%  With seed(Integer), makes the random numbers repeat; with seed(random), starts them from the clock.
set_random(Option) :-
    (   Option == seed(random) -> get_time(Now), Seed is fix(Now * 1000000), seed(Seed)
    ;   nonvar(Option), Option = seed(Seed) -> seed(Seed)
    ;   '$raise'(domain_error(random_option, Option), set_random(Option))
    ).

%! abolish(+Predicate) is det.
%  Removes a predicate of this module, if there is one.
:- tool((abolish)/1, abolish_in/2).
abolish_in(Predicate, M) :-
    catch((eclipse_language:abolish(Predicate))@M, error(existence_error(procedure, _), _), true).

%! time(:Goal) is nondet.
%  Calls Goal, and reports on standard error the processor time up to each solution, or up to its failure.
:- tool(time/1, time_in/2).
time_in(Goal, M) :- cputime(Start), ( call(Goal)@M *-> report_time(Start) ; report_time(Start), fail ).

report_time(Start) :-
    cputime(Now),
    Seconds is Now - Start,
    flush_output,
    format(user_error, "% ~3f seconds of processor time~n", [Seconds]).

%! statistics(?Key, -Value) is nondet.
%  Takes SWI-Prolog's keys too. Inferences are not counted, and stay at 0.
statistics(Key, Value) :-
    (   Key == inferences -> Value = 0
    ;   atom(Key), key_in_base(Key, Other) -> eclipse_language:statistics(Other, Value)
    ;   eclipse_language:statistics(Key, Value)
    ).

key_in_base(globalused, global_stack_used).
key_in_base(trailused, trail_stack_used).
key_in_base(heapused, shared_heap_used).
key_in_base(stack, memory_used).
key_in_base(stack_limit, memory_limit).

%! ?=(?Left, ?Right) is semidet.
%  No binding can change whether Left and Right are identical.
?=(Left, Right) :- ( Left == Right -> true ; Left \= Right ).

%! blob(?Term, ?Kind) is semidet.
%  Term is an atom, whose kind is text; [], a reserved_symbol; or a handle, such as a stream.
blob(Term, Kind) :-
    (   Term == [] -> Kind = reserved_symbol
    ;   atom(Term) -> Kind = text
    ;   is_handle(Term), ( is_stream(Term) -> Kind = stream ; Kind = handle )
    ).

%! exists_source(+Source) is semidet.
%  Source is a library(Name) that can be loaded, or a file.
:- tool(exists_source/1, exists_source_in/2).
exists_source_in(Source, M) :-
    (   nonvar(Source), Source = library(_) -> catch(ensure_loaded(Source)@M, error(existence_error(_, _), _), fail)
    ;   member(Suffix, ['', '.pl']), atom_concat(Source, Suffix, File), exists_file(File) -> true
    ).

%! set_prolog_stack(+Stack, +Setting) is det.
%! trim_stacks is det.
%! garbage_collect_atoms is det.
%! garbage_collect_clauses is det.
%  Is accepted, and changes nothing: memory has one limit, and one collector.
set_prolog_stack(_, _).
trim_stacks.
garbage_collect_atoms.
garbage_collect_clauses.

%! $(:Goal) is det.
%  Calls Goal once, and raises an error if it fails.
:- tool(($)/1, surely_in/2).
surely_in(Goal, M) :-
    ( call(Goal)@M -> true ; throw(error(determinism_error(Goal, det, fail, guard), _)) ).

%! copy_term(?Term, -Copy, -Goals) is det.
%  Copy has no attributes and no domains, and Goals would constrain it as Term is constrained.
copy_term(Term, Copy, Goals) :- '$copy_with_goals'(Term, Copy, Goals).

%! thread_self(?Thread) is semidet.
%! with_mutex(+Mutex, :Goal) is semidet.
%  The only thread is main, so the second is once(Goal).
:- tool(with_mutex/2, with_mutex_in/3).
thread_self(main).
with_mutex_in(_, Goal, M) :- once(Goal)@M.

%! prolog_current_choice(-Mark) is det.
%! prolog_cut_to(+Mark) is det.
%  Marks the newest choice point, or removes all that are newer. With these an interpreter can cut.
prolog_current_choice(Mark) :- '$choice_height'(Mark).
prolog_cut_to(Mark) :- '$cut_to'(Mark).
