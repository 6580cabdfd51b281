:- module(ansi_term).

%! ansi_format(+Style, +Format, +Arguments) is det.
%  The same as format/2, in a style if the output is a terminal that shows colour.
%  Style is one or a list of bold, faint, italic, underline, negative, fg(Colour), bg(Colour), hfg(Colour) and
%  hbg(Colour). Colour is black, red, green, yellow, blue, magenta, cyan, white or default.
:- tool(ansi_format/3, ansi_format_in/4).
ansi_format_in(Style, Format, Arguments, M) :-
    ( is_list(Style) -> Styles = Style ; Styles = [Style] ),
    '$must_be'(ground, Styles, ansi_format(Style, Format, Arguments)),
    convlist(code, Styles, Codes),
    (   Codes \== [], '$shows_colour'
    ->  call(format(string(Text), Format, Arguments))@M,
        join_string(Codes, ";", Joined),
        format("\e[~wm~w\e[0m", [Joined, Text])
    ;   call(format(Format, Arguments))@M
    ).

code(Style, Code) :-
    memberchk(Style-Code, [reset-0, bold-1, faint-2, italic-3, underline-4, negative-7, crossed_out-9]).
code(Style, Code) :-
    Style =.. [Layer, Colour],
    memberchk(Layer-First, [fg-30, bg-40, hfg-90, hbg-100]),
    nth0(Index, [black, red, green, yellow, blue, magenta, cyan, white, -, default], Colour),
    Code is First + Index.
