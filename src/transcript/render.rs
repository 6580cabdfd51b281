//! Writes a query's real answer as the page would have it: in its style and with its indentation.

use super::answer::{Mark, SWI_ERROR, Style, is_explanation};
use super::compare::{DELAYED_GOALS, ELLIPSIS};
use super::step::{Channel, Found, Outcome, Step};
use crate::syntax::is_symbol;
use crate::toplevel::answer::{ABORT, Binding, GAP, MORE, NO, YES};

const NO_TIME: &str = "0.00s cpu";

pub struct Layout<'page> {
    pub style: Style,
    pub indentation: &'page str,
    /// Whether a blank line sets a solution off from what is above it.
    pub is_airy: bool,
    pub is_gazprea: bool,
    /// Whether the last bindings have no ending.
    pub is_open_ended: bool,
    /// What stands for the solutions after these, if anything does.
    pub elision: Option<Mark>,
}

/// What follows a solution.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequel {
    Nothing,
    Offered,
    Taken,
}

impl Layout<'_> {
    pub fn lines(&self, steps: &[Step]) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let ending = self.ending(steps, index);
            let mut printed = self.printed(step);
            if self.style == Style::Scryer && index > 0 && !printed.is_empty() {
                printed.insert(0, ";".to_owned());
            }
            let is_first_of_step = printed.is_empty();
            lines.extend(printed);
            // Without the blank line, a bare `yes.` would read as turning the offer down.
            let is_set_off = (self.is_airy || index > 0 && ending == [YES]) && !ending.is_empty() && ending != [ABORT];
            lines.extend(is_set_off.then(String::new));
            lines.extend(ending.into_iter().enumerate().map(|(place, line)| match self.style {
                Style::Scryer if index > 0 && place == 0 && is_first_of_step => format!(";  {line}"),
                Style::Scryer => format!("   {line}"),
                _ => line,
            }));
        }
        lines.extend(self.elision());
        lines
            .into_iter()
            .map(|line| if line.is_empty() { line } else { format!("{}{line}", self.indentation) })
            .collect()
    }

    /// For a comment: each step on one line.
    pub fn one_liners(&self, steps: &[Step]) -> Vec<String> {
        let one_liner = |(index, step): (usize, &Step)| {
            let is_wanted = |line: &String| !line.is_empty() && !line.starts_with('%');
            let output = step.printed.iter().filter(|line| line.channel == Channel::Output);
            let output = output.map(|line| line.text.trim().to_owned()).filter(|line| !line.is_empty());
            let ending = match &step.outcome {
                Outcome::Abort(error) if error.is_empty() => vec!["error".to_owned()],
                Outcome::Abort(error) => vec![format!("{SWI_ERROR} {error}")],
                _ => self.ending(steps, index),
            };
            output.chain(ending.into_iter().filter(is_wanted)).collect::<Vec<_>>().join(" ")
        };
        steps.iter().enumerate().map(one_liner).chain(self.elision()).collect()
    }

    fn is_eclipse(&self) -> bool {
        matches!(self.style, Style::Classic | Style::Eclipse7)
    }

    fn elision(&self) -> Option<String> {
        self.elision.map(|mark| match (mark, self.style) {
            (Mark::Further, _) => "etc.".to_owned(),
            (_, Style::Scryer) => ";  ... .".to_owned(),
            _ => ELLIPSIS.to_owned(),
        })
    }

    fn printed(&self, step: &Step) -> Vec<String> {
        let is_foreign_error = !self.is_eclipse() && matches!(step.outcome, Outcome::Abort(_));
        let lines = step.printed.iter().filter_map(|line| match line.channel {
            Channel::Message if is_foreign_error && is_explanation(&line.text) => None,
            Channel::Message if is_foreign_error => Some(format!("{SWI_ERROR} {}", line.text)),
            _ => Some(line.text.trim_end().to_owned()),
        });
        lines.collect()
    }

    fn ending(&self, steps: &[Step], index: usize) -> Vec<String> {
        let text = match &steps[index].outcome {
            Outcome::Solution { .. } if self.is_gazprea => String::new(),
            Outcome::Solution { found, may_have_more } => {
                let last = if *may_have_more { Sequel::Offered } else { Sequel::Nothing };
                let sequel = if index + 1 < steps.len() || self.elision.is_some() { Sequel::Taken } else { last };
                let remarks = found.bindings.iter().filter_map(Binding::remark);
                return remarks.chain(self.solution(found, index + 1, sequel).lines().map(str::to_owned)).collect();
            }
            Outcome::No => match self.style {
                Style::Classic => NO.to_owned(),
                Style::Eclipse7 => format!("No ({NO_TIME})"),
                Style::Swi | Style::Scryer => "false.".to_owned(),
                Style::Bare | Style::Gnu => "no".to_owned(),
                Style::Capital => "No".to_owned(),
            },
            Outcome::Abort(error) if self.is_eclipse() || error.is_empty() => ABORT.to_owned(),
            Outcome::Abort(_) | Outcome::Halt => String::new(),
        };
        text.lines().map(str::to_owned).collect()
    }

    /// `number` counts the query's solutions from 1.
    fn solution(&self, found: &Found, number: usize, sequel: Sequel) -> String {
        let text = self.bindings(found);
        let newline = if text.is_empty() { "" } else { "\n" };
        let gap = if text.is_empty() || !found.delayed.is_empty() { newline } else { GAP };
        let or_true = if text.is_empty() { "true" } else { &text };
        let yes = if self.style == Style::Capital { "Yes" } else { "yes" };
        let maybe_more = format!("Yes ({NO_TIME}, solution {number}, maybe more) ?");
        match (self.style, sequel) {
            (_, Sequel::Nothing | Sequel::Offered) if self.is_open_ended && !text.is_empty() => text,
            (Style::Classic, Sequel::Nothing) => format!("{text}{newline}{YES}"),
            (Style::Classic, Sequel::Offered) => format!("{text}{gap}{MORE}\n{YES}"),
            (Style::Classic, Sequel::Taken) => format!("{text}{gap}{MORE}"),
            (Style::Eclipse7, Sequel::Nothing) if number == 1 => format!("{text}{newline}Yes ({NO_TIME})"),
            (Style::Eclipse7, Sequel::Nothing) => format!("{text}{newline}Yes ({NO_TIME}, solution {number})"),
            (Style::Eclipse7, Sequel::Offered) => format!("{text}{newline}{maybe_more}"),
            (Style::Eclipse7, Sequel::Taken) => format!("{text}{newline}{maybe_more} ;"),
            (Style::Swi | Style::Scryer, Sequel::Nothing) => {
                format!("{or_true}{}.", if text.ends_with(is_symbol) { " " } else { "" })
            }
            (Style::Swi | Style::Scryer, Sequel::Offered) => format!("{or_true} ."),
            (Style::Scryer, Sequel::Taken) => or_true.to_owned(),
            (Style::Gnu, Sequel::Offered) if !text.is_empty() => format!("{text} ?\n{yes}"),
            (Style::Gnu, Sequel::Taken) => format!("{or_true} ? ;"),
            (_, Sequel::Taken) => format!("{or_true} ;"),
            (Style::Bare | Style::Capital | Style::Gnu, _) => format!("{text}{newline}{yes}"),
        }
    }

    fn bindings(&self, found: &Found) -> String {
        // Only ECLiPSe's toplevel says `X = X`.
        let shown = found.bindings.iter().filter(|binding| self.is_eclipse() || binding.name != binding.value);
        let equations = shown.map(Binding::to_string).collect::<Vec<_>>();
        let text = equations.join(match self.style {
            Style::Swi => ",\n",
            Style::Scryer => ", ",
            _ => "\n",
        });
        match &found.delayed[..] {
            [] => text,
            goals => format!("{text}\n\n{DELAYED_GOALS}\n\t{}", goals.join("\n\t")),
        }
    }
}
