% Dates. A stamp counts the seconds since 1970, and a date is date(Y, M, D, Hour, Minute, Second, Offset, Zone, IsDst),
% whose offset counts the seconds west of Greenwich.
:- module(date).

%! stamp_date_time(+Stamp, -Date, ?Zone) is det.
%  Gives the date of a time stamp in a zone: local, 'UTC', or the seconds west of Greenwich.
%      [eclipse 1]: stamp_date_time(1000000000, Date, 'UTC'), format_time(atom(Day), '%A %d %B', Date).
%
%      Date = date(2001, 9, 9, 1, 46, 40.0, 0, 'UTC', -)
%      Day = 'Sunday 09 September'
%      yes.
stamp_date_time(Stamp, date(Y, M, D, Hour, Minute, Second, Offset, Name, IsDst), Zone) :-
    '$must_be'(number, Stamp, stamp_date_time(Stamp, _, Zone)),
    Whole is integer(floor(Stamp)),
    (   Zone == local -> '$local_zone'(Whole, Offset, Name, IsDst)
    ;   Zone == 'UTC' -> Offset = 0, Name = 'UTC', IsDst = (-)
    ;   '$must_be'(integer, Zone, stamp_date_time(Stamp, _, Zone)), Offset = Zone, Name = (-), IsDst = (-)
    ),
    Local is Whole - Offset,
    Days is Local div 86400,
    calendar_day(Days, Y, M, D),
    Hour is Local mod 86400 // 3600,
    Minute is Local mod 3600 // 60,
    Second is float(Local mod 60 + (Stamp - Whole)).

%! date_time_stamp(+Date, -Stamp) is det.
%  Gives the time stamp of a date, or of date(Y, M, D). A field may lie beyond its range, and an unbound offset is local.
date_time_stamp(Date, Stamp) :-
    (   nonvar(Date), ( Date = date(Y, M, D) ; Date = date(Y, M, D, Hour, Minute, Second, Offset, Name, IsDst) ) -> true
    ;   '$must_be'(nonvar, Date, date_time_stamp(Date, Stamp)),
        '$raise'(type_error(date, Date), date_time_stamp(Date, Stamp))
    ),
    maplist(or_else, [M, D, Hour, Minute, Second], [1, 1, 0, 0, 0], [Month, Day, Hours, Minutes, Seconds]),
    '$must_be'(list(integer), [Y, Month, Day, Hours, Minutes], date_time_stamp(Date, Stamp)),
    '$must_be'(number, Seconds, date_time_stamp(Date, Stamp)),
    Local is day_number(Y, Month, Day) * 86400 + Hours * 3600 + Minutes * 60,
    (   integer(Offset) -> West = Offset
    ;   Name == 'UTC' -> West = 0, ignore(Offset = 0)
    ;   '$local_zone'(Local, Guess, _, _), Near is Local + Guess, '$local_zone'(Near, West, Here, IsSummer),
        ignore(Offset = West), ignore(Name = Here), ignore(IsDst = IsSummer)
    ),
    Stamp is float(Local + West + Seconds).

or_else(Given, Default, Value) :- ( var(Given) -> Value = Default ; Value = Given ).

% The days since 1970. The sums take a year to begin in March, so that a leap day is its last.
day_number(Y, M, D, Days) :-
    Year is Y + (M - 3) div 12,
    Days is 365 * Year + Year div 4 - Year div 100 + Year div 400 + (153 * ((M - 3) mod 12) + 2) // 5 + D - 719469.

calendar_day(Days, Y, M, D) :-
    Guess is 1970 + Days * 400 div 146097,
    once(( member(Step, [1, 0, -1]), Year is Guess + Step, day_number(Year, 1, 1) =< Days )),
    once(( between(12, 1, -1, Month), day_number(Year, Month, 1) =< Days )),
    Y = Year, M = Month,
    D is Days - day_number(Year, Month, 0).

%! day_of_the_week(+Date, -Day) is det.
%! day_of_the_year(+Date, -Day) is det.
%  Numbers date(Y, M, D) from Monday as 1, or from the first of January.
day_of_the_week(date(Y, M, D), Day) :- Day is (day_number(Y, M, D) + 3) mod 7 + 1.
day_of_the_year(date(Y, M, D), Day) :- Day is day_number(Y, M, D) - day_number(Y, 1, 0).

%! date_time_value(?Key, +Date, ?Value) is nondet.
%  Gives a part of a date: year, month, day, hour, minute, second, utc_offset, time_zone, daylight_saving, date or time.
date_time_value(Key, date(Y, M, D, Hour, Minute, Second, Offset, Name, IsDst), Value) :-
    Parts = [year-Y, month-M, day-D, hour-Hour, minute-Minute, second-Second, utc_offset-Offset, time_zone-Name,
             daylight_saving-IsDst, date-date(Y, M, D), time-time(Hour, Minute, Second)],
    ( atom(Key) -> memberchk(Key-Part, Parts) ; member(Key-Part, Parts) ),
    Part \== (-),
    Value = Part.

%! format_time(+Output, +Format, +Time) is det.
%! format_time(+Output, +Format, +Time, +Locale) is det.
%  Writes a stamp, in local time, or a date, with the % directives of strftime. Output is as for format/3.
format_time(Output, Format, Time) :-
    (   number(Time) -> Stamp = Time, stamp_date_time(Stamp, Date, local)
    ;   subsumes_term(date(_, _, _), Time)
    ->  Time = date(Y, M, D), Date = date(Y, M, D, 0, 0, 0, _, _, _), date_time_stamp(Date, Stamp)
    ;   copy_term(Time, Date), date_time_stamp(Date, Stamp)
    ),
    Date = date(_, _, _, _, _, _, Offset, Name, _),
    or_else(Name, -, Zone),
    text_to_string(Format, String),
    '$format_time'(String, Stamp, Offset, Zone, Text),
    format(Output, "~w", [Text]).
format_time(Output, Format, Time, _) :- format_time(Output, Format, Time).

%! parse_time(+Text, -Stamp) is semidet.
%! parse_time(+Text, ?Standard, -Stamp) is semidet.
%  Reads a time as iso_8601 has it, such as 2026-03-01T12:30:00Z, or as rfc_1123 does.
parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).
parse_time(Text, Standard, Stamp) :-
    text_to_string(Text, String),
    string_codes(String, Codes),
    once(phrase(spelling(Standard, Date), Codes)),
    date_time_stamp(Date, Stamp).

spelling(iso_8601, date(Y, M, D, Hour, Minute, Second, Offset, _, _)) -->
    fixed(4, Y), iso_day(Y, M, D),
    (   ( "T" ; " " ),
        fixed(2, Hour),
        ( perhaps(":"), fixed(2, Minute), ( perhaps(":"), seconds(Second) ; [] ) ; [] ),
        ( offset(Offset) ; [] )
    ;   { Offset = 0 }
    ).
spelling(rfc_1123, date(Y, M, D, Hour, Minute, Second, Offset, _, _)) -->
    nonblanks(_), blanks, integer(D), blanks, nonblanks(Codes), blanks, fixed(4, Y), blanks,
    {   atom_codes(Month, Codes),
        nth1(M, ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'], Month)
    },
    fixed(2, Hour), ":", fixed(2, Minute), ":", seconds(Second), blanks, ( offset(Offset) ; [] ).

iso_day(_, M, D) -->
    perhaps("-"),
    fixed(2, M),
    { between(1, 12, M) },
    ( perhaps("-"), fixed(2, D), { between(1, 31, D) } ; [] ).
iso_day(_, 1, D) --> perhaps("-"), fixed(3, D).
iso_day(Y, 1, D) --> perhaps("-"), "W", fixed(2, Week), ( perhaps("-"), fixed(1, Day) ; { Day = 1 } ),
    { day_of_the_week(date(Y, 1, 4), Fourth), D is 7 * (Week - 1) + Day + 4 - Fourth }.
iso_day(_, 1, 1) --> [].

seconds(Second) -->
    fixed(2, Whole),
    (   ( "." ; "," ), digits([First|Others])
    ->  { number_codes(Part, [0'0, 0'., First|Others]), Second is Whole + Part }
    ;   { Second = Whole }
    ).

offset(0) --> "Z" ; "GMT" ; "UTC".
offset(West) -->
    ( "+", { Sign = -1 } ; "-", { Sign = 1 } ), fixed(2, Hours), ( perhaps(":"), fixed(2, Minutes) ; { Minutes = 0 } ),
    { West is Sign * (3600 * Hours + 60 * Minutes) }.

fixed(Count, Number) --> { length(Digits, Count) }, foldl(digit, Digits), { number_codes(Number, Digits) }.

perhaps(Mark) --> Mark ; [].
