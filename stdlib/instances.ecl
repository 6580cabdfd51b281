:- module(instances).

%! term_variables_count(?Term, -Count) is det.
%! term_variables_array(?Term, -Array) is det.
%  Counts the distinct variables of Term, or gives them as an array.
term_variables_count(Term, Count) :- term_variables(Term, Variables), length(Variables, Count).
term_variables_array(Term, Array) :- term_variables(Term, Variables), array_list(Array, Variables).

%! copy_term_vars(?Variables, ?Term, -Copy) is det.
%  Copies Term with new variables for those in Variables, and keeps its others.
copy_term_vars(Variables, Term, Copy) :- copy_term(Variables, Term, _, Copy).

%! not_unify(?Term1, ?Term2) is semidet.
%  The same as \=/2.
not_unify(X, Y) :- X \= Y.

%! prune_instances(+List, -Pruned) is det.
%  Leaves out each element that is an instance of another, and of variants keeps the first. The order is reversed.
%      [eclipse 1]: prune_instances([at(home, 9), at(work, 9), at(home, _Hour)], Pruned), _Hour = any.
%
%      Pruned = [at(work, 9), at(home, any)]
%      yes.
prune_instances(List, Pruned) :-
    '$must_be'(list, List, prune_instances(List, Pruned)),
    foldl(keep_general, List, [], Kept),
    Pruned = Kept.

keep_general(X, Kept, Kept) :- member(Y, Kept), instance(X, Y), !.
keep_general(X, Kept, Pruned) :- append(Before, [Y|After], Kept), instance(Y, X), !,
    exclude(is_instance_of(X), After, Others),
    append(Before, [X|Others], Pruned).
keep_general(X, Kept, [X|Kept]).

is_instance_of(General, X) :- instance(X, General).

%! coverof(?Template, :Goal, -List) is nondet.
%  The same as bagof/3, and then prune_instances/2.
:- tool(coverof/3, coverof_in/4).
coverof_in(Template, Goal, List, M) :- bagof(Template, Goal, All)@M, prune_instances(All, List).

%! term_to_bytes(?Term, -Bytes) is det.
%! bytes_to_term(+Bytes, -Term) is det.
%  Converts between a term and a string that stands for it whatever operators, macros and structs are declared.
%  Handles, cyclic terms and the attributes of variables have no such form.
term_to_bytes(Term, Bytes) :-
    (   acyclic_term(Term), copy_term(Term, Plain, _), encoded(Plain, Code)
    ->  term_string(Code, Text), Bytes = Text
    ;   '$raise'(type_error(storable_term, Term), term_to_bytes(Term, Bytes))
    ).
bytes_to_term(Bytes, Term) :-
    '$must_be'(string, Bytes, bytes_to_term(Bytes, Term)),
    term_string(Code, Bytes),
    ( decoded(Code, Read) -> Term = Read ; '$raise'(domain_error(term_bytes, Bytes), bytes_to_term(Bytes, Term)) ).

% A code has no compound that reading could take for notation.
encoded(Term, Code) :-
    (   \+ compound(Term) -> \+ is_handle(Term), Code = Term
    ;   Term = [X|Xs] -> Code = [Y|Ys], encoded(X, Y), encoded(Xs, Ys)
    ;   is_dict(Term) -> Code = d(Tag, Codes), dict_pairs(Term, Tag, Pairs), encoded(Pairs, Codes)
    ;   Code = c(Name, Codes), compound_name_arguments(Term, Name, Arguments), encoded(Arguments, Codes)
    ).

decoded(Code, Term) :-
    (   \+ compound(Code) -> Term = Code
    ;   Code = [Y|Ys] -> Term = [X|Xs], decoded(Y, X), decoded(Ys, Xs)
    ;   Code = d(Tag, Codes) -> decoded(Codes, Pairs), dict_pairs(Term, Tag, Pairs)
    ;   Code = c(Name, Codes), decoded(Codes, Arguments), compound_name_arguments(Term, Name, Arguments)
    ).
