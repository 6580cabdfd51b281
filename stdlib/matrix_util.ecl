:- module(matrix_util).
:- pragma(on_import).

%! matrix(+Height, +Width, -Rows) is det.
%! matrix(+Height, +Width, -Rows, -Columns) is det.
%  Makes a list of Height rows of Width new variables each, and the list of its columns.
matrix(Height, Width, Rows) :-
    '$must_be'(list(nonneg), [Height, Width], matrix(Height, Width, Rows)),
    length(Rows, Height),
    ( foreach(Row, Rows), param(Width) do length(Row, Width) ).
matrix(Height, Width, Rows, Columns) :- matrix(Height, Width, Rows), transpose(Rows, Columns).

%! list2rows(?List, +Height, +Width, ?Rows) is semidet.
%! list2cols(?List, +Height, +Width, ?Columns) is semidet.
%  List has the elements of a matrix, row after row.
list2rows(List, Height, Width, Rows) :- matrix(Height, Width, Rows), concat(Rows, List).
list2cols(List, Height, Width, Columns) :- list2rows(List, Height, Width, Rows), transpose(Rows, Columns).

%! transpose(+Rows, -Columns) is det.
%  Column N has element N of each row that is long enough.
transpose(Rows, Columns) :-
    '$must_be'(list(list), Rows, transpose(Rows, Columns)),
    columns(Rows, Columns).

columns(Rows, Columns) :-
    first_column(Rows, Column, Rests),
    ( Column == [] -> Columns = [] ; Columns = [Column|Others], columns(Rests, Others) ).

first_column([], [], []).
first_column([Row|Rows], Column, Rests) :-
    (   Row = [X|Rest]
    ->  Column = [X|Xs], Rests = [Rest|Others], first_column(Rows, Xs, Others)
    ;   first_column(Rows, Column, Rests)
    ).

%! concat(+Rows, -List) is det.
%  Joins the rows of a matrix, or its columns, into one list.
concat(Rows, List) :- append(Rows, List).

%! read_data(+File, ?List, -Count) is semidet.
%  Fills List with the numbers of a file, as floats, until either ends. Count is how many it has put in.
read_data(File, List, Count) :-
    setup_call_cleanup(open(File, read, In), read_string(In, _, Text), close(In)),
    split_string(Text, " \t\r\n", "", Words),
    numbers(Words, read_data(File, List, Count), List, 0, Count).

numbers([""|Words], Culprit, List, Before, Count) :- !, numbers(Words, Culprit, List, Before, Count).
numbers([Word|Words], Culprit, [X|Xs], Before, Count) :- !,
    ( number_string(Number, Word) -> X is float(Number) ; '$raise'(type_error(number, Word), Culprit) ),
    After is Before + 1,
    numbers(Words, Culprit, Xs, After, Count).
numbers(_, _, List, Count, Count) :- ( var(List) -> List = [] ; true ).
