% In ECLiPSe these tell a graphical client what to draw. No client can attach here, so only the sizes are kept.
:- module(viewable).

:- local reference(viewables, []).

%! viewable_create(+Name, +Elements) is det.
%! viewable_create(+Name, +Elements, +Type) is det.
%! viewable_create(+Name, +Elements, +Type, +Labels) is det.
%  Names a list or an array of any depth for a graphical client, until backtracking. Nothing is drawn.
viewable_create(Name, Elements) :-
    sizes(Elements, Sizes),
    ( foreach(_, Sizes), foreach(flexible, Fixity) do true ),
    viewable_create(Name, Elements, array(Fixity, any)).
viewable_create(Name, Elements, Type) :- sizes(Elements, Sizes), note(Name, Sizes, Type).
viewable_create(Name, Elements, Type, _) :- viewable_create(Name, Elements, Type).

%! viewable_expand(+Name, +Dimension, +Elements) is det.
%! viewable_expand(+Name, +Dimension, +Elements, +Label) is det.
%  Adds a row or a column to what viewable_create/2 has named.
viewable_expand(Name, Dimension, _) :-
    (   viewable(Name, Sizes, Type)
    ->  nth1(Dimension, Sizes, Size, Others), Larger is Size + 1, nth1(Dimension, Grown, Larger, Others),
        note(Name, Grown, Type)
    ;   true
    ).
viewable_expand(Name, Dimension, Elements, _) :- viewable_expand(Name, Dimension, Elements).

%! viewable_size(+Name, -Sizes) is semidet.
%! viewable_type(+Name, -Type) is semidet.
%  Gives the length of each dimension of what viewable_create/2 has named, or its type.
viewable_size(Name, Sizes) :- viewable(Name, Sizes, _).
viewable_type(Name, Type) :- viewable(Name, _, Type).

%! make_display_matrix(+Terms, +Name) is det.
%! make_display_matrix(+Terms, +Priority, +Kind, +Conditions, +Name) is det.
%! kill_display_matrix(+Name) is det.
%  Asks ECLiPSe's graphical toplevel to show terms as they change, or to stop. Any other toplevel does nothing.
make_display_matrix(_, _).
make_display_matrix(_, _, _, _, _).
kill_display_matrix(_).

note(Name, Sizes, Type) :- getref(viewables, Known), setref(viewables, [viewable(Name, Sizes, Type)|Known]).

viewable(Name, Sizes, Type) :-
    getref(viewables, Known),
    memberchk(viewable(Name, Found, Kind), Known),
    Sizes-Type = Found-Kind.

sizes(Elements, Sizes) :-
    (   ( is_list(Elements) -> List = Elements ; is_array(Elements), array_list(Elements, List) )
    ->  length(List, Size), Sizes = [Size|Inner], ( List = [First|_] -> sizes(First, Inner) ; Inner = [] )
    ;   Sizes = []
    ).
