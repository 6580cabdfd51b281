//! `reclipse tutorial`: lessons at the real prompt, with exercises that are judged by running the answer.
//!
//! Each lesson has a machine of its own, so it can be taken in any order and disturbs no other session.

mod fault;
mod judge;
mod lesson;
mod progress;
mod sitting;

use std::path::Path;

use self::lesson::Lesson;
use self::sitting::{Departure, Sitting};
use crate::diagnostic::{Diagnostic, Source};
use crate::encoding;
use crate::toplevel::colour::{COMMENT, SUCCESS};
use crate::toplevel::{Console, Setup};

macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../lessons/", $name, ".lesson")))),*] };
}

const BUILT_IN: &[(&str, &str)] = embedded![
    "01-positions",
    "02-structs",
    "03-field-numbers",
    "04-inheritance",
    "05-dicts",
    "06-dots",
    "07-carets",
    "08-types",
    "09-gazprea",
    "10-together",
    "11-state-variables",
    "12-record"
];

const COMMANDS: &str = "Answer at the prompt. You can also type `hint.`, `skip.` (shows an answer), `task.`,\n\
    `lessons.`, `lesson(N).` and `quit.`";

pub struct Course {
    /// What progress is remembered under.
    name: String,
    lessons: Vec<Lesson>,
}

impl Course {
    /// That of a lesson file, or else the built-in one.
    pub fn load(file: Option<&Path>) -> Result<Course, Diagnostic> {
        let Some(path) = file else {
            let files = BUILT_IN.iter().map(|&(name, text)| lesson::parse(&Source::new(name, text)));
            let lessons = files.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
            return Ok(Course { name: "built-in".to_owned(), lessons });
        };
        let (text, format) = encoding::read_with_format(path)
            .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", path.display())))?;
        format.warning(path.display()).inspect(Console::complain);
        let lessons = lesson::parse(&Source::new(path.display().to_string(), text))?;
        Ok(Course { name: path.canonicalize().as_deref().unwrap_or(path).display().to_string(), lessons })
    }

    /// Teaches from the first lesson that is not finished. Returns the status of `halt`, if the learner typed that.
    pub fn teach(&self, console: &Console, setup: &Setup) -> Option<u8> {
        let mut finished = progress::finished(&self.name).unwrap_or_default();
        let first_unfinished = |finished: &[String]| self.lessons.iter().position(|it| !finished.contains(&it.title));
        let mut index = first_unfinished(&finished).unwrap_or(0);
        console.screen.show_prose(&format!("{}\n", console.palette.paint(COMMANDS, COMMENT)));
        let mut is_remembering = true;
        while let Some(lesson) = self.lessons.get(index) {
            match Sitting::new(self, index, &finished, console, setup).teach() {
                Err(Departure::Quit) => return None,
                Err(Departure::Halt(status)) => return Some(status),
                Err(Departure::Lesson(other)) => index = other,
                Ok(()) => {
                    finished.push(lesson.title.clone());
                    index += 1;
                    if is_remembering && let Err(error) = progress::remember(&self.name, &lesson.title) {
                        is_remembering = false;
                        console.screen.flush();
                        let cause = encoding::cause(&error);
                        Console::complain(&Diagnostic::warning(format!("your progress cannot be saved: {cause}")));
                    }
                }
            }
        }
        console.screen.show(&format!("\n{}\n", console.palette.paint("That was the last lesson. Well done!", SUCCESS)));
        None
    }

    /// Plays every lesson with its own wrong and right answers, and says whether each was judged as it should be.
    pub fn verify(&self, console: &Console, setup: &Setup) -> bool {
        let sittings = (0..self.lessons.len()).map(|index| Sitting::new(self, index, &[], console, setup));
        let faults: Vec<String> = sittings.flat_map(Sitting::verify).collect();
        console.screen.show("\n");
        faults.iter().for_each(|fault| console.screen.show(&format!("{fault}\n")));
        console.screen.show(&format!("lessons: {}, faults: {}\n", self.lessons.len(), faults.len()));
        faults.is_empty()
    }
}
