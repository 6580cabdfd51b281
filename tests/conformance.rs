//! Runs the cases of `tests/conformance/`, each in a process and a folder of its own.
//!
//! A case starts with `== name`, and each `-- section` runs to the next: `program` (loaded with `-f`),
//! `file NAME`, `goal` (run with `-e`), `args`, `stdin`, `output` (all of it, up to the names of variables),
//! `spacing free`, `stdout`, `stderr` and `after FILE` (lines that must occur there; with `stdout`, `output` is not
//! compared), `never` (lines that must not be printed), `exit` (the statuses that will do) and `note`.

mod support;

use std::collections::BTreeMap;

use support::{Sandbox, project_path, rename_variables};

const SECTIONS: [&str; 13] = [
    "program", "file", "goal", "args", "stdin", "output", "stdout", "stderr", "after", "never", "exit", "spacing",
    "note",
];

struct Case {
    name: String,
    sections: BTreeMap<String, String>,
}

fn read_cases(topic: &str) -> Vec<Case> {
    let text = std::fs::read_to_string(project_path(&format!("tests/conformance/{topic}.cases"))).unwrap();
    let (mut cases, mut section) = (Vec::<Case>::new(), None);
    for line in text.lines() {
        let header = line.strip_prefix("-- ").map(|header| header.split_once(' ').unwrap_or((header, "")));
        match (line.strip_prefix("== "), header.filter(|(name, _)| SECTIONS.contains(name)), cases.last_mut()) {
            (Some(name), ..) => {
                cases.push(Case { name: name.to_owned(), sections: BTreeMap::new() });
                section = None;
            }
            (_, Some((name, rest)), Some(case)) => {
                let names_file = matches!(name, "file" | "after");
                let (name, start) = if names_file { (format!("{name} {rest}"), "") } else { (name.to_owned(), rest) };
                case.sections.insert(name.clone(), if start.is_empty() { String::new() } else { format!("{start}\n") });
                section = Some(name);
            }
            (.., Some(case)) if section.is_some() => {
                *case.sections.get_mut(section.as_ref().unwrap()).unwrap() += &format!("{line}\n")
            }
            _ => {}
        }
    }
    cases
}

impl Case {
    fn section(&self, name: &str) -> &str {
        self.sections.get(name).map_or("", String::as_str)
    }

    fn lines(&self, section: &str) -> impl Iterator<Item = &str> {
        self.section(section).lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// A variable is named after its address, so a collection between two lines may rename it.
    fn normalised(&self, output: &str, sandbox: &Sandbox) -> Vec<String> {
        let by_line = || output.split_inclusive('\n').map(rename_variables).collect();
        let output = if sandbox.collects_constantly { by_line() } else { rename_variables(output) };
        let lines = output.trim_end().lines();
        if self.sections.contains_key("spacing") {
            lines.map(|line| line.split_whitespace().collect::<String>()).filter(|line| !line.is_empty()).collect()
        } else {
            lines.map(|line| line.trim_end().to_owned()).collect()
        }
    }

    /// How the run differs from the case, if it does.
    fn fault(&self, sandbox: Sandbox) -> Option<String> {
        let files = self.sections.iter().filter_map(|(name, text)| Some((name.strip_prefix("file ")?, text)));
        let mut sandbox = files.fold(sandbox, |sandbox, (name, text)| sandbox.file(name, text));
        let words = shlex::split(self.section("args")).unwrap();
        let mut arguments: Vec<&str> = words.iter().map(String::as_str).collect();
        if let Some(program) = self.sections.get("program") {
            sandbox = sandbox.file("main.ecl", program);
            arguments.extend(["-f", "main.ecl"]);
        }
        arguments.extend(self.sections.get("goal").iter().flat_map(|goal| ["-e", goal.trim()]));
        let run = sandbox.run(&arguments, self.section("stdin"));
        let statuses = self.sections.get("exit").map_or("0", String::as_str);
        let has_all = |section: &str, text: &str| self.lines(section).all(|words| text.contains(words));
        let mut files_after = self.sections.keys().filter_map(|name| Some((name, name.strip_prefix("after ")?)));
        let agrees = statuses.split_whitespace().any(|status| run.status == status.parse().ok())
            && (self.sections.contains_key("stdout")
                || self.normalised(&run.stdout, &sandbox) == self.normalised(self.section("output"), &sandbox))
            && has_all("stdout", &run.stdout)
            && has_all("stderr", &run.stderr)
            && files_after.all(|(section, name)| has_all(section, &sandbox.read(name)))
            && !self.lines("never").any(|words| run.stdout.contains(words) || run.stderr.contains(words));
        (!agrees).then(|| format!("== {}\nexpected:\n{}got:\n{}", self.name, self.section("output"), run.summary()))
    }
}

fn check_topic(topic: &str, new_sandbox: fn() -> Sandbox) {
    let cases = read_cases(topic);
    assert!(!cases.is_empty());
    let faults: Vec<String> = cases.iter().filter_map(|case| case.fault(new_sandbox())).collect();
    assert!(faults.is_empty(), "{} of {} cases differ:\n{}", faults.len(), cases.len(), faults.join("\n"));
}

macro_rules! topics {
    ($($topic:ident)*) => {
        $(#[test]
        fn $topic() {
            check_topic(&stringify!($topic).replace('_', "-"), Sandbox::new);
        })*

        mod with_constant_garbage_collection {
            $(#[test]
            fn $topic() {
                super::check_topic(&stringify!($topic).replace('_', "-"), || super::Sandbox::new().collecting_constantly());
            })*
        }
    };
}

topics! {
    clpfd
    coroutining
    dicts
    faults
    gazprea
    gazprea_programs
    ic
    json
    kernel
    libraries
    mercury
    mercury_programs
    modules
    pages
    pitfalls
    records
    structs
    swi
    visibility
}

#[test]
fn limits() {
    check_topic("limits", Sandbox::new);
}

#[test]
fn learner() {
    check_topic("learner", Sandbox::new);
}
