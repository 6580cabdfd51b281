:- module(lambda).
:- pragma(on_import).
:- export op(201, xfx, +\).

%! \(:Lambda) is nondet.
%! \(:Lambda, ?A) is nondet.
%! \(:Lambda, ?A, ?B) is nondet.
%! \(:Lambda, ?A, ?B, ?C) is nondet.
%! \(:Lambda, ?A, ?B, ?C, ?D) is nondet.
%! \(:Lambda, ?A, ?B, ?C, ?D, ?E) is nondet.
%! \(:Lambda, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%  Calls a copy of Lambda, which is X^Y^Goal or its like, with its parameters bound to the further arguments.
%  Those beyond the parameters are added to Goal.
:- tool((\)/1, local_in/2), tool((\)/2, local_in/3), tool((\)/3, local_in/4), tool((\)/4, local_in/5),
   tool((\)/5, local_in/6), tool((\)/6, local_in/7), tool((\)/7, local_in/8).
local_in(Lambda, M) :- enter([], Lambda, [], M).
local_in(Lambda, A, M) :- enter([], Lambda, [A], M).
local_in(Lambda, A, B, M) :- enter([], Lambda, [A, B], M).
local_in(Lambda, A, B, C, M) :- enter([], Lambda, [A, B, C], M).
local_in(Lambda, A, B, C, D, M) :- enter([], Lambda, [A, B, C, D], M).
local_in(Lambda, A, B, C, D, E, M) :- enter([], Lambda, [A, B, C, D, E], M).
local_in(Lambda, A, B, C, D, E, F, M) :- enter([], Lambda, [A, B, C, D, E, F], M).

%! +\(?Free, :Lambda) is nondet.
%! +\(?Free, :Lambda, ?A) is nondet.
%! +\(?Free, :Lambda, ?A, ?B) is nondet.
%! +\(?Free, :Lambda, ?A, ?B, ?C) is nondet.
%! +\(?Free, :Lambda, ?A, ?B, ?C, ?D) is nondet.
%! +\(?Free, :Lambda, ?A, ?B, ?C, ?D, ?E) is nondet.
%! +\(?Free, :Lambda, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%  The same as \Lambda, but the variables of Free are not copied.
:- tool((+\)/2, free_in/3), tool((+\)/3, free_in/4), tool((+\)/4, free_in/5), tool((+\)/5, free_in/6),
   tool((+\)/6, free_in/7), tool((+\)/7, free_in/8), tool((+\)/8, free_in/9).
free_in(Free, Lambda, M) :- enter(Free, Lambda, [], M).
free_in(Free, Lambda, A, M) :- enter(Free, Lambda, [A], M).
free_in(Free, Lambda, A, B, M) :- enter(Free, Lambda, [A, B], M).
free_in(Free, Lambda, A, B, C, M) :- enter(Free, Lambda, [A, B, C], M).
free_in(Free, Lambda, A, B, C, D, M) :- enter(Free, Lambda, [A, B, C, D], M).
free_in(Free, Lambda, A, B, C, D, E, M) :- enter(Free, Lambda, [A, B, C, D, E], M).
free_in(Free, Lambda, A, B, C, D, E, F, M) :- enter(Free, Lambda, [A, B, C, D, E, F], M).

%! ^(?X, :Rest, ?A) is nondet.
%! ^(?X, :Rest, ?A, ?B) is nondet.
%! ^(?X, :Rest, ?A, ?B, ?C) is nondet.
%! ^(?X, :Rest, ?A, ?B, ?C, ?D) is nondet.
%! ^(?X, :Rest, ?A, ?B, ?C, ?D, ?E) is nondet.
%! ^(?X, :Rest, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%  Binds the parameter X to A, and goes on with Rest. Nothing is copied.
:- tool((^)/3, bind_in/4), tool((^)/4, bind_in/5), tool((^)/5, bind_in/6), tool((^)/6, bind_in/7),
   tool((^)/7, bind_in/8), tool((^)/8, bind_in/9).
bind_in(X, Rest, A, M) :- bind([A], X^Rest, M).
bind_in(X, Rest, A, B, M) :- bind([A, B], X^Rest, M).
bind_in(X, Rest, A, B, C, M) :- bind([A, B, C], X^Rest, M).
bind_in(X, Rest, A, B, C, D, M) :- bind([A, B, C, D], X^Rest, M).
bind_in(X, Rest, A, B, C, D, E, M) :- bind([A, B, C, D, E], X^Rest, M).
bind_in(X, Rest, A, B, C, D, E, F, M) :- bind([A, B, C, D, E, F], X^Rest, M).

enter(Free, Lambda, Arguments, M) :- copy_term(Free-Lambda, Free-Copy, _), bind(Arguments, Copy, M).

bind(Arguments, Lambda, M) :-
    (   nonvar(Lambda), Lambda = X^Rest
    ->  (   Arguments = [First|Others]
        ->  X = First, bind(Others, Rest, M)
        ;   '$raise'(existence_error(lambda_parameters, Lambda), \Lambda)
        )
    ;   Goal =.. [call, Lambda|Arguments], call(Goal)@M
    ).
