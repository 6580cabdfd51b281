% Clauses in SWI-Prolog's layout. A style has the options of write_term/2, their module, and the right margin.

%! portray_clause(?Clause) is det.
%! portray_clause(+Stream, ?Clause) is det.
%  Writes Clause with one goal on a line, and its variables as A, B and so on.
:- tool(portray_clause/1, portray_clause_in/2), tool(portray_clause/2, portray_clause_in/3).
portray_clause_in(Clause, M) :- portray_clause_in(output, Clause, M).
portray_clause_in(Stream, Clause, M) :- '$letters'(Clause, Names)@M, portray_named(Stream, Clause, Names, M).

portray_named(Stream, Clause, Names, M) :-
    Style = style([quoted(true), numbervars(true), spacing(next_argument), variable_names(Names)], M, 72),
    ( acyclic_term(Clause) -> Goal = show_clause(Clause, Style) ; Goal = flat(Clause, 1200, Style) ),
    with_output_to(string(Text), Goal),
    ( sub_atom(Text, _, 1, 0, Last), char_type(Last, prolog_symbol) -> Stop = " ." ; Stop = "." ),
    format(Stream, "~s~s~n", [Text, Stop]).

%! print_term(?Term, +Options) is det.
%  Writes Term, over several lines if it is long. The options are output(Stream), right_margin(Column),
%  write_options(List), fullstop(true) and nl(true).
:- tool(print_term/2, print_term_in/3).
print_term_in(Term, Options, M) :-
    option(output(Stream), Options, output),
    option(right_margin(Margin), Options, 72),
    option(write_options(Manner), Options, [quoted(true), numbervars(true), portray(true)]),
    '$letters'(Term, Names)@M,
    Style = style([variable_names(Names)|Manner], M, Margin),
    ( acyclic_term(Term) -> Goal = term(Term, 1200, 0, Style) ; Goal = flat(Term, 1200, Style) ),
    with_output_to(string(Text), Goal),
    write(Stream, Text),
    ( option(fullstop(true), Options) -> write(Stream, ".") ; true ),
    ( option(nl(true), Options) -> nl(Stream) ; true ).

%! listing is det.
%! listing(+Predicates) is det.
%  Writes the clauses of each Name/Arity, Name//Arity or Name, or of all this module's predicates.
:- tool((listing)/0, listing_in/1), tool((listing)/1, listing_in/2).
listing_in(M) :- list_matching(_/_, M).
listing_in(Specification, M) :-
    (   var(Specification) -> '$raise'(instantiation_error, listing(Specification))
    ;   is_list(Specification) -> forall(member(One, Specification), listing_in(One, M))
    ;   Specification = Home:Inner -> listing_in(Inner, Home)
    ;   pattern(Specification, Pattern), \+ \+ current_predicate(Pattern)@M -> list_matching(Pattern, M)
    ;   '$raise'(existence_error(procedure, Specification), listing(Specification))@M
    ).

pattern(Name/Arity, Name/Arity).
pattern(Name//Visible, Name/Arity) :- Arity is Visible + 2.
pattern(Name, Name/_) :- atom(Name).

list_matching(Name/Arity, M) :- forall(current_predicate(Name/Arity)@M, list_predicate(Name, Arity, M)).

list_predicate(Name, Arity, M) :-
    ( is_dynamic(Name/Arity)@M -> format(":- dynamic ~q.~n~n", [Name/Arity])@M ; true ),
    functor(Head, Name, Arity),
    forall(( '$identified_clause'(Head, Body-Id)@M, Body \= '$no_rule'(_) ), list_clause((Head :- Body), Id, M)),
    nl.

list_clause(Clause, Id, M) :-
    ( '$written_clause'(Id, Rule, Names)@M -> portray_named(output, Rule, Names, M) ; portray_clause_in(Clause, M) ).

show_clause(Clause, Style) :-
    (   var(Clause) -> flat(Clause, 1200, Style)
    ;   Clause = (Head :- Body), Body == true -> flat(Head, 1199, Style)
    ;   Clause =.. [Neck, Head, Body], memberchk(Neck, [(:-), (-->), (=>)])
    ->  flat(Head, 1199, Style), format(" ~a", [Neck]), indent(4), body(Body, 4, Style)
    ;   Clause = (:- Directive) -> write(":- "), body(Directive, 3, Style)
    ;   flat(Clause, 1200, Style)
    ).

indent(Column) :- nl, tab(Column).

% Each of these starts where the output stands, which is Column.
body(Goal, Column, Style) :-
    (   var(Goal) -> flat(call(Goal), 999, Style)
    ;   Goal = (First, Rest) -> body(First, Column, Style), write(","), indent(Column), body(Rest, Column, Style)
    ;   is_choice(Goal) -> write("(   "), choice(Goal, Column, Style), indent(Column), write(")")
    ;   Goal = (\+ Negated) -> write("\\+ "), Inner is Column + 3, goal_argument(Negated, Inner, Style)
    ;   Goal = {Goals} -> bracketed("{ ", Goals, "}", Column, Style)
    ;   has_compound_goal(Goal) -> arguments(Goal, goal_argument, Column, Style)
    ;   term(Goal, 999, Column, Style)
    ).

is_choice(Goal) :- nonvar(Goal), memberchk(Goal, [(_ ; _), (_ -> _), (_ *-> _)]).

is_conjunction(Goal) :- nonvar(Goal), Goal = (_, _).

has_compound_goal(Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [findall, forall, bagof, setof, aggregate_all, catch, once, ignore, call, setup_call_cleanup]),
    Goal =.. [_|Arguments],
    member(Argument, Arguments),
    ( is_conjunction(Argument) ; is_choice(Argument) ),
    !.

choice(Goal, Column, Style) :-
    (   nonvar(Goal), Goal = (First ; Others)
    ->  branch(First, Column, Style), indent(Column), write(";   "), choice(Others, Column, Style)
    ;   branch(Goal, Column, Style)
    ).

branch(Goal, Column, Style) :-
    Inner is Column + 4,
    (   nonvar(Goal), ( Goal = (If -> Then), Arrow = "->  " ; Goal = (If *-> Then), Arrow = "*-> " )
    ->  body(If, Inner, Style), indent(Column), write(Arrow), body(Then, Inner, Style)
    ;   body(Goal, Inner, Style)
    ).

goal_argument(Goal, Column, Style) :-
    (   var(Goal) -> flat(Goal, 999, Style)
    ;   is_conjunction(Goal) -> bracketed("( ", Goal, ")", Column, Style)
    ;   body(Goal, Column, Style)
    ).

bracketed(Opener, Goals, Closer, Column, Style) :-
    write(Opener), Inner is Column + 2, body(Goals, Inner, Style), indent(Column), write(Closer).

% A compound, a list or a dict that does not fit the line gets one line for each of its parts.
term(Term, Priority, Column, Style) :-
    with_output_to(string(Text), flat(Term, Priority, Style)),
    string_length(Text, Length),
    Style = style(_, _, Margin),
    (   ( Column + Length =< Margin ; \+ compound(Term) ) -> write(Text)
    ;   is_list(Term)
    ->  write("[ "), Inner is Column + 2, lines(Term, argument, Inner, Style), indent(Column), write("]")
    ;   is_dict(Term), dict_pairs(Term, Tag, Pairs), Pairs \== [] -> dict(Tag, Pairs, Column, Style)
    ;   is_canonical(Term, Style) -> arguments(Term, argument, Column, Style)
    ;   write(Text)
    ).

dict(Tag, Pairs, Column, Style) :-
    opening(Tag, "{ ", Column, Inner, Style),
    lines(Pairs, field, Inner, Style),
    Brace is Inner - 2,
    indent(Brace),
    write("}").

field(Key-Value, Column, Style) :- opening(Key, ":", Column, Inner, Style), term(Value, 599, Inner, Style).

% Writes a name and the mark after it, which end at the column Next.
opening(Name, Mark, Column, Next, Style) :-
    with_output_to(string(Text), ( flat(Name, 1200, Style), write(Mark) )),
    write(Text),
    string_length(Text, Length),
    Next is Column + Length.

is_canonical(Term, style(_, M, _)) :-
    \+ is_dict(Term), Term \= [_|_], Term \= {_}, functor(Term, Name, Arity), Arity > 0, \+ current_op(_, _, Name)@M.

argument(Term, Column, Style) :- term(Term, 999, Column, Style).

arguments(Term, Writer, Column, Style) :-
    Term =.. [Name|Arguments],
    opening(Name, "(", Column, Inner, Style),
    lines(Arguments, Writer, Inner, Style),
    write(")").

lines([Item|Items], Writer, Column, Style) :-
    call(Writer, Item, Column, Style),
    ( Items == [] -> true ; write(","), indent(Column), lines(Items, Writer, Column, Style) ).

flat(Term, Priority, style(Options, M, _)) :- write_term(Term, [priority(Priority)|Options])@M.
