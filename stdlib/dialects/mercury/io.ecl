% Mercury's io. The state is only passed on: the goals' own order keeps the output in order.
:- import '$mercury'.
:- meta_predicate 'io.write_list'(?, ?, 3, ?, ?), 'io.write_list'(?, ?, ?, 3, ?, ?), 'io.write_array'(?, ?, 3, ?, ?).
:- local variable(exit_status, 0).

%! '$end of main' is det.
%  Halts with the status that the program has set.
'$end of main' :- getval(exit_status, Status), halt(Status).

%! 'io.write_string'(+Text, ?S0, -S) is det.
%! 'io.write_strings'(+Texts, ?S0, -S) is det.
%! 'io.write_char'(+Letter, ?S0, -S) is det.
%! 'io.write_int'(+Integer, ?S0, -S) is det.
%! 'io.write_float'(+Number, ?S0, -S) is det.
%! 'io.format'(+Format, +Items, ?S0, -S) is det.
%! 'io.nl'(?S0, -S) is det.
%! 'io.write'(+Value, ?S0, -S) is det.
%! 'io.write_line'(+Value, ?S0, -S) is det.
%! 'io.print'(+Value, ?S0, -S) is det.
%! 'io.print_line'(+Value, ?S0, -S) is det.
%! 'io.flush_output'(?S0, -S) is det.
%  Writes on the current output. Unlike write, print leaves the quotes off a string or a char that stands alone.
'io.write_string'(Text, S0, S) :- 'io.write_string'(output, Text, S0, S).
'io.write_strings'(Texts, S0, S) :- 'io.write_strings'(output, Texts, S0, S).
'io.write_char'(Letter, S0, S) :- 'io.write_char'(output, Letter, S0, S).
'io.write_int'(Integer, S0, S) :- 'io.write_int'(output, Integer, S0, S).
'io.write_float'(Number, S0, S) :- 'io.write_float'(output, Number, S0, S).
'io.format'(Format, Items, S0, S) :- 'io.format'(output, Format, Items, S0, S).
'io.nl'(S0, S) :- 'io.nl'(output, S0, S).
'io.write'(Value, S0, S) :- 'io.write'(output, Value, S0, S).
'io.write_line'(Value, S0, S) :- 'io.write_line'(output, Value, S0, S).
'io.print'(Value, S0, S) :- 'io.print'(output, Value, S0, S).
'io.print_line'(Value, S0, S) :- 'io.print_line'(output, Value, S0, S).
'io.flush_output'(S0, S) :- 'io.flush_output'(output, S0, S).

%! 'io.write_string'(+Stream, +Text, ?S0, -S) is det.
%! 'io.write_strings'(+Stream, +Texts, ?S0, -S) is det.
%! 'io.write_char'(+Stream, +Letter, ?S0, -S) is det.
%! 'io.write_int'(+Stream, +Integer, ?S0, -S) is det.
%! 'io.write_float'(+Stream, +Number, ?S0, -S) is det.
%! 'io.format'(+Stream, +Format, +Items, ?S0, -S) is det.
%! 'io.nl'(+Stream, ?S0, -S) is det.
%! 'io.write'(+Stream, +Value, ?S0, -S) is det.
%! 'io.write_line'(+Stream, +Value, ?S0, -S) is det.
%! 'io.print'(+Stream, +Value, ?S0, -S) is det.
%! 'io.print_line'(+Stream, +Value, ?S0, -S) is det.
%! 'io.flush_output'(+Stream, ?S0, -S) is det.
%  The same, on a stream.
'io.write_string'(Stream, Text, S, S) :-
    ( string(Text) -> write(Stream, Text) ; '$must_be'(string, Text, write_string(Text)) ).
'io.write_strings'(Stream, Texts, S0, S) :- foldl('io.write_string'(Stream), Texts, S0, S).
'io.write_char'(Stream, Letter, S, S) :- put_char(Stream, Letter).
'io.write_int'(Stream, Integer, S, S) :- 'string.int_to_string'(Integer, Text), write(Stream, Text).
'io.write_float'(Stream, Number, S, S) :- 'string.float_to_string'(Number, Text), write(Stream, Text).
'io.format'(Stream, Format, Items, S, S) :- 'string.format'(Format, Items, Text), write(Stream, Text).
'io.nl'(Stream, S, S) :- nl(Stream).
'io.write'(Stream, Value, S, S) :- 'string.string'(Value, Text), write(Stream, Text).
'io.write_line'(Stream, Value, S0, S) :- 'io.write'(Stream, Value, S0, S), nl(Stream).
'io.print'(Stream, Value, S0, S) :-
    (   ( string(Value) ; '$is char'(Value) ) -> write(Stream, Value), S = S0
    ;   nonvar(Value), Value = univ_cons(Inner) -> 'io.print'(Stream, Inner, S0, S)
    ;   'io.write'(Stream, Value, S0, S)
    ).
'io.print_line'(Stream, Value, S0, S) :- 'io.print'(Stream, Value, S0, S), nl(Stream).
'io.flush_output'(Stream, S, S) :- flush(Stream).

%! 'io.write_cc'(+Value, ?S0, -S) is det.
%! 'io.write_line_cc'(+Value, ?S0, -S) is det.
%! 'io.print_cc'(+Value, ?S0, -S) is det.
%! 'io.print_line_cc'(+Value, ?S0, -S) is det.
%  The same as without _cc.
'io.write_cc'(Value, S0, S) :- 'io.write'(Value, S0, S).
'io.write_line_cc'(Value, S0, S) :- 'io.write_line'(Value, S0, S).
'io.print_cc'(Value, S0, S) :- 'io.print'(Value, S0, S).
'io.print_line_cc'(Value, S0, S) :- 'io.print_line'(Value, S0, S).

%! 'io.write_list'(+Values, +Separator, :Writer, ?S0, -S) is det.
%! 'io.write_list'(+Stream, +Values, +Separator, :Writer, ?S0, -S) is det.
%! 'io.write_array'(+Values, +Separator, :Writer, ?S0, -S) is det.
%! 'io.write_many'(+Items, ?S0, -S) is det.
%  Writes each value with Writer, and Separator between them; or each item of a format.
'io.write_list'(Values, Separator, Writer, S0, S) :- 'io.write_list'(output, Values, Separator, Writer, S0, S).
'io.write_list'(Stream, Values, Separator, Writer, S0, S) :-
    'list.gap_foldl'(Writer, 'io.write_string'(Stream, Separator), Values, S0, S).
'io.write_array'(Values, Separator, Writer, S0, S) :-
    'array.to_list'(Values, List), 'io.write_list'(List, Separator, Writer, S0, S).
'io.write_many'(Items, S0, S) :- maplist(arg(1), Items, Values), foldl('io.print', Values, S0, S).

%! 'io.stdin_stream'(=Stream) is det.
%! 'io.stdout_stream'(=Stream) is det.
%! 'io.stderr_stream'(=Stream) is det.
%! 'io.stdin_stream'(-Stream, ?S0, -S) is det.
%! 'io.stdout_stream'(-Stream, ?S0, -S) is det.
%! 'io.stderr_stream'(-Stream, ?S0, -S) is det.
%! 'io.input_stream'(-Stream, ?S0, -S) is det.
%! 'io.output_stream'(-Stream, ?S0, -S) is det.
%! 'io.set_input_stream'(+Stream, -Former, ?S0, -S) is det.
%! 'io.set_output_stream'(+Stream, -Former, ?S0, -S) is det.
%  The standard streams, and the current ones.
'io.stdin_stream'(stdin).
'io.stdout_stream'(stdout).
'io.stderr_stream'(stderr).
'io.stdin_stream'(stdin, S, S).
'io.stdout_stream'(stdout, S, S).
'io.stderr_stream'(stderr, S, S).
'io.input_stream'(Stream, S, S) :- current_input(Stream).
'io.output_stream'(Stream, S, S) :- current_output(Stream).
'io.set_input_stream'(Stream, Former, S, S) :- current_input(Former), set_input(Stream).
'io.set_output_stream'(Stream, Former, S, S) :- current_output(Former), set_output(Stream).

%! 'io.read_char'(-Result, ?S0, -S) is det.
%! 'io.read_line'(-Result, ?S0, -S) is det.
%! 'io.read_line_as_string'(-Result, ?S0, -S) is det.
%! 'io.read_word'(-Result, ?S0, -S) is det.
%! 'io.read_file_as_string'(-Result, ?S0, -S) is det.
%! 'io.ignore_whitespace'(-Result, ?S0, -S) is det.
%  Reads from the current input, which gives ok(Value) or eof. A line keeps its newline.
'io.read_char'(Result, S0, S) :- 'io.read_char'(input, Result, S0, S).
'io.read_line'(Result, S0, S) :- 'io.read_line'(input, Result, S0, S).
'io.read_line_as_string'(Result, S0, S) :- 'io.read_line_as_string'(input, Result, S0, S).
'io.read_word'(Result, S0, S) :- 'io.read_word'(input, Result, S0, S).
'io.read_file_as_string'(Result, S0, S) :- 'io.read_file_as_string'(input, Result, S0, S).
'io.ignore_whitespace'(Result, S0, S) :- 'io.ignore_whitespace'(input, Result, S0, S).

%! 'io.read_char'(+Stream, -Result, ?S0, -S) is det.
%! 'io.read_line'(+Stream, -Result, ?S0, -S) is det.
%! 'io.read_line_as_string'(+Stream, -Result, ?S0, -S) is det.
%! 'io.read_word'(+Stream, -Result, ?S0, -S) is det.
%! 'io.read_file_as_string'(+Stream, -Result, ?S0, -S) is det.
%! 'io.ignore_whitespace'(+Stream, -Result, ?S0, -S) is det.
%  The same, from a stream.
'io.read_char'(Stream, Result, S, S) :-
    ( peek_char(Stream, end_of_file) -> Result = eof ; next(Stream, Letter), Result = ok(Letter) ).
'io.read_line'(Stream, Result, S, S) :-
    run(\==('\n'), Stream, Letters, End),
    'io.read_char'(Stream, Last, S, _),
    ( Last = ok(Newline) -> End = [Newline] ; End = [] ),
    result(Letters, Result).
'io.read_line_as_string'(Stream, Result, S0, S) :-
    'io.read_line'(Stream, Line, S0, S),
    ( Line = ok(Letters) -> string_chars(Text, Letters), Result = ok(Text) ; Result = eof ).
'io.read_word'(Stream, Result, S, S) :-
    run('char.is_whitespace', Stream, _, []),
    run('std_util.isnt'('char.is_whitespace'), Stream, Letters, []),
    result(Letters, Result).
'io.read_file_as_string'(Stream, Result, S, S) :- read_string(Stream, _, Text), Result = ok(Text).
'io.ignore_whitespace'(Stream, Result, S, S) :-
    run('char.is_whitespace', Stream, _, []),
    ( peek_char(Stream, end_of_file) -> Result = eof ; Result = ok ).

next(Stream, Letter) :- get_code(Stream, Code), char_code(Letter, Code).

run(Test, Stream, Letters, End) :-
    (   peek_char(Stream, Letter), Letter \== end_of_file, call(Test, Letter)
    ->  next(Stream, _), Letters = [Letter|Rest], run(Test, Stream, Rest, End)
    ;   Letters = End
    ).

result(Letters, Result) :- ( Letters == [] -> Result = eof ; Result = ok(Letters) ).

%! 'io.open_input'(+File, -Result, ?S0, -S) is det.
%! 'io.open_output'(+File, -Result, ?S0, -S) is det.
%! 'io.open_append'(+File, -Result, ?S0, -S) is det.
%! 'io.close_input'(+Stream, ?S0, -S) is det.
%! 'io.close_output'(+Stream, ?S0, -S) is det.
%! 'io.error_message'(+Error, =Text) is det.
%  Opens a file, which gives ok(Stream) or error(Error), or closes it.
'io.open_input'(File, Result, S, S) :- try_open(File, read, "input", Result).
'io.open_output'(File, Result, S, S) :- try_open(File, write, "output", Result).
'io.open_append'(File, Result, S, S) :- try_open(File, append, "append", Result).
'io.close_input'(Stream, S, S) :- close(Stream).
'io.close_output'(Stream, S, S) :- close(Stream).
'io.error_message'(io_error(Text), Text).

try_open(File, Mode, Kind, Result) :-
    catch(( open(File, Mode, Stream), Outcome = ok(Stream) ), error(Formal, _), true),
    (   nonvar(Outcome) -> Result = Outcome
    ;   (   exists_directory(File) -> Cause = "Is a directory"
        ;   Formal = existence_error(_, _) -> Cause = "No such file or directory"
        ;   Cause = "Permission denied"
        ),
        sprintf(Text, "can't open %s file: %s", [Kind, Cause]), Result = error(io_error(Text))
    ).

%! 'io.command_line_arguments'(-Arguments, ?S0, -S) is det.
%! 'io.progname'(+Default, -Name, ?S0, -S) is det.
%! 'io.progname_base'(+Default, -Name, ?S0, -S) is det.
%! 'io.get_exit_status'(-Status, ?S0, -S) is det.
%! 'io.set_exit_status'(+Status, ?S0, -S) is det.
%  The strings after -- on the command line, the program's name, which is the default, and the status for when main
%  ends.
'io.command_line_arguments'(Arguments, S, S) :- argv(all, [_|Arguments]).
'io.progname'(Name, Name, S, S).
'io.progname_base'(Name, Name, S, S).
'io.get_exit_status'(Status, S, S) :- getval(exit_status, Status).
'io.set_exit_status'(Status, S, S) :- '$must_be'(integer, Status, set_exit_status(Status)), setval(exit_status, Status).
