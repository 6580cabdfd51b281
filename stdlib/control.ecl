:- module(control).

%! repeat is multi.
%  Succeeds again each time that it is backtracked into.
repeat.
repeat :- repeat.
