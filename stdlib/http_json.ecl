% The rest of SWI-Prolog's JSON library is built in.
:- module(http_json).

%! is_json_term(?Term) is semidet.
%! is_json_term(?Term, +Options) is semidet.
%  Term is one that json_read/3 could give with these options.
is_json_term(Term) :- is_json_term(Term, []).
is_json_term(Term, Options) :-
    maplist(constant(Options), [null, true, false], Constants),
    acyclic_term(Term),
    is_json(Constants, Term).

constant(Options, Name, Term) :- Option =.. [Name, Term], option(Option, Options, @(Name)).

is_json(Constants, Term) :-
    (   var(Term) -> fail
    ;   atomic(Term) -> true
    ;   Term = json(Pairs) -> is_list(Pairs), maplist(is_member(Constants), Pairs)
    ;   is_list(Term) -> maplist(is_json(Constants), Term)
    ;   member(Constant, Constants), Constant == Term -> true
    ).

is_member(Constants, Pair) :- nonvar(Pair), Pair = (Name = Value), atom(Name), is_json(Constants, Value).
