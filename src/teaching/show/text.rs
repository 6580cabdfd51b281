//! An outline as lines of text, none of them wider than the terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::outline::MOST_LINES;
use super::{Below, Branch, Outline};

const NARROWEST_COLUMN: usize = 4;
const SEPARATOR: &str = " │ ";

pub fn render(outline: &Outline, width: usize) -> String {
    let mut page = Lines { width, lines: Vec::new() };
    page.line(&outline.heading);
    page.below(&outline.below, "");
    if page.lines.len() >= MOST_LINES {
        page.lines.push("…".to_owned());
    }
    page.lines.join("\n") + "\n"
}

struct Lines {
    width: usize,
    lines: Vec<String>,
}

impl Lines {
    fn line(&mut self, line: &str) {
        if self.lines.len() < MOST_LINES {
            self.lines.push(clipped(line.trim_end(), self.width));
        }
    }

    fn below(&mut self, below: &Below, margin: &str) {
        match below {
            Below::Nothing => {}
            Below::Branches(branches, omitted) => self.branches(branches, *omitted, margin),
            Below::Table(cells, omitted) => self.table(cells, *omitted, margin),
        }
    }

    fn branches(&mut self, branches: &[Branch], omitted: usize, margin: &str) {
        let widest = |part: fn(&Branch) -> &str| branches.iter().map(|branch| part(branch).width()).max().unwrap_or(0);
        let [label_width, kind_width] =
            [widest(|branch| &branch.label), widest(|branch| &branch.kind)].map(|width| width.min(self.width / 3));
        for (index, Branch { label, kind, summary, below }) in branches.iter().enumerate() {
            let (fork, trunk) =
                if index + 1 == branches.len() + omitted { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            let (label, kind) = (fitted(label, label_width), fitted(kind, kind_width));
            self.line(&format!("{margin}{fork}{label}  {kind}  {summary}"));
            self.below(below, &format!("{margin}{trunk}"));
        }
        if omitted > 0 {
            self.line(&format!("{margin}└─ … {omitted} more"));
        }
    }

    fn table(&mut self, cells: &[Vec<String>], omitted: usize, margin: &str) {
        let widths = column_widths(cells, self.width.saturating_sub(margin.width()));
        for (index, row) in cells.iter().enumerate() {
            let row: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| fitted(cell, width)).collect();
            self.line(&format!("{margin}{}", row.join(SEPARATOR)));
            if index == 0 {
                let rules: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
                self.line(&format!("{margin}{}", rules.join("─┼─")));
            }
        }
        if omitted > 0 {
            self.line(&format!("{margin}… {omitted} more"));
        }
    }
}

/// The widest columns give way first.
fn column_widths(cells: &[Vec<String>], room: usize) -> Vec<usize> {
    let natural = |column: usize| cells.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..cells[0].len()).map(natural).collect();
    let room = room.saturating_sub(SEPARATOR.width() * (widths.len() - 1));
    let fits = |cap: &usize| widths.iter().map(|width| width.min(cap)).sum::<usize>() <= room;
    let widest = widths.iter().copied().max().unwrap_or(0);
    let cap = (NARROWEST_COLUMN..=widest).rev().find(fits).unwrap_or(NARROWEST_COLUMN);
    widths.iter().map(|&width| width.min(cap)).collect()
}

pub fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(1);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Clipped or padded to the width.
fn fitted(text: &str, width: usize) -> String {
    let text = clipped(text, width);
    format!("{text}{:1$}", "", width.saturating_sub(text.width()))
}
