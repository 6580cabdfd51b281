//! Writes a query's real answer as the page would have it: in its style and with its indentation.

use std::ops::Range;

use super::claim::{SWI_ERROR, Style, is_explanation};
use super::page::{Page, Prompt, Venue, indentation};
use super::replay::{Outcome, Step};
use super::tape::Channel;
use crate::toplevel::answer::{ABORT, Binding, GAP, MORE, NO, YES};

const NO_TIME: &str = "0.00s cpu";

pub struct Layout<'page> {
    style: Style,
    indentation: &'page str,
    /// Whether a blank line sets a solution off from what is above it.
    is_airy: bool,
    is_gazprea: bool,
}

/// What follows a solution.
#[derive(Clone, Copy)]
enum Sequel {
    Nothing,
    Offered,
    Taken,
}

impl<'page> Layout<'page> {
    /// That of the lines in `answer`; where they do not tell, `style` and the prompt do.
    pub fn of(page: &'page Page, prompt: &Prompt<'page>, answer: Range<usize>, style: Option<Style>) -> Layout<'page> {
        let style = style.unwrap_or(if prompt.venue == Venue::Current { Style::Swi } else { Style::Classic });
        let shown = answer.clone().filter(|&line| !page.is_blank(line));
        Layout {
            style,
            indentation: shown
                .map(|line| indentation(page.line(line)))
                .min_by_key(|it| it.len())
                .unwrap_or(prompt.indentation),
            is_airy: style != Style::Swi && (answer.is_empty() || answer.into_iter().any(|line| page.is_blank(line))),
            is_gazprea: prompt.venue == Venue::Gazprea,
        }
    }

    pub fn render(&self, steps: &[Step]) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            lines.extend(self.printed(step));
            let ending = match &step.outcome {
                Outcome::Solution { .. } if self.is_gazprea => continue,
                Outcome::Solution { found, may_have_more } => {
                    let last = if *may_have_more { Sequel::Offered } else { Sequel::Nothing };
                    self.solution(
                        &found.bindings,
                        index + 1,
                        if index + 1 < steps.len() { Sequel::Taken } else { last },
                    )
                }
                Outcome::No => vec![match self.style {
                    Style::Classic => NO.to_owned(),
                    Style::Eclipse7 => format!("No ({NO_TIME})"),
                    Style::Swi => "false.".to_owned(),
                }],
                Outcome::Abort if self.style != Style::Swi || step.printed.is_empty() => {
                    lines.push(ABORT.to_owned());
                    continue;
                }
                Outcome::Abort | Outcome::Halt => continue,
            };
            // Without the blank line, a bare `yes.` would read as turning the offer down.
            lines.extend((self.is_airy || index > 0 && ending == [YES]).then(String::new));
            lines.extend(ending);
        }
        lines
            .into_iter()
            .map(|line| if line.is_empty() { line } else { format!("{}{line}", self.indentation) })
            .collect()
    }

    fn printed(&self, step: &Step) -> Vec<String> {
        let is_swi_error = self.style == Style::Swi && matches!(step.outcome, Outcome::Abort);
        let lines = step.printed.iter().filter_map(|line| match line.channel {
            Channel::Message if is_swi_error && is_explanation(&line.text) => None,
            Channel::Message if is_swi_error => Some(format!("{SWI_ERROR} {}", line.text)),
            _ => Some(line.text.trim_end().to_owned()),
        });
        lines.collect()
    }

    /// `number` counts the query's solutions from 1.
    fn solution(&self, bindings: &[Binding], number: usize, sequel: Sequel) -> Vec<String> {
        let remarks = bindings.iter().filter_map(Binding::remark);
        let equations = bindings.iter().map(Binding::to_string).collect::<Vec<_>>();
        let text = equations.join(if self.style == Style::Swi { ",\n" } else { "\n" });
        let (gap, newline) = if text.is_empty() { ("", "") } else { (GAP, "\n") };
        let maybe_more = format!("Yes ({NO_TIME}, solution {number}, maybe more) ?");
        let text = match (self.style, sequel) {
            (Style::Classic, Sequel::Nothing) => format!("{text}{newline}{YES}"),
            (Style::Classic, Sequel::Offered) => format!("{text}{gap}{MORE}\n{YES}"),
            (Style::Classic, Sequel::Taken) => format!("{text}{gap}{MORE}"),
            (Style::Eclipse7, Sequel::Nothing) if number == 1 => format!("{text}{newline}Yes ({NO_TIME})"),
            (Style::Eclipse7, Sequel::Nothing) => format!("{text}{newline}Yes ({NO_TIME}, solution {number})"),
            (Style::Eclipse7, Sequel::Offered) => format!("{text}{newline}{maybe_more}"),
            (Style::Eclipse7, Sequel::Taken) => format!("{text}{newline}{maybe_more} ;"),
            (Style::Swi, _) => {
                let ending = [".", " .", " ;"][sequel as usize];
                format!("{}{ending}", if text.is_empty() { "true" } else { &text })
            }
        };
        remarks.chain(text.lines().map(str::to_owned)).collect()
    }
}
