//! What the process owes to a Unix system: signals, access rights, links and private state.
#![cfg(unix)]

mod support;

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use support::Sandbox;

/// Sends Ctrl-C once the program has printed its first line.
fn interrupt(command: &mut Command) -> Child {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    kill(Pid::from_raw(child.id().cast_signed()), Signal::SIGINT).unwrap();
    child
}

#[test]
fn control_c_ends_a_goal_by_the_signal_and_loses_no_output() {
    for waiting in ["repeat, fail", "read(_)", "sleep(1000)", "catch((repeat, fail), _, true)"] {
        let sandbox = Sandbox::new();
        let goal = format!("open(log, write, S), write(S, kept), writeln(ready), flush(output), {waiting}");
        let mut child = interrupt(sandbox.command().args(["-e", &goal]));
        let _open_input = child.stdin.take();
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::SIGINT as i32), "{waiting}");
        assert_eq!(sandbox.read("log"), "kept", "{waiting}");
    }
}

#[test]
fn an_inherited_ignore_of_control_c_is_respected() {
    let script = r#"trap '' INT; exec "$0" -e 'writeln(ready), read(X), sleep(0.2), exit(X)'"#;
    let mut child = interrupt(Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_reclipse")]));
    child.stdin.take().unwrap().write_all(b"7.\n").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(7));
}

/// Root may write a file whose mode forbids it, and an owner may not write one that only the group may.
#[test]
fn writable_says_whether_this_process_can_write() {
    let sandbox = Sandbox::new().file("locked", "").file("open", "").file("shared", "");
    fs::set_permissions(sandbox.path("shared"), Permissions::from_mode(0o464)).unwrap();
    fs::set_permissions(sandbox.path("locked"), Permissions::from_mode(0o444)).unwrap();
    for path in [sandbox.path("locked"), sandbox.path("shared"), sandbox.path("open")] {
        let can_write = fs::File::options().write(true).open(&path).is_ok();
        let run = sandbox.run(&["-e", &format!("get_file_info({path:?}, writable, W), write(W)")], "");
        assert_eq!(run.summary(), if can_write { "on" } else { "off" }, "{path:?}");
    }
}

#[test]
fn canonical_path_name_follows_links_as_far_as_the_path_exists() {
    let sandbox = Sandbox::new().file("real/inner/file", "");
    symlink("real/inner", sandbox.path("link")).unwrap();
    let goal = "getcwd(Here), member(Path, [\"link/../new\", \"no/such/../../link/./new/\", \"no/..\"]),
        canonical_path_name(Path, Full), append_strings(Here, Rest, Full), writeq(Rest), fail ; true";
    assert_eq!(sandbox.run(&["-e", goal], "").summary(), r#""real/new""real/inner/new/""""#);
}

#[test]
fn the_state_folder_is_closed_to_others() {
    for sandbox in [Sandbox::new(), Sandbox::new().file(".local/state/reclipse/history", "")] {
        sandbox.run(&["tutorial"], "");
        assert_eq!(sandbox.path(".local/state/reclipse").metadata().unwrap().permissions().mode() & 0o777, 0o700);
    }
}
