% Mercury's int, float and math. The operators are not here: the dialect evaluates them itself.
:- import '$mercury'.
:- meta_predicate 'int.fold_up'(3, ?, ?, ?, ?), 'int.fold_down'(3, ?, ?, ?, ?), 'int.fold_up2'(5, ?, ?, ?, ?, ?, ?),
    'int.fold_down2'(5, ?, ?, ?, ?, ?, ?), 'int.all_true_in_range'(1, ?, ?).

%! 'int.abs'(+Int, =Result) is det.
%! 'int.max'(+Int, +Other, =Result) is det.
%! 'int.min'(+Int, +Other, =Result) is det.
%! 'int.pow'(+Int, +Exponent, =Result) is det.
%! 'int.plus'(+Int, +Other, =Result) is det.
%! 'int.minus'(+Int, +Other, =Result) is det.
%! 'int.times'(+Int, +Other, =Result) is det.
%! 'int.xor'(+Int, +Other, =Result) is det.
%! 'int.clamp'(+Low, +High, +Int, =Result) is det.
%! 'int.log2'(+Int, =Result) is det.
%! 'int.unchecked_quotient'(+Int, +Other, =Result) is det.
%! 'int.unchecked_rem'(+Int, +Other, =Result) is det.
%! 'int.unchecked_left_shift'(+Int, +Other, =Result) is det.
%! 'int.unchecked_right_shift'(+Int, +Other, =Result) is det.
%! 'int.max_int'(=Result) is det.
%! 'int.min_int'(=Result) is det.
%! 'int.bits_per_int'(=Result) is det.
%  Arithmetic on integers. The bounds are those of 64 bits, though no result wraps round.
'int.abs'(Int, Result) :- Result is abs(Int).
'int.max'(Int, Other, Result) :- Result is max(Int, Other).
'int.min'(Int, Other, Result) :- Result is min(Int, Other).
'int.pow'(Int, Exponent, Result) :- '$must_be'(nonneg, Exponent, pow(Int, Exponent)), Result is Int ^ Exponent.
'int.plus'(Int, Other, Result) :- Result is Int + Other.
'int.minus'(Int, Other, Result) :- Result is Int - Other.
'int.times'(Int, Other, Result) :- Result is Int * Other.
'int.xor'(Int, Other, Result) :- Result is xor(Int, Other).
'int.clamp'(Low, High, Int, Result) :-
    '$surely'(Low =< High, clamp(Low, High, Int)), Result is max(Low, min(High, Int)).
'int.log2'(Int, Result) :- '$surely'(Int > 0, log2(Int)), ( Int =:= 1 -> Result = 0 ; Result is msb(Int - 1) + 1 ).
'int.unchecked_quotient'(Int, Other, Result) :- Result is Int // Other.
'int.unchecked_rem'(Int, Other, Result) :- Result is Int rem Other.
'int.unchecked_left_shift'(Int, Other, Result) :- Result is Int << Other.
'int.unchecked_right_shift'(Int, Other, Result) :- Result is Int >> Other.
'int.max_int'(Result) :- Result is 2 ^ 63 - 1.
'int.min_int'(Result) :- Result is -(2 ^ 63).
'int.bits_per_int'(64).

%! 'int.even'(+Int) is semidet.
%! 'int.odd'(+Int) is semidet.
%  Tests the lowest bit.
'int.even'(Int) :- Int mod 2 =:= 0.
'int.odd'(Int) :- Int mod 2 =:= 1.

%! 'int.nondet_int_in_range'(+Low, +High, -Number) is nondet.
%! 'int.fold_up'(:Step, +Low, +High, ?Start, =End) is det.
%! 'int.fold_down'(:Step, +Low, +High, ?Start, =End) is det.
%! 'int.fold_up2'(:Step, +Low, +High, ?A0, -A, ?B0, -B) is det.
%! 'int.fold_down2'(:Step, +Low, +High, ?A0, -A, ?B0, -B) is det.
%! 'int.all_true_in_range'(:Test, +Low, +High) is semidet.
%  Goes over the integers from Low to High.
'int.nondet_int_in_range'(Low, High, Number) :- between(Low, High, Number).
'int.fold_up'(Step, Low, High, Start, End) :-
    ( for(I, Low, High), fromto(Start, A0, A, End), param(Step) do call(Step, I, A0, A) ).
'int.fold_down'(Step, Low, High, Start, End) :-
    ( for(I, High, Low, -1), fromto(Start, A0, A, End), param(Step) do call(Step, I, A0, A) ).
'int.fold_up2'(Step, Low, High, A0, A, B0, B) :- 'list...'(Low, High, All), 'list.foldl2'(Step, All, A0, A, B0, B).
'int.fold_down2'(Step, Low, High, A0, A, B0, B) :- 'list...'(Low, High, All), 'list.foldr2'(Step, All, A0, A, B0, B).
'int.all_true_in_range'(Test, Low, High) :- forall(between(Low, High, Number), call(Test, Number)).

%! 'float.float'(+Integer, =Result) is det.
%! 'float.truncate_to_int'(+Float, =Result) is det.
%! 'float.round_to_int'(+Float, =Result) is det.
%! 'float.floor_to_int'(+Float, =Result) is det.
%! 'float.ceiling_to_int'(+Float, =Result) is det.
%  Converts between integers and floats. A half is rounded up.
'float.float'(Integer, Result) :- Result is float(Integer).
'float.truncate_to_int'(Float, Result) :- Result is fix(Float).
'float.round_to_int'(Float, Result) :- Result is fix(floor(Float + 0.5)).
'float.floor_to_int'(Float, Result) :- Result is fix(floor(Float)).
'float.ceiling_to_int'(Float, Result) :- Result is fix(ceiling(Float)).

%! 'float.abs'(+Float, =Result) is det.
%! 'float.max'(+Float, +Other, =Result) is det.
%! 'float.min'(+Float, +Other, =Result) is det.
%! 'float.pow'(+Float, +Exponent, =Result) is det.
%! 'float.unchecked_quotient'(+Float, +Other, =Result) is det.
%! 'float.max'(=Result) is det.
%! 'float.min'(=Result) is det.
%! 'float.epsilon'(=Result) is det.
%! 'float.infinity'(=Result) is det.
%  Arithmetic on floats, and their bounds.
'float.abs'(Float, Result) :- Result is abs(Float).
'float.max'(Float, Other, Result) :- Result is max(Float, Other).
'float.min'(Float, Other, Result) :- Result is min(Float, Other).
'float.pow'(Float, Exponent, Result) :- Result is Float ^ Exponent.
'float.unchecked_quotient'(Float, Other, Result) :- Result is Float / Other.
'float.max'(1.7976931348623157e308).
'float.min'(2.2250738585072014e-308).
'float.epsilon'(2.220446049250313e-16).
'float.infinity'(1.0Inf).

%! 'float.is_zero'(+Float) is semidet.
%! 'float.is_finite'(+Float) is semidet.
%! 'float.is_infinite'(+Float) is semidet.
%! 'float.is_inf'(+Float) is semidet.
%! 'float.is_nan'(+Float) is semidet.
%! 'float.is_nan_or_inf'(+Float) is semidet.
%! 'float.is_nan_or_infinite'(+Float) is semidet.
%  Classifies a float. Arithmetic raises an error where Mercury's gives a NaN, so none is one.
'float.is_zero'(Float) :- Float =:= 0.0.
'float.is_finite'(Float) :- abs(Float) < 1.0Inf.
'float.is_infinite'(Float) :- abs(Float) =:= 1.0Inf.
'float.is_inf'(Float) :- 'float.is_infinite'(Float).
'float.is_nan'(_) :- fail.
'float.is_nan_or_inf'(Float) :- 'float.is_infinite'(Float).
'float.is_nan_or_infinite'(Float) :- 'float.is_infinite'(Float).

%! 'math.pi'(=Result) is det.
%! 'math.e'(=Result) is det.
%! 'math.sqrt'(+X, =Result) is det.
%! 'math.pow'(+X, +Exponent, =Result) is det.
%! 'math.exp'(+X, =Result) is det.
%! 'math.ln'(+X, =Result) is det.
%! 'math.log'(+Base, +X, =Result) is det.
%! 'math.log2'(+X, =Result) is det.
%! 'math.log10'(+X, =Result) is det.
%! 'math.sin'(+X, =Result) is det.
%! 'math.cos'(+X, =Result) is det.
%! 'math.tan'(+X, =Result) is det.
%! 'math.sinh'(+X, =Result) is det.
%! 'math.cosh'(+X, =Result) is det.
%! 'math.tanh'(+X, =Result) is det.
%! 'math.asin'(+X, =Result) is det.
%! 'math.acos'(+X, =Result) is det.
%! 'math.atan'(+X, =Result) is det.
%! 'math.atan2'(+Y, +X, =Result) is det.
%! 'math.floor'(+X, =Result) is det.
%! 'math.ceiling'(+X, =Result) is det.
%! 'math.round'(+X, =Result) is det.
%! 'math.truncate'(+X, =Result) is det.
%  The usual functions from floats to floats.
'math.pi'(Result) :- Result is pi.
'math.e'(Result) :- Result is e.
'math.sqrt'(X, Result) :- Result is sqrt(X).
'math.pow'(X, Exponent, Result) :- Result is X ^ Exponent.
'math.exp'(X, Result) :- Result is exp(X).
'math.ln'(X, Result) :- Result is ln(X).
'math.log'(Base, X, Result) :- Result is ln(X) / ln(Base).
'math.log2'(X, Result) :- Result is log2(X).
'math.log10'(X, Result) :- Result is log10(X).
'math.sin'(X, Result) :- Result is sin(X).
'math.cos'(X, Result) :- Result is cos(X).
'math.tan'(X, Result) :- Result is tan(X).
'math.sinh'(X, Result) :- Result is sinh(X).
'math.cosh'(X, Result) :- Result is cosh(X).
'math.tanh'(X, Result) :- Result is tanh(X).
'math.asin'(X, Result) :- Result is asin(X).
'math.acos'(X, Result) :- Result is acos(X).
'math.atan'(X, Result) :- Result is atan(X).
'math.atan2'(Y, X, Result) :- Result is atan(Y, X).
'math.floor'(X, Result) :- Result is floor(X).
'math.ceiling'(X, Result) :- Result is ceiling(X).
'math.round'(X, Result) :- Result is floor(X + 0.5).
'math.truncate'(X, Result) :- Result is truncate(X).
