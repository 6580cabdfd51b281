//! Writes a query and its answer as each toplevel would.

use super::session::{Query, Solution};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Classic,
    Eclipse7,
    Swi,
    Bare,
    Capital,
    Unended,
    Gnu,
    Sicstus,
    Scryer,
    Comment,
}

pub const STYLES: [Style; 10] = [
    Style::Classic,
    Style::Eclipse7,
    Style::Swi,
    Style::Bare,
    Style::Capital,
    Style::Unended,
    Style::Gnu,
    Style::Sicstus,
    Style::Scryer,
    Style::Comment,
];

impl Style {
    /// The lines of the query, and those of its answer.
    pub fn write(self, query: &Query) -> [Vec<String>; 2] {
        let count = query.solutions.len();
        let steps = query.solutions.iter().enumerate().map(|(index, it)| self.step(it, index, index + 1 == count));
        let answer = if count == 0 { self.no().to_owned() } else { steps.collect() };
        let asked = format!("{} {}", self.prompt(), query.text);
        let lines = |text: &str| text.lines().map(str::to_owned).collect();
        match self {
            Style::Comment => {
                [lines(&format!("{asked:32}% {}", answer.trim_end().replace('\n', &format!("\n{:32}% ", "")))), vec![]]
            }
            _ => [vec![asked], lines(&answer)],
        }
    }

    fn prompt(self) -> &'static str {
        match self {
            Style::Classic | Style::Eclipse7 => "[eclipse 4]:",
            Style::Gnu | Style::Sicstus => "| ?-",
            Style::Capital => "[debug] 2 ?-",
            _ => "?-",
        }
    }

    fn no(self) -> &'static str {
        match self {
            Style::Classic => "\nno (more) solution.",
            Style::Eclipse7 => "\nNo (0.00s cpu)",
            Style::Swi => "false.",
            Style::Bare | Style::Unended | Style::Sicstus => "no",
            Style::Capital => "\nNo",
            Style::Gnu => "\n(1 ms) no",
            Style::Scryer => "   false.",
            Style::Comment => "False - there is none",
        }
    }

    fn step(self, Solution { output, bindings }: &Solution, index: usize, is_last: bool) -> String {
        let output: String =
            output.iter().map(|line| format!("{line}{}", if self == Style::Comment { " " } else { "\n" })).collect();
        let joined =
            |joint| bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(joint);
        let (lines, commas, row) = (joined("\n"), joined(",\n"), joined(", "));
        let lead = if index == 0 { "   " } else { ";  " };
        match (self, bindings.is_empty(), is_last) {
            (Style::Classic, true, _) => format!("{output}\nyes.\n"),
            (Style::Classic, _, true) => format!("{output}\n{lines}\nyes.\n"),
            (Style::Classic, ..) => format!("{output}\n{lines}     More? (;)\n"),
            (Style::Eclipse7, true, _) => format!("{output}\nYes (0.00s cpu)\n"),
            (Style::Eclipse7, _, true) => format!("{output}\n{lines}\nYes (0.01s cpu, solution {})\n", index + 1),
            (Style::Eclipse7, ..) => {
                format!("{output}\n{lines}\nYes (0.00s cpu, solution {}, maybe more) ? ;\n", index + 1)
            }
            (Style::Swi | Style::Comment, true, _) => format!("{output}true.\n"),
            (Style::Swi, ..) => format!("{output}{commas}{}\n", if is_last { "." } else { " ;" }),
            (Style::Comment, ..) => format!("{output}{row}{}\n", if is_last { "." } else { " ;" }),
            (Style::Capital, true, _) => format!("{output}\nYes\n"),
            (Style::Scryer, true, _) => format!("{output}   true.\n"),
            (_, true, _) => format!("{output}yes\n"),
            (Style::Bare, _, true) => format!("{output}{lines}\nyes\n"),
            (Style::Capital, _, true) => format!("{output}\n{lines} ;\n\nNo\n"),
            (Style::Unended, _, true) => format!("{output}{lines}\n"),
            (Style::Bare | Style::Capital | Style::Unended, ..) => format!("{output}{lines} ;\n\n"),
            (Style::Gnu, _, true) => format!("{output}\n{lines}\n\nyes\n"),
            (Style::Gnu, ..) => format!("{output}\n{lines} ? ;\n"),
            (Style::Sicstus, ..) => format!("{output}{commas} ? ;\n{}", if is_last { "no\n" } else { "" }),
            (Style::Scryer, ..) if output.is_empty() || index == 0 => {
                format!("{output}{lead}{row}{}\n", if is_last { "." } else { "" })
            }
            (Style::Scryer, ..) => format!("{lead}{output}{row}{}\n", if is_last { "." } else { "" }),
        }
    }
}
