:- module(time).

%! call_with_time_limit(+Seconds, :Goal) is semidet.
%  Calls Goal once, and throws time_limit_exceeded in it once it has taken so much wall time.
%      [eclipse 1]: catch(call_with_time_limit(0.05, (repeat, fail)), Ball, true).
%
%      Ball = time_limit_exceeded
%      yes.
:- tool(call_with_time_limit/2, call_with_time_limit_in/3).
call_with_time_limit_in(Seconds, Goal, M) :-
    '$must_be'(number, Seconds, call_with_time_limit(Seconds, Goal)),
    Late = throw(time_limit_exceeded),
    ( Seconds > 0 -> timeout(once(Goal)@M, Seconds, Late) ; call(Late) ).
