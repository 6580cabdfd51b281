//! The wording of `check`'s report.

use unicode_width::UnicodeWidthStr;

use super::record::{ADDED, NOTE, REMOVED, Record, Tally};
use crate::toplevel::colour::{self, COMMENT, FAILURE, HEADING, Palette, SUCCESS};

/// The place, the reason, the query, and the page's answer (`-`) against the real one (`+`).
pub fn failure(Record { page, number, query, reason, details, .. }: &Record, palette: Palette) -> String {
    let mut lines = vec![format!("{} {page}:{number}: {reason}", palette.paint("FAIL", FAILURE))];
    lines.extend(query.lines().map(|line| format!("    {line}")));
    lines.extend(details.lines().map(|line| {
        let styles = [(REMOVED, colour::REMOVED), (ADDED, colour::ADDED), (NOTE, HEADING)];
        palette.paint(line, styles.into_iter().find(|(margin, _)| line.starts_with(margin)).map_or(COMMENT, |it| it.1))
    }));
    lines.join("\n") + "\n\n"
}

pub fn blessing(Record { page, number, reason, .. }: &Record, palette: Palette) -> String {
    format!("{} {page}:{number}: {reason}\n", palette.paint("BLESSED", SUCCESS))
}

pub fn summary(Tally { passed, failed, skipped }: Tally, palette: Palette) -> String {
    let style = if failed == 0 && passed + skipped > 0 { SUCCESS } else { FAILURE };
    let skipped = if skipped > 0 { format!(", {skipped} skipped") } else { String::new() };
    palette.paint(&format!("{passed} passed, {failed} failed{skipped}"), style) + "\n"
}

/// A submission's name, and what went wrong as it was loaded or run.
pub fn heading(name: &str, complaints: &str, palette: Palette) -> String {
    let complaints: String = complaints.lines().map(|line| format!("    {line}\n")).collect();
    format!("{}\n{complaints}\n", palette.paint(&format!("== {name}"), HEADING))
}

/// A row for each submission. Skipped queries carry no mark.
pub fn marks(rows: &[(&str, Tally)], palette: Palette) -> String {
    const TITLE: &str = "submission";
    let width = rows.iter().map(|(name, _)| name.width()).chain([TITLE.len()]).max().unwrap_or(0);
    let padded = |name: &str| format!("{name}{}", " ".repeat(width - name.width()));
    let mut table = palette.paint(&format!("{}  passed  failed  mark", padded(TITLE)), HEADING) + "\n";
    for &(name, Tally { passed, failed, .. }) in rows {
        let mark = format!("{:>3}%", (100 * passed).checked_div(passed + failed).unwrap_or(0));
        let mark = palette.paint(&mark, if failed == 0 { SUCCESS } else { FAILURE });
        table.push_str(&format!("{}  {passed:>6}  {failed:>6}  {mark}\n", padded(name)));
    }
    table + "\n"
}
