% Input and output as in the Edinburgh Prologs, where a file is known by its name.
:- module(cio).

%! see(+Source) is det.
%  Makes a stream or a file the current input. A file is opened unless it is open already.
see(Source) :- select_stream(Source, read, input).

%! seeing(-Stream) is det.
%  Gives the current input: `user` for standard input.
seeing(Stream) :- selected_stream(input, stdin, Stream).

%! seen is det.
%  Closes the current input, and goes back to standard input.
seen :- close(input).

%! tell(+Target) is det.
%  Makes a stream or a file the current output. A file is emptied and opened unless it is open already.
tell(Target) :- select_stream(Target, write, output).

%! telling(-Stream) is det.
%  Gives the current output: `user` for standard output.
telling(Stream) :- selected_stream(output, stdout, Stream).

%! told is det.
%  Closes the current output, and goes back to standard output.
told :- close(output).

%! get0(-Code) is det.
%  Reads a character's code; -1 at the end.
get0(Code) :- get(Code).

%! skip(+Code) is det.
%! skip(+Stream, +Code) is det.
%  Reads up to and including the next character with this code.
skip(Code) :- skip(input, Code).

skip(Stream, Code) :-
    get(Stream, Next),
    ( Next =\= Code, Next >= 0 -> skip(Stream, Code) ; true ).

%! ttyflush is det.
%  Writes out what standard output holds back.
ttyflush :- flush(stdout).

select_stream(Name, Mode, Role) :-
    ( nonvar(Name), \+ string(Name), current_stream(Name) ->
        Stream = Name
    ; current_stream(Stream), stream_property(Stream, file_name(File)), stream_property(Stream, mode(Mode)),
      ( string(Name) -> atom_string(File, Name) ; File == Name ) ->
        true
    ;
        open(Name, Mode, Stream)
    ),
    set_stream(Role, Stream).

selected_stream(Role, Standard, Stream) :-
    get_stream(Role, Current),
    ( get_stream(Standard, Current) -> Stream = user ; Stream = Current ).
