% Rewriting and comparing terms part by part.
:- module(subterms).

%! mapsubterms(:Goal, ?Term, -Mapped) is det.
%! mapsubterms_var(:Goal, ?Term, -Mapped) is det.
%  Replaces each outermost subterm for which call(Goal, Old, New) succeeds. Only the second passes it variables.
%      [eclipse 1]: mapsubterms([_X, _Y]>>(integer(_X), _Y is 2 * _X), f(1, g(2, a)), Doubled).
%
%      Doubled = f(2, g(4, a))
%      yes.
:- tool(mapsubterms/3, mapsubterms_in/4), tool(mapsubterms_var/3, mapsubterms_var_in/4).
mapsubterms_in(Goal, Term, Mapped, M) :- walk(map(Goal), nonvar, M, Term, Mapped, none, _).
mapsubterms_var_in(Goal, Term, Mapped, M) :- walk(map(Goal), any, M, Term, Mapped, none, _).

%! foldsubterms(:Goal, ?Term, ?First, ?Last) is det.
%! foldsubterms(:Goal, ?Term, -Mapped, ?First, ?Last) is det.
%  Threads a value through call(Goal, Subterm, Before, After) for each outermost subterm where that succeeds; the
%  second calls Goal with a replacement after Subterm.
:- tool(foldsubterms/4, foldsubterms_in/5), tool(foldsubterms/5, foldsubterms_in/6).
foldsubterms_in(Goal, Term, First, Last, M) :- walk(fold(Goal), nonvar, M, Term, _, First, Last).
foldsubterms_in(Goal, Term, Mapped, First, Last, M) :- walk(both(Goal), nonvar, M, Term, Mapped, First, Last).

walk(Step, Which, M, Old, New, Before, After) :-
    (   ( nonvar(Old) ; Which == any ), step(Step, M, Old, New, Before, After) -> true
    ;   is_dict(Old)
    ->  dict_pairs(Old, Tag, Pairs), pairs_keys_values(Pairs, Keys, Values),
        foldl(walk(Step, Which, M), Values, NewValues, Before, After),
        pairs_keys_values(NewPairs, Keys, NewValues), dict_pairs(New, Tag, NewPairs)
    ;   compound(Old)
    ->  compound_name_arguments(Old, Name, Arguments), same_length(Arguments, NewArguments),
        compound_name_arguments(New, Name, NewArguments),
        foldl(walk(Step, Which, M), Arguments, NewArguments, Before, After)
    ;   New = Old, After = Before
    ).

step(map(Goal), M, Old, New, State, State) :- call(Goal, Old, New)@M.
step(fold(Goal), M, Term, Term, Before, After) :- call(Goal, Term, Before, After)@M.
step(both(Goal), M, Old, New, Before, After) :- call(Goal, Old, New, Before, After)@M.

%! same_functor(?Term1, ?Term2) is semidet.
%! same_functor(?Term1, ?Term2, ?Arity) is semidet.
%! same_functor(?Term1, ?Term2, ?Name, ?Arity) is semidet.
%  The terms have one name and arity.
same_functor(Term1, Term2) :- same_functor(Term1, Term2, _, _).
same_functor(Term1, Term2, Arity) :- same_functor(Term1, Term2, _, Arity).
same_functor(Term1, Term2, Name, Arity) :-
    (   nonvar(Term2) -> functor(Term2, Name, Arity, Type), functor(Term1, Name, Arity, Type)
    ;   functor(Term1, Name, Arity, Type), functor(Term2, Name, Arity, Type)
    ).

%! functor(?Term, ?Name, ?Arity, ?Type) is semidet.
%  The same as functor/3, where Type tells an atom from a compound with no arguments: atom, atomic, callable or compound.
functor(Term, Name, Arity, Type) :-
    (   compound(Term) -> compound_name_arity(Term, Name, Arity), memberchk(Type, [compound, callable])
    ;   nonvar(Term)
    ->  Name = Term, Arity = 0, ( atom(Term) -> memberchk(Type, [atom, callable, atomic]) ; Type = atomic )
    ;   Type == compound -> compound_name_arity(Term, Name, Arity)
    ;   functor(Term, Name, Arity), functor(Term, _, _, Type)
    ).

%! subsumes_chk(?General, ?Specific) is semidet.
%! subsumes(?General, ?Specific) is semidet.
%  The same as subsumes_term/2; subsumes/2 also unifies the two.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

%! term_subsumer(?Term1, ?Term2, -General) is det.
%  General is the most specific term of which both are instances.
term_subsumer(Term1, Term2, General) :- empty_assoc(None), subsumer(Term1, Term2, Found, None, _), General = Found.

subsumer(Term1, Term2, General, Before, After) :-
    (   Term1 == Term2 -> General = Term1, After = Before
    ;   compound(Term1), compound(Term2), same_functor(Term1, Term2), \+ is_dict(Term1)
    ->  Term1 =.. [Name|Arguments1], Term2 =.. [_|Arguments2],
        foldl(subsumer, Arguments1, Arguments2, Arguments, Before, After),
        General =.. [Name|Arguments]
    ;   get_assoc(Term1-Term2, Before, General) -> After = Before
    ;   put_assoc(Term1-Term2, Before, General, After)
    ).

%! unifiable(?Term1, ?Term2, -Unifier) is semidet.
%  Lists as Variable = Value the bindings that unifying the terms would make, latest first.
unifiable(Term1, Term2, Unifier) :-
    term_variables(Term1-Term2, Variables),
    copy_term(Variables-Term1-Term2, Values-Same-Same, _),
    ( foreach(Variable, Variables), foreach(Value, Values), foreach(IsFree, Frees), param(Variables) do
        (   var(Value), \+ ( member(Known, Variables), Known == Value ) -> Value = Variable, IsFree = true
        ;   IsFree = false
        )
    ),
    foldl(binding, Frees, Variables, Values, [], Unifier).

binding(true, _, _, Bindings, Bindings).
binding(false, Variable, Value, Bindings, [Variable = Value|Bindings]).
