//! What the tracer shows at a port, and what it is told there.

use std::io::{self, IsTerminal};

use super::boxes::TracedCall;
use super::{Mode, Tracer, unqualified};
use crate::engine::{Args, Exception, Formal, Machine, Outcome};
use crate::streams::StreamId;
use crate::term::{Interrupt, Term};

pub(super) const COMMANDS: &str = "\
c, space or Enter: creep to the next port    s: skip to this call's end
r: retry this call     f: fail it    g: show the goals that led to it
l: leap to a spy point    n: go on untraced    a: abort";

const MOST_ANCESTORS: usize = 20;

/// Shows a remark that is no part of a transcript, and then a port's line, and waits for one key.
pub type KeyReader = dyn Fn(&str, &str) -> io::Result<char>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    Creep,
    Skip,
    Leap,
    Nodebug,
    Retry,
    Fail,
    Ancestors,
    Abort,
    Help,
}

/// Each with its key and its word.
const SPELLINGS: [(Command, &str, &str); 8] = [
    (Command::Creep, "c", "creep"),
    (Command::Skip, "s", "skip"),
    (Command::Leap, "l", "leap"),
    (Command::Nodebug, "n", "nodebug"),
    (Command::Retry, "r", "retry"),
    (Command::Fail, "f", "fail"),
    (Command::Ancestors, "g", "ancestors"),
    (Command::Abort, "a", "abort"),
];

fn parse(typed: &str) -> (Command, &'static str) {
    let typed = if typed.trim().is_empty() { "c" } else { typed.trim() };
    let found = SPELLINGS.iter().find(|&&(_, key, word)| typed.eq_ignore_ascii_case(key) || typed == word);
    found.map_or((Command::Help, "help"), |&(command, _, word)| (command, word))
}

pub(super) fn port(machine: &mut Machine, args: Args) -> Outcome {
    let port = machine.expect_atom(args[0])?.name();
    let call = TracedCall::of(machine, args[1]).ok_or_else(|| machine.wrong_type("box", args[1]))?;
    let functor = machine.heap.callable_functor(unqualified(machine, call.goal).0);
    let tracer = machine.state::<Tracer>();
    let is_spied = functor.is_some_and(|functor| tracer.spies_on(functor));
    let stops = match tracer.mode {
        Mode::Off => false,
        Mode::Creep => true,
        Mode::Leap => is_spied,
        Mode::Skip(skipped) => call.depth <= skipped,
    };
    if !stops {
        return Ok(true);
    }
    let (has_keys, has_exited) = (tracer.keys.is_some(), port.ends_with("EXIT"));
    let is_elsewhere = std::mem::replace(&mut tracer.shown, call.number) != call.number && !has_exited;
    let place = call.place(machine).filter(|place| is_elsewhere && (has_keys || !place.is_evident));
    let mut remark = place.map_or(String::new(), |place| format!("  % {}\n", place.text));
    let goal = call.written(machine, has_exited);
    let line = format!(" {}({}) {} {port:5} {goal}   %> ", if is_spied { '+' } else { ' ' }, call.number, call.depth);
    loop {
        let command = ask(machine, &std::mem::take(&mut remark), &line)?;
        let tracer = machine.state::<Tracer>();
        tracer.mode = match command {
            Command::Skip if matches!(port, "CALL" | "REDO") => Mode::Skip(call.depth),
            Command::Leap => Mode::Leap,
            Command::Nodebug => Mode::Off,
            _ => Mode::Creep,
        };
        let text = match command {
            Command::Abort => return Err(Exception::Throw(Term::named("abort"))),
            Command::Retry | Command::Fail => {
                tracer.retried = (command == Command::Retry).then_some(call.number);
                return Ok(false);
            }
            Command::Ancestors => ancestors(machine, call),
            Command::Help => COMMANDS.lines().map(|line| format!("    {line}\n")).collect(),
            _ => return Ok(true),
        };
        machine.streams().write(StreamId::STDOUT, &text)?;
    }
}

/// Outermost first, down to the call itself.
fn ancestors(machine: &mut Machine, call: TracedCall) -> String {
    let calls = std::iter::successors(Some(call), |call| TracedCall::of(machine, call.parent));
    let calls: Vec<TracedCall> = calls.take(MOST_ANCESTORS).collect();
    let more = calls.last().map(|outermost| outermost.depth.saturating_sub(1)).filter(|&more| more > 0);
    let mut text = more.map_or(String::new(), |more| format!("    ... {more} more\n"));
    for call in calls.into_iter().rev() {
        let place = call.place(machine).map_or(String::new(), |place| format!("   % {}", place.text));
        text += &format!("    ({}) {} {}{place}\n", call.number, call.depth, call.written(machine, false));
    }
    text
}

/// Where there are no keys, the remark is a message, which a transcript may leave out.
fn ask(machine: &mut Machine, remark: &str, line: &str) -> Result<Command, Exception> {
    let column = machine.peek_streams().column(StreamId::STDOUT);
    if column != 0 && column != machine.state::<Tracer>().echoed_at {
        machine.streams().write(StreamId::STDOUT, "\n")?;
    }
    if let Some(read_key) = machine.state::<Tracer>().keys.clone() {
        return match read_key(remark, line) {
            Ok(key) => Ok(parse(&key.to_string()).0),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Err(Exception::Interrupt(Interrupt::Keyboard)),
            Err(error) => Err(Formal::System(error.to_string()).into()),
        };
    }
    if !remark.is_empty() {
        machine.streams().write(StreamId::STDERR, remark)?;
    }
    machine.streams().write(StreamId::STDOUT, line)?;
    let is_read_ahead = !machine.streams().buffered(StreamId::STDIN).is_empty();
    let typed = read_command(machine)?;
    let (command, word) = parse(typed.as_deref().unwrap_or_default());
    let has_read = typed.is_some() || !machine.streams().buffered(StreamId::STDIN).is_empty();
    let is_echoed = !machine.state::<Tracer>().is_input_hidden || io::stdin().is_terminal();
    if is_read_ahead || !has_read || !is_echoed {
        machine.streams().write(StreamId::STDOUT, &format!("{word}\n"))?;
    }
    machine.state::<Tracer>().echoed_at = machine.peek_streams().column(StreamId::STDOUT);
    Ok(command)
}

/// The next line of input, unless it is meant for the prompt: a query, or the `;` that asks for another solution.
fn read_command(machine: &mut Machine) -> Result<Option<String>, Exception> {
    let streams = machine.streams();
    while !streams.buffered(StreamId::STDIN).contains('\n') && streams.fill(StreamId::STDIN)? {}
    let line = streams.buffered(StreamId::STDIN).lines().next().unwrap_or(".").trim();
    let is_command = line == "?" || line.chars().all(char::is_alphabetic);
    if is_command { streams.read_line(StreamId::STDIN) } else { Ok(None) }
}
