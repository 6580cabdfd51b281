% findall/3, setof/3 and the sorts.

sample(Count, Key - item(Index)) :- between(1, Count, Index), Key is Index * 7919 mod 10007.

colour(0, red).
colour(1, green).
colour(2, blue).

coloured(Colour, Key) :- sample(20000, Key - _), Third is Key mod 3, colour(Third, Colour).

round(Size) :-
    findall(Pair, sample(50000, Pair), Pairs),
    keysort(Pairs, ByKey),
    msort(Pairs, [First|_]),
    ByKey = [First|_],
    sort(1, @>, Pairs, Unique),
    findall(Colour - Keys, setof(Key, coloured(Colour, Key), Keys), Groups),
    length(Unique, A),
    length(Groups, B),
    Size is A + B.

answer(Sizes) :- findall(Size, ( between(1, 8, _), round(Size) ), Sizes).
