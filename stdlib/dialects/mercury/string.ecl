% Mercury's string. As in its C grades, a position counts bytes of UTF-8, from 0.
:- import '$mercury'.
:- meta_predicate 'string.foldl'(3, ?, ?, ?), 'string.foldr'(3, ?, ?, ?), 'string.all_match'(1, ?),
    'string.words_separator'(1, ?, ?), 'string.split_at_separator'(1, ?, ?), 'string.lstrip_pred'(1, ?, ?),
    'string.rstrip_pred'(1, ?, ?), 'string.prefix_length'(1, ?, ?), 'string.suffix_length'(1, ?, ?),
    'string.foldl2'(5, ?, ?, ?, ?, ?), 'string.foldl_between'(3, ?, ?, ?, ?, ?),
    'string.foldr_between'(3, ?, ?, ?, ?, ?), 'string.contains_match'(1, ?).

%! 'string.length'(+String, =Bytes) is det.
%! 'string.count_code_units'(+String, =Bytes) is det.
%! 'string.count_code_points'(+String, =Letters) is det.
%! 'string.is_empty'(+String) is semidet.
%  Measures a string.
'string.length'(String, Bytes) :- string_length(String, Letters), '$offset'(String, Letters, Bytes).
'string.count_code_units'(String, Bytes) :- 'string.length'(String, Bytes).
'string.count_code_points'(String, Letters) :- string_length(String, Letters).
'string.is_empty'("").

%! 'string.nondet_append'(-Front, -Back, +Whole) is multi.
%! 'string.append'(?String, ?Back, =Whole) is nondet.
%! 'string.append_list'(+Strings, =Whole) is det.
%! 'string.join_list'(+Separator, +Strings, =Whole) is det.
%! 'string.duplicate_char'(+Letter, +Count, =Whole) is det.
%! 'string.pad_left'(+String, +Letter, +Width, =Padded) is det.
%! 'string.pad_right'(+String, +Letter, +Width, =Padded) is det.
%  Joins strings.
'string.nondet_append'(Front, Back, Whole) :- string_concat(Front, Back, Whole).
'string.append'(String, Back, Whole) :- string_concat(String, Back, Whole).
'string.append_list'(Strings, Whole) :- concat_string(Strings, Whole).
'string.join_list'(Separator, Strings, Whole) :- join_string(Strings, Separator, Whole).
'string.duplicate_char'(Letter, Count, Whole) :- 'list.duplicate'(Count, Letter, Letters), string_chars(Whole, Letters).
'string.pad_left'(String, Letter, Width, Padded) :-
    padding(String, Letter, Width, Pad), concat_strings(Pad, String, Padded).
'string.pad_right'(String, Letter, Width, Padded) :-
    padding(String, Letter, Width, Pad), concat_strings(String, Pad, Padded).

padding(String, Letter, Width, Pad) :-
    Count is Width - string_length(String), 'string.duplicate_char'(Letter, Count, Pad).

%! 'string.to_char_list'(?String, =Letters) is det.
%! 'string.to_rev_char_list'(+String, =Letters) is det.
%! 'string.from_char_list'(?Letters, =Text) is det.
%! 'string.from_rev_char_list'(+Letters, =Text) is det.
%! 'string.from_char'(+Letter, =Text) is det.
%! 'string.char_to_string'(?Letter, =Text) is semidet.
%! 'string.first_char'(?String, ?First, ?Rest) is semidet.
%  Converts between a string and its letters.
'string.to_char_list'(String, Letters) :- string_chars(String, Letters).
'string.to_rev_char_list'(String, Letters) :- string_chars(String, Forwards), reverse(Forwards, Letters).
'string.from_char_list'(Letters, Text) :- string_chars(Text, Letters).
'string.from_rev_char_list'(Letters, Text) :- reverse(Letters, Forwards), string_chars(Text, Forwards).
'string.from_char'(Letter, Text) :- string_chars(Text, [Letter]).
'string.char_to_string'(Letter, Text) :- string_chars(Text, [Letter]).
'string.first_char'(String, First, Rest) :-
    (   var(String) -> concat_string([First, Rest], String)
    ;   'string.index'(String, 0, First), sub_string(String, 1, _, 0, Rest)
    ).

%! 'string.to_code_unit_list'(+String, -Units) is det.
%! 'string.to_utf8_code_unit_list'(+String, -Units) is det.
%! 'string.to_utf16_code_unit_list'(+String, -Units) is det.
%  Encodes a string.
'string.to_code_unit_list'(String, Units) :- encoded('char.to_utf8', String, Units).
'string.to_utf8_code_unit_list'(String, Units) :- encoded('char.to_utf8', String, Units).
'string.to_utf16_code_unit_list'(String, Units) :- encoded('char.to_utf16', String, Units).

encoded(Encoding, String, Units) :- string_chars(String, Letters), maplist(Encoding, Letters, All), append(All, Units).

%! 'string.compare_ignore_case_ascii'(-Order, +String, +Other) is det.
%! 'string.compare_substrings'(-Order, +String, +Start, +Other, +OtherStart, +Bytes) is semidet.
%  Compares two strings whatever their case, or a part of each if both have it.
'string.compare_ignore_case_ascii'(Order, String, Other) :-
    maplist('string.to_lower', [String, Other], [Left, Right]), compare(Order, Left, Right).
'string.compare_substrings'(Order, String, Start, Other, OtherStart, Bytes) :-
    units(String, Start, Bytes, Left), units(Other, OtherStart, Bytes, Right), compare(Order, Left, Right).

units(String, Start, Count, Units) :-
    'string.to_code_unit_list'(String, All), 'list.drop'(Start, All, Rest), 'list.take'(Count, Rest, Units).

%! 'string.to_int'(+String, -Integer) is semidet.
%! 'string.det_to_int'(+String, =Integer) is det.
%! 'string.base_string_to_int'(+Base, +String, -Integer) is semidet.
%! 'string.det_base_string_to_int'(+Base, +String, =Integer) is det.
%! 'string.to_float'(+String, -Number) is semidet.
%! 'string.det_to_float'(+String, =Number) is det.
%  Reads a number. An integer must fit in 64 bits.
'string.to_int'(String, Integer) :- 'string.base_string_to_int'(10, String, Integer).
'string.det_to_int'(String, Integer) :- 'string.det_base_string_to_int'(10, String, Integer).
'string.base_string_to_int'(Base, String, Integer) :-
    signed(String, Sign, Unsigned), string_chars(Unsigned, Digits), Digits \== [],
    (   foreach(Letter, Digits), fromto(0, Front, Longer, Read), param(Base, Sign)
    do  'char.base_digit_to_int'(Base, Letter, Digit), Longer is Front * Base + Sign * Digit
    ),
    Read >= -(2 ^ 63), Read < 2 ^ 63, Integer = Read.
'string.det_base_string_to_int'(Base, String, Integer) :-
    '$surely'('string.base_string_to_int'(Base, String, Read), det_to_int(String)), Integer = Read.
'string.to_float'(String, Number) :-
    'string.to_lower'(String, Lower), signed(Lower, Sign, Unsigned),
    (   memberchk(Unsigned, ["inf", "infinity"]) -> Size = 1.0Inf
    ;   around_or(Unsigned, "e", "0", Mantissa, Exponent), around_or(Mantissa, ".", "", Whole, Fraction),
        concat_strings(Whole, Fraction, Digits), Digits \== "", 'string.is_all_digits'(Digits),
        'string.to_int'(Exponent, Power), concat_string([0, Whole, ".", Fraction, "0e", Power], Plain),
        number_string(Size, Plain)
    ),
    Number is Sign * Size.
'string.det_to_float'(String, Number) :-
    '$surely'('string.to_float'(String, Read), det_to_float(String)), Number = Read.

signed(String, Sign, Unsigned) :-
    (   string_concat("-", Rest, String) -> Sign = -1, Unsigned = Rest
    ;   Sign = 1, 'string.remove_prefix_if_present'("+", String, Unsigned)
    ).

around_or(String, Part, Default, Front, Back) :-
    ( around(String, Part, Front, Back) -> true ; Front = String, Back = Default ).

%! 'string.index'(+String, +Index, -Letter) is semidet.
%! 'string.det_index'(+String, +Index, =Letter) is det.
%! 'string.unsafe_index'(+String, +Index, =Letter) is det.
%! 'string.index_next'(+String, +Index, -Next, -Letter) is semidet.
%! 'string.unsafe_index_next'(+String, +Index, -Next, -Letter) is semidet.
%! 'string.prev_index'(+String, +Index, -Previous, -Letter) is semidet.
%! 'string.unsafe_prev_index'(+String, +Index, -Previous, -Letter) is semidet.
%! 'string.code_point_offset'(+String, +Letters, -Index) is semidet.
%! 'string.code_point_offset'(+String, +Start, +Letters, -Index) is semidet.
%! 'string.set_char'(+Letter, +Index, +String, -Changed) is semidet.
%! 'string.det_set_char'(+Letter, +Index, +String, =Changed) is det.
%  Takes the letter at a position or before it, or replaces one.
'string.index'(String, Index, Letter) :- 'string.index_next'(String, Index, _, Letter).
'string.det_index'(String, Index, Letter) :-
    '$surely'('string.index'(String, Index, Found), det_index(String, Index)), Letter = Found.
'string.unsafe_index'(String, Index, Letter) :- 'string.det_index'(String, Index, Letter).
'string.index_next'(String, Index, Next, Letter) :-
    '$offset'(String, Before, Index), After is Before + 1, '$offset'(String, After, Next),
    letter(String, Before, Letter).
'string.unsafe_index_next'(String, Index, Next, Letter) :- 'string.index_next'(String, Index, Next, Letter).
'string.prev_index'(String, Index, Previous, Letter) :-
    '$offset'(String, After, Index), Before is After - 1, '$offset'(String, Before, Previous),
    letter(String, Before, Letter).
'string.unsafe_prev_index'(String, Index, Previous, Letter) :- 'string.prev_index'(String, Index, Previous, Letter).
'string.code_point_offset'(String, Letters, Index) :- '$offset'(String, Letters, Index), letter(String, Letters, _).
'string.code_point_offset'(String, Start, Letters, Index) :-
    '$offset'(String, Before, Start), All is Before + Letters, 'string.code_point_offset'(String, All, Index).
'string.set_char'(Letter, Index, String, Changed) :-
    'string.index_next'(String, Index, Next, _), 'string.left'(String, Index, Front),
    'string.split'(String, Next, _, Back),
    concat_string([Front, Letter, Back], Changed).
'string.det_set_char'(Letter, Index, String, Changed) :-
    '$surely'('string.set_char'(Letter, Index, String, New), det_set_char(Letter, Index, String)), Changed = New.

letter(String, Before, Letter) :- sub_atom(String, Before, 1, _, Found), Letter = Found.

%! 'string.between'(+String, +Start, +End, =Part) is det.
%! 'string.left'(+String, +Count, =Part) is det.
%! 'string.right'(+String, +Count, =Part) is det.
%! 'string.split'(+String, +Index, -Front, -Back) is det.
%! 'string.between_code_points'(+String, +Start, +End, =Part) is det.
%! 'string.left_by_code_point'(+String, +Count, =Part) is det.
%! 'string.right_by_code_point'(+String, +Count, =Part) is det.
%! 'string.split_by_code_point'(+String, +Count, -Front, -Back) is det.
%  Takes a part, which ends at the string's bounds.
'string.between'(String, Start, End, Part) :-
    letters_before(String, Start, From), letters_before(String, End, To),
    'string.between_code_points'(String, From, To, Part).
'string.left'(String, Count, Part) :- 'string.between'(String, 0, Count, Part).
'string.right'(String, Count, Part) :-
    'string.length'(String, End), Start is End - Count, 'string.between'(String, Start, End, Part).
'string.split'(String, Index, Front, Back) :- 'string.left'(String, Index, Front), string_concat(Front, Back, String).
'string.between_code_points'(String, Start, End, Part) :-
    string_length(String, Length),
    Before is min(max(Start, 0), Length),
    Count is max(min(End, Length) - Before, 0),
    sub_string(String, Before, Count, _, Part).
'string.left_by_code_point'(String, Count, Part) :- 'string.between_code_points'(String, 0, Count, Part).
'string.right_by_code_point'(String, Count, Part) :-
    string_length(String, End), Start is End - Count, 'string.between_code_points'(String, Start, End, Part).
'string.split_by_code_point'(String, Count, Front, Back) :-
    'string.left_by_code_point'(String, Count, Front), string_concat(Front, Back, String).

letters_before(String, Index, Letters) :- ( '$offset'(String, Found, Index) -> Letters = Found ; Letters = Index ).

%! 'string.prefix'(+String, ?Front) is nondet.
%! 'string.suffix'(+String, ?Back) is nondet.
%! 'string.remove_prefix'(+Front, +String, -Rest) is semidet.
%! 'string.remove_suffix'(+String, +Back, -Rest) is semidet.
%! 'string.remove_prefix_if_present'(+Front, +String, =Rest) is det.
%! 'string.remove_suffix_if_present'(+Back, +String, =Rest) is det.
%! 'string.det_remove_suffix'(+String, +Back, =Rest) is det.
%! 'string.find_first_char'(+String, +Letter, -Index) is semidet.
%! 'string.find_last_char'(+String, +Letter, -Index) is semidet.
%! 'string.sub_string_search_start'(+String, +Part, +Start, -Index) is semidet.
%! 'string.contains_char'(+String, +Letter) is semidet.
%! 'string.sub_string_search'(+String, +Part, -Index) is semidet.
%! 'string.replace'(+String, +Old, +New, -Replaced) is semidet.
%! 'string.replace_all'(+String, +Old, +New, =Replaced) is det.
%  Finds a part.
'string.prefix'(String, Front) :- string_concat(Front, _, String).
'string.suffix'(String, Back) :- string_concat(_, Back, String).
'string.remove_prefix'(Front, String, Rest) :- string_concat(Front, Rest, String).
'string.remove_suffix'(String, Back, Rest) :- string_concat(Rest, Back, String).
'string.remove_prefix_if_present'(Front, String, Rest) :-
    ( string_concat(Front, Back, String) -> Rest = Back ; Rest = String ).
'string.remove_suffix_if_present'(Back, String, Rest) :-
    ( string_concat(Front, Back, String) -> Rest = Front ; Rest = String ).
'string.det_remove_suffix'(String, Back, Rest) :-
    '$surely'(string_concat(Front, Back, String), det_remove_suffix(String, Back)), Rest = Front.
'string.find_first_char'(String, Letter, Index) :-
    atom_string(Letter, Part), 'string.sub_string_search'(String, Part, Index).
'string.find_last_char'(String, Letter, Index) :-
    findall(Before, sub_atom(String, Before, 1, _, Letter), All),
    'list.last'(All, Last), '$offset'(String, Last, Index).
'string.sub_string_search_start'(String, Part, Start, Index) :-
    '$offset'(String, Before, Start), sub_string(String, Before, _, 0, Rest),
    'string.sub_string_search'(Rest, Part, Further), Index is Start + Further.
'string.contains_char'(String, Letter) :- once(sub_atom(String, _, 1, _, Letter)).
'string.sub_string_search'(String, Part, Index) :-
    once(sub_string(String, First, _, _, Part)), '$offset'(String, First, Index).
'string.replace'(String, Old, New, Replaced) :-
    around(String, Old, Front, Back), concat_string([Front, New, Back], Replaced).
'string.replace_all'(String, Old, New, Replaced) :-
    'string.split_at_string'(Old, String, Parts), join_string(Parts, New, Replaced).

around(String, Part, Front, Back) :-
    once(sub_string(String, Before, _, After, Part)),
    sub_string(String, 0, Before, _, Front),
    sub_string(String, _, After, 0, Back).

%! 'string.split_at_string'(+Separator, +String, =Parts) is det.
%! 'string.split_at_char'(+Letter, +String, =Parts) is det.
%! 'string.split_at_separator'(:Test, +String, =Parts) is det.
%! 'string.split_into_lines'(+String, =Lines) is det.
%! 'string.words'(+String, =Words) is det.
%! 'string.words_separator'(:Test, +String, =Words) is det.
%  Cuts a string into parts. Words are never empty.
'string.split_at_string'(Separator, String, Parts) :-
    (   Separator == ""
    ->  string_chars(String, Letters), maplist(atom_string, Letters, Inner), append([""|Inner], [""], Parts)
    ;   around(String, Separator, Front, Back) -> Parts = [Front|More], 'string.split_at_string'(Separator, Back, More)
    ;   Parts = [String]
    ).
'string.split_at_char'(Letter, String, Parts) :-
    atom_string(Letter, Separator), split_string(String, Separator, "", Parts).
'string.split_at_separator'(Test, String, Parts) :-
    string_chars(String, Letters), include(Test, Letters, Found), sort(Found, Distinct),
    string_chars(Separators, Distinct),
    split_string(String, Separators, "", Parts).
'string.split_into_lines'(String, Lines) :-
    ( String == "" -> Lines = [] ; 'string.chomp'(String, Text), split_string(Text, "\n", "", Lines) ).
'string.words'(String, Words) :- 'string.words_separator'('char.is_whitespace', String, Words).
'string.words_separator'(Test, String, Words) :-
    'string.split_at_separator'(Test, String, Parts), exclude(==(""), Parts, Words).

%! 'string.lstrip_pred'(:Test, +String, =Stripped) is det.
%! 'string.rstrip_pred'(:Test, +String, =Stripped) is det.
%! 'string.prefix_length'(:Test, +String, =Bytes) is det.
%! 'string.suffix_length'(:Test, +String, =Bytes) is det.
%  Takes off or measures the letters at one end that pass the test.
'string.lstrip_pred'(Test, String, Stripped) :-
    string_chars(String, Letters), 'list.drop_while'(Test, Letters, Rest), string_chars(Stripped, Rest).
'string.rstrip_pred'(Test, String, Stripped) :-
    'string.to_rev_char_list'(String, Letters), 'list.drop_while'(Test, Letters, Rest),
    'string.from_rev_char_list'(Rest, Stripped).
'string.prefix_length'(Test, String, Bytes) :- 'string.lstrip_pred'(Test, String, Rest), longer_by(String, Rest, Bytes).
'string.suffix_length'(Test, String, Bytes) :- 'string.rstrip_pred'(Test, String, Rest), longer_by(String, Rest, Bytes).

longer_by(String, Part, Bytes) :- 'string.length'(String, Whole), 'string.length'(Part, Rest), Bytes is Whole - Rest.

%! 'string.strip'(+String, =Stripped) is det.
%! 'string.lstrip'(+String, =Stripped) is det.
%! 'string.rstrip'(+String, =Stripped) is det.
%! 'string.chomp'(+String, =Stripped) is det.
%  Takes white space off both ends or one, or a newline off the end.
'string.strip'(String, Stripped) :- split_string(String, "", " \t\n\r\f\v", [Stripped]).
'string.lstrip'(String, Stripped) :- 'string.lstrip_pred'('char.is_whitespace', String, Stripped).
'string.rstrip'(String, Stripped) :- 'string.rstrip_pred'('char.is_whitespace', String, Stripped).
'string.chomp'(String, Stripped) :- 'string.remove_suffix_if_present'("\n", String, Stripped).

%! 'string.to_upper'(+String, =Changed) is det.
%! 'string.to_lower'(+String, =Changed) is det.
%! 'string.capitalize_first'(+String, =Changed) is det.
%! 'string.uncapitalize_first'(+String, =Changed) is det.
%  Changes the case of the letters from A to Z.
'string.to_upper'(String, Changed) :-
    string_chars(String, Old), maplist('char.to_upper', Old, New), string_chars(Changed, New).
'string.to_lower'(String, Changed) :-
    string_chars(String, Old), maplist('char.to_lower', Old, New), string_chars(Changed, New).
'string.capitalize_first'(String, Changed) :- change_first('string.to_upper', String, Changed).
'string.uncapitalize_first'(String, Changed) :- change_first('string.to_lower', String, Changed).

change_first(Change, String, Changed) :-
    'string.split_by_code_point'(String, 1, Old, Rest), call(Change, Old, New), concat_strings(New, Rest, Changed).

%! 'string.foldl'(:Step, +String, ?Start, =End) is det.
%! 'string.foldr'(:Step, +String, ?Start, =End) is det.
%! 'string.foldl2'(:Step, +String, ?A0, -A, ?B0, -B) is det.
%! 'string.foldl_between'(:Step, +String, +From, +To, ?Start, =End) is det.
%! 'string.foldr_between'(:Step, +String, +From, +To, ?Start, =End) is det.
%! 'string.contains_match'(:Test, +String) is semidet.
%! 'string.all_match'(:Test, +String) is semidet.
%! 'string.is_all_digits'(+String) is semidet.
%! 'string.is_all_alpha'(+String) is semidet.
%! 'string.is_all_alpha_or_underscore'(+String) is semidet.
%! 'string.is_all_alnum'(+String) is semidet.
%! 'string.is_all_alnum_or_underscore'(+String) is semidet.
%  Goes over the letters.
'string.foldl'(Step, String, Start, End) :- string_chars(String, Letters), foldl(Step, Letters, Start, End).
'string.foldr'(Step, String, Start, End) :- string_chars(String, Letters), 'list.foldr'(Step, Letters, Start, End).
'string.foldl2'(Step, String, A0, A, B0, B) :-
    string_chars(String, Letters), 'list.foldl2'(Step, Letters, A0, A, B0, B).
'string.foldl_between'(Step, String, From, To, Start, End) :-
    'string.between'(String, From, To, Part), 'string.foldl'(Step, Part, Start, End).
'string.foldr_between'(Step, String, From, To, Start, End) :-
    'string.between'(String, From, To, Part), 'string.foldr'(Step, Part, Start, End).
'string.contains_match'(Test, String) :- string_chars(String, Letters), 'list.any_true'(Test, Letters).
'string.all_match'(Test, String) :- string_chars(String, Letters), maplist(Test, Letters).
'string.is_all_digits'(String) :- 'string.all_match'('char.is_digit', String).
'string.is_all_alpha'(String) :- 'string.all_match'('char.is_alpha', String).
'string.is_all_alpha_or_underscore'(String) :- 'string.all_match'('char.is_alpha_or_underscore', String).
'string.is_all_alnum'(String) :- 'string.all_match'('char.is_alnum', String).
'string.is_all_alnum_or_underscore'(String) :- 'string.all_match'('char.is_alnum_or_underscore', String).
