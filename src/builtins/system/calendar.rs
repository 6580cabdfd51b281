//! What library(date) cannot work out for itself: the local time zone, and the names of days and months.
//!
//! An offset counts the seconds west of Greenwich, as SWI-Prolog's do.

use jiff::Timestamp;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::{Offset, TimeZone};

use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("'$local_zone'(+Stamp, -Offset, -Name, -IsDst)", "Tells the local time zone at a time.", local_zone),
    Builtin::det("'$format_time'(+Format, +Stamp, +Offset, +Zone, -String)", "Does what strftime does.", format_time),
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
    let text = BrokenDownTime::from(&time).to_string_with_config(&Config::new().custom(PosixCustom::new()), format);
    let text = text.map_err(|error| Exception::domain("time_format", args[0]).note(error.to_string()))?;
    let text = machine.heap.string(&text);
    Ok(machine.unify(args[4], text))
}
