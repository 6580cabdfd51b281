% ECLiPSe's library(csv), in which a field is a string or a number. SWI-Prolog's is csv_terms.
:- module(csv).
:- pragma(on_import).
:- export struct(csv_options(strip, convert, type)).

%! csv_read(+File, -Rows, +Options) is det.
%  Reads a file of comma-separated values, whose name may lack its .csv. A row is a list of strings and numbers.
%  Options: strip:true takes the blanks off a field, convert:false leaves numerals as strings, and type:Name/Arity
%  makes each row a term. A field in quotes stays as it is.
csv_read(File, Rows, Options) :-
    csv_options(Format, Options),
    ( existing_file(File, ["", ".csv"], [readable], Found) -> true ; Found = File ),
    setup_call_cleanup(open(Found, read, Stream), rows(Stream, Format, Read), close(Stream)),
    Rows = Read.

rows(Stream, Format, Rows) :-
    (   '$csv_line'(Stream, Written)
    ->  maplist(row(Stream, Format), Written, Some), append(Some, Later, Rows), rows(Stream, Format, Later)
    ;   Rows = []
    ).

%! csv_read_row(+Stream, -Row) is det.
%! csv_read_row(+Stream, -Row, +Options) is det.
%  Reads the next row as csv_read/3 does, or end_of_file.
csv_read_row(Stream, Row) :- csv_read_row(Stream, Row, []).
csv_read_row(Stream, Row, Options) :-
    ( subsumes_term(csv_options{}, Options) -> Format = Options ; csv_options(Format, Options) ),
    ( '$csv_line'(Stream, [Written|_]) -> row(Stream, Format, Written, Read) ; Read = end_of_file ),
    Row = Read.

%! csv_options(-Format, +Options) is det.
%  Checks options once, for csv_read_row/3.
csv_options(Format, Options) :-
    Culprit = csv_options(Format, Options),
    '$must_be'(list(nonvar), Options, Culprit),
    foldl(set_option(Culprit), Options, csv_options{strip:false, convert:true, type:list}, Format).

set_option(Culprit, Option, Old, New) :-
    ( ( Option = Name:Value ; Option =.. [Name, Value] ), nonvar(Value), with_option(Name, Value, Old, New) -> true
    ; '$raise'(domain_error(csv_option, Option), Culprit)
    ).

with_option(strip, Flag, Old, Old ^ strip := Flag) :- is_of_type(boolean, Flag).
with_option(convert, Flag, Old, Old ^ convert := Flag) :- is_of_type(boolean, Flag).
with_option(type, Type, Old, Old ^ type := Type) :- ( Type = list -> true ; Type = Name/_, atom(Name) ).

row(Stream, Format, Written, Row) :-
    maplist(field(Format), Written, Fields),
    (   Format = csv_options{type:Name/Arity}
    ->  Row =.. [Name|Fields],
        length(Fields, Length),
        ( Arity = Length -> true ; warn_of_length(Stream, Length, Arity) )
    ;   Row = Fields
    ).

warn_of_length(Stream, Length, Arity) :-
    get_stream_info(Stream, name, File),
    sprintf(Title, "a row of %w has %w fields, and not %w", [File, Length, Arity]),
    '$report'(warning, Title, none, []).

field(csv_options{strip:Strips, convert:Converts}, Written, Field) :-
    (   Written = quoted(Codes) -> string_codes(Field, Codes)
    ;   Written = plain(Codes), string_codes(Whole, Codes), split_string(Whole, "", " \t", [Bare]),
        (   Converts == true, number_string(Number, Bare), ( integer(Number) ; float(Number) ) -> Field = Number
        ;   Strips == true -> Field = Bare
        ;   Field = Whole
        )
    ).

%! headers_map(+Headers, -Columns) is semidet.
%! get_column(+Header, +Row, +Columns, -Field) is semidet.
%  Numbers the strings of a first row, and finds a field of a later one, which is a term, by its header.
headers_map(Headers, Columns) :-
    ( is_list(Headers) -> Names = Headers ; Headers =.. [_|Names] ),
    hash_create(Columns),
    ( foreach(Name, Names), count(Index, 1, _), param(Columns) do string(Name), hash_set(Columns, Name, Index) ).
get_column(Header, Row, Columns, Field) :-
    hash_get(Columns, Header, Index),
    Index =< arity(Row),
    arg(Index, Row, Field).
