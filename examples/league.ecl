% A league table, kept in structs. No clause knows where a field is, so the declarations can change freely.

:- local struct(match(home, away, home_goals, away_goals)),
         struct(goals(scored:integer, conceded:integer)),
         struct(row(team, played:integer, points:integer, tally:goals)).

match{home:otters, away:herons, home_goals:2, away_goals:0}.
match{home:herons, away:voles, home_goals:1, away_goals:1}.
match{home:voles, away:otters, home_goals:3, away_goals:2}.
match{home:herons, away:otters, home_goals:0, away_goals:4}.

% A match as one of its two teams sees it.
result(Team, goals{scored:For, conceded:Against}) :-
    (   match{home:Team, home_goals:For, away_goals:Against}
    ;   match{away:Team, away_goals:For, home_goals:Against}
    ).

points(goals{scored:For, conceded:Against}, Points) :-
    ( For > Against -> Points = 3 ; For =:= Against -> Points = 1 ; Points = 0 ).

% The fields are typed, so the update evaluates the sums.
add_result(Result, Old, New) :-
    Result = goals{scored:For, conceded:Against},
    Old = row{played:Played, points:Points, scored:Scored, conceded:Conceded},
    points(Result, Won),
    update_struct(row, [played:Played + 1, points:Points + Won, scored:Scored + For, conceded:Conceded + Against], Old, New).

standings(Table) :-
    findall(Row, (
        bagof(Result, result(Team, Result), Results),
        foldl(add_result, Results, row{team:Team, played:0, points:0, scored:0, conceded:0}, Row)
    ), Rows),
    sort(points of row, >=, Rows, Table).

print_standings :-
    standings(Table),
    ( foreach(row{team:Team, played:Played, points:Points, scored:For, conceded:Against}, Table) do
        printf("%-8w %d played %3d:%d %3d points%n", [Team, Played, For, Against, Points])
    ).
