% Mercury's string and char. A char is an atom of one letter, and positions in a string count letters, from 0.
:- import '$mercury'.
:- meta_predicate 'string.foldl'(3, ?, ?, ?), 'string.foldr'(3, ?, ?, ?), 'string.all_match'(1, ?),
    'string.words_separator'(1, ?, ?).

%! 'string.length'(+String, =Length) is det.
%! 'string.count_code_points'(+String, =Length) is det.
%! 'string.is_empty'(+String) is semidet.
%  Counts the letters.
'string.length'(String, Length) :- string_length(String, Length).
'string.count_code_points'(String, Length) :- string_length(String, Length).
'string.is_empty'("").

%! 'string.append'(?String, ?Back, =Whole) is nondet.
%! 'string.append_list'(+Strings, =Whole) is det.
%! 'string.join_list'(+Separator, +Strings, =Whole) is det.
%! 'string.duplicate_char'(+Letter, +Count, =Whole) is det.
%! 'string.pad_left'(+String, +Letter, +Width, =Padded) is det.
%! 'string.pad_right'(+String, +Letter, +Width, =Padded) is det.
%  Joins strings.
'string.append'(String, Back, Whole) :- string_concat(String, Back, Whole).
'string.append_list'(Strings, Whole) :- concat_string(Strings, Whole).
'string.join_list'(Separator, Strings, Whole) :- join_string(Strings, Separator, Whole).
'string.duplicate_char'(Letter, Count, Whole) :- 'list.duplicate'(Count, Letter, Letters), string_chars(Whole, Letters).
'string.pad_left'(String, Letter, Width, Padded) :- padding(String, Letter, Width, Pad), concat_strings(Pad, String, Padded).
'string.pad_right'(String, Letter, Width, Padded) :- padding(String, Letter, Width, Pad), concat_strings(String, Pad, Padded).

padding(String, Letter, Width, Pad) :- Count is Width - string_length(String), 'string.duplicate_char'(Letter, Count, Pad).

%! 'string.to_char_list'(?String, =Letters) is det.
%! 'string.from_char_list'(?Letters, =Text) is det.
%! 'string.from_rev_char_list'(+Letters, =Text) is det.
%! 'string.from_char'(+Letter, =Text) is det.
%! 'string.char_to_string'(?Letter, =Text) is semidet.
%! 'string.first_char'(?String, ?First, ?Rest) is semidet.
%  Converts between a string and its letters.
'string.to_char_list'(String, Letters) :- string_chars(String, Letters).
'string.from_char_list'(Letters, Text) :- string_chars(Text, Letters).
'string.from_rev_char_list'(Letters, Text) :- reverse(Letters, Forwards), string_chars(Text, Forwards).
'string.from_char'(Letter, Text) :- string_chars(Text, [Letter]).
'string.char_to_string'(Letter, Text) :- string_chars(Text, [Letter]).
'string.first_char'(String, First, Rest) :-
    (   var(String) -> concat_string([First, Rest], String)
    ;   'string.index'(String, 0, First), sub_string(String, 1, _, 0, Rest)
    ).

%! 'string.int_to_string'(+Integer, =Text) is det.
%! 'string.from_int'(+Integer, =Text) is det.
%! 'string.int_to_base_string'(+Integer, +Base, =Text) is det.
%! 'string.float_to_string'(+Number, =Text) is det.
%! 'string.from_float'(+Number, =Text) is det.
%! 'string.string'(+Value, =Text) is det.
%  Spells a value. A float has the fewest digits, from 15, that read back as itself.
'string.int_to_string'(Integer, Text) :- '$must_be'(integer, Integer, int_to_string(Integer)), number_string(Integer, Text).
'string.from_int'(Integer, Text) :- 'string.int_to_string'(Integer, Text).
'string.int_to_base_string'(Integer, Base, Text) :- sprintf(Text, "%*R", [Base, Integer]).
'string.float_to_string'(Number, Text) :-
    '$must_be'(float, Number, float_to_string(Number)),
    (   abs(Number) =:= 1.0Inf -> ( Number > 0 -> Text = "infinity" ; Text = "-infinity" )
    ;   between(15, 17, Digits), sprintf(Plain, "%.*g", [Digits, Number]),
        ( Digits =:= 17 ; number_string(Read, Plain), float(Read) =:= Number )
    ->  ( split_string(Plain, ".en", "", [_]) -> concat_strings(Plain, ".0", Text) ; Text = Plain )
    ).
'string.from_float'(Number, Text) :- 'string.float_to_string'(Number, Text).
'string.string'(Value, Text) :- with_output_to(string(Text), 'io.write'(Value, _, _)).

%! 'string.to_int'(+String, -Integer) is semidet.
%! 'string.det_to_int'(+String, =Integer) is det.
%! 'string.to_float'(+String, -Number) is semidet.
%! 'string.det_to_float'(+String, =Number) is det.
%  Reads a number in decimal.
'string.to_int'(String, Integer) :- numeral(String, "+-0123456789", Integer).
'string.det_to_int'(String, Integer) :-
    ( 'string.to_int'(String, Read) -> Integer = Read ; '$raise'(domain_error(integer_text, String), det_to_int(String)) ).
'string.to_float'(String, Number) :- numeral(String, "+-0123456789.eE", Read), Number is float(Read).
'string.det_to_float'(String, Number) :-
    ( 'string.to_float'(String, Read) -> Number = Read ; '$raise'(domain_error(float_text, String), det_to_float(String)) ).

numeral(String, Letters, Number) :- split_string(String, "", Letters, [""]), number_string(Read, String), Number = Read.

%! 'string.format'(+Format, +Items, =Text) is det.
%  Fills in C's directives from a list of s(String), i(Int), f(Float) and c(Char).
'string.format'(Format, Items, Text) :-
    string_chars(Format, Letters),
    literal(Letters, Translated),
    string_chars(Printf, Translated),
    maplist(arg(1), Items, Arguments),
    sprintf(Text, Printf, Arguments).

literal([], []).
literal([Letter|Letters], [Letter|Translated]) :-
    ( Letter == '%' -> directive(Letters, Translated) ; literal(Letters, Translated) ).

directive([], []).
directive([Letter|Letters], [Own|Translated]) :-
    (   'string.contains_char'("-+ #.*0123456789", Letter) -> Own = Letter, directive(Letters, Translated)
    ;   ( memberchk(Letter-Other, [i-d, c-s, 'F'-f]) -> Own = Other ; Own = Letter ), literal(Letters, Translated)
    ).

%! 'string.index'(+String, +Index, -Letter) is semidet.
%! 'string.det_index'(+String, +Index, =Letter) is det.
%! 'string.between'(+String, +Start, +End, =Part) is det.
%! 'string.left'(+String, +Count, =Part) is det.
%! 'string.right'(+String, +Count, =Part) is det.
%! 'string.split'(+String, +Index, -Front, -Back) is det.
%  Takes a letter or a part. A part ends at the string's bounds.
'string.index'(String, Index, Letter) :- Index >= 0, sub_atom(String, Index, 1, _, Found), Letter = Found.
'string.det_index'(String, Index, Letter) :-
    ( 'string.index'(String, Index, Found) -> Letter = Found ; '$raise'(domain_error(index, Index), det_index(String, Index)) ).
'string.between'(String, Start, End, Part) :-
    string_length(String, Length),
    Before is min(max(Start, 0), Length),
    Count is max(min(End, Length) - Before, 0),
    sub_string(String, Before, Count, _, Part).
'string.left'(String, Count, Part) :- 'string.between'(String, 0, Count, Part).
'string.right'(String, Count, Part) :-
    string_length(String, End), Start is End - Count, 'string.between'(String, Start, End, Part).
'string.split'(String, Index, Front, Back) :- 'string.left'(String, Index, Front), string_concat(Front, Back, String).

%! 'string.prefix'(+String, ?Front) is nondet.
%! 'string.suffix'(+String, ?Back) is nondet.
%! 'string.remove_prefix'(+Front, +String, -Rest) is semidet.
%! 'string.remove_suffix'(+String, +Back, -Rest) is semidet.
%! 'string.contains_char'(+String, +Letter) is semidet.
%! 'string.sub_string_search'(+String, +Part, -Index) is semidet.
%! 'string.replace'(+String, +Old, +New, -Replaced) is semidet.
%! 'string.replace_all'(+String, +Old, +New, =Replaced) is det.
%  Finds a part.
'string.prefix'(String, Front) :- string_concat(Front, _, String).
'string.suffix'(String, Back) :- string_concat(_, Back, String).
'string.remove_prefix'(Front, String, Rest) :- string_concat(Front, Rest, String).
'string.remove_suffix'(String, Back, Rest) :- string_concat(Rest, Back, String).
'string.contains_char'(String, Letter) :- once(sub_atom(String, _, 1, _, Letter)).
'string.sub_string_search'(String, Part, Index) :- once(sub_string(String, First, _, _, Part)), Index = First.
'string.replace'(String, Old, New, Replaced) :- around(String, Old, Front, Back), concat_string([Front, New, Back], Replaced).
'string.replace_all'(String, Old, New, Replaced) :- 'string.split_at_string'(Old, String, Parts), join_string(Parts, New, Replaced).

around(String, Part, Front, Back) :-
    once(sub_string(String, Before, _, After, Part)),
    sub_string(String, 0, Before, _, Front),
    sub_string(String, _, After, 0, Back).

%! 'string.split_at_string'(+Separator, +String, =Parts) is det.
%! 'string.split_at_char'(+Letter, +String, =Parts) is det.
%! 'string.words'(+String, =Words) is det.
%! 'string.words_separator'(:Test, +String, =Words) is det.
%  Cuts a string into parts. Words are never empty.
'string.split_at_string'(Separator, String, Parts) :-
    (   Separator == "" -> string_chars(String, Letters), maplist(atom_string, Letters, Inner), append([""|Inner], [""], Parts)
    ;   around(String, Separator, Front, Back) -> Parts = [Front|More], 'string.split_at_string'(Separator, Back, More)
    ;   Parts = [String]
    ).
'string.split_at_char'(Letter, String, Parts) :- atom_string(Letter, Separator), split_string(String, Separator, "", Parts).
'string.words'(String, Words) :- 'string.words_separator'('char.is_whitespace', String, Words).
'string.words_separator'(Test, String, Words) :-
    string_chars(String, Letters), include(Test, Letters, Found), sort(Found, Distinct), string_chars(Separators, Distinct),
    split_string(String, Separators, "", Parts), exclude(==(""), Parts, Words).

%! 'string.strip'(+String, =Stripped) is det.
%! 'string.lstrip'(+String, =Stripped) is det.
%! 'string.rstrip'(+String, =Stripped) is det.
%! 'string.chomp'(+String, =Stripped) is det.
%  Takes white space off both ends or one, or a newline off the end.
'string.strip'(String, Stripped) :- split_string(String, "", " \t\n\r\f\v", [Stripped]).
'string.lstrip'(String, Stripped) :-
    string_chars(String, Letters), 'list.drop_while'('char.is_whitespace', Letters, Rest), string_chars(Stripped, Rest).
'string.rstrip'(String, Stripped) :-
    'string.strip'(String, Core), around(String, Core, Front, _), concat_strings(Front, Core, Stripped).
'string.chomp'(String, Stripped) :- ( string_concat(Line, "\n", String) -> Stripped = Line ; Stripped = String ).

%! 'string.to_upper'(+String, =Changed) is det.
%! 'string.to_lower'(+String, =Changed) is det.
%! 'string.capitalize_first'(+String, =Changed) is det.
%! 'string.uncapitalize_first'(+String, =Changed) is det.
%! 'char.to_upper'(+Char, =Changed) is det.
%! 'char.to_lower'(+Char, =Changed) is det.
%  Changes the case of the letters from A to Z.
'string.to_upper'(String, Changed) :- string_chars(String, Old), maplist('char.to_upper', Old, New), string_chars(Changed, New).
'string.to_lower'(String, Changed) :- string_chars(String, Old), maplist('char.to_lower', Old, New), string_chars(Changed, New).
'string.capitalize_first'(String, Changed) :- change_first('string.to_upper', String, Changed).
'string.uncapitalize_first'(String, Changed) :- change_first('string.to_lower', String, Changed).
'char.to_upper'(Char, Changed) :- ( 'char.is_lower'(Char) -> upcase_atom(Char, Changed) ; Changed = Char ).
'char.to_lower'(Char, Changed) :- ( 'char.is_upper'(Char) -> downcase_atom(Char, Changed) ; Changed = Char ).

change_first(Change, String, Changed) :-
    'string.split'(String, 1, Old, Rest), call(Change, Old, New), concat_strings(New, Rest, Changed).

%! 'string.foldl'(:Step, +String, ?Start, =End) is det.
%! 'string.foldr'(:Step, +String, ?Start, =End) is det.
%! 'string.all_match'(:Test, +String) is semidet.
%! 'string.is_all_digits'(+String) is semidet.
%! 'string.is_all_alpha'(+String) is semidet.
%  Goes over the letters.
'string.foldl'(Step, String, Start, End) :- string_chars(String, Letters), foldl(Step, Letters, Start, End).
'string.foldr'(Step, String, Start, End) :- string_chars(String, Letters), 'list.foldr'(Step, Letters, Start, End).
'string.all_match'(Test, String) :- string_chars(String, Letters), maplist(Test, Letters).
'string.is_all_digits'(String) :- 'string.all_match'('char.is_digit', String).
'string.is_all_alpha'(String) :- 'string.all_match'('char.is_alpha', String).

%! 'char.to_int'(?Char, =Code) is det.
%! 'char.from_int'(+Code, -Letter) is semidet.
%! 'char.det_from_int'(+Code, =Letter) is det.
%! 'char.decimal_digit_to_int'(+Char, -Digit) is semidet.
%! 'char.det_decimal_digit_to_int'(+Char, =Digit) is det.
%! 'char.det_int_to_decimal_digit'(+Digit, =Letter) is det.
%  Converts between a char and its code, or its value as a digit.
'char.to_int'(Char, Code) :- ( var(Char) -> 'char.from_int'(Code, Char) ; char_code(Char, Code) ).
'char.from_int'(Code, Letter) :- Code >= 0, Code =< 0x10FFFF, \+ between(0xD800, 0xDFFF, Code), char_code(Letter, Code).
'char.det_from_int'(Code, Letter) :- char_code(Letter, Code).
'char.decimal_digit_to_int'(Char, Digit) :- char_type(Char, digit(Digit)).
'char.det_decimal_digit_to_int'(Char, Digit) :-
    ( char_type(Char, digit(Value)) -> Digit = Value ; '$raise'(domain_error(digit, Char), det_decimal_digit_to_int(Char)) ).
'char.det_int_to_decimal_digit'(Digit, Letter) :-
    '$must_be'(between(0, 9), Digit, det_int_to_decimal_digit(Digit)), Code is 0'0 + Digit, char_code(Letter, Code).

%! 'char.is_upper'(+Char) is semidet.
%! 'char.is_lower'(+Char) is semidet.
%! 'char.is_alpha'(+Char) is semidet.
%! 'char.is_digit'(+Char) is semidet.
%! 'char.is_decimal_digit'(+Char) is semidet.
%! 'char.is_alnum'(+Char) is semidet.
%! 'char.is_alnum_or_underscore'(+Char) is semidet.
%! 'char.is_whitespace'(+Char) is semidet.
%  Classifies a char. Only those of ASCII are in any class.
'char.is_upper'(Char) :- Char @>= 'A', Char @=< 'Z'.
'char.is_lower'(Char) :- Char @>= a, Char @=< z.
'char.is_alpha'(Char) :- ( 'char.is_lower'(Char) -> true ; 'char.is_upper'(Char) ).
'char.is_digit'(Char) :- Char @>= '0', Char @=< '9'.
'char.is_decimal_digit'(Char) :- 'char.is_digit'(Char).
'char.is_alnum'(Char) :- ( 'char.is_alpha'(Char) -> true ; 'char.is_digit'(Char) ).
'char.is_alnum_or_underscore'(Char) :- ( Char == '_' -> true ; 'char.is_alnum'(Char) ).
'char.is_whitespace'(Char) :- 'string.contains_char'(" \t\n\r\f\v", Char).
