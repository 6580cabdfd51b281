% ECLiPSe's JSON terms. An object is {[Name:Value, ...]} or {}, and an array is a list.
:- module(json).
:- pragma(on_import).

%! json_read(+Stream, -Term, +Options) is det.
%  Reads one JSON value. An object becomes {[Name:Value, ...]}, whose names are strings, or with the option
%  names_as_atoms atoms.
json_read(Stream, Term, Options) :-
    '$must_be'(list, Options, json_read(Stream, Term, Options)),
    ( memberchk(names_as_atoms, Options) -> Keys = atom ; Keys = string ),
    '$json_read_braces'(Stream, Term, [keys(Keys), end_of_file(error)]).

%! json_write(+Stream, +Term, +Options) is det.
%  Writes a term as JSON, one member to a line. An object is {[Name:Value, ...]} or {Name:Value, ...}.
%  Options: indent(Columns), where 0 means no layout at all, and float_format(Format), as for printf/2.
json_write(Stream, Term, Options) :-
    Culprit = json_write(Stream, Term, Options),
    option(indent(Step), Options, 1),
    option(float_format(Floats), Options, "%q"),
    '$must_be'(nonneg, Step, Culprit),
    ( acyclic_term(Term) -> true ; '$raise'(type_error(json_term, Term), Culprit) ),
    Style = style(Step, Floats, Culprit),
    phrase(( value(Term, 0, Style), new_line(0, Style) ), Pieces),
    concat_string(Pieces, Text),
    write(Stream, Text).

value(Term, Margin, Style) -->
    { Style = style(_, Floats, Culprit), '$must_be'(nonvar, Term, Culprit) },
    (   { memberchk(Term, [[], {}, true, false, null]) ; integer(Term) } -> [Term]
    ;   { atom(Term) ; string(Term) } -> text(Term)
    ;   { float(Term), abs(Term) < inf } -> { sprintf(Numeral, Floats, [Term]) }, [Numeral]
    ;   { is_list(Term) } -> container("[", value, Term, "]", Margin, Style)
    ;   { is_array(Term) } -> { array_list(Term, Items) }, container("[", value, Items, "]", Margin, Style)
    ;   { Term = {Inside} }
    ->  { is_list(Inside) -> Pairs = Inside ; comma_list(Inside, Pairs) },
        container("{", pair, Pairs, "}", Margin, Style)
    ;   { '$raise'(type_error(json_term, Term), Culprit) }
    ).

pair(Pair, Margin, Style) -->
    (   { nonvar(Pair), Pair = Name:Value, ( atom(Name) ; string(Name) ) }
    ->  text(Name), [":"], value(Value, Margin, Style)
    ;   { arg(3, Style, Culprit), '$raise'(type_error(json_pair, Pair), Culprit) }
    ).

container(Open, Member, Members, Close, Margin, Style) -->
    { arg(1, Style, Step), Inner is Margin + Step },
    [Open],
    members(Members, Member, Inner, Style),
    new_line(Margin, Style),
    [Close].

members([], _, _, _) --> [].
members([First|Others], Member, Margin, Style) -->
    new_line(Margin, Style),
    call(Member, First, Margin, Style),
    ( { Others == [] } -> [] ; [","], members(Others, Member, Margin, Style) ).

new_line(Margin, style(Step, _, _)) --> ( { Step == 0 } -> [] ; { sprintf(Break, "\n%*c", [Margin, 0'\s]) }, [Break] ).

text(Text) --> { concat_string([Text], String), atom_json_dict(Quoted, String, [as(string)]) }, [Quoted].
