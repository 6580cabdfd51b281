% Streams, as SWI-Prolog's programs ask for them.
:- module(streams).

%! is_stream(?Term) is semidet.
%  Term is an open stream, or the name of one.
is_stream(Term) :- nonvar(Term), \+ number(Term), catch(get_stream(Term, _), error(_, _), fail).

%! open_null_stream(-Stream) is det.
%  Gives a stream that forgets what is written to it.
open_null_stream(Stream) :- get_stream(null, Stream).

%! line_count(+Stream, -Line) is det.
%! byte_count(+Stream, -Bytes) is det.
%  Tells the line that a stream has come to, from 1, or how many bytes lie before its position.
line_count(Stream, Line) :- get_stream_info(Stream, line, Line).
byte_count(Stream, Bytes) :- at(Stream, Bytes).

%! seek(+Stream, +Offset, +Origin, -Position) is det.
%  Moves to Offset bytes after Origin, which is bof, current or eof.
seek(Stream, Offset, Origin, Position) :-
    '$must_be'(oneof([bof, current, eof]), Origin, seek(Stream, Offset, Origin, Position)),
    ( Origin == eof -> seek(Stream, end_of_file) ; true ),
    ( Origin == bof -> Start = 0 ; at(Stream, Start) ),
    Place is Start + Offset,
    seek(Stream, Place),
    Position = Place.

%! with_output_to(+Sink, :Goal, +Options) is semidet.
%  As with_output_to/2. With capture(Aliases) it also takes what Goal writes to these, such as user_error.
:- tool(with_output_to/3, with_output_to_in/4).
with_output_to_in(Sink, Goal, Options, M) :-
    option(capture(Aliases), Options, []),
    with_output_to(Sink, redirected(Aliases, Goal, M)).

redirected([], Goal, M) :- call(Goal)@M.
redirected([Alias|Aliases], Goal, M) :-
    get_stream(Alias, Former),
    get_stream(output, Capture),
    setup_call_cleanup(set_stream(Alias, Capture), once(redirected(Aliases, Goal, M)), set_stream(Alias, Former)).

%! copy_stream_data(+From, +To) is det.
%! copy_stream_data(+From, +To, +Count) is det.
%  Copies all that is left on a stream to another, or so many characters or bytes.
copy_stream_data(From, To) :- copy_stream_data(From, To, _).
copy_stream_data(From, To, Count) :-
    (   stream_property(From, type(binary))
    ->  (   ( var(Count) -> repeat ; between(1, Count, _) ),
            get_byte(From, Byte),
            ( Byte < 0 -> true ; put_byte(To, Byte), fail )
        ->  true
        ;   true
        )
    ;   copy_term(Count, Most), read_string(From, Most, Text), write(To, Text)
    ).

%! read_line_to_codes(+Stream, -Codes, ?Tail) is det.
%! read_stream_to_codes(+Stream, -Codes, ?Tail) is det.
%  Lists the next line with its newline, or all that is left, in front of Tail. At the end of the input, the first
%  closes Tail.
read_line_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    (   Code < 0 -> Codes = [], Tail = []
    ;   Code == 0'\n -> Codes = [Code|Tail]
    ;   Codes = [Code|Rest], read_line_to_codes(Stream, Rest, Tail)
    ).
read_stream_to_codes(Stream, Codes, Tail) :- read_stream_to_codes(Stream, All), append(All, Tail, Codes).

%! get0(+Stream, -Code) is det.
%! get_single_char(-Code) is det.
%  Reads a character from Stream, or from standard input, where a terminal passes it on with its line.
get0(Stream, Code) :- get_code(Stream, Code).
get_single_char(Code) :- get_code(user_input, Code).

%! append(+File) is det.
%  The same as tell/1, but adds to what the file holds.
append(File) :- open(File, append, Stream), set_output(Stream).
