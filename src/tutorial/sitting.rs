//! One lesson from start to end, as the learner takes it or as `--verify` plays it.

use std::sync::Arc;
use std::time::Duration;

use super::Course;
use super::judge::{Attempt, Snapshot, Verdict, judge};
use super::lesson::{Exercise, Lesson, Step};
use crate::diagnostic::Source;
use crate::syntax::{Conventions, is_alphanumeric};
use crate::toplevel::colour::{COMMENT, FAILURE, HEADING, SUCCESS, Style};
use crate::toplevel::{Commands, Console, Ending, Entry, Next, Prompt, Setup};

/// Entries that look around, and get no remark if they do not solve the exercise.
const INQUIRIES: &[&str] = &["help", "explain", "why_not", "show", "listing", "gazprea", "eclipse", "trace", "notrace"];

const COMMANDS: Commands =
    Commands(&["help", "help(", "halt", "quit", "exit", "hint", "skip", "task", "lessons", "lesson("]);

/// How long an answer, or its test, may run without asking for input.
const TIME_LIMIT: Duration = Duration::from_secs(4);

/// Why a lesson was left before its end.
pub enum Departure {
    Quit,
    Halt(u8),
    /// For the lesson with this index.
    Lesson(usize),
}

pub struct Sitting<'a> {
    course: &'a Course,
    lesson: &'a Lesson,
    number: usize,
    /// The titles of the lessons that the learner has finished.
    finished: &'a [String],
    prompt: Prompt,
}

impl<'a> Sitting<'a> {
    pub fn new(course: &'a Course, index: usize, finished: &'a [String], console: &Console, setup: &Setup) -> Self {
        let mut prompt = Prompt::new(console.session(setup), console);
        prompt.commands = COMMANDS;
        Sitting { course, lesson: &course.lessons[index], number: index + 1, finished, prompt }
    }

    pub fn teach(mut self) -> Result<(), Departure> {
        self.show_title();
        for step in &self.lesson.steps {
            self.present(step);
            if let Step::Exercise(exercise) = step {
                self.examine(exercise)?;
            }
        }
        Ok(())
    }

    /// What is wrong with the lesson itself.
    pub fn verify(mut self) -> Vec<String> {
        self.show_title();
        let mut faults = Vec::new();
        for step in &self.lesson.steps {
            if !self.present(step) {
                faults.push("a program or an example has an error".to_owned());
            }
            let Step::Exercise(exercise) = step else { continue };
            let accepted = exercise.wrong.iter().filter(|wrong| self.play(wrong, exercise));
            faults.extend(accepted.map(|wrong| format!("this wrong answer is accepted: {wrong}")));
            if !self.play(&exercise.answer, exercise) {
                faults.push(format!("the model answer is turned down: {}", exercise.answer));
            }
        }
        faults.into_iter().map(|fault| format!("lesson {}: {fault}", self.number)).collect()
    }

    fn show_title(&self) {
        let title = format!("Lesson {} of {}: {}", self.number, self.course.lessons.len(), self.lesson.title);
        self.say(&title, HEADING);
    }

    /// False if the step ran, and had an error.
    fn present(&mut self, step: &Step) -> bool {
        match step {
            Step::Text(text) if text.is_empty() => {}
            Step::Text(text) => self.say(text, Style::new()),
            Step::Exercise(exercise) => self.show_task(exercise),
            Step::Program(clauses) => {
                let indented = format!("    {}", clauses.replace('\n', "\n    "));
                let Console { screen, palette, .. } = &self.prompt.console;
                screen.show(&format!("\n{}\n", palette.highlight(&indented, Conventions::ECLIPSE, None)));
                return matches!(self.prompt.session.load_clauses(clauses), Ending::Yes);
            }
            Step::Example(entries) => {
                let endings = self.for_each_entry(entries, |sitting, text| sitting.prompt.answer(text));
                return !endings.iter().any(|ending| matches!(ending, Ending::Abort(_) | Ending::Halt(_)));
            }
        }
        true
    }

    fn show_task(&self, exercise: &Exercise) {
        let label = self.prompt.console.palette.paint("Exercise.", HEADING);
        self.say(&format!("{label} {}", exercise.task), Style::new());
    }

    /// Lets the learner try until an answer is right.
    fn examine(&mut self, exercise: &Exercise) -> Result<(), Departure> {
        let mut hints = exercise.hints.iter();
        loop {
            self.prompt.console.screen.show("\n");
            let text = self.prompt.read().ok_or(Departure::Quit)?;
            match text.trim_end_matches(['.', ';']).trim_end() {
                "quit" | "exit" => return Err(Departure::Quit),
                "task" => self.show_task(exercise),
                "lessons" => self.list_lessons(),
                "hint" => match hints.next() {
                    Some(hint) => self.say(&format!("Hint: {hint}"), Style::new()),
                    None => self.say("There is no further hint; `skip.` shows an answer.", COMMENT),
                },
                "skip" => {
                    self.for_each_entry(&exercise.answer, |sitting, text| sitting.prompt.answer(text));
                    return Ok(());
                }
                command => match command.strip_prefix("lesson(").and_then(|rest| rest.strip_suffix(')')) {
                    Some(number) => self.go_to(number)?,
                    None if self.attempt(&text, exercise)? => return Ok(()),
                    None => {}
                },
            }
        }
    }

    fn go_to(&self, number: &str) -> Result<(), Departure> {
        let count = self.course.lessons.len();
        if let Some(number) = number.trim().parse().ok().filter(|number| (1..=count).contains(number)) {
            return Err(Departure::Lesson(number - 1));
        }
        self.say(&format!("The lessons are numbered from 1 to {count}."), FAILURE);
        Ok(())
    }

    fn list_lessons(&self) {
        let lines = self.course.lessons.iter().zip(1..).map(|(Lesson { title, .. }, number)| {
            let mark = if number == self.number { '>' } else { ' ' };
            format!("{mark} {number:2}. {title}{}", if self.finished.contains(title) { " (done)" } else { "" })
        });
        self.say(&lines.collect::<Vec<_>>().join("\n"), Style::new());
    }

    /// Runs an entry as the prompt would, and says whether it solves the exercise.
    fn attempt(&mut self, text: &str, exercise: &Exercise) -> Result<bool, Departure> {
        let mut snapshot = None;
        let (patience, alarm) =
            (self.prompt.console.patience.clone(), Arc::clone(self.prompt.session.machine.heap.alarm()));
        let (ending, is_late) = patience.within(TIME_LIMIT, &alarm, || {
            self.prompt.answer_watched(text, &mut |machine, solution| {
                snapshot.get_or_insert_with(|| Snapshot::of(machine, solution));
                Ok(Next::Backtrack)
            })
        });
        if let Ending::Halt(status) = ending {
            return Err(Departure::Halt(status));
        }
        let is_inquiry = text.split(|letter| !is_alphanumeric(letter)).next().is_some_and(|it| INQUIRIES.contains(&it));
        if matches!(ending, Ending::No) && snapshot.is_none() && !is_inquiry {
            self.explain_failure(text);
        }
        let verdict = if is_late && snapshot.is_none() {
            Verdict::Wrong(format!(
                "that was stopped after {} seconds; look for a loop or a recursion that never ends",
                TIME_LIMIT.as_secs()
            ))
        } else {
            let attempt = Attempt { text, ending: &ending, snapshot };
            patience.within(TIME_LIMIT, &alarm, || judge(exercise, &attempt, &mut self.prompt.session)).0
        };
        match &verdict {
            Verdict::Right => self.say("Right.", SUCCESS),
            Verdict::Wrong(_) if is_inquiry => {}
            Verdict::Wrong(reason) => self.say(&format!("Not yet: {reason}. Try again, or ask for a `hint.`"), FAILURE),
            Verdict::Broken(message) => self.prompt.session.machine.streams().report(message),
        }
        Ok(matches!(verdict, Verdict::Right))
    }

    /// Runs a query that has failed once more, under `why_not/1`.
    fn explain_failure(&mut self, query: &str) {
        let inquiry = format!("why_not(({}))", query.trim_start_matches([':', '?', '-']).trim_end_matches('.'));
        self.prompt.console.screen.show("\n");
        self.prompt.session.run(Entry::Query(Source::new("query", inquiry)), &mut |_, _| Ok(Next::Stop));
    }

    /// Types an answer for the learner, and says whether it solves the exercise.
    fn play(&mut self, answer: &str, exercise: &Exercise) -> bool {
        let verdicts = self.for_each_entry(answer, |sitting, text| matches!(sitting.attempt(text, exercise), Ok(true)));
        verdicts.contains(&true)
    }

    /// Has the prompt read from a script in place of the keyboard.
    fn for_each_entry<T>(&mut self, script: &str, mut act: impl FnMut(&mut Self, &str) -> T) -> Vec<T> {
        let scripted = self.prompt.console.scripted(script);
        let console = std::mem::replace(&mut self.prompt.console, scripted);
        console.screen.show("\n");
        let mut results = Vec::new();
        while self.prompt.console.has_typed_ahead(self.prompt.session.notation())
            && let Some(text) = self.prompt.read()
        {
            results.push(act(self, &text));
        }
        self.prompt.console = console;
        results
    }

    /// Shows a paragraph.
    fn say(&self, text: &str, style: Style) {
        let Console { screen, palette, .. } = &self.prompt.console;
        screen.show_prose(&format!("\n{}\n", palette.paint(text, style)));
    }
}
