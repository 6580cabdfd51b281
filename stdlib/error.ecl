:- module(error).

%! must_be(+Type, ?Term) is det.
%  Raises an instantiation fault, a type error or a domain error unless Term has the type. The types are acyclic,
%  any, array, atom, atomic, boolean, callable, char, chars, code, codes, compound, cyclic, dict, float, ground,
%  handle, integer, list, list_or_partial_list, negative_integer, nonneg, nonvar, number, pair, positive_integer,
%  rational, real, stream, string, text, var, between(Low, High), list(Type) and oneof(List). In the swi
%  dialect a program adds its own as clauses of error:has_type(Type, Term).
must_be(Type, Term) :- '$must_be'(Type, Term, must_be(Type, Term)).

%! is_of_type(+Type, ?Term) is semidet.
%  Term has the type, which is one that must_be/2 knows.
is_of_type(Type, Term) :- \+ fault(Type, Term, _).

%! '$is_of_type'(+Type, ?Term) is semidet.
%  The same, for a dialect that has an is_of_type/2 of its own.
'$is_of_type'(Type, Term) :- \+ fault(Type, Term, _).

%! '$must_be'(+Type, ?Term, +Culprit) is det.
%  The same as must_be/2, but the error names the goal Culprit.
'$must_be'(Type, Term, Culprit) :- ( fault(Type, Term, Formal) -> '$raise'(Formal, Culprit) ; true ).

%! instantiation_error(?Term) is erroneous.
%! type_error(+Type, ?Term) is erroneous.
%! domain_error(+Domain, ?Term) is erroneous.
%! existence_error(+Kind, ?Name) is erroneous.
%! permission_error(+Action, +Kind, ?Object) is erroneous.
%  Throws the ISO error term of that name.
instantiation_error(_) :- throw(error(instantiation_error, _)).
type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).
existence_error(Kind, Name) :- throw(error(existence_error(Kind, Name), _)).
permission_error(Action, Kind, Object) :- throw(error(permission_error(Action, Kind, Object), _)).

% Fails if the term has the type.
fault(Type, _, instantiation_error) :- var(Type), !.
fault(any, _, _) :- !, fail.
fault(var, X, uninstantiation_error(X)) :- !, nonvar(X).
fault(ground, X, instantiation_error) :- !, \+ ground(X).
fault(list_or_partial_list, X, type_error(list, X)) :- !, \+ '$is_partial_list'(X).
fault(acyclic, X, domain_error(acyclic_term, X)) :- !, \+ acyclic_term(X).
fault(_, X, instantiation_error) :- var(X), !.
fault(cyclic, X, domain_error(cyclic_term, X)) :- !, acyclic_term(X).
fault(proper_list, X, Formal) :- !, fault(list, X, Formal).
fault(list, X, Formal) :- !,
    \+ is_list(X),
    ( '$is_partial_list'(X) -> Formal = instantiation_error ; Formal = type_error(list, X) ).
fault(list(Type), X, Formal) :- !, ( fault(list, X, Formal) -> true ; member(Y, X), fault(Type, Y, Formal) ).
fault(chars, X, Formal) :- !, fault(list(char), X, Formal).
fault(codes, X, Formal) :- !, fault(list(code), X, Formal).
fault(oneof(List), X, domain_error(oneof(List), X)) :- !, \+ memberchk(X, List).
fault(between(Low, High), X, Formal) :- !,
    ( integer(Low), integer(High) -> Base = integer ; Base = number ),
    ( fault(Base, X, Formal) -> true ; ( X < Low ; X > High ) -> Formal = domain_error(between(Low, High), X) ).
fault(Type, X, Formal) :-
    (   type_test(Type, X, Test)
    ->  \+ Test,
        (   \+ integer(X), memberchk(Type, [nonneg, positive_integer, negative_integer])
        ->  Formal = type_error(integer, X)
        ;   Formal = type_error(Type, X)
        )
    ;   is_declared(Type) -> \+ call(has_type(Type, X))@error, Formal = type_error(Type, X)
    ;   Formal = existence_error(type, Type)
    ).

is_declared(Type) :- current_predicate(error:has_type/2), \+ \+ call('$clause'(has_type(Type, _), _))@error.

type_test(array, X, is_array(X)).
type_test(atom, X, atom(X)).
type_test(atomic, X, atomic(X)).
type_test(boolean, X, (X == true ; X == false)).
type_test(bool, X, (X == true ; X == false)).
type_test(callable, X, callable(X)).
type_test(char, X, (atom(X), atom_length(X, 1))).
type_test(code, X, (integer(X), X >= 0, X =< 0x10ffff)).
type_test(compound, X, compound(X)).
type_test(constant, X, atomic(X)).
type_test(dict, X, is_dict(X)).
type_test(float, X, float(X)).
type_test(handle, X, is_handle(X)).
type_test(integer, X, integer(X)).
type_test(negative_integer, X, (integer(X), X < 0)).
type_test(nonneg, X, (integer(X), X >= 0)).
type_test(nonvar, _, true).
type_test(number, X, number(X)).
type_test(pair, X, X = _-_).
type_test(positive_integer, X, (integer(X), X > 0)).
type_test(rational, X, (rational(X) ; integer(X))).
type_test(real, X, float(X)).
type_test(stream, X, is_stream(X)).
type_test(string, X, string(X)).
type_test(symbol, X, atom(X)).
type_test(text, X, (atom(X) ; string(X) ; is_of_type(chars, X) ; is_of_type(codes, X))).
