% SWI-Prolog's classic JSON terms. The predicates for dicts, and atom_json_term/3, are built in.
:- module(http_json).

%! json_read(+Stream, -Term) is det.
%! json_read(+Stream, -Term, +Options) is det.
%! json_write(+Stream, +Term) is det.
%! json_write(+Stream, +Term, +Options) is det.
%  Reads or writes one JSON value as a classic JSON term, with the options of atom_json_term/3.
:- tool(json_write/2, json_write_in/3), tool(json_write/3, json_write_in/4).
json_read(Stream, Term) :- json_read(Stream, Term, []).
json_read(Stream, Term, Options) :- '$json_read_classic'(Stream, Term, Options).
json_write_in(Stream, Term, M) :- json_write_in(Stream, Term, [], M).
json_write_in(Stream, Term, Options, M) :- '$json_write_classic'(Stream, Term, Options)@M.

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
