% Type checks, declarations and the environment, as SWI-Prolog has them.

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
is_of_type(Type, Term) :- ( Term == [] -> Type \== atom, Type \== callable ; true ), error:is_of_type(Type, Term).

%! getenv(+Name, -Value) is semidet.
%  Value is that of the environment variable, as an atom.
getenv(Name, Value) :- eclipse_language:getenv(Name, String), atom_string(Atom, String), Value = Atom.

%! set_random(+Option) is det.
%  With seed(Integer), makes the random numbers repeat; with seed(random), starts them from the clock.
set_random(Option) :-
    (   Option == seed(random) -> get_time(Now), Seed is fix(Now * 1000000), seed(Seed)
    ;   nonvar(Option), Option = seed(Seed) -> seed(Seed)
    ;   '$raise'(domain_error(random_option, Option), set_random(Option))
    ).

%! abolish(+Predicate) is det.
%! abolish(+Name, +Arity) is det.
%  Removes a predicate of this module, if there is one.
:- tool(abolish/1, abolish_in/2), tool(abolish/2, abolish_in/3).
abolish_in(Name, Arity, M) :- abolish_in(Name/Arity, M).
abolish_in(Predicate, M) :-
    catch((eclipse_language:abolish(Predicate))@M, error(existence_error(procedure, _), _), true).

%! thread_local(+Predicates) is det.
%  The same as dynamic/1, since there is one thread.
:- tool((thread_local)/1, thread_local_in/2).
thread_local_in(Predicates, M) :- dynamic(Predicates)@M.

%! public(+Predicates) is det.
%! volatile(+Predicates) is det.
%! det(+Predicates) is det.
%! module_transparent(+Predicates) is det.
%  Is accepted, and changes nothing.
public(_).
volatile(_).
det(_).
module_transparent(_).

%! $(:Goal) is det.
%  Calls Goal once, and raises an error if it fails.
:- tool(($)/1, surely_in/2).
surely_in(Goal, M) :-
    ( call(Goal)@M -> true ; throw(error(determinism_error(Goal, det, fail, guard), _)) ).
