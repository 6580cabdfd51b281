//! Seconds since 1970 as a date and a time in the system's time zone.

use jiff::civil::DateTime;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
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
    let text = BrokenDownTime::from(&moment).to_string_with_config(&Config::new().custom(PosixCustom::new()), format);
    let text = text.map_err(|error| {
        Exception::domain("time_format", args[1]).numbered(ErrorNumber::BAD_FORMAT).note(error.to_string())
    })?;
    let text = machine.heap.string(&text);
    Ok(machine.unify(args[2], text))
}
