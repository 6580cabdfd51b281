% Asking about predicates and modules, by SWI-Prolog's names.
:- module(reflection).

%! predicate_property(:Head, ?Property) is nondet.
%  Tells what kind of predicate Head calls; with Head unbound, it goes through those that the program defines.
%  The properties are defined, visible, built_in, system, dynamic, static, interpreted, number_of_clauses(Count),
%  number_of_rules(Count), exported, imported_from(Module), implementation_module(Module), discontiguous, multifile,
%  tabled, file(Name) and line_count(Line). A library's predicates count as built in.
%      [eclipse 1]: assert(seen(owl)), predicate_property(seen(_), dynamic), predicate_property(seen(_), number_of_clauses(N)).
%
%      N = 1
%      yes.
:- tool(predicate_property/2, predicate_property_in/3).
predicate_property_in(Qualified, Property, Caller) :-
    head_in(Qualified, Caller, M, Head),
    ( var(Head) -> defined_head(M, Head) ; callable(Head) ),
    functor(Head, Name, Arity),
    call('$procedure_properties'(Name/Arity, Properties))@M,
    functor(General, Name, Arity),
    (   ground(Property) -> once(property(Property, Properties, General, M))
    ;   property(Property, Properties, General, M)
    ).

property(Property, Properties, Head, M) :-
    (   var(Property) -> ( member(Property, Properties) ; counted(Property, Properties, Head, M) )
    ;   memberchk(Property, Properties) -> true
    ;   once(counted(Property, Properties, Head, M))
    ).

counted(Property, Properties, Head, M) :-
    memberchk(interpreted, Properties),
    ( Property = number_of_clauses(Count), Test = true ; Property = number_of_rules(Count), Test = (Body \== true) ),
    aggregate_all(count, ( call('$clause'(Head, Body))@M, Test ), Count).

% A module that is unbound is each module in turn.
head_in(Qualified, Caller, M, Head) :-
    (   nonvar(Qualified), Qualified = Named:Inner
    ->  ( var(Named) -> current_module(Home), public_name(Home, Named) ; '$module_named'(Named, Home) ),
        head_in(Inner, Home, M, Head)
    ;   nonvar(Qualified), Qualified = Inner@Home -> head_in(Inner, Home, M, Head)
    ;   M = Caller, Head = Qualified
    ).

public_name(Module, Name) :- ( '$module_named'(user, Module) -> Name = user ; Name = Module ).

defined_head(M, Head) :- current_predicate(M:Name/Arity), functor(Head, Name, Arity).

%! current_predicate(?Name, :Head) is nondet.
%  Head is the most general goal of a predicate of that name that the program defines.
:- tool(current_predicate/2, current_predicate_in/3).
current_predicate_in(Name, Qualified, Caller) :-
    head_in(Qualified, Caller, M, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(M:Name/Arity),
    functor(Head, Name, Arity).

%! context_module(-Module) is det.
%! strip_module(:Term, -Module, -Plain) is det.
%  Gives the caller's module; or takes the modules off a term, and gives the innermost, or else the caller's.
:- tool(context_module/1, context_module_in/2), tool(strip_module/3, strip_module_in/4).
context_module_in(Name, M) :- public_name(M, Name).
strip_module_in(Term, Module, Plain, M) :-
    (   nonvar(Term), ( Term = Home:Inner ; Term = Inner@Home ), atom(Home)
    ->  strip_module_in(Inner, Module, Plain, Home)
    ;   public_name(M, Module), Plain = Term
    ).

%! module_property(?Module, ?Property) is nondet.
%  Tells a module's exports(Predicates) and exported_operators(Operators).
module_property(Module, Property) :-
    head_in(Module:_, _, M, _),
    get_module_info(M, interface, Items),
    (   Property = exports(Predicates), findall(Name/Arity, member(export(Name/Arity), Items), Predicates)
    ;   Property = exported_operators(Operators), findall(op(P, T, N), member(export(op(P, T, N)), Items), Operators),
        Operators \== []
    ).

%! abolish(+Name, +Arity) is det.
%! thread_local(+Predicates) is det.
%  The same as abolish/1, and as dynamic/1: there is one thread.
:- tool(abolish/2, abolish_in/3), tool((thread_local)/1, thread_local_in/2).
abolish_in(Name, Arity, M) :- call(abolish(Name/Arity))@M.
thread_local_in(Predicates, M) :- call(dynamic(Predicates))@M.

%! autoload(+File) is det.
%! autoload(+File, +Predicates) is det.
%! load_files(+Files) is det.
%! load_files(+Files, +Options) is det.
%! reconsult(+Files) is det.
%  The same as use_module/1,2, and as consult/1, or with the option if(not_loaded) or if(changed) as ensure_loaded/1.
:- tool(autoload/1, autoload_in/2), tool(autoload/2, autoload_in/3), tool(load_files/1, load_in/2),
   tool(load_files/2, load_in/3), tool(reconsult/1, load_in/2).
autoload_in(File, M) :- call(use_module(File))@M.
autoload_in(File, Predicates, M) :- call(use_module(File, Predicates))@M.
load_in(Files, M) :- load_in(Files, [], M).
load_in(Qualified, Options, Caller) :-
    head_in(Qualified, Caller, M, Files),
    option(if(When), Options, true),
    ( memberchk(When, [not_loaded, changed]) -> call(ensure_loaded(Files))@M ; call(consult(Files))@M ).
