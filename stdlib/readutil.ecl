% Reading a whole file or stream at once.
:- module(readutil).

:- tool(read_file_to_terms/3, read_file_to_terms_in/4).

%! read_stream_to_codes(+Stream, -Codes) is det.
%  Lists the codes of all that is left on Stream.
read_stream_to_codes(Stream, Codes) :-
    read_string(Stream, _, String),
    string_codes(String, Codes).

%! read_file_to_string(+File, -String, +Options) is det.
%  Gives the text of File. The options are those of open/4.
read_file_to_string(File, String, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), read_string(Stream, _, String), close(Stream)).

%! read_file_to_codes(+File, -Codes, +Options) is det.
%  Lists the codes of the text of File. The options are those of open/4.
read_file_to_codes(File, Codes, Options) :-
    read_file_to_string(File, String, Options),
    string_codes(String, Codes).

%! read_file_to_terms(+File, -Terms, +Options) is det.
%  Lists the terms in File. The options are those of open/4.
read_file_to_terms_in(File, Terms, Options, Module) :-
    setup_call_cleanup(open(File, read, Stream, Options), read_terms(Stream, Terms, Module), close(Stream)).

read_terms(Stream, Terms, Module) :-
    read_term(Stream, Term, [syntax_errors(error)])@Module,
    ( Term == end_of_file ->
        Terms = []
    ;
        Terms = [Term | Rest],
        read_terms(Stream, Rest, Module)
    ).
