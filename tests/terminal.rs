//! The prompt on a real pseudo-terminal. Each step waits for the text that shows the program is ready for the next.
#![cfg(unix)]

mod support;

use std::process::Command;

use rexpect::reader::Options;
use rexpect::session::{PtySession, spawn_with_options};
use support::Sandbox;

/// Only a failing test waits this long.
const PATIENCE_MS: u64 = 120_000;
const UP: &str = "\x1b[A";
const PROGRAM: &str = ":- local struct(planet(moons, mass)).\ncolour(red). colour(green). colour(blue).\n";

struct Terminal(PtySession);

impl Terminal {
    fn open(sandbox: &Sandbox, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let mut command = sandbox.command();
        command.args(arguments).env("TERM", "xterm").envs(variables.iter().copied());
        let mut terminal = Terminal(spawn_with_options(command, Options::new().timeout_ms(Some(PATIENCE_MS))).unwrap());
        terminal.see("[eclipse 1]: ");
        terminal
    }

    fn resize(&mut self, columns: u16) -> &mut Terminal {
        let window = self.0.process().get_file_handle().unwrap();
        let status =
            Command::new("stty").args(["rows", "24", "cols", &columns.to_string()]).stdin(window).status().unwrap();
        assert!(status.success());
        self
    }

    fn plain(sandbox: &Sandbox) -> Terminal {
        Terminal::open(sandbox, &["main.ecl"], &[("NO_COLOR", "1")])
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Waits for the text, and returns what came before it.
    #[track_caller]
    fn wait_for(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    #[track_caller]
    fn see(&mut self, text: &str) -> &mut Terminal {
        self.wait_for(text);
        self
    }

    fn leave(&mut self) {
        self.press("\x04").0.exp_eof().unwrap();
    }
}

fn sandbox() -> Sandbox {
    Sandbox::new().file("main.ecl", PROGRAM)
}

#[test]
fn tab_completes_predicates_and_fields() {
    let sandbox = sandbox();
    let mut terminal = Terminal::plain(&sandbox);
    terminal.press("colo\t(blue), P = plan\t{moo\t2}, M = P.moo\t.\r");
    terminal.see("M = 2").see("[eclipse 2]: ").press("P = planet{m\t").see("mass:").see("moons:");
}

#[test]
fn one_key_answers_more() {
    let sandbox = sandbox();
    let mut terminal = Terminal::plain(&sandbox);
    terminal.press("colour(C).\r").see("C = red     More? (;)").press(";").see("C = green     More? (;)");
    assert!(!terminal.press("\r").wait_for("yes.").contains("blue"));
    terminal.see("[eclipse 2]: ").leave();
}

#[test]
fn control_c_stops_a_query_and_keeps_the_database() {
    let sandbox = sandbox();
    let mut terminal = Terminal::plain(&sandbox);
    terminal.press("assert(kept(7)), N is 6 * 7, writeln(N), repeat, fail.\r").see("42");
    terminal.press("\x03").see("\ninterrupted").see("Abort").see("[eclipse 2]: ");
    terminal.press("unfinished(").see("unfinished(").press("\x03").see("\n").see("[eclipse 2]: ");
    terminal.press("kept(X).\r").see("X = 7").see("[eclipse 3]: ").leave();
}

#[test]
fn history_keeps_a_whole_query_for_the_next_run() {
    let sandbox = sandbox();
    Terminal::plain(&sandbox).press("X is 6 *\r7.\r").see("X = 42").see("[eclipse 2]: ").leave();
    Terminal::plain(&sandbox).press(UP).see("X is 6 *").press("\r").see("X = 42");
}

#[test]
fn an_unwritable_history_costs_only_the_history() {
    let sandbox = sandbox().file(".local", "a file, where a folder should be");
    let mut terminal = Terminal::plain(&sandbox);
    terminal.press("X is 6 * 7.\r").see("X = 42").see("[eclipse 2]: ").press(UP).press("\r").see("X = 42");
}

#[test]
fn a_dumb_terminal_gets_no_escape_sequences() {
    let sandbox = sandbox();
    let mut terminal = Terminal::open(&sandbox, &["main.ecl"], &[("TERM", "dumb")]);
    let shown = terminal.press("colour(C).\n").wait_for("More? (;)") + &terminal.press(";\n").wait_for("C = green");
    assert!(!shown.contains('\x1b'), "{shown:?}");
}

#[test]
fn input_answers_and_errors_are_coloured_unless_refused() {
    let sandbox = sandbox();
    let mut terminal = Terminal::open(&sandbox, &[], &[]);
    terminal.press("X = f(1)").see("\x1b[36mX\x1b[0m = f\x1b[1;4m(\x1b[0m\x1b[35m1\x1b[0m\x1b[1;4m)");
    terminal.press(".\r").see("\x1b[32;1myes.").see("[eclipse 2]: ").press("throw(a).\r").see("\x1b[31;1mAbort");
    assert!(!Terminal::plain(&sandbox).press("X = 1.\r").wait_for("yes.").contains("\x1b[3"));
}

#[test]
fn a_live_session_is_recorded_as_a_transcript() {
    let sandbox = sandbox();
    let mut terminal = Terminal::open(&sandbox, &["--record", "saved.txt", "main.ecl"], &[]);
    terminal.press("colour(C).\r").see("More? (;)").press(" ").see("green").press(".").see("[eclipse 2]: ");
    terminal.press("[user].\r").see("Type clauses").press("size(3).\rend_of_file.\r").see("[eclipse 3]: ");
    terminal.press("size(S).\r").see("yes.").see("[eclipse 4]: ").leave();
    assert_eq!(sandbox.run(&["check", "saved.txt"], "").summary(), "4 passed, 0 failed\n");
}

#[test]
fn an_unfinished_entry_says_what_it_waits_for() {
    let sandbox = sandbox();
    for (term, enter) in [("xterm", "\r"), ("dumb", "\n")] {
        let mut terminal = Terminal::open(&sandbox, &[], &[("TERM", term)]);
        terminal.press("X = f(['a").press(enter).see("waiting for a closing quote '");
        terminal.press("b'").press(enter).see("waiting for a closing bracket ]");
        terminal.press("])").press(enter).see("waiting for a full stop");
        terminal.press(".").press(enter).see(r"'a\nb'").see("yes.").see("[eclipse 2]: ");
        terminal.press("X is 7 % 2.").press(enter).see("since % has begun a comment");
    }
}

#[test]
fn control_d_gives_up_an_unfinished_entry_and_ends_clauses() {
    let sandbox = sandbox();
    let mut terminal = Terminal::plain(&sandbox);
    terminal.press("X = 1\r").see("a full stop").press("\x04").see("a full stop is missing").see("[eclipse 2]: ");
    terminal.press("[user].\r").see("Type clauses").press("one(1).\rtwo(\r").see("bracket )").press("\x04");
    terminal.see("[eclipse 3]: ").press("one(X).\r").see("X = 1").see("[eclipse 4]: ").leave();
}

#[test]
fn commands_need_no_full_stop_and_a_pasted_prompt_is_dropped() {
    let sandbox = sandbox();
    let mut terminal = Terminal::plain(&sandbox);
    terminal.press("help\r").see("explain(Goal)").see("[eclipse 2]: ");
    terminal.press("[eclipse 7]: X is 6 * 7.\r").see("X = 42").see("[eclipse 3]: ");
    terminal.press("tutorial\r").see("Exercise.").see("]: ").press("hint\r").see("Hint:").see("]: ");
    terminal.press("quit\r").see("[eclipse 4]: ").press("exit\r").0.exp_eof().unwrap();
}

#[test]
fn at_more_h_lists_the_keys_and_a_gives_all() {
    let sandbox = sandbox();
    let mut terminal = Terminal::open(&sandbox, &["--record", "saved.txt", "main.ecl"], &[("NO_COLOR", "1")]);
    terminal.press("colour(C).\r").see("More? (;)").press("h").see("all the solutions").see("C = red     More? (;)");
    terminal.press("a").see("C = green").see("C = blue").see("yes.").see("[eclipse 2]: ").leave();
    assert_eq!(sandbox.run(&["check", "saved.txt"], "").summary(), "2 passed, 0 failed\n");
}

#[test]
fn prose_wraps_at_word_ends_on_the_screen_and_not_in_the_record() {
    let sandbox = sandbox();
    let mut terminal = Terminal::open(&sandbox, &["--record", "saved.txt"], &[("NO_COLOR", "1")]);
    terminal.resize(50).press("help(sort/4).\r").see("    Sorts by an argument, a path of them, a dict\r\n    key, or");
    terminal.see("[eclipse 2]: ").press("a :- b.\r").see("to define a predicate, type `[user].`,\r\n          then");
    terminal.see("[eclipse 3]: ").leave();
    assert!(sandbox.read("saved.txt").contains("a dict key, or"));
}

#[test]
fn edit_opens_the_editor_at_the_line_and_loads_the_change() {
    let editor = "printf '<%s>' \"$@\"; for file; do :; done; echo 'size(3).' >> \"$file\"";
    let sandbox = Sandbox::new().file("my $pets; file.pl", PROGRAM).file("my editor", editor);
    let variables = [("NO_COLOR", "1"), ("VISUAL", "sh 'my editor' -w"), ("EDITOR", "false")];
    let mut terminal = Terminal::open(&sandbox, &["my $pets; file.pl"], &variables);
    terminal.press("edit(colour/1).\r").see("<-w><+2><my $pets; file.pl>").see("[eclipse 2]: ");
    terminal.press("size(S).\r").see("S = 3").see("[eclipse 3]: ");
    terminal.press("module(other).\r").see("[other 4]: ").press("edit('-new.pl').\r").see("<-w><./-new.pl>");
    terminal.see("[other 5]: ").press("size(S).\r").see("S = 3");
}

#[test]
fn the_tracer_takes_single_keys_and_shows_each_line() {
    let sandbox = Sandbox::new().file("main.ecl", format!("{PROGRAM}go :- colour(blue)."));
    let mut terminal = Terminal::open(&sandbox, &["--record", "saved.txt", "main.ecl"], &[("NO_COLOR", "1")]);
    terminal.press("trace(go).\r").see("CALL  go   %>").press(" ").see("% main.ecl:3: colour(blue)");
    terminal.see("CALL  colour(blue)   %>").press("f").see("FAIL  colour(blue)   %>").press("r");
    terminal.see("CALL  colour(blue)   %>").press("\r").see("EXIT  colour(blue)   %>").press("n").see("yes.");
    terminal.see("[eclipse 2]: ").leave();
    assert_eq!(sandbox.run(&["check", "saved.txt"], "").summary(), "2 passed, 0 failed\n");
    Terminal::plain(&sandbox).press("trace(go).\r").see("%>").press("\x03").see("interrupted").see("[eclipse 2]: ");
}

#[test]
fn the_tracer_takes_single_keys_without_a_prompt() {
    let sandbox = sandbox();
    let mut command = sandbox.command();
    command.args(["-f", "main.ecl", "-e", "trace, colour(red), writeln(done)"]).env("TERM", "xterm");
    let mut terminal = Terminal(spawn_with_options(command, Options::new().timeout_ms(Some(PATIENCE_MS))).unwrap());
    terminal.see("CALL  colour(red)   %>").press("s").see("EXIT  colour(red)   %>").press("n").see("done");
}

#[test]
fn the_tutorial_does_not_count_the_time_that_it_waits_for_a_key() {
    let sandbox = sandbox();
    let mut terminal = Terminal::open(&sandbox, &["tutorial"], &[("NO_COLOR", "1")]);
    terminal
        .see("Exercise.")
        .see("]: ")
        .press("member(X, [a, b]), between(1, 2, N), atom_length(X, _).\r")
        .see("More? (;)");
    std::thread::sleep(std::time::Duration::from_secs(5));
    terminal.press(";").see("N = 2");
}
