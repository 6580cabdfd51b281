//! One goal under one system: its answer, CPU time (user plus system) and peak memory.

use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// ECLiPSe takes many minutes over a large dynamic predicate.
const MOST_ECLIPSE_SECONDS: u32 = 30;

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Reclipse,
    Swi,
    Eclipse,
}

pub struct Measurement {
    pub seconds: f64,
    pub mebibytes: f64,
    /// Without spaces, which the systems place differently.
    pub answer: String,
}

pub struct Run<'a> {
    pub program: &'a Path,
    pub goal: &'a str,
    pub scratch: &'a Path,
}

impl System {
    pub fn name(self) -> &'static str {
        match self {
            System::Reclipse => "reclipse",
            System::Swi => "SWI-Prolog",
            System::Eclipse => "ECLiPSe",
        }
    }
}

impl Run<'_> {
    fn command(&self, system: System) -> Command {
        let mut command = Command::new(match system {
            System::Reclipse => env!("CARGO_BIN_EXE_reclipse"),
            System::Swi => "swipl",
            System::Eclipse => "eclipse",
        });
        match system {
            System::Reclipse => command.args(["-f", "driver.pl", "-f"]).arg(self.program).args(["-e", self.goal]),
            System::Swi => command.args(["-O", "-g", self.goal, "-t", "halt", "driver.pl"]).arg(self.program),
            System::Eclipse => {
                let limited = format!("timeout(({}), {MOST_ECLIPSE_SECONDS}, fail)", self.goal);
                command.args(["-f", "prelude.pl", "-f", "driver.pl", "-f"]).arg(self.program).args(["-e", &limited])
            }
        };
        command.current_dir(self.scratch).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        command
    }

    /// `None` if the system is missing or cannot run the program.
    pub fn measure(&self, system: System) -> Option<Measurement> {
        let mut child = self.command(system).spawn().ok()?;
        let mut output = String::new();
        child.stdout.take()?.read_to_string(&mut output).ok()?;
        let (seconds, mebibytes) = resources_used(child)?;
        Some(Measurement { seconds, mebibytes, answer: output.lines().last()?.split_whitespace().collect() })
    }

    /// The fastest run of each system. They take turns, so that a change in the machine's load meets them all.
    pub fn fastest(&self, systems: &[System], runs: usize) -> Vec<Option<Measurement>> {
        let mut best: Vec<_> = systems.iter().map(|&system| self.measure(system)).collect();
        for _ in 1..runs {
            for (best, &system) in best.iter_mut().zip(systems) {
                if let Some(best) = best
                    && let Some(again) = self.measure(system).filter(|again| again.seconds < best.seconds)
                {
                    *best = again;
                }
            }
        }
        best
    }
}

/// Waits for the process, and gives its CPU time in seconds and its peak memory in MiB if it has succeeded.
#[cfg(unix)]
fn resources_used(mut child: Child) -> Option<(f64, f64)> {
    let usage = wait4::Wait4::wait4(&mut child).ok().filter(|usage| usage.status.success())?.rusage;
    Some(((usage.utime + usage.stime).as_secs_f64(), usage.maxrss as f64 / f64::from(1 << 20)))
}

#[cfg(not(unix))]
fn resources_used(_: Child) -> Option<(f64, f64)> {
    None
}
