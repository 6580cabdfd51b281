//! The lesson format, and its reader.
//!
//! ```text
//! reclipse lessons 1
//! == A title
//! Prose.
//! -- exercise Bind X to the sum of 1 and 2.
//! -- answer X is 1 + 2.
//! -- test X == 3
//! ```

use crate::diagnostic::{Diagnostic, Source, Span, nearest};

const HEADER: &str = "reclipse lessons";
const VERSION: &str = "1";
const TITLE: &str = "==";
const SECTIONS: &[&str] = &["text", "program", "example", "exercise", "answer", "test", "uses", "hint", "wrong"];

pub struct Lesson {
    pub title: String,
    pub steps: Vec<Step>,
}

pub enum Step {
    Text(String),
    /// Clauses, which are shown and loaded.
    Program(String),
    /// Entries, which are typed at the prompt for the learner.
    Example(String),
    Exercise(Exercise),
}

#[derive(Default)]
pub struct Exercise {
    pub task: String,
    pub answer: String,
    /// A goal that must hold after a right answer, with whose variables it shares those of the same name.
    pub test: String,
    /// The tokens that a right answer has in it.
    pub uses: Vec<String>,
    pub hints: Vec<String>,
    /// Answers that the test must turn down.
    pub wrong: Vec<String>,
}

/// A line that starts with `==` or `--`, and the text from its name up to the next such line.
struct Section<'text> {
    name: &'text str,
    heading: Span,
    body: String,
}

pub fn parse(source: &Source) -> Result<Vec<Lesson>, Diagnostic> {
    let mut lessons: Vec<Lesson> = Vec::new();
    let mut sections = sections(source)?.into_iter().peekable();
    while let Some(section) = sections.next() {
        let fault = |message: &str| Diagnostic::error(message).at(source, section.heading, "");
        let step = match section.name {
            TITLE => {
                let (title, prose) = section.body.split_once('\n').unwrap_or((&section.body, ""));
                if lessons.iter().any(|earlier| earlier.title == title) {
                    return Err(fault("two lessons have this title").note("progress is remembered by title"));
                }
                lessons.push(Lesson { title: title.to_owned(), steps: Vec::new() });
                Step::Text(prose.trim_start_matches('\n').to_owned())
            }
            "text" => Step::Text(section.body),
            "program" => Step::Program(section.body),
            "example" => Step::Example(section.body),
            "exercise" => {
                let mut exercise = Exercise { task: section.body, ..Exercise::default() };
                while sections.next_if(|part| exercise.take(part)).is_some() {}
                if exercise.answer.is_empty() || exercise.test.is_empty() {
                    return Err(fault("an exercise needs one `-- answer` and one `-- test` after it"));
                }
                Step::Exercise(exercise)
            }
            name => return Err(fault(&format!("this `-- {name}` belongs to no exercise, or repeats another"))),
        };
        let lesson = lessons.last_mut().ok_or_else(|| fault("a lesson starts with a line `== Title`"))?;
        lesson.steps.push(step);
    }
    if lessons.is_empty() {
        return Err(Diagnostic::error(format!("{} has no lesson", source.name())).help("start one with `== Title`"));
    }
    Ok(lessons)
}

impl Exercise {
    /// False if the section is no part of an exercise, or one that it has already.
    fn take(&mut self, Section { name, body, .. }: &Section) -> bool {
        match *name {
            "answer" if self.answer.is_empty() => self.answer.clone_from(body),
            "test" if self.test.is_empty() => self.test.clone_from(body),
            "uses" => self.uses.extend(body.split_whitespace().map(str::to_owned)),
            "hint" => self.hints.push(body.clone()),
            "wrong" => self.wrong.push(body.clone()),
            _ => return false,
        }
        true
    }
}

fn sections(source: &Source) -> Result<Vec<Section<'_>>, Diagnostic> {
    let mut start = 0;
    let mut lines = source.text().split('\n').map(|line| {
        let span = Span::new(start, start + line.len());
        start = span.end + 1;
        (line.trim_end(), span)
    });
    check_header(source, lines.find(|(line, _)| !line.is_empty()).unwrap_or_default())?;
    let mut sections: Vec<Section> = Vec::new();
    for (line, heading) in lines {
        let (mark, rest) = first_word(line);
        let (name, body) = match (mark, sections.last_mut()) {
            (TITLE, _) if !rest.is_empty() => (TITLE, rest),
            ("--", _) => first_word(rest),
            (_, Some(section)) => {
                section.body.extend(["\n", line]);
                continue;
            }
            // What comes before the first lesson is for whoever reads the file.
            (_, None) => continue,
        };
        if name != TITLE && !SECTIONS.contains(&name) {
            let error = Diagnostic::error(format!("there is no section `{name}`")).at(source, heading, "");
            return Err(match nearest(name, SECTIONS.iter().copied()) {
                Some(meant) => error.help(format!("did you mean `{meant}`?")),
                None => error.note(format!("the sections are {}", SECTIONS.join(", "))),
            });
        }
        sections.push(Section { name, heading, body: body.to_owned() });
    }
    sections.iter_mut().for_each(|section| section.body = section.body.trim_matches('\n').to_owned());
    Ok(sections)
}

fn first_word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}

fn check_header(source: &Source, (line, span): (&str, Span)) -> Result<(), Diagnostic> {
    let words = line.split_whitespace().collect::<Vec<_>>().join(" ");
    let error = match words.strip_prefix(HEADER).map(str::trim) {
        Some(VERSION) => return Ok(()),
        Some(other) if !other.is_empty() => {
            Diagnostic::error(format!("version {other} of the lesson format is unknown"))
                .note(format!("this reclipse reads version {VERSION}"))
        }
        _ => {
            Diagnostic::error("this is not a lesson file").note(format!("its first line must be `{HEADER} {VERSION}`"))
        }
    };
    Err(error.at(source, span, ""))
}
