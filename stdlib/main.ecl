% The options of a command line, as SWI-Prolog's scripts read them.
:- module(main).

%! argv_options(:Arguments, -Positional, -Options) is det.
%! argv_options(:Arguments, -Positional, -Options, +Settings) is det.
%  Parts the options on a command line from its other arguments: --name=value is name(value), --name is name(true) and
%  --no-name is name(false). If the caller defines opt_type(Flag, Name, Type), only those flags are taken, also as -f,
%  with values of that type, and --help shows opt_help(Name, Text) and halts. A bad option then halts with status 1,
%  or with the setting on_error(error) throws error(opt_error(Reason), _).
%      [eclipse 1]: argv_options(['--max-depth=3', 'in.txt', '--no-colour'], Files, Options).
%
%      Files = ['in.txt']
%      Options = [max_depth(3), colour(false)]
%      yes.
:- tool(argv_options/3, argv_options_in/4), tool(argv_options/4, argv_options_in/5).
argv_options_in(Arguments, Positional, Options, M) :- argv_options_in(Arguments, Positional, Options, [], M).
argv_options_in(Arguments, Positional, Options, Settings, M) :-
    '$must_be'(list(atomic), Arguments, argv_options(Arguments, Positional, Options)),
    ( defines(M, opt_type/3) -> Reader = typed(M) ; Reader = untyped ),
    catch(parted(Arguments, Reader, Positional, Options), error(opt_error(Reason), _), refuse(Reason, Settings)).

defines(M, Predicate) :- current_predicate(M:Predicate).

parted([], _, [], []).
parted([First|Arguments], Reader, Positional, Options) :-
    (   First == '--' -> Positional = Arguments, Options = []
    ;   call(Reader, First, Options, Later, Arguments, Rest) -> parted(Rest, Reader, Positional, Later)
    ;   Positional = [First|Others], parted(Arguments, Reader, Others, Options)
    ).

untyped(Argument, [Option|Options], Options, Rest, Rest) :-
    long(Argument, Flag, Given),
    (   Given = value(Text) -> Name = Flag, ( atom_number(Text, Number) -> Value = Number ; Value = Text )
    ;   atom_concat(no_, Name, Flag) -> Value = false
    ;   Name = Flag, Value = true
    ),
    Option =.. [Name, Value].

long(Argument, Flag, Given) :-
    atom_concat('--', Text, Argument),
    (   sub_atom(Text, Before, 1, After, =)
    ->  sub_atom(Text, 0, Before, _, Dashed), sub_atom(Text, _, After, 0, Value), Given = value(Value)
    ;   Dashed = Text, Given = none
    ),
    atomic_list_concat(Words, -, Dashed),
    atomic_list_concat(Words, '_', Flag).

typed(M, Argument, Options, Later) -->
    (   { long(Argument, Flag, Given) }
    ->  (   { Given == none, member(No, [no_, no]), atom_concat(No, Plain, Flag), opt_type(Plain, _, boolean)@M }
        ->  declared(M, Plain, value(false), Option)
        ;   declared(M, Flag, Given, Option)
        ),
        { Options = [Option|Later] }
    ;   { atom_chars(Argument, [-, First|Others]) }, letters([First|Others], M, Options, Later)
    ).

% A letter that takes a value takes the rest of its argument.
letters([], _, Later, Later) --> [].
letters([Letter|Letters], M, [Option|Options], Later) -->
    (   { Letters \== [], opt_type(Letter, _, Type)@M, Type \== boolean }
    ->  { atom_chars(Text, Letters), Options = Later }, declared(M, Letter, value(Text), Option)
    ;   declared(M, Letter, none, Option), letters(Letters, M, Options, Later)
    ).

declared(M, Flag, Given, Option) -->
    {   opt_type(Flag, Name, Type)@M -> true
    ;   memberchk(Flag, [h, ?, help]) -> argv_usage_in(help, M), halt(0)
    ;   throw(error(opt_error(unknown_option(Flag)), _))
    },
    (   { Given = value(Text) } -> []
    ;   { Type == boolean } -> { Text = true }
    ;   [Text] -> []
    ;   { throw(error(opt_error(missing_value(Flag, Type)), _)) }
    ),
    {   converted(Type, Text, Value) -> Option =.. [Name, Value]
    ;   throw(error(opt_error(value_type(Flag, Type, Text)), _))
    }.

converted(boolean, Text, Value) :- !,
    memberchk(Text-Value, [true-true, yes-true, on-true, false-false, no-false, off-false]).
converted(string, Text, Value) :- !, atom_string(Text, Value).
converted(term, Text, Value) :- !, term_to_atom(Value, Text).
converted(oneof(Choices), Text, Text) :- !, memberchk(Text, Choices).
converted(float, Text, Value) :- !, atom_number(Text, Number), Value is float(Number).
converted(natural, Text, Value) :- !, converted(positive_integer, Text, Value).
converted(Type, Text, Value) :-
    (   memberchk(Type, [atom, file, directory]) -> Value = Text
    ;   Type = file(Mode) -> ( Text == (-) -> true ; access_file(Text, Mode) ), Value = Text
    ;   atom_number(Text, Value), is_of_type(Type, Value)
    ).

refuse(Reason, Settings) :-
    (   option(on_error(error), Settings) -> throw(error(opt_error(Reason), _))
    ;   Reason =.. [Kind, Flag|Details], spelled(Flag, Option), complaint(Kind, Format),
        format(string(Title), Format, [Option|Details]), '$report'(error, Title, none, ["--help lists the options"]),
        halt(1)
    ).

complaint(unknown_option, "there is no option ~w").
complaint(missing_value, "~w needs a value of type ~w").
complaint(value_type, "~w needs a value of type ~w, and not ~w").

spelled(Flag, Option) :- ( atom_length(Flag, 1) -> atom_concat(-, Flag, Option) ; atom_concat('--', Flag, Option) ).

%! argv_usage(:Level) is det.
%  Lists on standard error the options that the caller declares for argv_options/3.
:- tool(argv_usage/1, argv_usage_in/2).
argv_usage_in(_, M) :-
    ( help_text(M, help(usage), Usage) -> true ; Usage = " [options]" ),
    format(user_error, "Usage:~w~n~nOptions:~n", [Usage]),
    forall(( defines(M, opt_type/3), distinct(Name, opt_type(_, Name, Type)@M) ), usage_line(M, Name, Type)).

usage_line(M, Name, Type) :-
    findall(Option, ( opt_type(Flag, Name, _)@M, spelled(Flag, Option) ), Options),
    join_string(Options, ", ", Flags),
    ( Type == boolean -> Value = '' ; functor(Type, Kind, _), upcase_atom(Kind, Value) ),
    ( help_text(M, Name, Help) -> true ; Help = "" ),
    format(user_error, "~w ~w ~t~30|~w~n", [Flags, Value, Help]).

help_text(M, Name, Text) :- defines(M, opt_help/2), opt_help(Name, Text)@M.
