% Mercury's builtin, and its small modules: bool, exception, maybe, pair, require, solutions, std_util and univ.
:- import '$mercury'.
:- meta_predicate 'maybe.map_maybe'(2, ?, ?), 'solutions.solutions'(1, ?), 'solutions.unsorted_solutions'(1, ?),
    'solutions.aggregate'(1, 3, ?, ?), 'require.require'(0, ?), 'require.expect'(0, ?, ?),
    'require.expect_not'(0, ?, ?), '$surely'(0, ?), 'bool.pred_to_bool'(0, ?), 'maybe.fold_maybe'(3, ?, ?, ?),
    'solutions.solutions_set'(1, ?), 'solutions.aggregate2'(1, 5, ?, ?, ?, ?), 'solutions.do_while'(1, 4, ?, ?),
    'solutions.unsorted_aggregate'(1, 3, ?, ?), 'solutions.unsorted_aggregate2'(1, 5, ?, ?, ?, ?),
    'std_util.compose'(2, 2, ?, ?), 'std_util.converse'(3, ?, ?, ?), 'std_util.isnt'(1, ?), 'std_util.negate'(0),
    'exception.try'(1, ?), 'exception.try_io'(3, ?, ?, ?).

%! '$is list'(?Term) is semidet.
%! '$is string'(?Term) is semidet.
%! '$is map'(?Term) is semidet.
%! '$is array'(?Term) is semidet.
%! '$is int'(?Term) is semidet.
%! '$is float'(?Term) is semidet.
%! '$is set'(?Term) is semidet.
%! '$is bool'(?Term) is semidet.
%! '$is maybe'(?Term) is semidet.
%! '$is pair'(?Term) is semidet.
%  Term is of the type that a module is about. This tells overloaded names apart.
'$is list'(Term) :- nonvar(Term), ( Term = [] -> true ; Term = [_|_] ).
'$is string'(Term) :- string(Term).
'$is map'(Term) :- nonvar(Term), Term = '$map'(_).
'$is array'(Term) :- nonvar(Term), Term = '$array'(_).
'$is int'(Term) :- integer(Term).
'$is float'(Term) :- float(Term).
'$is set'(Term) :- nonvar(Term), Term = sol(_).
'$is bool'(Term) :- ( Term == yes -> true ; Term == no ).
'$is maybe'(Term) :- nonvar(Term), ( Term = no -> true ; Term = yes(_) ).
'$is pair'(Term) :- nonvar(Term), Term = _-_.

%! '$surely'(:Goal, ?Culprit) is det.
%  For the det_ forms: the first solution, or an error.
'$surely'(Goal, Culprit) :- ( call(Goal) -> true ; '$reject'("there is no result for these arguments", Culprit) ).

%! 'builtin.elem'(+Key, +Collection, =Element) is semidet.
%! 'builtin.det_elem'(+Key, +Collection, =Element) is det.
%  An element of a map, of an array from 0, or of a dict, a list or a Prolog array as in the base language.
'builtin.elem'(Key, Collection, Element) :-
    (   nonvar(Collection), Collection = '$array'(_) -> 'array.lookup'(Collection, Key, Element)
    ;   nonvar(Collection), Collection = '$map'(_) -> 'map.search'(Collection, Key, Element)
    ;   elem(Key, Collection, Element)
    ).

'builtin.det_elem'(Key, Collection, Element) :-
    (   'builtin.elem'(Key, Collection, Found) -> Element = Found
    ;   '$raise'(existence_error(key, Key), det_elem(Key))
    ).

%! 'builtin.elem :='(+Key, +Collection, ?Element, =New) is semidet.
%! 'builtin.det_elem :='(+Key, +Collection, ?Element, =New) is det.
%  The collection with another element. Only elem adds a key.
'builtin.elem :='(Key, Collection, Element, New) :-
    (   nonvar(Collection), Collection = '$array'(_) -> 'array.set'(Key, Element, Collection, New)
    ;   nonvar(Collection), Collection = '$map'(_) -> 'map.set'(Key, Element, Collection, New)
    ;   'elem :='(Key, Collection, Element, New)
    ).

'builtin.det_elem :='(Key, Collection, Element, New) :-
    'builtin.det_elem'(Key, Collection, _),
    'builtin.elem :='(Key, Collection, Element, New).

%! 'builtin.++'(+Front, +Back, =Whole) is det.
%  Joins two strings or two lists.
'builtin.++'(Front, Back, Whole) :-
    (   string(Front) -> concat_strings(Front, Back, Whole)
    ;   '$is list'(Front) -> append(Front, Back, Whole)
    ;   '$must_be'(list, Front, ++(Front, Back))
    ).

%! 'builtin.compare'(-Order, +Left, +Right) is det.
%! 'builtin.ordering'(+Left, +Right, =Order) is det.
%! 'builtin.@<'(+Left, +Right) is semidet.
%! 'builtin.@=<'(+Left, +Right) is semidet.
%! 'builtin.@>'(+Left, +Right) is semidet.
%! 'builtin.@>='(+Left, +Right) is semidet.
%  Compares two values. Constructors are in the order of their declaration.
'builtin.compare'(Order, Left, Right) :- '$order_key'(Left, A), '$order_key'(Right, B), compare(Order, A, B).
'builtin.ordering'(Left, Right, Order) :- 'builtin.compare'(Order, Left, Right).
'builtin.@<'(Left, Right) :- 'builtin.compare'(<, Left, Right).
'builtin.@=<'(Left, Right) :- \+ 'builtin.compare'(>, Left, Right).
'builtin.@>'(Left, Right) :- 'builtin.compare'(>, Left, Right).
'builtin.@>='(Left, Right) :- \+ 'builtin.compare'(<, Left, Right).

%! 'builtin.unify'(?Left, ?Right) is semidet.
%! 'builtin.copy'(+Value, -Copy) is det.
%! 'builtin.unsafe_promise_unique'(+Value, =Same) is det.
%! 'builtin.cc_multi_equal'(+Value, -Same) is det.
%! 'builtin.semidet_succeed' is semidet.
%! 'builtin.semidet_true' is semidet.
%! 'builtin.semidet_fail' is semidet.
%! 'builtin.semidet_false' is semidet.
%  Goals that are there for the sake of Mercury's checks.
'builtin.unify'(Value, Value).
'builtin.copy'(Value, Copy) :- duplicate_term(Value, Copy).
'builtin.unsafe_promise_unique'(Value, Value).
'builtin.cc_multi_equal'(Value, Value).
'builtin.semidet_succeed'.
'builtin.semidet_true'.
'builtin.semidet_fail' :- fail.
'builtin.semidet_false' :- fail.

%! 'bool.not'(+Bool, =Result) is det.
%! 'bool.and'(+Bool, +Other, =Result) is det.
%! 'bool.or'(+Bool, +Other, =Result) is det.
%! 'bool.xor'(+Bool, +Other, =Result) is det.
%! 'bool.and_list'(+Bools, =Result) is det.
%! 'bool.or_list'(+Bools, =Result) is det.
%! 'bool.pred_to_bool'(:Goal, =Result) is det.
%  Logic on yes and no.
'bool.not'(no, yes).
'bool.not'(yes, no).
'bool.and'(no, _, no).
'bool.and'(yes, Other, Other).
'bool.or'(no, Other, Other).
'bool.or'(yes, _, yes).
'bool.xor'(Bool, Other, Result) :- ( Bool == Other -> Result = no ; Result = yes ).
'bool.and_list'(Bools, Result) :- foldl('bool.and', Bools, yes, Result).
'bool.or_list'(Bools, Result) :- foldl('bool.or', Bools, no, Result).
'bool.pred_to_bool'(Goal, Result) :- ( call(Goal) -> Result = yes ; Result = no ).

%! 'maybe.map_maybe'(:Function, +Maybe, =Mapped) is det.
%! 'maybe.fold_maybe'(:Step, +Maybe, ?Start, =End) is det.
%! 'maybe.maybe_is_yes'(+Maybe, -Value) is semidet.
%! 'maybe.maybe_default'(+Default, +Maybe, =Value) is det.
%  Works on what a yes holds.
'maybe.map_maybe'(Function, Maybe, Mapped) :-
    ( Maybe = yes(Value) -> Mapped = yes(Result), call(Function, Value, Result) ; Mapped = no ).
'maybe.fold_maybe'(Step, Maybe, Start, End) :- ( Maybe = yes(Value) -> call(Step, Value, Start, End) ; End = Start ).
'maybe.maybe_is_yes'(yes(Value), Value).
'maybe.maybe_default'(Default, Maybe, Value) :- ( Maybe = yes(Held) -> Value = Held ; Value = Default ).

%! 'pair.pair'(+First, +Second, =Both) is det.
%! 'pair.fst'(+Pair, =First) is det.
%! 'pair.snd'(+Pair, =Second) is det.
%  Makes a pair, even of two numbers, or takes one apart.
'pair.pair'(First, Second, First-Second).
'pair.fst'(First-_, First).
'pair.snd'(_-Second, Second).

%! 'solutions.solutions'(:Generator, =Sorted) is det.
%! 'solutions.solutions_set'(:Generator, =Values) is det.
%! 'solutions.unsorted_solutions'(:Generator, -Values) is det.
%! 'solutions.aggregate'(:Generator, :Step, ?Start, =End) is det.
%! 'solutions.aggregate2'(:Generator, :Step, ?A0, -A, ?B0, -B) is det.
%  Gathers the solutions of a predicate, in order and without duplicates or the last first, or folds over the former.
'solutions.solutions'(Generator, Sorted) :-
    'solutions.unsorted_solutions'(Generator, Values),
    'list.sort_and_remove_dups'(Values, Sorted).
'solutions.solutions_set'(Generator, sol(Sorted)) :- 'solutions.solutions'(Generator, Sorted).
'solutions.unsorted_solutions'(Generator, Values) :- findall(Value, call(Generator, Value), All), reverse(All, Values).
'solutions.aggregate'(Generator, Step, Start, End) :-
    'solutions.solutions'(Generator, Values),
    foldl(Step, Values, Start, End).
'solutions.aggregate2'(Generator, Step, A0, A, B0, B) :-
    'solutions.solutions'(Generator, Values),
    'list.foldl2'(Step, Values, A0, A, B0, B).

%! 'solutions.do_while'(:Generator, :Step, ?Start, -End) is det.
%! 'solutions.unsorted_aggregate'(:Generator, :Step, ?Start, -End) is det.
%! 'solutions.unsorted_aggregate2'(:Generator, :Step, ?A0, -A, ?B0, -B) is det.
%  Folds over each solution as it is found; do_while stops once Step says no.
'solutions.do_while'(Generator, Step, Start, End) :-
    shelf_create(sum(Start), Shelf),
    (   call(Generator, Value), shelf_get(Shelf, 1, Old),
        once(call(Step, Value, More, Old, New)), shelf_set(Shelf, 1, New), More == no
    ->  true
    ;   true
    ),
    shelf_get(Shelf, 1, End).
'solutions.unsorted_aggregate'(Generator, Step, Start, End) :-
    'solutions.do_while'(Generator, always(Step), Start, End).
'solutions.unsorted_aggregate2'(Generator, Step, A0, A, B0, B) :-
    'solutions.do_while'(Generator, always2(Step), A0-B0, A-B).

always(Step, Value, yes, Old, New) :- call(Step, Value, Old, New).
always2(Step, Value, yes, A0-B0, A-B) :- call(Step, Value, A0, A, B0, B).

%! 'std_util.id'(+Value, =Same) is det.
%! 'std_util.compose'(:Outer, :Inner, +Value, =Result) is det.
%! 'std_util.converse'(:Function, +Second, +First, =Result) is det.
%! 'std_util.isnt'(:Test, +Value) is semidet.
%! 'std_util.negate'(:Goal) is semidet.
%  Makes closures of closures.
'std_util.id'(Value, Value).
'std_util.compose'(Outer, Inner, Value, Result) :- call(Inner, Value, Middle), call(Outer, Middle, Result).
'std_util.converse'(Function, Second, First, Result) :- call(Function, First, Second, Result).
'std_util.isnt'(Test, Value) :- \+ call(Test, Value).
'std_util.negate'(Goal) :- \+ call(Goal).

%! 'univ.univ'(+Value, =Wrapped) is det.
%! 'univ.univ_value'(+Wrapped, =Value) is det.
%  Wraps a value of any type. What would ask for that type is left out.
'univ.univ'(Value, univ_cons(Value)).
'univ.univ_value'(univ_cons(Value), Value).

%! 'exception.try'(:Goal, -Result) is det.
%! 'exception.try_io'(:Goal, -Result, ?S0, -S) is det.
%! 'exception.rethrow'(+Result) is erroneous.
%  Gives succeeded(Value), failed or exception(Univ), or throws the last again.
'exception.try'(Goal, Result) :- attempt(call(Goal, Value), Value, Result).
'exception.try_io'(Goal, Result, S, S) :- attempt(call(Goal, Value, S, _), Value, Result).
'exception.rethrow'(Result) :- '$surely'(Result = exception(univ_cons(Ball)), rethrow(Result)), throw(Ball).

attempt(Goal, Value, Result) :-
    (   catch(Goal, Ball, true)
    ->  ( var(Ball) -> Result = succeeded(Value) ; is_fatal(Ball) -> throw(Ball) ; Result = exception(univ_cons(Ball)) )
    ;   Result = failed
    ).

% Where Mercury would not have thrown anything, to go on would give other output than Mercury's.
is_fatal(abort).
is_fatal(error(Formal, context(_, _))) :-
    \+ memberchk(Formal, [domain_error(_, _), existence_error(key, _), evaluation_error(zero_divisor)]).

%! 'exception.throw'(+Value) is erroneous.
%! 'exception.throw func'(+Value, =Never) is erroneous.
%! 'require.error'(+Message) is erroneous.
%! 'require.error'(+Place, +Message) is erroneous.
%! 'require.func_error'(+Message, =Never) is erroneous.
%! 'require.func_error'(+Place, +Message, =Never) is erroneous.
%! 'require.unexpected'(+Place, +Message) is erroneous.
%! 'require.unexpected func'(+Place, +Message, =Never) is erroneous.
%! 'require.sorry'(+Place, +What) is erroneous.
%! 'require.sorry func'(+Place, +What, =Never) is erroneous.
%  Throws the value, or software_error(Text).
'exception.throw'(Value) :- throw(Value).
'exception.throw func'(Value, _) :- throw(Value).
'require.error'(Message) :- throw(software_error(Message)).
'require.error'(Place, Message) :- concat_string([Place, ": ", Message], Text), throw(software_error(Text)).
'require.func_error'(Message, _) :- 'require.error'(Message).
'require.func_error'(Place, Message, _) :- 'require.error'(Place, Message).
'require.unexpected'(Place, Message) :- concat_strings("Unexpected: ", Message, Text), 'require.error'(Place, Text).
'require.unexpected func'(Place, Message, _) :- 'require.unexpected'(Place, Message).
'require.sorry'(Place, What) :- concat_strings("Sorry, not implemented: ", What, Text), 'require.error'(Place, Text).
'require.sorry func'(Place, What, _) :- 'require.sorry'(Place, What).

%! 'require.require'(:Goal, +Message) is det.
%! 'require.expect'(:Goal, +Place, +Message) is det.
%! 'require.expect_not'(:Goal, +Place, +Message) is det.
%  Throws software_error(Text) unless the goal succeeds, or unless it fails.
'require.require'(Goal, Message) :- ( call(Goal) -> true ; 'require.error'(Message) ).
'require.expect'(Goal, Place, Message) :- ( call(Goal) -> true ; 'require.unexpected'(Place, Message) ).
'require.expect_not'(Goal, Place, Message) :- 'require.expect'(\+ Goal, Place, Message).
