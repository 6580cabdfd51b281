% The names that older ECLiPSe programs use.
:- module(obsolete).

%! dbgcomp is det.
%! nodbgcomp is det.
%  The same as set_flag(debug_compile, on), or off.
dbgcomp :- set_flag(debug_compile, on).
nodbgcomp :- set_flag(debug_compile, off).

%! make_array(+Array) is det.
%! make_array(+Array, +Type) is det.
%! make_local_array(+Array) is det.
%! make_local_array(+Array, +Type) is det.
%  The same as local array(Array, Type); an atom is a variable, or with the type reference a reference.
:- tool(make_array/1, array_in/2), tool(make_array/2, array_in/3).
:- tool(make_local_array/1, array_in/2), tool(make_local_array/2, array_in/3).
array_in(Array, M) :- array_in(Array, prolog, M).
array_in(Array, Type, M) :-
    (   \+ atom(Array) -> Item = array(Array, Type)
    ;   ( Type == reference ; Type == global_reference ) -> Item = reference(Array)
    ;   Item = variable(Array)
    ),
    local(Item)@M.

%! local_record(+Name) is det.
%! abolish_record(+Name) is det.
%  The same as local record(Name), and as erase_all/1.
:- tool(local_record/1, local_record_in/2), tool(abolish_record/1, abolish_record_in/2).
local_record_in(Name, M) :- local(record(Name))@M.
abolish_record_in(Name, M) :- erase_all(Name)@M.

%! set_error_handler(+Number, +Handler) is det.
%! get_error_handler(+Number, -Handler, -Module) is semidet.
%! reset_error_handler(+Number) is det.
%  The same as set_event_handler/2, get_event_handler/3 and reset_event_handler/1.
:- tool(set_error_handler/2, set_error_handler_in/3).
set_error_handler_in(Number, Handler, M) :- set_event_handler(Number, Handler)@M.
get_error_handler(Number, Handler, Module) :- get_event_handler(Number, Handler, Module).
reset_error_handler(Number) :- reset_event_handler(Number).

%! define_macro(+Class, +Transformation, +Options) is det.
%  The same as local macro(Class, Transformation, Options).
:- tool(define_macro/3, define_macro_in/4).
define_macro_in(Class, Transformation, Options, M) :- local(macro(Class, Transformation, Options))@M.

%! global_op(+Priority, +Type, +Names) is det.
%! abolish_op(+Name, +Type) is det.
%  The same as global op(Priority, Type, Names), and as op(0, Type, Name).
:- tool(global_op/3, global_op_in/4), tool(abolish_op/2, abolish_op_in/3).
global_op_in(Priority, Type, Names, M) :- global(op(Priority, Type, Names))@M.
abolish_op_in(Name, Type, M) :- op(0, Type, Name)@M.

%! fail_if(:Goal) is semidet.
%  The same as \+ Goal.
:- tool(fail_if/1, fail_if_in/2).
fail_if_in(Goal, M) :- \+ call(Goal)@M.

%! call_explicit(+Goal, +Module) is nondet.
%  The same as Module:Goal.
:- tool(call_explicit/2, call_explicit_in/3).
call_explicit_in(Goal, Module, M) :- call(Module:Goal)@M.

%! suffix(+Path, -Suffix) is det.
%  Gives the last of what pathname/4 does, such as ".ecl".
suffix(Path, Suffix) :- pathname(Path, _, _, Suffix).

%! trimcore is det.
%  The same as garbage_collect/0.
trimcore :- garbage_collect.
