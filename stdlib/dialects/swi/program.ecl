% Declaring predicates, and asking about their clauses and files.
:- lib(swi).

%! public(+Predicates) is det.
%! volatile(+Predicates) is det.
%! det(+Predicates) is det.
%! module_transparent(+Predicates) is det.
%! non_terminal(+Predicates) is det.
%! compile_predicates(+Predicates) is det.
%! require(+Predicates) is det.
%! license(+Name) is det.
%  Is accepted, and changes nothing.
public(_).
volatile(_).
det(_).
module_transparent(_).
non_terminal(_).
compile_predicates(_).
require(_).
license(_).

%! dynamic(+Predicates, +Options) is det.
%  The same as dynamic/1. The options are about threads and tables, and change nothing.
:- tool((dynamic)/2, dynamic_in/3).
dynamic_in(Predicates, Options, M) :-
    '$must_be'(list, Options, dynamic(Predicates, Options)),
    @(dynamic(Predicates), M).

%! copy_predicate_clauses(+Source, +Target) is det.
%  Adds the clauses of one Name/Arity to another, which is dynamic.
:- tool(copy_predicate_clauses/2, copy_clauses_in/3).
copy_clauses_in(Source, Target, M) :-
    (   Source = Name/Arity, Target = Other/Arity
    ->  functor(Head, Name, Arity), Head =.. [_|Arguments], Copy =.. [Other|Arguments],
        @(( dynamic(Target), forall(clause(Head, Body), assertz((Copy :- Body))) ), M)
    ;   '$raise'(domain_error(compatible_predicate, Target), copy_predicate_clauses(Source, Target))
    ).

%! nth_clause(+Head, ?Position, ?Reference) is nondet.
%  Reference is to the clause at Position, from 1, of the predicate of Head.
:- tool(nth_clause/3, nth_clause_in/4).
nth_clause_in(Head, Position, Reference, M) :-
    ( var(Head), nonvar(Reference) -> clause(Found, _, Reference) ; Found = Head ),
    strip_module(M:Found, Home, Plain),
    functor(Plain, Name, Arity),
    functor(General, Name, Arity),
    findall(Each, clause(Home:General, _, Each), References),
    ( var(Head) -> Head = General ; true ),
    ( var(Reference) -> nth1(Position, References, Reference) ; once(nth1(Position, References, Reference)) ).

%! source_file(?File) is nondet.
%! source_file(:Head, ?File) is nondet.
%  File is the absolute name of a file that has defined a predicate, or that of Head.
:- tool(source_file/2, source_file_in/3).
source_file(File) :- distinct(File, source_file_in(_:_, File, user)).
source_file_in(Head, File, M) :- @(predicate_property(Head, file(Name)), M), absolute_file_name(Name, File).
