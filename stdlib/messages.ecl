% Messages as terms, which a program words with prolog:message//1 and intercepts with user:message_hook/3.
:- module(messages).

%! print_message(+Kind, +Message) is det.
%  Writes a message to standard error, unless Kind is silent.
%  Kind is error, warning, informational or help. Message is format(Format, Arguments), an error term, or a term
%  that prolog:message//1 turns into lines. If user:message_hook(Message, Kind, Lines) succeeds, nothing is written.
:- tool(print_message/2, print_message_in/3).
print_message_in(Kind, Message, M) :-
    '$must_be'(callable, Kind, print_message(Kind, Message)),
    lines(Message, Lines, M),
    (   hook(user, message_hook(Message, Kind, Lines)) -> true
    ;   ( Kind == silent ; Kind = debug(Topic), \+ debugging(Topic) ) -> true
    ;   flush(output), print_lines_in(user_error, kind(Kind), Lines, M)
    ).

hook(Module, Goal) :-
    functor(Goal, Name, Arity),
    current_predicate(Module:Name/Arity),
    call(Goal)@Module.

lines(Message, Lines, M) :-
    (   var(Message) -> Lines = ["Unknown message: ~p"-[Message]]
    ;   ( hook(prolog, message(Message, Lines, [])) ; hook(user, message(Message, Lines, [])) ) -> true
    ;   Message = error(Formal, _), nonvar(Formal), hook(prolog, error_message(Formal, Lines, [])) -> true
    ;   Message = format(Format, Arguments) -> Lines = [Format-Arguments]
    ;   Message = error(_, _) -> call('$exception_text'(Message, Text))@M, Lines = ["~w"-[Text]]
    ;   Lines = ["Unknown message: ~p"-[Message]]
    ).

%! message_to_string(+Message, -String) is det.
%  Gives the text that print_message/2 would write.
:- tool(message_to_string/2, message_to_string_in/3).
message_to_string_in(Message, String, M) :- lines(Message, Lines, M), text(Lines, String, M).

%! print_message_lines(+Stream, +Prefix, +Lines) is det.
%  Writes a message, each line after the format Prefix or after the mark of kind(Kind).
%  Lines lists Format-Arguments, a plain Format, ansi(Style, Format, Arguments), url(Place) and nl. If it ends in
%  flush, the last line stays open; if it starts with at_same_line, the first has no prefix.
:- tool(print_message_lines/3, print_lines_in/4).
print_lines_in(Stream, Prefix, Lines, M) :-
    '$must_be'(list(nonvar), Lines, print_message_lines(Stream, Prefix, Lines)),
    (   Prefix = kind(Kind) -> ( mark(Kind, Mark) -> true ; Mark = "% " )
    ;   text([Prefix], Mark, M)
    ),
    ( append(Open, [nl], Lines) -> text(Open, Text, M) ; text(Lines, Text, M) ),
    split_string(Text, "\n", "", Parts),
    string_concat("\n", Mark, Break),
    join_string(Parts, Break, Marked),
    ( Lines = [at_same_line|_] -> Start = "" ; Start = Mark ),
    ( append(_, [flush], Lines) -> End = "" ; End = "\n" ),
    ( Lines == [] -> true ; format(Stream, "~w~w~w", [Start, Marked, End]), flush(Stream) ).

mark(error, "ERROR: ").
mark(warning, "Warning: ").
mark(help, "").
mark(query, "").

text(Lines, Text, M) :- with_output_to(string(Text), forall(member(Element, Lines), element(Element, M))).

element(Element, M) :-
    (   Element == nl -> nl
    ;   memberchk(Element, [flush, at_same_line, eol, begin(_, _), end(_)]) -> true
    ;   Element == full_stop -> write(".")
    ;   ( Element = Format-Arguments ; Element = ansi(_, Format, Arguments) ) -> call(format(Format, Arguments))@M
    ;   ( Element = url(Place) ; Element = url(_, Place) ) -> call(format("~w", [Place]))@M
    ;   format(Element, [])
    ).
