% ECLiPSe's library(regex): the regular expressions of POSIX, where of two matches at one place the longer wins.
:- module(regex).
:- pragma(on_import).

%! compile_pattern(+Pattern, +Options, -Regex) is det.
%  Checks a regular expression in the syntax of egrep. Regex may stand for it, with these options, in match/3 and its kin.
%  Options: icase; basic, for the syntax of grep; newline, with which ^ and $ match at each line and a dot stays on it;
%  notbol and noteol, with which they do not match at the ends of the text.
compile_pattern(Pattern, Options, regex(Text, Switches)) :-
    compiled(Pattern, Options, compile_pattern(Pattern, Options, _), Text, Switches),
    '$regex_groups'(Text, Switches, _).

compiled(Pattern, Options, Culprit, Text, Switches) :-
    '$must_be'(list(oneof([basic, extended, icase, newline, nosub, notbol, noteol])), Options, Culprit),
    (   nonvar(Pattern), Pattern = regex(Text, Own) -> true
    ;   '$must_be'(text, Pattern, Culprit), Text = Pattern, Own = [posix]
    ),
    convlist(switch, Options, Given),
    append(Given, Own, Switches).

switch(icase, caseless).
switch(newline, multiline).
switch(basic, basic).
switch(notbol, notbol).
switch(noteol, noteol).

matches(Pattern, String, Options, Which, Matches, Rest) :-
    Culprit = match(Pattern, String, Options),
    compiled(Pattern, Options, Culprit, Text, Switches),
    '$must_be'(text, String, Culprit),
    text_to_string(String, Subject),
    (   Which == any -> '$regex_matches'(Text, Switches, Subject, 0, first, Matches, Rest)
    ;   '$regex_matches'(Text, [longest|Switches], Subject, 0, Which, Matches, Rest)
    ).

%! match(+Pattern, +String) is semidet.
%! match(+Pattern, +String, +Options) is semidet.
%! match(+Pattern, +String, +Options, -Match) is semidet.
%  A regular expression matches a part of String, and Match is the first such. The options are those of compile_pattern/3.
match(Pattern, String) :- match(Pattern, String, []).
match(Pattern, String, Options) :- matches(Pattern, String, Options, any, [_], _).
match(Pattern, String, Options, Match) :- matches(Pattern, String, Options, first, [_-[_-Match|_]], _).

%! matchsub(+Pattern, +String, +Options, -Groups) is semidet.
%  Lists what each pair of brackets in a regular expression matches, in its first match. One that takes no part gives "".
matchsub(Pattern, String, Options, Groups) :-
    matches(Pattern, String, Options, first, [_-[_|Found]], _),
    compile_pattern(Pattern, Options, regex(Text, Switches)),
    '$regex_groups'(Text, Switches, [_|Numbers]),
    ( foreach(_, Numbers), foreach(Group, Groups), fromto(Found, Left, Later, _) do
        ( Left = [_-Matched|Later] -> Group = Matched ; Group = "", Later = [] )
    ).

%! matchall(+Pattern, +String, +Options, -Matches) is det.
%! split(+Pattern, +String, +Options, -Parts) is det.
%  Lists the matches of a regular expression; or by turns the text between them and a match, in an odd number of parts.
matchall(Pattern, String, Options, Matches) :-
    matches(Pattern, String, Options, all, Found, _),
    ( foreach(_-[_-Match|_], Found), foreach(Match, All) do true ),
    Matches = All.
split(Pattern, String, Options, Parts) :-
    matches(Pattern, String, Options, all, Found, Rest),
    ( foreach(Before-[_-Match|_], Found), fromto(Parts, [Before, Match|Later], Later, [Rest]) do true ).
