% How Mercury spells values. One that cannot come out as it does there is refused.
:- import '$mercury'.

%! 'string.int_to_string'(+Integer, =Text) is det.
%! 'string.from_int'(+Integer, =Text) is det.
%! 'string.int_to_base_string'(+Integer, +Base, =Text) is det.
%! 'string.int_to_string_thousands'(+Integer, =Text) is det.
%! 'string.int_to_base_string_group'(+Integer, +Base, +Size, +Separator, =Text) is det.
%  Spells an integer.
'string.int_to_string'(Integer, Text) :- check_int(Integer), number_string(Integer, Text).
'string.from_int'(Integer, Text) :- 'string.int_to_string'(Integer, Text).
'string.int_to_base_string'(Integer, Base, Text) :- check_int(Integer), sprintf(Text, "%*R", [Base, Integer]).
'string.int_to_string_thousands'(Integer, Text) :- 'string.int_to_base_string_group'(Integer, 10, 3, ",", Text).
'string.int_to_base_string_group'(Integer, Base, Size, Separator, Text) :-
    (   Size > 0, abs(Integer) >= Base ^ Size
    ->  High is Integer // Base ^ Size, Low is abs(Integer) mod Base ^ Size,
        'string.int_to_base_string_group'(High, Base, Size, Separator, Front),
        'string.int_to_base_string'(Low, Base, Digits), 'string.pad_left'(Digits, '0', Size, Back),
        concat_string([Front, Separator, Back], Text)
    ;   'string.int_to_base_string'(Integer, Base, Text)
    ).

check_int(Integer) :-
    (   \+ integer(Integer) -> '$must_be'(integer, Integer, int_to_string(Integer))
    ;   Integer >= -0x8000000000000000, Integer =< 0x7FFFFFFFFFFFFFFF -> true
    ;   '$refuse'("wrapping round of integers at 64 bits", Integer)
    ).

%! 'string.float_to_string'(+Number, =Text) is det.
%! 'string.from_float'(+Number, =Text) is det.
%  Spells a float with the fewest digits, from 15, that read back as itself.
'string.float_to_string'(Number, Text) :-
    '$must_be'(float, Number, float_to_string(Number)),
    (   abs(Number) =:= 1.0Inf -> ( Number > 0 -> Text = "infinity" ; Text = "-infinity" )
    ;   between(15, 17, Digits), sprintf(Plain, "%.*g", [Digits, Number]),
        ( Digits =:= 17 ; number_string(Read, Plain), float(Read) =:= Number )
    ->  ( split_string(Plain, ".en", "", [_]) -> concat_strings(Plain, ".0", Text) ; Text = Plain )
    ).
'string.from_float'(Number, Text) :- 'string.float_to_string'(Number, Text).

%! 'string.format'(+Format, +Items, =Text) is det.
%  Fills in C's directives from a list of s(String), i(Int), f(Float) and c(Char).
'string.format'(Format, Items, Text) :-
    string_chars(Format, Letters),
    (   pieces(Letters, Items, Pieces) -> concat_string(Pieces, Text)
    ;   '$reject'("the items do not match the directives, in number or in kind", format(Format, Items))
    ).

pieces([], [], []).
pieces([Letter|Letters], Items, [Piece|Pieces]) :-
    (   Letter \== '%' -> Piece = Letter, pieces(Letters, Items, Pieces)
    ;   options(Letters, Items, Options, [Conversion|Rest], Left),
        ( Conversion == '%' -> Piece = "%", More = Left ; Left = [Item|More], piece(Item, Conversion, Options, Piece) ),
        pieces(Rest, More, Pieces)
    ).

% The flags, the width and the precision, with an item in the place of each star.
options([Letter|Letters], Items, Options, Rest, Left) :-
    (   Letter == * -> Items = [i(Option)|Others]
    ;   sub_atom('-+ #.0123456789', _, 1, _, Letter) -> Option = Letter, Others = Items
    ), !,
    Options = [Option|More],
    options(Letters, Others, More, Rest, Left).
options(Rest, Left, [], Rest, Left).

piece(s(Text), s, Options, Piece) :- \+ compound(Text), Text \== [], printed(Options, s, Text, Piece).
piece(c(Letter), c, Options, Piece) :- printed(Options, s, Letter, Piece).
piece(i(Integer), Conversion, Options, Piece) :-
    check_int(Integer),
    (   memberchk(Conversion, [d, i]) -> printed(Options, d, Integer, Piece)
    ;   memberchk(Conversion-Own, [u-d, o-o, x-x, 'X'-'X']),
        subtract(Options, [+, ' '], Signless), Unsigned is Integer mod (1 << 64),
        printed(Signless, Own, Unsigned, Piece)
    ).
piece(f(Number), Conversion, Options, Piece) :-
    memberchk(Conversion-Own, [e-e, 'E'-'E', f-f, 'F'-f, g-g, 'G'-'G']),
    (   abs(Number) < 1.0Inf -> printed(Options, Own, Number, Piece)
    ;   'string.float_to_string'(Number, Word),
        ( 'char.is_upper'(Conversion) -> 'string.to_upper'(Word, Text) ; Text = Word ),
        'list.take_while'(\==('.'), Options, Layout), subtract(Layout, [+, ' ', #], Width),
        printed(Width, s, Text, Piece)
    ).

printed(Options, Conversion, Value, Piece) :-
    append(['%'|Options], [Conversion], Parts), concat_string(Parts, Directive), sprintf(Piece, Directive, [Value]).

%! 'string.string'(+Value, =Text) is det.
%  Spells any value, as io.write does.
'string.string'(Value, Text) :-
    (   \+ ground(Value) -> '$raise'(instantiation_error, write(Value))
    ;   cyclic_term(Value) -> '$raise'(representation_error(acyclic_term), write(Value))
    ;   value(Value, 1201, Pieces, []), concat_string(Pieces, Text)
    ).

value(Value, _) --> { integer(Value) }, !, { check_int(Value) }, [Value].
value(Value, _) --> { float(Value) }, !, { 'string.float_to_string'(Value, Text) }, [Text].
value(Value, _) --> { string(Value) }, !, quoted('"', Value).
value(Value, _) --> { '$is char'(Value) }, !, quoted('\'', Value).
value(Value, _) --> { is_dict(Value) }, !, { term_string(Value, Text) }, [Text].
value(Value, _) --> { unwritable(Value, Topic) }, !, { '$refuse'(Topic, write(Value)) }.
value([First|Rest], _) --> !, ['['], items([First|Rest]), [']'].
value({Items}, _) --> !,
    { components(Items, Components) },
    ( { Components = [Only] } -> ['{ '], value(Only, 1201), [' }'] ; ['{'], items(Components), ['}'] ).
value('$array'(Slots), Limit) --> !, { array_list(Slots, Elements) }, value(array(Elements), Limit).
value('$map'(Assoc), Limit) --> !, { tree_of_map('$map'(Assoc), Tree) }, value(Tree, Limit).
value(Value, Limit) --> { Value =.. [Name|Arguments] }, term(Arguments, Name, Limit).

% Mercury shows a map as the 2-3-4 tree that it is there. This is the one that its keys make if they come in order.
tree_of_map(Map, Tree) :- 'map.foldl'(add_greatest, Map, empty, Tree).

add_greatest(Key, Value, Tree, Grown) :-
    (   halves(Tree, K, V, Left, Right) -> down(two(K, V, Left, Right), Key, Value, Grown)
    ;   down(Tree, Key, Value, Grown)
    ).

% Goes down the right edge, and halves each full node before it is entered.
down(empty, Key, Value, two(Key, Value, empty, empty)).
down(two(K0, V0, T0, Last), Key, Value, Grown) :-
    (   Last == empty -> Grown = three(K0, V0, Key, Value, empty, empty, empty)
    ;   halves(Last, K, V, Left, Right) -> Grown = three(K0, V0, K, V, T0, Left, New), down(Right, Key, Value, New)
    ;   Grown = two(K0, V0, T0, New), down(Last, Key, Value, New)
    ).
down(three(K0, V0, K1, V1, T0, T1, Last), Key, Value, Grown) :-
    (   Last == empty -> Grown = four(K0, V0, K1, V1, Key, Value, empty, empty, empty, empty)
    ;   halves(Last, K, V, Left, Right)
    ->  Grown = four(K0, V0, K1, V1, K, V, T0, T1, Left, New), down(Right, Key, Value, New)
    ;   Grown = three(K0, V0, K1, V1, T0, T1, New), down(Last, Key, Value, New)
    ).

halves(four(K0, V0, K, V, K2, V2, T0, T1, T2, T3), K, V, two(K0, V0, T0, T1), two(K2, V2, T2, T3)).

unwritable(error(_, context(_, _)), "wording of the library's exceptions").
unwritable(Value, "way of writing a closure") :- functor(Value, Name, _), sub_atom(Name, 0, _, _, lambda__).
unwritable(Value, "way of writing a stream") :- is_handle(Value).

term([], Name, Limit) --> { Limit =< 1200, operator(Name, _, _) }, !, ['('], constructor(Name), [')'].
term([], Name, _) --> !, constructor(Name).
term([Operand], Name, Limit) --> { operator(Name, Priority, prefix(Gap)) }, !,
    bracket(Priority, Limit, '('), [Name, ' '], value(Operand, Priority - Gap), bracket(Priority, Limit, ')').
term([Left, Right], Name, Limit) --> { operator(Name, Priority, infix(LeftGap, RightGap)) }, !,
    bracket(Priority, Limit, '('),
    value(Left, Priority - LeftGap), ( { Name == (',') } -> [', '] ; [' ', Name, ' '] ),
    value(Right, Priority - RightGap),
    bracket(Priority, Limit, ')').
term(Arguments, Name, _) --> constructor(Name), ['('], items(Arguments), [')'].

bracket(Priority, Limit, Bracket) --> ( { Priority > Limit } -> [Bracket] ; [] ).

items([First|Rest]) --> value(First, 1000), ( { Rest == [] } -> [] ; [', '], items(Rest) ).

components(Items, [First|Rest]) :- ( Items = (First, More) -> components(More, Rest) ; First = Items, Rest = [] ).

constructor(Name) -->
    { atom_chars(Name, Letters) },
    (   { memberchk(Name, [[], {}, ;])
        ; Letters = [First|_], 'char.is_lower'(First), maplist('char.is_alnum_or_underscore', Letters) }
    ->  [Name]
    ;   quoted('\'', Name)
    ).

quoted(Quote, Text) --> { string_codes(Text, Codes) }, [Quote], ( foreach(Code, Codes) do escaped(Code) ), [Quote].

escaped(Code) -->
    (   { memberchk(Code-Letter, [7-a, 8-b, 9-t, 10-n, 11-v, 12-f, 13-r, 27-e, 34-'"', 39-'\'', 92-(\)]) }
    ->  [\, Letter]
    ;   { Code < 32 ; between(127, 159, Code) } -> { sprintf(Octal, "\\%03o\\", [Code]) }, [Octal]
    ;   { char_code(Letter, Code) }, [Letter]
    ).

operator(Name, Priority, Kind) :- operators(Priority, Kind, Names), memberchk(Name, Names).

% Those that serve as constructors. A gap of 1 is the x of xfy.
operators(1199, prefix(1), [inst, instance, mode, module, pragma, promise, rule]).
operators(1180, prefix(1), [type]).
operators(1100, infix(1, 0), [;]).
operators(1050, infix(1, 0), [->]).
operators(1025, infix(1, 0), [&]).
operators(1000, infix(1, 0), [',']).
operators(920, infix(1, 0), [<=, <=>, =>]).
operators(900, prefix(0), [\+, not, ~]).
operators(800, prefix(1), [func, pred]).
operators(740, infix(1, 0), [or]).
operators(720, infix(1, 0), [and]).
operators(701, infix(1, 1), [is]).
operators(700, infix(1, 1), [<, =, =<, ==, >, >=, \=]).
operators(550, infix(1, 1), [..]).
operators(500, infix(0, 1), [+, -, --, /\, \/]).
operators(500, infix(1, 0), [++]).
operators(500, prefix(1), [+]).
operators(400, infix(0, 1), [*, /, //, <<, >>, div]).
operators(400, infix(1, 1), [mod, rem]).
operators(200, infix(1, 0), [**]).
operators(200, prefix(1), [-, \]).
operators(120, infix(0, 1), [:]).
operators(99, infix(1, 0), [^]).
