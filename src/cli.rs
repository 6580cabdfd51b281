//! The command line.

use std::process::ExitCode;

use crate::database::Module;
use crate::diagnostic::Source;
use crate::engine::streams::Streams;
use crate::engine::{Exception, Machine, Origin};
use crate::syntax::Reader;
use crate::{loader, nesting, system};

/// Runs the `reclipse` command with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(nesting::STACK_BYTES).spawn(|| {
        nesting::use_large_stack();
        let output = Box::new(std::io::BufWriter::new(std::io::stdout()));
        let mut machine = system::new_machine(
            Streams::new(Box::new(std::io::stdin().lock()), output, Box::new(std::io::stderr())),
            &[],
        );
        let status = run(&mut machine).unwrap_or_else(|exception| fail(&mut machine, exception, None));
        machine.streams.flush_all().map_or(2, |()| status)
    });
    ExitCode::from(thread.ok().and_then(|thread| thread.join().ok()).unwrap_or(101))
}

fn fail(machine: &mut Machine, exception: Exception, origin: Option<Origin>) -> u8 {
    if let Exception::Halt(status) = exception {
        return status;
    }
    machine.describe(exception, Module::DEFAULT, origin).inspect(|message| machine.streams.report(message));
    2
}

fn run(machine: &mut Machine) -> Result<u8, Exception> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    for pair in arguments.chunks_exact(2) {
        if pair[0] == "-f" {
            loader::load_file(machine, pair[1].as_ref(), Module::DEFAULT)?;
            continue;
        }
        if pair[0] == "gazprea" {
            let source = Source::new(&pair[1], crate::encoding::read_text(pair[1].as_ref()).unwrap_or_default());
            return Ok(if crate::gazprea::run_file(machine, &source, Module::DEFAULT)? { 0 } else { 2 });
        }
        let source = Source::new("-e", &pair[1]);
        let mut reader = Reader::new(source.text(), 0).with_optional_full_stop();
        let Some(parsed) = reader.read(&mut machine.heap, machine.database.syntax(Module::DEFAULT))? else { continue };
        let origin = Origin { source: &source, parsed: &parsed };
        match loader::prepare_goal(machine, parsed.term, origin, Module::DEFAULT)
            .and_then(|goal| machine.solve_once(goal, Module::DEFAULT))
        {
            Ok(true) => {}
            Ok(false) => return Ok(1),
            Err(exception) => return Ok(fail(machine, exception, Some(origin))),
        }
    }
    Ok(if loader::error_count(machine) > 0 { 2 } else { 0 })
}
