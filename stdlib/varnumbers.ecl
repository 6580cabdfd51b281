% The way back from numbervars/3.
:- module(varnumbers).

%! varnumbers(?Term, -Copy) is det.
%! varnumbers(?Term, +Start, -Copy) is det.
%! varnumbers_names(?Term, -Copy, -Names) is det.
%  Copy has a new variable for each '$VAR'(N) with N from 0 or Start on; or for each '$VAR'(Name), as Names lists them.
varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).
varnumbers(Term, Start, Copy) :-
    '$must_be'(integer, Start, varnumbers(Term, Start, Copy)),
    empty_assoc(None),
    foldsubterms(numbered(Start), Term, Copy, None, _).
varnumbers_names(Term, Copy, Names) :-
    empty_assoc(None),
    foldsubterms(variable, Term, Copy, None, Seen),
    assoc_to_list(Seen, Pairs),
    ( foreach(Name-Variable, Pairs), foreach(Name = Variable, Names) do true ).

numbered(Start, '$VAR'(N), Variable) --> { integer(N), N >= Start }, variable('$VAR'(N), Variable).

variable('$VAR'(Name), Variable, Before, After) :-
    ( get_assoc(Name, Before, Variable) -> After = Before ; put_assoc(Name, Before, Variable, After) ).

%! max_var_number(?Term, +Start, -Max) is det.
%  Max is the greatest of Start and each N of a '$VAR'(N) in Term.
max_var_number(Term, Start, Max) :- foldsubterms(larger, Term, Start, Max).

larger('$VAR'(N), Before, After) :- integer(N), After is max(Before, N).

%! var_number(?Term, -Number) is semidet.
%  Term is '$VAR'(Number).
var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Number).

%! numbervars(?Term, +Start, -End, +Options) is det.
%  The same as numbervars/3. Options: singletons(true) makes a variable that occurs once '$VAR'('_'); functor_name(Name).
numbervars(Term, Start, End, Options) :-
    option(functor_name(Name), Options, '$VAR'),
    ( option(singletons(true), Options) -> term_singletons(Term, Singletons) ; Singletons = [] ),
    ( foreach(Singleton, Singletons), param(Name) do Singleton =.. [Name, '_'] ),
    term_variables(Term, Variables),
    ( foreach(Variable, Variables), fromto(Start, N, Next, End), param(Name) do Variable =.. [Name, N], Next is N + 1 ).
