:- module(base64).

%! base64(?Plain, ?Encoded) is det.
%  Converts between text, as its bytes in UTF-8, and an atom in Base64.
%      [eclipse 1]: base64("tea?", Encoded), base64(Plain, Encoded).
%
%      Encoded = 'dGVhPw=='
%      Plain = 'tea?'
%      yes.
base64(Plain, Encoded) :-
    (   nonvar(Plain)
    ->  codes(Plain, Codes),
        phrase(utf8_codes(Codes), Bytes),
        phrase(encoded(Bytes), Digits),
        atom_codes(Encoded, Digits)
    ;   codes(Encoded, Digits), phrase(decoded(Bytes), Digits), phrase(utf8_codes(Codes), Bytes)
    ->  atom_codes(Plain, Codes)
    ;   '$raise'(domain_error(base64, Encoded), base64(Plain, Encoded))
    ).

codes(Text, Codes) :- text_to_string(Text, String), string_codes(String, Codes).

encoded([]) --> [].
encoded([A|Bytes]) -->
    (   { Bytes = [B, C|Rest] } -> digits(A << 16 + B << 8 + C, [18, 12, 6, 0]), encoded(Rest)
    ;   { Bytes = [B] } -> digits(A << 16 + B << 8, [18, 12, 6]), "="
    ;   digits(A << 16, [18, 12]), "=="
    ).

digits(_, []) --> [].
digits(Bits, [Shift|Shifts]) -->
    { Place is (eval(Bits) >> Shift /\ 63) + 1, alphabet(Alphabet), string_code(Place, Alphabet, Digit) },
    [Digit],
    digits(Bits, Shifts).

decoded(Bytes) -->
    (   weight(A), weight(B)
    ->  { First is A << 2 + B >> 4 },
        (   weight(C)
        ->  { Second is (B /\ 15) << 4 + C >> 2 },
            (   weight(D) -> { Third is (C /\ 3) << 6 + D, Bytes = [First, Second, Third|Rest] }, decoded(Rest)
            ;   "=", { Bytes = [First, Second] }
            )
        ;   "==", { Bytes = [First] }
        )
    ;   { Bytes = [] }
    ).

weight(Weight) -->
    [Digit],
    { alphabet(Alphabet), char_code(Char, Digit), once(sub_string(Alphabet, Weight, 1, _, Char)) }.

alphabet("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/").
