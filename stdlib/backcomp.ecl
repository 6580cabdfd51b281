% Older names, and small predicates, that programs for SWI-Prolog use.
:- module(backcomp).

%! string_to_atom(?String, ?Atom) is semidet.
%! string_to_list(?String, ?Codes) is semidet.
%  The same as atom_string/2 with its arguments swapped, and as string_codes/2.
string_to_atom(String, Atom) :-
    (   nonvar(String)
    ->  format(atom(Text), "~w", [String]), ( is_list(String) -> atom_codes(Atom, String) ; same_text(Atom, Text) )
    ;   '$must_be'(atomic, Atom, string_to_atom(String, Atom)), concat_string([Atom], String)
    ).
string_to_list(String, Codes) :- string_codes(String, Codes).

same_text(Given, Atom) :- ( var(Given) -> Given = Atom ; concat_atom([Given], Atom) ).

%! concat(?Front, ?Back, ?Whole) is nondet.
%! atomic_concat(+Front, +Back, -Whole) is det.
%! atom_prefix(+Atom, +Prefix) is semidet.
%  Older ways to say atom_concat/3.
concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).
atomic_concat(Front, Back, Whole) :- concat_atom([Front, Back], Whole).
atom_prefix(Atom, Prefix) :- once(sub_atom(Atom, 0, _, _, Prefix)).

%! write_ln(?Term) is det.
%! sformat(-String, +Format) is det.
%! sformat(-String, +Format, +Arguments) is det.
%  The same as writeln/1, and as format/3 to a string.
:- tool(write_ln/1, write_ln_in/2), tool(sformat/3, sformat_in/4).
write_ln_in(Term, M) :- call(writeln(Term))@M.
sformat(String, Format) :- format(string(String), Format, []).
sformat_in(String, Format, Arguments, M) :- call(format(string(String), Format, Arguments))@M.

%! proper_list(?Term) is semidet.
%! proper_length(?List, -Length) is semidet.
%  The same as is_list/1, with the length.
proper_list(Term) :- is_list(Term).
proper_length(List, Length) :- is_list(List), length(List, Length).

%! selectchk(?X, ?Xs, ?Y, ?Ys) is semidet.
%! merge_set(+Set1, +Set2, -Union) is det.
%! ord_intersection(+Set1, +Set2, -Common, -Only2) is det.
%  The first solution of select/4; ord_union/3; and ord_intersection/3 with what is left of Set2.
:- tool(merge_set/3, merge_set_in/4), tool(ord_intersection/4, ord_intersection_in/5).
selectchk(X, Xs, Y, Ys) :- once(select(X, Xs, Y, Ys)).
merge_set_in(Set1, Set2, Union, M) :- call(ord_union(Set1, Set2, Union))@M.
ord_intersection_in(Set1, Set2, Common, Only2, M) :- call(ord_intersection(Set1, Set2, Common, _, Only2))@M.

%! divmod(+Dividend, +Divisor, -Quotient, -Remainder) is det.
%  Does div and mod at once.
:- tool(divmod/4, divmod_in/5).
divmod_in(Dividend, Divisor, Quotient, Remainder, M) :-
    '$must_be'(list(integer), [Dividend, Divisor], divmod(Dividend, Divisor, Quotient, Remainder)),
    call(Quotient is Dividend div Divisor)@M,
    Remainder is Dividend mod Divisor.

%! nth_integer_root_and_remainder(+N, +Integer, -Root, -Remainder) is det.
%  Root is the Nth root of Integer, rounded towards zero, and Integer is Root^N + Remainder.
nth_integer_root_and_remainder(N, Integer, Root, Remainder) :-
    Culprit = nth_integer_root_and_remainder(N, Integer, Root, Remainder),
    '$must_be'(positive_integer, N, Culprit),
    '$must_be'(integer, Integer, Culprit),
    ( Integer < 0, N mod 2 =:= 0 -> '$raise'(evaluation_error(undefined), Culprit) ; true ),
    Size is abs(Integer),
    format(string(Bits), "~2r", [Size]),
    Above is 1 << (string_length(Bits) // N + 1),
    ( Size =:= 0 -> Root = 0 ; newton(N, Size, Above, Whole), Root is sgn(Integer) * Whole ),
    Remainder is Integer - Root ^ N.

% From a guess that is too large.
newton(N, Integer, Guess, Root) :-
    Next is ((N - 1) * Guess + Integer // Guess ^ (N - 1)) // N,
    ( Next < Guess -> newton(N, Integer, Next, Root) ; Root = Guess ).

%! rational(?Term, -Numerator, -Denominator) is semidet.
%  Term is an integer or a rational with these parts.
rational(Term, Numerator, Denominator) :-
    ( integer(Term) -> true ; rational(Term) ),
    Numerator is numerator(Term),
    Denominator is denominator(Term).

%! flag(+Key, -Old, +New) is det.
%  Gives the value under Key, at first 0, and stores New: an atom, or else an expression, which may use Old.
%      [eclipse 1]: flag(visits, _N, _N + 1), flag(visits, Count, Count).
%
%      Count = 1
%      yes.
:- tool(flag/3, flag_in/4), local(store(flags)).
flag_in(Key, Old, New, M) :-
    '$must_be'(nonvar, Key, flag(Key, Old, New)),
    functor(Key, Name, Arity),
    ( store_get(flags, Name/Arity, Stored) -> Old = Stored ; Old = 0 ),
    ( atom(New) -> Value = New ; call(Value is New)@M ),
    store_set(flags, Name/Arity, Value).

%! current_flag(?Key) is nondet.
%  Enumerates the keys that flag/3 has met.
current_flag(Key) :- stored_keys(flags, Keys), member(Name/Arity, Keys), functor(Key, Name, Arity).

%! nb_linkval(+Name, ?Value) is det.
%! nb_linkarg(+Index, +Term, ?Value) is det.
%! nb_link_dict(+Key, +Dict, ?Value) is det.
%  The same as nb_setval/2, nb_setarg/3 and nb_set_dict/3: Value is copied.
nb_linkval(Name, Value) :- nb_setval(Name, Value).
nb_linkarg(Index, Term, Value) :- nb_setarg(Index, Term, Value).
nb_link_dict(Key, Dict, Value) :- nb_set_dict(Key, Dict, Value).

%! existence_error(+Kind, ?Name, ?Where) is erroneous.
%! evaluation_error(+Reason) is erroneous.
%! representation_error(+Limit) is erroneous.
%! resource_error(+Resource) is erroneous.
%! syntax_error(+Reason) is erroneous.
%! uninstantiation_error(?Term) is erroneous.
%  Throws the error term of that name.
existence_error(Kind, Name, Where) :- throw(error(existence_error(Kind, Name, Where), _)).
evaluation_error(Reason) :- throw(error(evaluation_error(Reason), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
syntax_error(Reason) :- throw(error(syntax_error(Reason), _)).
uninstantiation_error(Term) :- throw(error(uninstantiation_error(Term), _)).
