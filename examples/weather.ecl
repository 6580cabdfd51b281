% Reads a JSON file of weather readings into dicts, and reports on it.

:- use_module(library(http/json)).

load(File, Day) :-
    open(File, read, In),
    call_cleanup(json_read_dict(In, Day, [default_tag(json)]), close(In)).

% A reading that was not taken is null.
Station.readings() := Readings :-
    exclude(==(null), Station.celsius, Readings).

Station.mean() := Mean :-
    Readings = Station.readings(),
    Mean is sum(Readings) / length(Readings).

% Counts the stations of each country.
countries(Day, Counts) :-
    ( foreach(Station, Day.stations), fromto(count{}, Before, After, Counts) do
        atom_string(Country, Station.place.country),
        Count is Before.get(Country, 0) + 1,
        After = Before.put(Country, Count)
    ).

report(File) :-
    load(File, Day),
    printf("Weather on %s%n", [Day.day]),
    forall(
        member(Station, Day.stations),
        printf("%s, %d m: mean %.1f, %s%n", [Station.name, Station.place.metres, Station.mean(), Station.get(note, "calm")])
    ),
    countries(Day, Counts),
    json_write_dict(output, _{stations:Counts}),
    nl.
