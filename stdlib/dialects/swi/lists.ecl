% The list predicates to which SWI-Prolog gives another meaning.

%! delete(+List, @Pattern, -Rest) is det.
%  Rest is List without the elements that unify with Pattern.
delete([], _, []).
delete([Element|Elements], Pattern, Rest) :-
    ( Element \= Pattern -> Rest = [Element|Others] ; Rest = Others ),
    delete(Elements, Pattern, Others).
