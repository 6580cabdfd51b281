% Reading a line of words, as programs that hold a conversation do.
:- module(readln).

%! readln(-Words) is det.
%  Reads a line as a list of numbers, words and single signs. At the end of the input the list is empty.
readln(Words) :-
    read_line_to_string(input, Line),
    ( Line == end_of_file -> Codes = [] ; string_codes(Line, Codes) ),
    phrase(words(Found), Codes),
    !,
    Words = Found.

words(Words) --> blanks, ( word(Word) -> { Words = [Word|Others] }, words(Others) ; { Words = [] } ).

word(Number) -->
    digits([First|Rest]),
    ( ".", digits([Tenth|Finer]) -> { append([First|Rest], [0'., Tenth|Finer], Codes) } ; { Codes = [First|Rest] } ),
    { number_codes(Number, Codes) }.
word(Word) --> letters([First|Rest]), { atom_codes(Word, [First|Rest]) }.
word(Sign) --> [Code], { char_code(Sign, Code) }.

letters(Codes) --> ( [Code], { code_type(Code, csym) } -> { Codes = [Code|Rest] }, letters(Rest) ; { Codes = [] } ).
