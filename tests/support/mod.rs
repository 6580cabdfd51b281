//! Runs the `reclipse` binary as a user would, in an empty folder that is also its home.

// Each test file uses only some of this.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use expect_test::Expect;
use tempfile::TempDir;

pub struct Sandbox {
    folder: TempDir,
    pub collects_constantly: bool,
}

pub struct Run {
    pub stdout: String,
    pub stderr: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox { folder: TempDir::new().unwrap(), collects_constantly: false }
    }

    /// Garbage is collected at nearly every call.
    pub fn collecting_constantly(self) -> Sandbox {
        Sandbox { collects_constantly: true, ..self }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Sandbox {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reclipse"));
        command.current_dir(self.folder.path()).env("HOME", self.folder.path());
        for name in ["XDG_STATE_HOME", "XDG_DATA_HOME", "NO_COLOR", "COLUMNS", "VISUAL", "EDITOR"] {
            command.env_remove(name);
        }
        if self.collects_constantly {
            command.env("RECLIPSE_GC_INTERVAL", "1");
        }
        command
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Run {
        let mut command = self.command();
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The program may end without reading it all.
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run { stdout: text(&output.stdout), stderr: text(&output.stderr), status: output.status.code() }
    }
}

impl Run {
    /// Standard output, standard error, and the exit status unless it is 0.
    pub fn summary(&self) -> String {
        let status = match self.status {
            Some(0) => String::new(),
            Some(status) => format!("[exit {status}]\n"),
            None => "[killed]\n".to_owned(),
        };
        rename_variables(&format!("{}{}{status}", self.stdout, self.stderr))
    }
}

/// `_123` and its like become `_1`, `_2`, ... in order of appearance.
pub fn rename_variables(text: &str) -> String {
    let (mut renamed, mut seen) = (String::new(), Vec::new());
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    for piece in text.split_inclusive(|letter| !is_word(letter)) {
        let word = piece.trim_end_matches(|letter| !is_word(letter));
        let digits = word.strip_prefix("_G").or_else(|| word.strip_prefix('_')).unwrap_or_default();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            renamed.push_str(piece);
            continue;
        }
        if !seen.contains(&word) {
            seen.push(word);
        }
        let number = seen.iter().position(|&known| known == word).unwrap() + 1;
        renamed.push_str(&format!("_{number}{}", &piece[word.len()..]));
    }
    renamed
}

pub fn project_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// Loads `program` as `main.ecl` and runs `goal` with `-e`.
pub fn run_goal(program: &str, goal: &str) -> Run {
    Sandbox::new().file("main.ecl", program).run(&["-f", "main.ecl", "-e", goal], "")
}

#[track_caller]
pub fn check(program: &str, goal: &str, expected: Expect) {
    expected.assert_eq(&run_goal(program, goal).summary());
}

/// Loads `program`, and types `input` at the prompt through a pipe.
#[track_caller]
pub fn check_session(program: &str, input: &str, expected: Expect) {
    expected.assert_eq(&Sandbox::new().file("main.ecl", program).run(&["main.ecl"], input).summary());
}
