//! Dates and times in the local zone, and as text. `library(date)` is built on the first two predicates.
//!
//! An offset counts the seconds west of Greenwich, as SWI-Prolog's do.

use jiff::civil::DateTime;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("'$local_zone'(+Stamp, -Offset, -Name, -IsDst)", "Tells the local time zone at a time.", local_zone),
    Builtin::det("'$format_time'(+Format, +Stamp, +Offset, +Zone, -String)", "Does what strftime does.", format_time),
    Builtin::det(
        "local_time(?Year, ?Month, ?Day, ?Hour, ?Minute, ?Second, ?Summer, ?UnixTime)",
        "Converts between a local time and the seconds since 1970; Summer is 1 in daylight saving time, or else 0.",
        local_time,
    )
    .library(),
    Builtin::det(
        "local_time_string(+UnixTime, +Format, -String)",
        "Writes a time in the local zone, with the % codes of strftime.",
        local_time_string,
    )
    .library(),
];

fn expect_stamp(machine: &Machine, stamp: Term) -> Result<Timestamp, Exception> {
    let microseconds = (machine.expect_number(stamp)?.to_float() * 1e6).round() as i64;
    Timestamp::from_microsecond(microseconds)
        .map_err(|_| Exception::from(Formal::Representation("time")).note("a year lies between -9999 and 9999"))
}

fn local_zone(machine: &mut Machine, args: Args) -> Outcome {
    let zone = TimeZone::system();
    let info = zone.to_offset_info(expect_stamp(machine, args[0])?);
    Ok(machine.unify(args[1], -info.offset().seconds())
        && machine.unify(args[2], Term::named(info.abbreviation()))
        && machine.unify(args[3], info.dst().is_dst()))
}

fn format_time(machine: &mut Machine, args: Args) -> Outcome {
    let east = machine.expect_integer(args[2])?.checked_neg().and_then(|east| i32::try_from(east).ok());
    let offset = east.and_then(|east| Offset::from_seconds(east).ok());
    let offset = offset.ok_or_else(|| Exception::domain("utc_offset", args[2]))?;
    let time = expect_stamp(machine, args[1])?.to_zoned_datetime(offset.to_time_zone());
    let zone = Some(machine.expect_text(args[3])?).filter(|&name| name != "-");
    // A fixed offset has no name of its own, and these two directives are SWI-Prolog's.
    let respell = |piece: &str| {
        let named = zone.map_or_else(|| piece.to_owned(), |name| piece.replace("%Z", &name.replace('%', "%%")));
        named.replace("%f", "%6f").replace("%+", "%a %b %e %H:%M:%S %Y")
    };
    let format = machine.expect_text(args[0])?.split("%%").map(respell).collect::<Vec<String>>().join("%%");
    let text = strftime(&time, &format, args[0])?;
    let text = machine.heap.string(&text);
    Ok(machine.unify(args[4], text))
}

fn expect_moment(machine: &Machine, seconds: Term) -> Result<ZonedDateTime, Exception> {
    let moment = Timestamp::from_second(machine.expect_integer(seconds)?);
    Ok(moment.map_err(|_| Exception::domain("unix_time", seconds))?.to_zoned_datetime(TimeZone::system()))
}

/// `None` if the calendar has no such time.
fn moment_of(fields: &[i64], is_summer: Option<bool>) -> Option<ZonedDateTime> {
    let small = |index: usize| i8::try_from(fields[index]).ok();
    let year = i16::try_from(fields[0]).ok()?;
    let civil = DateTime::new(year, small(1)?, small(2)?, small(3)?, small(4)?, small(5)?, 0).ok()?;
    // An hour comes twice when the clocks go back.
    let candidates = TimeZone::system().to_ambiguous_zoned_datetime(civil);
    if is_summer == Some(false) { candidates.later().ok() } else { candidates.compatible().ok() }
}

fn local_time(machine: &mut Machine, args: Args) -> Outcome {
    let moment = if args[7].is_var() {
        let fields: Vec<i64> = (0..6).map(|index| machine.expect_integer(args[index])).collect::<Result<_, _>>()?;
        let Some(moment) = moment_of(&fields, args[6].as_int().map(|flag| flag != 0)) else { return Ok(false) };
        moment
    } else {
        expect_moment(machine, args[7])?
    };
    let is_summer = moment.time_zone().to_offset_info(moment.timestamp()).dst().is_dst();
    let fields = [moment.month(), moment.day(), moment.hour(), moment.minute(), moment.second(), is_summer.into()];
    let values =
        [moment.year().into()].into_iter().chain(fields.map(i64::from)).chain([moment.timestamp().as_second()]);
    Ok(args.as_slice().iter().zip(values).all(|(&argument, value)| {
        let value = machine.heap.integer(value);
        machine.unify(argument, value)
    }))
}

fn local_time_string(machine: &mut Machine, args: Args) -> Outcome {
    let (moment, format) = (expect_moment(machine, args[0])?, machine.expect_text(args[1])?);
    let text = strftime(&moment, format, args[1]).map_err(|error| error.numbered(ErrorNumber::BAD_FORMAT))?;
    let text = machine.heap.string(&text);
    Ok(machine.unify(args[2], text))
}

/// An error is about the format as it was `written`.
fn strftime(time: &ZonedDateTime, format: &str, written: Term) -> Result<String, Exception> {
    let text = BrokenDownTime::from(time).to_string_with_config(&Config::new().custom(PosixCustom::new()), format);
    text.map_err(|error| Exception::domain("time_format", written).note(error.to_string()))
}
