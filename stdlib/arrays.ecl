% The arrays of ECLiPSe's library(arrays), which an update leaves as they were.
:- module(arrays).
:- pragma(on_import).

%! list_to_array(+List, -Array) is det.
%! array_to_list(+Array, -List) is det.
%! array_length(+Array, -Length) is det.
%  Converts between a list and an array for fetch/3 and store/4, or counts its elements.
list_to_array(List, array(Length, Elements)) :-
    '$must_be'(list, List, list_to_array(List, _)),
    ( foreach(X, List), foreach(Index-X, Pairs), count(Index, 1, Length) do true ),
    list_to_assoc(Pairs, Elements).
array_to_list(array(_, Elements), List) :- assoc_to_values(Elements, List).
array_length(array(Length, _), Length).

%! fetch(+Index, +Array, ?Element) is semidet.
%! store(+Index, +Array, ?Element, -Updated) is semidet.
%  Reads or replaces an element of an array that list_to_array/2 has made, counting from 1.
fetch(Index, array(_, Elements), X) :- get_assoc(Index, Elements, X).
store(Index, array(Length, Elements), X, array(Length, Updated)) :- get_assoc(Index, Elements, _, Updated, X).
