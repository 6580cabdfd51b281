% Regular expressions in Perl's syntax. One is text, Text/Flags, or what re_compile/3 gives.
:- module(pcre).

:- local struct(regex(pattern, switches, keys, type)).

%! re_compile(+Expression, -Regex, +Options) is det.
%  Checks and compiles a regular expression, which the other predicates also do for themselves.
%  Flags: i (caseless), m (multiline), s (dotall), x (extended), and for the type of a capture a (atom), r (range),
%  t (term). Options: caseless(Bool), multiline(Bool), dotall(Bool), extended(Bool), ungreedy(Bool), ucp(Bool),
%  anchored(Bool), dollar_endonly(Bool), capture_type(string, atom, range or term).
re_compile(Expression, Regex, Options) :- compiled(Expression, Options, "", _, Regex).

% Own has the flags that the caller knows, and Found those of them that are there.
compiled(Expression, Given, Own, Found, Regex) :-
    '$must_be'(nonvar, Expression, re_compile(Expression, Regex, Given)),
    ( Expression = Source/Letters -> atom_chars(Letters, Flags) ; Source = Expression, Flags = [] ),
    partition(is_among(Own), Flags, Found, Others),
    maplist(flag_option(Expression), Others, Flagged),
    merge_options(Given, [], Plain),
    append(Flagged, Plain, Options),
    (   Source = regex{pattern:Pattern, switches:Old, type:Usual} -> true
    ;   text(Source, Pattern), Old = [], Usual = string
    ),
    findall(Switch, ( member(Option, Options), switch(Option, Switch) ), New, Old),
    option(capture_type(Type), Options, Usual),
    '$must_be'(oneof([string, atom, range, term]), Type, capture_type(Type)),
    '$regex_groups'(Pattern, New, Names),
    maplist(key, Names, Keys),
    Regex = regex{pattern:Pattern, switches:New, keys:Keys, type:Type}.

is_among(Letters, Letter) :- sub_string(Letters, _, 1, _, Letter), !.

text(Text, String) :- '$must_be'(text, Text, re_match(Text)), text_to_string(Text, String).

flag_option(Expression, Flag, Option) :-
    (   memberchk(Flag-Option, [i-caseless(true), m-multiline(true), s-dotall(true), x-extended(true),
                                a-capture_type(atom), r-capture_type(range), t-capture_type(term)])
    ->  true
    ;   '$raise'(existence_error(re_flag, Flag), Expression)
    ).

switch(greedy(false), ungreedy).
switch(case(false), caseless).
switch(Option, Name) :-
    ( atom(Option) -> Name = Option ; Option =.. [Name, true] ),
    memberchk(Name, [caseless, multiline, dotall, extended, ungreedy, ucp, anchored, dollar_endonly]).

% The key of a group is its number or its name, which may end in a letter for its type.
key(Name, Key-Type) :-
    (   atom(Name), sub_atom(Name, Length, 2, 0, Suffix),
        memberchk(Suffix-Type, ['_S'-string, '_A'-atom, '_R'-range, '_I'-term, '_F'-term, '_N'-term, '_T'-term])
    ->  sub_atom(Name, 0, Length, _, Key)
    ;   Key = Name, Type = usual
    ).

matches(regex{pattern:Pattern, switches:Switches}, Text, Options, Which, Matches, Rest) :-
    text(Text, String),
    option(start(Start), Options, 0),
    '$regex_matches'(Pattern, Switches, String, Start, Which, Matches, Rest).

%! re_match(+Expression, +Text) is semidet.
%! re_match(+Expression, +Text, +Options) is semidet.
%  The regular expression matches somewhere in Text. The options are start(Offset) and those of re_compile/3.
re_match(Expression, Text) :- re_match(Expression, Text, []).
re_match(Expression, Text, Options) :-
    re_compile(Expression, Regex, Options),
    matches(Regex, Text, Options, first, [_], _).

%! re_matchsub(+Expression, +Text, -Match) is semidet.
%! re_matchsub(+Expression, +Text, -Match, +Options) is semidet.
%  Match is a dict of what a regular expression first matches, under 0, and of its groups, by name or else by number.
%  A name that ends in _S, _A, _R, or one of _I, _F, _N and _T gives a string, an atom, Start-Length or a term.
%      [eclipse 1]: re_matchsub("(?<gate>[A-Z])(?<number_I>[0-9]+)", "go to B27", Match).
%
%      Match = re_match{0:"B27", gate:"B", number:27}
%      yes.
re_matchsub(Expression, Text, Match) :- re_matchsub(Expression, Text, Match, []).
re_matchsub(Expression, Text, Match, Options) :-
    re_compile(Expression, Regex, Options),
    matches(Regex, Text, Options, first, [Found], _),
    match_dict(Regex, Found, Match).

match_dict(regex{keys:Keys, type:Usual}, _-Groups, Dict) :-
    captures(Groups, Keys, Usual, Pairs),
    dict_pairs(Dict, re_match, Pairs).

captures([], _, _, []).
captures([Start-String|Groups], [Key-Own|Keys], Usual, [Key-Value|Pairs]) :-
    ( Own == usual -> Type = Usual ; Type = Own ),
    capture(Type, Start, String, Value),
    captures(Groups, Keys, Usual, Pairs).

capture(string, _, String, String).
capture(atom, _, String, Atom) :- atom_string(Atom, String).
capture(range, Start, String, Start-Length) :- string_length(String, Length).
capture(term, _, String, Term) :-
    ( number_string(Number, String) -> Term = Number ; String == "" -> Term = end_of_file ; term_string(Term, String) ).

%! re_foldl(:Goal, +Expression, +Text, ?First, ?Last, +Options) is nondet.
%  Does foldl/4 over the dicts of all matches of a regular expression.
:- tool(re_foldl/6, re_foldl_in/7).
re_foldl_in(Goal, Expression, Text, First, Last, Options, M) :-
    re_compile(Expression, Regex, Options),
    matches(Regex, Text, Options, all, Matches, _),
    maplist(match_dict(Regex), Matches, Dicts),
    call(foldl(Goal, Dicts, First, Last))@M.

%! re_split(+Expression, +Text, -Parts) is det.
%! re_split(+Expression, +Text, -Parts, +Options) is det.
%  Parts has by turns the text between the matches of a regular expression and a match, and so an odd length.
%  They are strings; with the flag a atoms, and with n numbers where they can be.
re_split(Expression, Text, Parts) :- re_split(Expression, Text, Parts, []).
re_split(Expression, Text, Parts, Options) :-
    compiled(Expression, Options, "an", Flags, Regex),
    matches(Regex, Text, Options, all, Matches, Rest),
    ( foreach(Before-[_-Match|_], Matches), fromto(Strings, [Before, Match|Later], Later, [Rest]) do true ),
    maplist(result(Flags), Strings, Parts).

result(Flags, String, Result) :-
    (   memberchk(n, Flags), number_string(Number, String) -> Result = Number
    ;   ( memberchk(a, Flags) ; memberchk(n, Flags) ) -> atom_string(Atom, String), Result = Atom
    ;   Result = String
    ).

%! re_replace(+Expression, +With, +Text, -Result) is det.
%! re_replace(+Expression, +With, +Text, -Result, +Options) is det.
%  Replaces the first match of a regular expression, or with the flag g all; with the flag a, Result is an atom.
%  In With, $1, ${1}, $name, \1 and so on stand for a group, and $$ and \\ for one such character.
re_replace(Expression, With, Text, Result) :- re_replace(Expression, With, Text, Result, []).
re_replace(Expression, With, Text, Result, Options) :-
    compiled(Expression, Options, "ag", Flags, Regex),
    ( memberchk(g, Flags) -> Which = all ; Which = first ),
    text(With, WithString),
    string_codes(WithString, Codes),
    template(Regex, Template, Codes, []),
    matches(Regex, Text, Options, Which, Matches, Rest),
    foldl(replacement(Template), Matches, Pieces, [Rest]),
    concat_string(Pieces, String),
    result(Flags, String, Result).

% A template lists characters, and the numbers of groups.
template(Regex, Template) -->
    (   [Mark], { memberchk(Mark, [0'$, 0'\\]) }, ( [Mark] -> { char_code(Piece, Mark) } ; reference(Regex, Piece) )
    ->  { Template = [Piece|Rest] }, template(Regex, Rest)
    ;   [Code] -> { char_code(Piece, Code), Template = [Piece|Rest] }, template(Regex, Rest)
    ;   { Template = [] }
    ).

reference(regex{keys:Keys}, Number) -->
    ( "{" -> group_name(Name), "}" ; group_name(Name) ),
    {   ( integer(Name) -> Number = Name, Name < length(Keys) ; nth0(Number, Keys, Name-_) ) -> true
    ;   '$raise'(existence_error(re_group, Name), re_replace(Name))
    }.

group_name(Name) -->
    (   digits([First|Others]) -> { number_codes(Name, [First|Others]) }
    ;   csymf(First), sequence(csym, Others) -> { atom_codes(Name, [First|Others]) }
    ).

replacement(Template, Before-Groups) --> [Before], foldl(piece(Groups), Template).

piece(Groups, Piece) --> ( { atom(Piece) } -> [Piece] ; { nth0(Piece, Groups, _-String) } -> [String] ; [] ).

%! re_flush is det.
%  Forgets the regular expressions that have been compiled.
re_flush :- '$regex_flush'.
