% The rest of SWI-Prolog's lambdas: Params>>Body is built in.
:- module(yall).
:- pragma(on_import).

%! /(?Free, :Goal) is nondet.
%! /(?Free, :Goal, ?A) is nondet.
%! /(?Free, :Goal, ?A, ?B) is nondet.
%! /(?Free, :Goal, ?A, ?B, ?C) is nondet.
%! /(?Free, :Goal, ?A, ?B, ?C, ?D) is nondet.
%! /(?Free, :Goal, ?A, ?B, ?C, ?D, ?E) is nondet.
%! /(?Free, :Goal, ?A, ?B, ?C, ?D, ?E, ?F) is nondet.
%  Calls a copy of Goal, which keeps the variables of the term {Free}, with the further arguments.
:- tool((/)/2, free_in/3), tool((/)/3, free_in/4), tool((/)/4, free_in/5), tool((/)/5, free_in/6),
   tool((/)/6, free_in/7), tool((/)/7, free_in/8), tool((/)/8, free_in/9).
free_in(Free, Goal, M) :- enter(Free, Goal, [], M).
free_in(Free, Goal, A, M) :- enter(Free, Goal, [A], M).
free_in(Free, Goal, A, B, M) :- enter(Free, Goal, [A, B], M).
free_in(Free, Goal, A, B, C, M) :- enter(Free, Goal, [A, B, C], M).
free_in(Free, Goal, A, B, C, D, M) :- enter(Free, Goal, [A, B, C, D], M).
free_in(Free, Goal, A, B, C, D, E, M) :- enter(Free, Goal, [A, B, C, D, E], M).
free_in(Free, Goal, A, B, C, D, E, F, M) :- enter(Free, Goal, [A, B, C, D, E, F], M).

enter(Free, Goal, Arguments, M) :-
    (   is_free(Free) -> Call =.. [call, Free/[]>>Goal|Arguments], call(Call)@M
    ;   Culprit =.. [/, Free, Goal|Arguments], '$raise'(type_error(lambda_free, Free), Culprit)
    ).

is_free(Free) :- ( Free == {} -> true ; subsumes_term({_}, Free) ).

%! is_lambda(?Term) is semidet.
%  Term is Params>>Body or Free/Goal.
is_lambda(Term) :-
    (   subsumes_term(_>>_, Term)
    ->  Term = Head>>_,
        ( subsumes_term(_/_, Head) -> Head = Free/Params, is_free(Free) ; Params = Head ),
        is_list(Params)
    ;   subsumes_term(_/_, Term), Term = Free/_, is_free(Free)
    ).
