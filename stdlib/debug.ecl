% Messages that stay in a program, and are switched on by topic.
:- module(debug).

:- dynamic switched/2.  % switched(Topic, Stream or off), newest first

%! debug(+Topic, +Format, +Arguments) is det.
%  Writes a line as format/2 does, if the topic is on.
:- tool(debug/3, debug_in/4).
debug_in(Topic, Format, Arguments, M) :-
    (   destination(Topic, Stream)
    ->  flush(output),
        call(format(string(Text), Format, Arguments))@M,
        format(Stream, "% ~w~n", [Text]),
        flush(Stream)
    ;   true
    ).

destination(Topic, Stream) :- switched(Pattern, Setting), \+ Pattern \= Topic, !, Setting \== off, Stream = Setting.

%! debug(+Topic) is det.
%! nodebug(+Topic) is det.
%  Switches all topics that unify with Topic on or off. With Topic > File, or > Stream, they go there and not to
%  standard error.
debug(Request) :-
    (   nonvar(Request), Request = (Topic > Target)
    ->  ( is_stream(Target) -> Stream = Target ; open(Target, append, Stream) )
    ;   Topic = Request, Stream = user_error
    ),
    switch(Topic, Stream).
nodebug(Request) :- ( nonvar(Request), Request = (Topic > _) -> true ; Topic = Request ), switch(Topic, off).

switch(Topic, Setting) :-
    forall(( switched(Former, _), subsumes_term(Topic, Former) ), retractall(switched(Former, _))),
    asserta(switched(Topic, Setting)).

%! debugging(?Topic) is nondet.
%! debugging(?Topic, ?IsOn) is nondet.
%  Tells whether a topic is on, or enumerates those that have been switched.
debugging(Topic) :- debugging(Topic, true).
debugging(Topic, IsOn) :-
    ( ground(Topic) -> true ; switched(Topic, _) ),
    ( destination(Topic, _) -> IsOn = true ; IsOn = false ).

%! list_debug_topics is det.
%! list_debug_topics(+Options) is det.
%  Lists the topics that have been switched. The option active(IsOn) picks those that are on, or off.
list_debug_topics :- list_debug_topics([]).
list_debug_topics(Options) :-
    option(active(IsOn), Options, _),
    forall(debugging(Topic, IsOn), format(user_error, "% ~q~t~40|~w~n", [Topic, IsOn])).
