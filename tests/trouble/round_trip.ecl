% Writes random terms with writeq/2 and reads them back.

:- local op(200, xf, squared), op(700, xfx, likes), op(400, yfx, ^^), op(400, fy, neg), op(300, yf, ???).

pick(Items, Item) :- length(Items, Count), random(Number), Index is Number mod Count, nth0(Index, Items, Item).

name(Name) :-
    pick([a, 'B c', '', [], {}, '.', ',', '|', ;, !, -, +, *, \+, ^, :-, :=, =, .., :, ->, 'é', '\n', '\\', '/*', 'a.b',
          mod, dynamic, not, is, do, squared, likes, ^^, neg, ???, subscript, '{}', '%', '''', e, 'É'], Name).

leaf(Variables, Leaf) :-
    name(Name),
    pick([0, 1, -1, 2.5, -0.0, 1.0e100, 1.0e-7, -1.0Inf, 1_3, -2_5, 123456789012345678901234567890, "", "a\"b\\\001"], Other),
    pick(Variables, Variable),
    pick([Name, Name, Other, Variable], Leaf).

term(0, Variables, Term) :- !, leaf(Variables, Term).
term(Depth, Variables, Term) :-
    Less is Depth - 1,
    pick([0, 1, 1, 2, 2, 2, 3], Arity),
    length(Arguments, Arity),
    maplist(term(Less, Variables), Arguments),
    name(Name),
    pick([leaf, compound, compound, compound, compound, list, dict], Kind),
    assemble(Kind, Name, Arguments, Variables, Term).

assemble(leaf, _, _, Variables, Term) :- leaf(Variables, Term).
assemble(compound, Name, Arguments, _, Term) :- compound_name_arguments(Term, Name, Arguments).
assemble(list, _, Arguments, _, Arguments).
assemble(dict, Name, Arguments, [Tag|_], Dict) :-
    ( foreach(Value, Arguments), foreach(Key - Value, Pairs), fromto([Name, 7, z], [Key|Keys], Keys, _) do true ),
    pick([Tag, Name], Chosen),
    dict_pairs(Dict, Chosen, Pairs).

reads_back(Term) :-
    sprintf(Text, "%q", [Term]),
    ( catch(term_string(Back, Text), _, fail), variant(Term, Back) -> true ; writeln(Text) ).

main(Count) :- seed(1), forall(between(1, Count, _), ( term(3, [_, _, _], Term), reads_back(Term) )).
