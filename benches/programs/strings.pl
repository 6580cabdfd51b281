% Strings and atoms: join, split, search and convert.

line(N, Line) :-
    number_string(N, Digits),
    string_concat("item ", Digits, Start),
    string_concat(Start, ", some words, and more words", Line).

measure(Line, Size) :-
    split_string(Line, ",", " ", [First|Fields]),
    string_upper(First, Upper),
    sub_string(Upper, 5, _, 0, Digits),
    number_string(N, Digits),
    string_codes(Line, Codes),
    length(Codes, Length),
    length(Fields, Count),
    Small is N mod 100,
    atomic_list_concat([key, Small], '_', Key),
    atom_length(Key, KeyLength),
    Size is N + Length + Count + KeyLength.

rounds(0, Sum, Sum) :- !.
rounds(N, Done, Sum) :- line(N, Line), measure(Line, Size), More is Done + Size, M is N - 1, rounds(M, More, Sum).

answer(Sum) :- rounds(200000, 0, Sum).
