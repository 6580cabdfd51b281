:- module(calendar).

% An MJD, a modified Julian date, counts days from 17 November 1858; its fraction is the time of day in UTC.
% The calendar is the Gregorian one from 15 October 1582, and the Julian one before.

%! date_to_mjd(+Date, -MJD) is semidet.
%! mjd_to_date(+MJD, -Date) is det.
%  Converts between Day/Month/Year and the days since 17 November 1858. A day past the month's end counts on.
%      [eclipse 1]: date_to_mjd(20/7/1969, _Day), mjd_to_weekday(_Day, Name).
%
%      Name = sunday
%      yes.
date_to_mjd(Day/Month/Year, MJD) :-
    '$must_be'(list(integer), [Day, Month, Year], date_to_mjd(Day/Month/Year, MJD)),
    between(1, 12, Month),
    % Years that begin in March have their leap day last.
    Y is Year + (Month - 3) div 12,
    ( Year-Month-Day @>= 1582-10-15 -> Skipped is Y div 100 - Y div 400 - 2 ; Skipped = 0 ),
    MJD is 365 * Y + Y div 4 + (153 * ((Month - 3) mod 12) + 2) // 5 + Day - Skipped - 678884.
mjd_to_date(MJD, Date) :-
    day_of(MJD, Number),
    ( Number > 0 -> Guess is 1859 + fix(Number / 365.2425) ; Guess is 1859 + fix(Number / 365.25) ),
    once(( between(-2, 2, Back), Year is Guess - Back, date_to_mjd(1/1/Year, NewYear), NewYear =< Number )),
    once(( between(12, 1, -1, Month), date_to_mjd(1/Month/Year, First), First =< Number )),
    ( Month/Year == 10/1582, Number >= First + 4 -> Day is Number - First + 11 ; Day is Number - First + 1 ),
    Date = Day/Month/Year.

day_of(MJD, Number) :- Number is integer(floor(MJD)).

%! ymd_to_mjd(+Date, -MJD) is semidet.
%! mjd_to_ymd(+MJD, -Date) is det.
%  The same as date_to_mjd/2 and mjd_to_date/2, for Year-Month-Day.
ymd_to_mjd(Year-Month-Day, MJD) :- date_to_mjd(Day/Month/Year, MJD).
mjd_to_ymd(MJD, Year-Month-Day) :- mjd_to_date(MJD, Day/Month/Year).

%! time_to_mjd(+Time, -Fraction) is det.
%! mjd_to_time(+MJD, -Time) is det.
%  Converts between Hours:Minutes:Seconds, or Hours:Minutes, and the fraction of a day.
time_to_mjd(Hours:Rest, Fraction) :-
    ( nonvar(Rest), Rest = Minutes:Seconds -> true ; Minutes = Rest, Seconds = 0 ),
    Fraction is ((Hours * 60 + Minutes) * 60 + Seconds) / 86400.0.
mjd_to_time(MJD, Hours:Minutes:Seconds) :-
    InHours is (MJD - floor(MJD)) * 24,
    Hours is fix(InHours),
    InMinutes is (InHours - Hours) * 60,
    Minutes is fix(InMinutes),
    Seconds is (InMinutes - Minutes) * 60.

%! mjd_to_weekday(+MJD, -Name) is det.
%! mjd_to_dow(+MJD, -Number) is det.
%! mjd_to_dow(+MJD, +FirstWeekday, -Number) is det.
%  Gives the day of the week: its name, or its number from 1, in a week that begins on monday or on FirstWeekday.
mjd_to_weekday(MJD, Name) :- mjd_to_dow(MJD, Number), weekdays(Names), nth1(Number, Names, Name).
mjd_to_dow(MJD, Number) :- mjd_to_dow(MJD, monday, Number).
mjd_to_dow(MJD, FirstWeekday, Number) :-
    weekdays(Names),
    '$must_be'(oneof(Names), FirstWeekday, mjd_to_dow(MJD, FirstWeekday, Number)),
    once(nth0(Shift, Names, FirstWeekday)),
    Number is (day_of(MJD) + 2 - Shift) mod 7 + 1.

weekdays([monday, tuesday, wednesday, thursday, friday, saturday, sunday]).

%! dy_to_mjd(+Date, -MJD) is det.
%! mjd_to_dy(+MJD, -Date) is det.
%  Converts between DayOfYear/Year and an MJD.
dy_to_mjd(Day/Year, MJD) :- MJD is date_to_mjd(1/1/Year) + Day - 1.
mjd_to_dy(MJD, Day/Year) :- mjd_to_date(MJD, _/_/Year), Day is day_of(MJD) - dy_to_mjd(0/Year).

%! dwy_to_mjd(+Date, -MJD) is det.
%! dwy_to_mjd(+Date, +FirstWeekday, -MJD) is det.
%! mjd_to_dwy(+MJD, -Date) is det.
%! mjd_to_dwy(+MJD, +FirstWeekday, -Date) is det.
%  Converts between DayOfWeek/Week/Year and an MJD. Week 1 is the one that has 1 January.
dwy_to_mjd(Date, MJD) :- dwy_to_mjd(Date, monday, MJD).
dwy_to_mjd(Day/Week/Year, FirstWeekday, MJD) :- MJD is week_of(1/1/Year, FirstWeekday) + 7 * (Week - 1) + Day - 1.
mjd_to_dwy(MJD, Date) :- mjd_to_dwy(MJD, monday, Date).
mjd_to_dwy(MJD, FirstWeekday, Day/Week/Year) :-
    mjd_to_date(MJD, _/_/Year),
    mjd_to_dow(MJD, FirstWeekday, Day),
    Week is (day_of(MJD) - week_of(1/1/Year, FirstWeekday)) // 7 + 1.

% The first day of the week that has Date.
week_of(Date, FirstWeekday, Start) :- date_to_mjd(Date, MJD), Start is MJD + 1 - mjd_to_dow(MJD, FirstWeekday).

%! ywd_to_mjd(+Date, -MJD) is det.
%! mjd_to_ywd(+MJD, -Date) is det.
%  Converts between ISO 8601's Year-Week-DayOfWeek and an MJD. A week belongs to the year of its thursday.
ywd_to_mjd(Year-Week-Day, MJD) :- MJD is week_of(4/1/Year, monday) + 7 * (Week - 1) + Day - 1.
mjd_to_ywd(MJD, Year-Week-Day) :-
    mjd_to_dow(MJD, Day),
    Thursday is day_of(MJD) + 4 - Day,
    mjd_to_dy(Thursday, DayOfYear/Year),
    Week is (DayOfYear + 6) // 7.

%! unix_to_mjd(+Seconds, -MJD) is det.
%! mjd_to_unix(+MJD, -Seconds) is det.
%! mjd_now(-MJD) is det.
%  Converts between the seconds since 1970 and an MJD, or gives that of this second.
unix_to_mjd(Seconds, MJD) :- MJD is Seconds / 86400.0 + 40587.
mjd_to_unix(MJD, Seconds) :- Seconds is integer(round((MJD - 40587) * 86400)).
mjd_now(MJD) :- get_flag(unix_time, Seconds), unix_to_mjd(Seconds, MJD).

%! jd_to_mjd(+JD, -MJD) is det.
%! mjd_to_jd(+MJD, -JD) is det.
%  Converts between a Julian date and a modified one.
jd_to_mjd(JD, MJD) :- MJD is JD - 2400000.5.
mjd_to_jd(MJD, JD) :- JD is MJD + 2400000.5.

%! easter_mjd(+Year, -MJD) is det.
%  Finds Easter Sunday, the first after the full moon of the church's tables.
easter_mjd(Year, MJD) :-
    Cycle is Year mod 19,
    Century is Year div 100,
    ( Year > 1582 -> Shift is Century - Century div 4 - (8 * Century + 13) div 25 ; Shift = 0 ),
    Age is (19 * Cycle + 15 + Shift) mod 30,
    FullMoon is date_to_mjd(21/3/Year) + Age - (Age + Cycle // 11) // 29,
    MJD is FullMoon + 8 - mjd_to_dow(FullMoon, sunday).
