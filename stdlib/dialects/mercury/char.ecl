% Mercury's char. A char is an atom of one letter.
:- import '$mercury'.

%! 'char.to_int'(?Char, =Code) is det.
%! 'char.from_int'(+Code, -Letter) is semidet.
%! 'char.det_from_int'(+Code, =Letter) is det.
%! 'char.min_char_value'(=Code) is det.
%! 'char.max_char_value'(=Code) is det.
%  Converts between a char and its code.
'char.to_int'(Char, Code) :- ( var(Char) -> 'char.from_int'(Code, Char) ; char_code(Char, Code) ).
'char.from_int'(Code, Letter) :-
    between(0, 0x10FFFF, Code),
    ( between(0xD800, 0xDFFF, Code) -> '$refuse'("surrogate chars", from_int(Code)) ; char_code(Letter, Code) ).
'char.det_from_int'(Code, Letter) :- '$surely'('char.from_int'(Code, Found), det_from_int(Code)), Letter = Found.
'char.min_char_value'(0).
'char.max_char_value'(0x10FFFF).

%! 'char.to_utf8'(+Char, -Units) is det.
%! 'char.to_utf16'(+Char, -Units) is det.
%  Encodes a char.
'char.to_utf8'(Char, Units) :- char_code(Char, Code), ( Code < 0x80 -> Units = [Code] ; bytes(Code, 0x40, [], Units) ).
'char.to_utf16'(Char, Units) :-
    char_code(Char, Code),
    (   Code < 0x10000 -> Units = [Code]
    ;   High is 0xD800 + (Code - 0x10000) // 0x400, Low is 0xDC00 + Code mod 0x400, Units = [High, Low]
    ).

% Each byte that follows takes six bits of the code, and halves the room that the first has for the rest.
bytes(Code, Room, Later, Bytes) :-
    (   Code < Room -> First is 0x100 - 2 * Room + Code, Bytes = [First|Later]
    ;   Byte is 0x80 + Code mod 0x40, Rest is Code // 0x40, Less is Room // 2, bytes(Rest, Less, [Byte|Later], Bytes)
    ).

%! 'char.to_upper'(+Char, =Changed) is det.
%! 'char.to_lower'(+Char, =Changed) is det.
%  Changes the case of a letter from A to Z.
'char.to_upper'(Char, Changed) :- ( 'char.is_lower'(Char) -> upcase_atom(Char, Changed) ; Changed = Char ).
'char.to_lower'(Char, Changed) :- ( 'char.is_upper'(Char) -> downcase_atom(Char, Changed) ; Changed = Char ).

%! 'char.base_digit_to_int'(+Base, +Char, -Digit) is semidet.
%! 'char.base_int_to_digit'(+Base, +Digit, -Letter) is semidet.
%! 'char.binary_digit_to_int'(+Char, -Digit) is semidet.
%! 'char.octal_digit_to_int'(+Char, -Digit) is semidet.
%! 'char.decimal_digit_to_int'(+Char, -Digit) is semidet.
%! 'char.hex_digit_to_int'(+Char, -Digit) is semidet.
%! 'char.int_to_binary_digit'(+Digit, -Letter) is semidet.
%! 'char.int_to_octal_digit'(+Digit, -Letter) is semidet.
%! 'char.int_to_decimal_digit'(+Digit, -Letter) is semidet.
%! 'char.int_to_hex_digit'(+Digit, -Letter) is semidet.
%! 'char.det_decimal_digit_to_int'(+Char, =Digit) is det.
%! 'char.det_int_to_decimal_digit'(+Digit, =Letter) is det.
%  Converts between a char and its value as a digit.
'char.base_digit_to_int'(Base, Char, Digit) :- 'char.to_upper'(Char, Letter), once(digit(Base, Digit, Letter)).
'char.base_int_to_digit'(Base, Digit, Letter) :- Digit >= 0, digit(Base, Digit, Letter).
'char.binary_digit_to_int'(Char, Digit) :- 'char.base_digit_to_int'(2, Char, Digit).
'char.octal_digit_to_int'(Char, Digit) :- 'char.base_digit_to_int'(8, Char, Digit).
'char.decimal_digit_to_int'(Char, Digit) :- 'char.base_digit_to_int'(10, Char, Digit).
'char.hex_digit_to_int'(Char, Digit) :- 'char.base_digit_to_int'(16, Char, Digit).
'char.int_to_binary_digit'(Digit, Letter) :- 'char.base_int_to_digit'(2, Digit, Letter).
'char.int_to_octal_digit'(Digit, Letter) :- 'char.base_int_to_digit'(8, Digit, Letter).
'char.int_to_decimal_digit'(Digit, Letter) :- 'char.base_int_to_digit'(10, Digit, Letter).
'char.int_to_hex_digit'(Digit, Letter) :- 'char.base_int_to_digit'(16, Digit, Letter).
'char.det_decimal_digit_to_int'(Char, Digit) :-
    '$surely'('char.decimal_digit_to_int'(Char, Found), det_decimal_digit_to_int(Char)), Digit = Found.
'char.det_int_to_decimal_digit'(Digit, Letter) :-
    '$surely'('char.int_to_decimal_digit'(Digit, Found), det_int_to_decimal_digit(Digit)), Letter = Found.

digit(Base, Digit, Letter) :-
    '$must_be'(between(2, 36), Base, base(Base)),
    sub_atom('0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ', Digit, 1, _, Letter), Digit < Base.

%! 'char.is_upper'(+Char) is semidet.
%! 'char.is_lower'(+Char) is semidet.
%! 'char.is_alpha'(+Char) is semidet.
%! 'char.is_alpha_or_underscore'(+Char) is semidet.
%! 'char.is_alnum'(+Char) is semidet.
%! 'char.is_alnum_or_underscore'(+Char) is semidet.
%! 'char.is_whitespace'(+Char) is semidet.
%! 'char.is_ascii'(+Char) is semidet.
%! 'char.is_digit'(+Char) is semidet.
%! 'char.is_binary_digit'(+Char) is semidet.
%! 'char.is_octal_digit'(+Char) is semidet.
%! 'char.is_decimal_digit'(+Char) is semidet.
%! 'char.is_hex_digit'(+Char) is semidet.
%! 'char.is_base_digit'(+Base, +Char) is semidet.
%  Classifies a char. Only those of ASCII are in any class.
'char.is_upper'(Char) :- Char @>= 'A', Char @=< 'Z'.
'char.is_lower'(Char) :- Char @>= a, Char @=< z.
'char.is_alpha'(Char) :- ( 'char.is_lower'(Char) -> true ; 'char.is_upper'(Char) ).
'char.is_alpha_or_underscore'(Char) :- ( Char == '_' -> true ; 'char.is_alpha'(Char) ).
'char.is_alnum'(Char) :- ( 'char.is_alpha'(Char) -> true ; 'char.is_digit'(Char) ).
'char.is_alnum_or_underscore'(Char) :- ( Char == '_' -> true ; 'char.is_alnum'(Char) ).
'char.is_whitespace'(Char) :- memberchk(Char, [' ', '\t', '\n', '\r', '\f', '\v']).
'char.is_ascii'(Char) :- char_code(Char, Code), Code < 128.
'char.is_digit'(Char) :- Char @>= '0', Char @=< '9'.
'char.is_binary_digit'(Char) :- 'char.is_base_digit'(2, Char).
'char.is_octal_digit'(Char) :- 'char.is_base_digit'(8, Char).
'char.is_decimal_digit'(Char) :- 'char.is_digit'(Char).
'char.is_hex_digit'(Char) :- 'char.is_base_digit'(16, Char).
'char.is_base_digit'(Base, Char) :- 'char.base_digit_to_int'(Base, Char, _).
