:- module(utf8).

%! utf8_codes(?Codes, ?Bytes, ?Rest) is det.
%  A nonterminal for the UTF-8 bytes of a list of codes, in either direction.
utf8_codes(Codes) --> ( { Codes = [Code|Later] }, code(Code) -> utf8_codes(Later) ; { Codes = [] } ).

%! string_bytes(?Text, ?Bytes, +Encoding) is semidet.
%  Bytes lists those of Text in utf8, or in octet or iso_latin_1, where each is a character.
string_bytes(Text, Bytes, Encoding) :-
    Culprit = string_bytes(Text, Bytes, Encoding),
    '$must_be'(oneof([utf8, text, octet, iso_latin_1]), Encoding, Culprit),
    (   var(Text)
    ->  '$must_be'(list(between(0, 255)), Bytes, Culprit), encoded(Encoding, Codes, Bytes), string_codes(Text, Codes)
    ;   text_to_string(Text, String), string_codes(String, Codes), encoded(Encoding, Codes, Found),
        ( member(Byte, Found), Byte > 255 -> '$raise'(representation_error(encoding), Culprit) ; Bytes = Found )
    ).

encoded(Encoding, Codes, Bytes) :-
    ( memberchk(Encoding, [utf8, text]) -> once(phrase(utf8_codes(Codes), Bytes)) ; Codes = Bytes ).

code(Code) --> { nonvar(Code) }, !,
    (   { Code < 0x80 } -> [Code]
    ;   { once(( form(Count, Mark, Limit), Code < Limit )), Lead is Mark \/ Code >> (6 * Count) },
        [Lead],
        written(Count, Code)
    ).
code(Code) --> [Lead],
    (   { Lead < 0x80 } -> { Code = Lead }
    ;   { form(Count, Mark, _), Lead >> (6 - Count) =:= Mark >> (6 - Count), High is Lead - Mark }
    ->  read_on(Count, High, Code)
    ).

% How many bytes follow the first, the first's high bits, and the least code that does not fit.
form(1, 0xC0, 0x800).
form(2, 0xE0, 0x10000).
form(3, 0xF0, 0x200000).

written(Count, Code) -->
    (   { Count =:= 0 } -> []
    ;   { Left is Count - 1, Byte is 0x80 \/ (Code >> (6 * Left) /\ 0x3F) }, [Byte], written(Left, Code)
    ).

read_on(Count, High, Code) -->
    (   { Count =:= 0 } -> { Code = High }
    ;   [Byte], { Byte >> 6 =:= 2, Next is High << 6 \/ (Byte /\ 0x3F), Left is Count - 1 }, read_on(Left, Next, Code)
    ).
