% SWI-Prolog's library(csv): comma-separated values, as RFC 4180 has them. A row is a term such as row(a, 1).
:- module(csv_terms).

:- local struct(csv_options(separator, ignore_quotes, strip, skip_header, convert, case, functor, arity, match_arity)).

%! csv_read_file(+File, -Rows) is det.
%! csv_read_file(+File, -Rows, +Options) is det.
%! csv_read_stream(+Stream, -Rows, +Options) is det.
%  Reads all rows of comma-separated values. A field becomes a number if it spells one, and else an atom.
%  Options: separator(Code) (a tab for a .tsv file), ignore_quotes(Bool), strip(Bool), skip_header(CommentMark),
%  convert(Bool), case(preserve, up or down), functor(Name), arity(Arity), match_arity(Bool), encoding(Name).
%  Errors: 6 if a row is longer or shorter than the first; 114 if a quoted field does not end properly.
csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).
csv_read_file(File, Rows, Options) :- with_file(File, read, Options, Stream, All, csv_read_stream(Stream, Rows, All)).
csv_read_stream(Stream, Rows, Options) :-
    csv_options(Format, Options),
    first_line(Stream, Format, Number, Line),
    read_rows(Line, Number, Stream, Format, Read),
    Rows = Read.

with_file(File, Mode, Options, Stream, All, Goal) :-
    (   pathname(File, _, _, Suffix), string_lower(Suffix, ".tsv")
    ->  merge_options(Options, [separator(0'\t)], All)
    ;   All = Options
    ),
    ( option(encoding(Encoding), Options) -> Opening = [encoding(Encoding)] ; Opening = [] ),
    setup_call_cleanup(open(File, Mode, Stream, Opening), Goal, close(Stream)).

read_rows(Line, Number, Stream, Format, Rows) :-
    (   Line == end_of_file -> Rows = []
    ;   line_rows(Line, Number, Stream, Format, Rows, Later),
        next_line(Stream, NextNumber, Next),
        read_rows(Next, NextNumber, Stream, Format, Later)
    ).

%! csv_read_file_row(+File, -Row, +Options) is nondet.
%  Gives the rows one by one, without keeping them or comparing their lengths. The further option line(Number) counts them.
csv_read_file_row(File, Row, Options) :-
    select_option(line(Count), Options, Others, _),
    with_file(File, read, Others, Stream, All,
        ( csv_options(Format, [match_arity(false)|All]), call_nth(each_row(Stream, Format, Read), Nth) )),
    Row = Read,
    Count = Nth.

each_row(Stream, Format, Row) :- first_line(Stream, Format, Number, Line), each_row(Line, Number, Stream, Format, Row).

each_row(Line, Number, Stream, Format, Row) :-
    Line \== end_of_file,
    line_rows(Line, Number, Stream, Format, Rows, []),
    ( member(Row, Rows) ; next_line(Stream, NextNumber, Next), each_row(Next, NextNumber, Stream, Format, Row) ).

%! csv_options(-Format, +Options) is det.
%! csv_read_row(+Stream, -Row, +Format) is det.
%  Checks options once, and reads the next row with them, or end_of_file.
csv_options(Format, Options) :-
    Format = csv_options{separator:Separator, arity:Arity},
    Defaults = [separator(0',), ignore_quotes(false), strip(false), skip_header(_), convert(true), case(preserve),
                functor(row), arity(_), match_arity(true)],
    Types = [code, boolean, boolean, any, boolean, oneof([preserve, up, down]), atom, any, boolean],
    ( foreach(Default, Defaults), foreach(Type, Types), foreacharg(Value, Format), param(Options) do
        Default =.. [Name, Usual],
        Option =.. [Name, Value],
        option(Option, Options, Usual),
        '$must_be'(Type, Value, Option)
    ),
    ( var(Arity) -> true ; '$must_be'(nonneg, Arity, arity(Arity)) ),
    (   memberchk(Separator, [0'\n, 0'\r]) -> '$raise'(domain_error(csv_separator, Separator), separator(Separator))
    ;   true
    ).

csv_read_row(Stream, Row, Format) :-
    next_line(Stream, Number, Line),
    ( Line == end_of_file -> Row = end_of_file ; line_rows(Line, Number, Stream, Format, [Read|_], []), Row = Read ).

next_line(Stream, Number, Line) :- get_stream_info(Stream, line, Number), read_codes(Stream, Line).

read_codes(Stream, Line) :-
    read_line_to_string(Stream, Text),
    ( string(Text) -> string_codes(Text, Line) ; Line = end_of_file ).

first_line(Stream, Format, Number, Line) :-
    next_line(Stream, Here, Read),
    (   Read \== end_of_file, is_header(Format, Read) -> first_line(Stream, Format, Number, Line)
    ;   Number = Here, Line = Read
    ).

is_header(csv_options{skip_header:Mark}, Line) :-
    nonvar(Mark),
    ( Line == [] -> true ; text_to_string(Mark, Text), string_codes(Text, Codes), append(Codes, _, Line) ).

% The rows that begin on a line: one, unless a lone carriage return ends them. A quoted field may take further lines.
line_rows(Line, Number, Stream, Format, [Row|Rows], Tail) :-
    (   fields(Format, Stream, Fields, Line, Rest), ( Rest = [] ; Rest = [0'\r|_] )
    ->  row(Fields, Format, csv_row(Stream, Number), Row),
        ( Rest = [_, Next|Codes] -> line_rows([Next|Codes], Number, Stream, Format, Rows, Tail) ; Rows = Tail )
    ;   culprit(csv_row(Stream, Number), Culprit),
        '$raise'(syntax_error('a quoted field must end in a quote, before a separator or the end of a line'), Culprit)
    ).

row(Fields, csv_options{convert:never}, _, Fields) :- !.
row(Fields, csv_options{functor:Name, arity:Arity, match_arity:MustMatch}, Place, Row) :-
    length(Fields, Length),
    (   ( MustMatch == false ; Length = Arity ) -> Row =.. [Name|Fields]
    ;   culprit(Place, Culprit), '$raise'(domain_error(row_arity(Arity), Length), Culprit)
    ).

culprit(csv_row(Stream, Number), Culprit) :-
    (   stream_property(Stream, file_name(File)) -> Culprit = csv_row(file(File), line(Number))
    ;   Culprit = csv_row(line(Number))
    ).
culprit(csv(Fields), csv(Fields)).

%! '$csv_line'(+Stream, -Rows) is semidet.
%  Reads the rows that begin on the next line, as lists of quoted(Codes) and plain(Codes). Fails at the end.
'$csv_line'(Stream, Rows) :-
    next_line(Stream, Number, Line),
    Line \== end_of_file,
    Format = csv_options{separator:0',, ignore_quotes:false, strip:false, convert:never},
    line_rows(Line, Number, Stream, Format, Rows, []).

%! csv(?Rows, ?Codes, ?Rest) is semidet.
%! csv(?Rows, +Options, ?Codes, ?Rest) is semidet.
%  Nonterminals that read comma-separated values, or write Rows if they are given.
%      [eclipse 1]: string_codes("tea,2\n\"jam, plum\",1.5\n", _Codes), phrase(csv(Rows), _Codes).
%
%      Rows = [row(tea, 2), row('jam, plum', 1.5)]
%      yes.
csv(Rows) --> csv(Rows, []).
csv(Rows, Options) -->
    { csv_options(Format, Options) },
    (   { is_list(Rows), ground(Rows) }, is_output -> written_rows(Rows, Format)
    ;   headers(Format), rows(Format, Read), { Rows = Read }
    ).

is_output(Codes, Codes) :- var(Codes).

headers(Format) -->
    ( \+ eos, string_without("\r\n", Line), { is_header(Format, Line) } -> line_end, headers(Format) ; [] ).

rows(Format, Rows) -->
    (   eos -> { Rows = [] }
    ;   fields(Format, none, Fields),
        line_end,
        { row(Fields, Format, csv(Fields), Row), Rows = [Row|Later] },
        rows(Format, Later)
    ).

line_end --> ( eol -> [] ; "\r" ).

fields(Format, More, [Field|Fields]) -->
    { Format = csv_options{separator:Separator, ignore_quotes:IgnoresQuotes, strip:Strips} },
    (   { IgnoresQuotes == false }, padding(Strips, Separator), "\""
    ->  quoted(More, Codes), padding(Strips, Separator), { Written = quoted(Codes) }
    ;   padding(Strips, Separator),
        plain(Separator, Padded),
        { stripped(Strips, Padded, Codes), Written = plain(Codes) }
    ),
    { Format = csv_options{convert:never} -> Field = Written ; value(Codes, Format, Field) },
    ( [Separator] -> fields(Format, More, Fields) ; { Fields = [] } ).

padding(false, _) --> [].
padding(true, Separator) --> ( \+ [Separator], white -> padding(true, Separator) ; [] ).

stripped(false, Codes, Codes).
stripped(true, Padded, Codes) :- reverse(Padded, Backwards), whites(Backwards, Rest), reverse(Rest, Codes).

plain(Separator, Codes, List, Rest) :-
    (   List = [Code|Next], Code \== Separator, Code \== 0'\n, Code \== 0'\r
    ->  Codes = [Code|Others], plain(Separator, Others, Next, Rest)
    ;   Codes = [], Rest = List
    ).

% More is the stream that has the next line, or none.
quoted(More, Codes, List, Rest) :-
    (   List = [0'"|After]
    ->  ( After = [0'"|Next] -> Codes = [0'"|Others], quoted(More, Others, Next, Rest) ; Codes = [], Rest = After )
    ;   List = [Code|Next] -> Codes = [Code|Others], quoted(More, Others, Next, Rest)
    ;   More \== none, read_codes(More, Next), Next \== end_of_file,
        Codes = [0'\n|Others], quoted(More, Others, Next, Rest)
    ).

value(Codes, csv_options{convert:Converts, case:Case}, Value) :-
    (   Converts == true, Codes = [First|_], First =< 0'9, numeral(Number, Codes, []) -> Value = Number
    ;   atom_codes(Atom, Codes),
        ( Case == preserve -> Value = Atom ; Case == up -> upcase_atom(Atom, Value) ; downcase_atom(Atom, Value) )
    ).

% What is too large for a float stays text.
numeral(Number, Codes, Rest) :-
    (   Codes = [0'0, 0'x|Digits] -> xinteger(Number, Digits, Rest)
    ;   catch(number(Number, Codes, Rest), error(syntax_error(_), _), fail), abs(Number) < inf
    ).

%! csv_write_file(+File, +Rows) is det.
%! csv_write_file(+File, +Rows, +Options) is det.
%! csv_write_stream(+Stream, +Rows, +Options) is det.
%  Writes rows as comma-separated values, each ended by CR LF. Options: separator(Code), encoding(Name).
csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).
csv_write_file(File, Rows, Options) :-
    check_rows(Rows),
    csv_options(_, Options),
    with_file(File, write, Options, Stream, All, csv_write_stream(Stream, Rows, All)).
csv_write_stream(Stream, Rows, Options) :-
    check_rows(Rows),
    csv_options(Format, Options),
    forall(member(Row, Rows), ( written_row(Format, Row, Codes, []), format(Stream, "~s", [Codes]) )).

% Before a file is opened, so that a bad row costs nothing of what it held.
check_rows(Rows) :-
    '$must_be'(list(callable), Rows, csv(Rows)),
    forall(( member(Row, Rows), Row =.. [_|Fields] ), '$must_be'(list(atomic), Fields, Row)).

written_rows(Rows, Format) --> { check_rows(Rows) }, foldl(written_row(Format), Rows).

written_row(csv_options{separator:Separator}, Row) -->
    { Row =.. [_|Fields] }, sequence(written_field(Separator), [Separator], Fields), !, "\r\n".

written_field(Separator, Field) -->
    { concat_string([Field], Text), string_codes(Text, Codes) },
    (   { member(Code, [Separator, 0'", 0'\n, 0'\r]), memberchk(Code, Codes) }
    ->  "\"", foldl(doubling_quotes, Codes), "\""
    ;   string(Codes)
    ).

doubling_quotes(Code) --> ( { Code == 0'" } -> "\"\"" ; [Code] ).
