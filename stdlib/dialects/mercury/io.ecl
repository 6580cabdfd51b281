% Mercury's io. The state is only passed on: the goals' own order keeps the output in order.
:- import '$mercury'.
:- meta_predicate 'io.write_list'(?, ?, 3, ?, ?).
:- local variable(exit_status, 0).

%! '$main' is det.
%  Runs the caller's main/2, and halts with the status that it has set.
:- tool('$main'/0, main_in/1).
main_in(Module) :- main(io, _)@Module, !, getval(exit_status, Status), halt(Status).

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
'io.write_int'(Stream, Integer, S, S) :-
    ( integer(Integer) -> write(Stream, Integer) ; '$must_be'(integer, Integer, write_int(Integer)) ).
'io.write_float'(Stream, Number, S, S) :- 'string.float_to_string'(Number, Text), write(Stream, Text).
'io.format'(Stream, Format, Items, S, S) :- 'string.format'(Format, Items, Text), write(Stream, Text).
'io.nl'(Stream, S, S) :- nl(Stream).
'io.write'(Stream, Value, S, S) :-
    (   \+ ground(Value) -> '$raise'(instantiation_error, write(Value))
    ;   cyclic_term(Value) -> '$raise'(representation_error(acyclic_term), write(Value))
    ;   value(Value, 1200, Stream)
    ).
'io.write_line'(Stream, Value, S0, S) :- 'io.write'(Stream, Value, S0, S), nl(Stream).
'io.print'(Stream, Value, S0, S) :-
    ( ( string(Value) ; is_char(Value) ) -> write(Stream, Value), S = S0 ; 'io.write'(Stream, Value, S0, S) ).
'io.print_line'(Stream, Value, S0, S) :- 'io.print'(Stream, Value, S0, S), nl(Stream).
'io.flush_output'(Stream, S, S) :- flush(Stream).

%! 'io.write_list'(+Values, +Separator, :Writer, ?S0, -S) is det.
%  Writes each value with Writer, and Separator between them.
'io.write_list'([], _, _, S, S).
'io.write_list'([First|Rest], Separator, Writer, S0, S) :-
    call(Writer, First, S0, S1),
    ( Rest == [] -> true ; write(Separator) ),
    'io.write_list'(Rest, Separator, Writer, S1, S).

% An atom of one letter is a char, unless some type has it as a constructor, which gives it an order key.
is_char(Value) :- '$is char'(Value), '$order_key'(Value, Value).

value(Value, Limit, Out) :-
    (   float(Value) -> 'io.write_float'(Out, Value, _, _)
    ;   is_char(Value) -> quoted_char(Value, Out)
    ;   \+ compound(Value) -> writeq(Out, Value)
    ;   Value = [_|_] -> sequence("[", Value, "]", Out)
    ;   Value = {Items} -> components(Items, Components), sequence("{", Components, "}", Out)
    ;   Value = '$array'(_) -> 'array.to_list'(Value, Elements), value(array(Elements), Limit, Out)
    ;   Value = '$map'(_) -> 'map.to_assoc_list'(Value, Pairs), value(from_assoc_list(Pairs), Limit, Out)
    ;   is_dict(Value) -> writeq(Out, Value)
    ;   Value =.. [Name, Left, Right], infix(Name, Priority, LeftLimit, RightLimit)
    ->  ( Priority > Limit -> write(Out, "(") ; true ),
        value(Left, LeftLimit, Out),
        ( Name == (',') -> write(Out, ", ") ; printf(Out, " %a ", [Name]) ),
        value(Right, RightLimit, Out),
        ( Priority > Limit -> write(Out, ")") ; true )
    ;   Value =.. [Name|Arguments], writeq(Out, Name), sequence("(", Arguments, ")", Out)
    ).

sequence(Open, Items, Close, Out) :-
    write(Out, Open),
    ( foreach(Item, Items), fromto("", Comma, ", ", _), param(Out) do write(Out, Comma), value(Item, 999, Out) ),
    write(Out, Close).

components(Items, [First|Rest]) :- ( Items = (First, More) -> components(More, Rest) ; First = Items, Rest = [] ).

infix(Name, Priority, LeftLimit, RightLimit) :-
    \+ memberchk(Name, [do, else, except, from, if, of, then, with]),
    current_op(Priority, Type, Name),
    memberchk(Type-Left-Right, [xfx-1-1, xfy-1-0, yfx-0-1]),
    LeftLimit is Priority - Left,
    RightLimit is Priority - Right.

quoted_char(Letter, Out) :-
    (   memberchk(Letter-Inner, ['\''-"\\'", '"'-"\""]) -> true
    ;   atom_string(Letter, Text), sprintf(Quoted, "%q", [Text]), sub_string(Quoted, 1, _, 1, Inner)
    ),
    printf(Out, "'%s'", [Inner]).

%! 'io.stdin_stream'(=Stream) is det.
%! 'io.stdout_stream'(=Stream) is det.
%! 'io.stderr_stream'(=Stream) is det.
%! 'io.stdin_stream'(-Stream, ?S0, -S) is det.
%! 'io.stdout_stream'(-Stream, ?S0, -S) is det.
%! 'io.stderr_stream'(-Stream, ?S0, -S) is det.
%! 'io.input_stream'(-Stream, ?S0, -S) is det.
%! 'io.output_stream'(-Stream, ?S0, -S) is det.
%  The standard streams, and the current ones.
'io.stdin_stream'(stdin).
'io.stdout_stream'(stdout).
'io.stderr_stream'(stderr).
'io.stdin_stream'(stdin, S, S).
'io.stdout_stream'(stdout, S, S).
'io.stderr_stream'(stderr, S, S).
'io.input_stream'(Stream, S, S) :- current_input(Stream).
'io.output_stream'(Stream, S, S) :- current_output(Stream).

%! 'io.read_char'(-Result, ?S0, -S) is det.
%! 'io.read_line'(-Result, ?S0, -S) is det.
%! 'io.read_line_as_string'(-Result, ?S0, -S) is det.
%! 'io.read_char'(+Stream, -Result, ?S0, -S) is det.
%! 'io.read_line'(+Stream, -Result, ?S0, -S) is det.
%! 'io.read_line_as_string'(+Stream, -Result, ?S0, -S) is det.
%  Gives ok(Value) or eof. A line keeps its newline.
'io.read_char'(Result, S0, S) :- 'io.read_char'(input, Result, S0, S).
'io.read_line'(Result, S0, S) :- 'io.read_line'(input, Result, S0, S).
'io.read_line_as_string'(Result, S0, S) :- 'io.read_line_as_string'(input, Result, S0, S).
'io.read_char'(Stream, Result, S, S) :-
    ( peek_char(Stream, end_of_file) -> Result = eof ; get_code(Stream, Code), char_code(Letter, Code), Result = ok(Letter) ).
'io.read_line'(Stream, Result, S, S) :- line(Stream, Letters), ( Letters == [] -> Result = eof ; Result = ok(Letters) ).
'io.read_line_as_string'(Stream, Result, S, S) :-
    line(Stream, Letters), ( Letters == [] -> Result = eof ; string_chars(Text, Letters), Result = ok(Text) ).

line(Stream, Letters) :-
    'io.read_char'(Stream, Result, _, _),
    ( Result = ok(Letter) -> Letters = [Letter|Rest], ( Letter == '\n' -> Rest = [] ; line(Stream, Rest) ) ; Letters = [] ).

%! 'io.open_input'(+File, -Result, ?S0, -S) is det.
%! 'io.open_output'(+File, -Result, ?S0, -S) is det.
%! 'io.close_input'(+Stream, ?S0, -S) is det.
%! 'io.close_output'(+Stream, ?S0, -S) is det.
%! 'io.error_message'(+Error, =Text) is det.
%  Opens a file, which gives ok(Stream) or error(Error), or closes it.
'io.open_input'(File, Result, S, S) :- try_open(File, read, "input", Result).
'io.open_output'(File, Result, S, S) :- try_open(File, write, "output", Result).
'io.close_input'(Stream, S, S) :- close(Stream).
'io.close_output'(Stream, S, S) :- close(Stream).
'io.error_message'(io_error(Text), Text).

try_open(File, Mode, Kind, Result) :-
    catch(( open(File, Mode, Stream), Outcome = ok(Stream) ), error(Cause, _), true),
    (   nonvar(Outcome) -> Result = Outcome
    ;   sprintf(Text, "can't open %s file: %w", [Kind, Cause]), Result = error(io_error(Text))
    ).

%! 'io.command_line_arguments'(-Arguments, ?S0, -S) is det.
%! 'io.set_exit_status'(+Status, ?S0, -S) is det.
%  The strings after -- on the command line, and the status for when main ends.
'io.command_line_arguments'(Arguments, S, S) :- argv(all, [_|Arguments]).
'io.set_exit_status'(Status, S, S) :- '$must_be'(integer, Status, set_exit_status(Status)), setval(exit_status, Status).
