% Grammars over files and streams. The text is read whole, as a list of codes.
:- module(pio).

:- local reference(input, none).  % Name-Codes, while a grammar runs

%! phrase_from_file(:Grammar, +File) is nondet.
%! phrase_from_file(:Grammar, +File, +Options) is nondet.
%! phrase_from_stream(:Grammar, +Stream) is nondet.
%  The grammar describes all the codes of the file, or all that are left on the stream. The options are those of open/4.
:- tool(phrase_from_file/2, from_file_in/3), tool(phrase_from_file/3, from_file_in/4),
   tool(phrase_from_stream/2, from_stream_in/3).
from_file_in(Grammar, File, M) :- from_file_in(Grammar, File, [], M).
from_file_in(Grammar, File, Options, M) :-
    setup_call_cleanup(open(File, read, Stream, Options), stream_to_lazy_list(Stream, Codes), close(Stream)),
    parse(Grammar, File, Codes, M).
from_stream_in(Grammar, Stream, M) :- stream_to_lazy_list(Stream, Codes), parse(Grammar, Stream, Codes, M).

parse(Grammar, Name, Codes, M) :-
    getref(input, Outer),
    setref(input, Name-Codes),
    call(phrase(Grammar, Codes))@M,
    setref(input, Outer).

%! stream_to_lazy_list(+Stream, -Codes) is det.
%  Lists the codes, or of a binary stream the bytes, that are left on Stream. They are all read at once.
stream_to_lazy_list(Stream, Codes) :-
    ( stream_property(Stream, type(binary)) -> bytes(Stream, Codes) ; read_stream_to_codes(Stream, Codes) ).

bytes(Stream, Bytes) :- get_byte(Stream, Byte), ( Byte < 0 -> Bytes = [] ; Bytes = [Byte|Rest], bytes(Stream, Rest) ).

%! lazy_list_location(-Place, ?Rest, ?Rest) is det.
%! lazy_list_character_count(-Count, ?Rest, ?Rest) is det.
%  Nonterminals that tell how far the grammar has come: as file(Name, Line, Column, Count), or as the count of codes.
%  Outside phrase_from_file/2 and its kin, either is end_of_file-Left.
lazy_list_location(Place, Rest, Rest) :-
    (   front(Rest, Name, Front)
    ->  foldl(advance, Front, 1-0, Line-Column), length(Front, Count), Place = file(Name, Line, Column, Count)
    ;   length(Rest, Left), Place = end_of_file-Left
    ).
lazy_list_character_count(Count, Rest, Rest) :-
    lazy_list_location(Place, Rest, _),
    ( Place = file(_, _, _, Read) -> Count = Read ; Count = Place ).

front(Rest, Name, Front) :-
    getref(input, Name-Codes),
    Count is length(Codes) - length(Rest),
    Count >= 0,
    length(Front, Count),
    append(Front, _, Codes).

advance(Code, Line0-Column0, Line-Column) :-
    ( Code == 0'\n -> Line is Line0 + 1, Column = 0 ; Line = Line0, Column is Column0 + 1 ).

%! syntax_error(+Reason, ?Rest, ?Rest) is erroneous.
%  A nonterminal that throws error(syntax_error(Reason), Place), with the place of lazy_list_location//1.
syntax_error(Reason) --> lazy_list_location(Place), { throw(error(syntax_error(Reason), Place)) }.
