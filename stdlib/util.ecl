:- module(util).

%! time(:Goal) is semidet.
%  Calls Goal once, and reports on standard error how much processor time it took.
:- tool(time/1, time_in/2).
time_in(Goal, M) :-
    cputime(Start),
    ( call(Goal)@M -> Outcome = "Success" ; Outcome = "Failure" ),
    cputime(End),
    Seconds is End - Start,
    flush(output),
    printf(log_output, "%s after %.3f seconds%n", [Outcome, Seconds]),
    Outcome == "Success".

%! assertion(:Goal) is det.
%  Throws an error unless Goal succeeds. Binds nothing.
:- tool(assertion/1, assertion_in/2).
assertion_in(Goal, M) :- ( \+ call(Goal)@M -> '$raise'(assertion_failed(Goal), assertion(Goal)) ; true ).

%! gensym(+Base, -Atom) is det.
%! reset_gensym(+Base) is det.
%! reset_gensym is det.
%  Atom is Base followed by the next number, from 1 on or from when it was last reset.
:- local store(counters).
gensym(Base, Atom) :- store_inc(counters, Base), store_get(counters, Base, Number), concat_atom([Base, Number], Atom).
reset_gensym(Base) :- store_delete(counters, Base).
reset_gensym :- store_erase(counters).

%! add_path(+Folder) is det.
%  Puts a folder first in the flag library_path.
add_path(Folder) :- get_flag(library_path, Others), set_flag(library_path, [Folder|Others]).
