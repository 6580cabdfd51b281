% Lines, layout and patterns in text.
:- module(strings).

%! string_lines(?String, ?Lines) is det.
%  Lines are the lines of String, each without its newline.
%      [eclipse 1]: string_lines("up\ndown\n", Lines).
%
%      Lines = ["up", "down"]
%      yes.
string_lines(String, Lines) :-
    (   var(String)
    ->  '$must_be'(list, Lines, string_lines(String, Lines)),
        append(Lines, [""], Ended),
        join_string(Ended, "\n", String)
    ;   parts(String, Parts),
        ( Lines \== Parts, append(Full, [""], Parts) -> Lines = Full ; Lines = Parts )
    ).

parts(Text, Parts) :- text(Text, String), split_string(String, "\n", "", Parts).

text(Text, String) :- ( number(Text) -> number_string(Text, String) ; text_to_string(Text, String) ).

%! normalize_space(+Output, +Text) is det.
%  Writes Text with no layout at its ends and one space for each run inside. Output is as for format/3.
normalize_space(Output, Text) :-
    text(Text, String),
    string_codes(String, Codes),
    ( foreach(Code, Codes), foreach(Plain, Spaced) do ( code_type(Code, space) -> Plain = 0'\s ; Plain = Code ) ),
    string_codes(Line, Spaced),
    split_string(Line, " ", "", Parts),
    exclude(==(""), Parts, Words),
    join_string(Words, " ", Normal),
    format(Output, "~w", [Normal]).

%! dedent_lines(+Text, -String, +Options) is det.
%  Takes the indentation that all lines share off each. Options: tab(Width), chars(Layout).
dedent_lines(Text, String, Options) :-
    option(tab(Tab), Options, 0),
    option(chars(Chars), Options, " \t"),
    text(Chars, Layout),
    parts(Text, Lines),
    maplist(indentation(Layout, Tab), Lines, Margins, Rests),
    pairs_keys_values(Pairs, Margins, Rests),
    findall(Margin, ( member(Margin-Rest, Pairs), Rest \== [] ), Filled),
    ( Filled = [First|Others] -> foldl(common_front, Others, First, Common) ; Common = [] ),
    maplist(dedented(Common), Margins, Rests, Dedented),
    join_string(Dedented, "\n", String).

indentation(Layout, Tab, Line, Margin, Rest) :-
    string_chars(Line, Chars),
    once(( append(Front, Rest, Chars), \+ ( Rest = [Char|_], sub_string(Layout, _, 1, _, Char) ) )),
    (   Tab > 0 -> foldl(column_after(Tab), Front, 0, Width), length(Margin, Width), maplist(=(' '), Margin)
    ;   Margin = Front
    ).

column_after(Tab, Char, Before, After) :- ( Char == '\t' -> After is (Before // Tab + 1) * Tab ; After is Before + 1 ).

common_front(One, Other, Common) :-
    ( One = [X|Xs], Other = [X|Ys] -> Common = [X|Rest], common_front(Xs, Ys, Rest) ; Common = [] ).

dedented(Common, Margin, Rest, Line) :-
    ( Rest \== [], append(Common, Kept, Margin) -> append(Kept, Rest, Chars), string_chars(Line, Chars) ; Line = "" ).

%! indent_lines(+Prefix, +Text, -String) is det.
%! indent_lines(:Test, +Prefix, +Text, -String) is det.
%  Puts Prefix before each line that is not blank, or that passes Test.
:- tool(indent_lines/4, indent_lines_in/5).
indent_lines(Prefix, Text, String) :- indent_lines(is_filled, Prefix, Text, String).
indent_lines_in(Test, Prefix, Text, String, M) :-
    parts(Text, Parts),
    ( append(Lines, [""], Parts) -> End = [""] ; Lines = Parts, End = [] ),
    ( foreach(Line, Lines), fromto(Indented, [New|Later], Later, End), param(Test, Prefix, M) do
        ( call(Test, Line)@M -> string_concat(Prefix, Line, New) ; New = Line )
    ),
    join_string(Indented, "\n", String).

is_filled(Line) :- \+ split_string(Line, "", " \t", [""]).

%! interpolate_string(+Text, -String, +Values, +Options) is det.
%  Replaces each $Name in Text for which Values has Name = Value. Options: start(Mark), end(Mark).
interpolate_string(Text, String, Values, Options) :-
    option(start(Start), Options, "$"),
    option(end(End), Options, ""),
    maplist(codes, [Text, Start, End], [Codes, StartCodes, EndCodes]),
    interpolated(StartCodes, EndCodes, Values, Pieces, Codes, []),
    concat_string(Pieces, String).

codes(Text, Codes) :- text(Text, String), string_codes(String, Codes).

interpolated(Start, End, Values, Pieces) -->
    (   Start, identifier(Codes), End, { atom_codes(Name, Codes), memberchk(Name = Value, Values) }
    ->  { format(string(Piece), "~w", [Value]), Pieces = [Piece|Rest] }, interpolated(Start, End, Values, Rest)
    ;   [Code] -> { char_code(Piece, Code), Pieces = [Piece|Rest] }, interpolated(Start, End, Values, Rest)
    ;   { Pieces = [] }
    ).

identifier(Codes) --> sequence(csym, Codes), !.

%! sub_atom_icasechk(+Text, ?Start, +Part) is semidet.
%  Part occurs in Text after Start characters, whatever the case of its letters.
sub_atom_icasechk(Text, Start, Part) :-
    downcase_atom(Text, Lower), downcase_atom(Part, LowerPart), once(sub_atom(Lower, Start, _, _, LowerPart)).

%! wildcard_match(+Pattern, +Text) is semidet.
%! wildcard_match(+Pattern, +Text, +Options) is semidet.
%  Text fits a pattern of *, ?, [letters] and {one,other}. Option: case_sensitive(Bool).
wildcard_match(Pattern, Text) :- wildcard_match(Pattern, Text, []).
wildcard_match(Pattern, Text, Options) :-
    codes(Pattern, Codes),
    wildcards(outside, Pieces, Codes, []),
    concat_string(["\\A"|Pieces], Regex),
    text(Text, String),
    ( option(case_sensitive(false), Options) -> Switches = [caseless, dotall] ; Switches = [dotall] ),
    '$regex_matches'(Regex, Switches, String, 0, first, [_], _).

wildcards(Where, Pieces) -->
    (   eos -> { Pieces = ["\\z"] }
    ;   wildcard(Where, Next, Piece) -> { Pieces = [Piece|Rest] }, wildcards(Next, Rest)
    ).

wildcard(Where, Where, ".*") --> "*".
wildcard(Where, Where, ".") --> "?".
wildcard(Where, Where, Class) --> "[", string_without("]", Codes), "]", { format(string(Class), "[~s]", [Codes]) }.
wildcard(Where, inside(Where), "(?:") --> "{".
wildcard(inside(Where), inside(Where), "|") --> ",".
wildcard(inside(Where), Where, ")") --> "}".
wildcard(Where, Where, Literal) --> ( "\\", [Code] ; [Code] ), { format(string(Literal), "\\x{~16r}", [Code]) }.
