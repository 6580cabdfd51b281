% Writes a line for each goal of a file: its first six solutions, `no`, or its error. It also runs in SWI-Prolog.

:- use_module(library(csv)).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(http/json)).
:- use_module(library(pcre)).
:- use_module(library(utf8)).

reads(Grammar, Text) :- reads(Grammar, Text, "").
reads(Grammar, Text, Rest) :- string_codes(Text, Codes), phrase(Grammar, Codes, Left), string_codes(Rest, Left).
writes(Grammar, Text) :- phrase(Grammar, Codes), string_codes(Text, Codes).
prints(Goal, Text) :- with_output_to(string(Text), Goal).
save(File, Text) :- setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

answer_all(File) :-
    open(File, read, In),
    repeat,
    read_term(In, Goal, [variable_names(Names)]),
    ( Goal == end_of_file -> ! ; answer(Goal, Names), nl, fail ).

answer(Goal, Names) :-
    exclude([Name=_]>>sub_atom(Name, 0, 1, _, '_'), Names, Shown),
    catch(findall(Shown, limit(6, Goal), Solutions), Ball, true),
    (   nonvar(Ball) -> ( Ball = error(Formal, _) -> true ; Formal = Ball ), write('throws '), show(Formal)
    ;   Solutions == [] -> write(no)
    ;   numbervars(Solutions, 0, _), separated(Solutions, ' ; ', solution)
    ).

solution(Bindings) :- ( Bindings == [] -> write(yes) ; separated(Bindings, ', ', binding) ).

binding(Name=Value) :- format("~w = ", [Name]), show(Value).

show(Term) :- numbervars(Term, 0, _), write_term(Term, [quoted(true), numbervars(true)]).

separated([First|Others], Separator, Write) :-
    call(Write, First),
    forall(member(Other, Others), ( write(Separator), call(Write, Other) )).
