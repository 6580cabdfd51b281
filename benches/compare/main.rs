//! Runs the same programs under reclipse and its peers, checks that the answers agree, and prints CPU time and
//! peak memory as ratios to the first peer's. `docs/performance.md` gives the method.

mod inputs;
mod running;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;

use self::running::System::{Eclipse, Reclipse, Swi};
use self::running::{Measurement, Run, System};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// How long reclipse, which is mostly the fastest, takes over a run at least.
const LEAST_SECONDS: f64 = 1.0;

#[derive(Parser)]
struct Options {
    /// Run only the programs whose names contain one of these
    only: Vec<String>,
    /// Run the programs of this folder, which each define top/0, instead of the project's own
    #[arg(long)]
    folder: Option<PathBuf>,
    /// Runs of each program; the fastest counts
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Leave out ECLiPSe, except as the peer of the constraint models
    #[arg(long)]
    no_eclipse: bool,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

struct Suite {
    folder: PathBuf,
    /// reclipse, the peer that it is measured against, and any other.
    systems: Vec<System>,
    /// What each program defines; it is repeated, and the last time it binds `A`.
    goal: &'static str,
    /// Loading this is each system's start-up.
    start_up: &'static str,
    /// If not, each goal runs once, and there is no mean.
    is_averaged: bool,
}

impl Suite {
    fn goal(&self, times: u64) -> String {
        format!("bench_repeat({}, ({goal})), {goal}, nl, writeq(A), nl", times - 1, goal = self.goal)
    }

    /// How often the goal must be repeated to take long enough.
    fn repeats(&self, program: &Path, scratch: &Path) -> u64 {
        let mut times = 1;
        while let Some(Measurement { seconds, .. }) =
            (Run { program, goal: &self.goal(times), scratch }).measure(Reclipse)
            && seconds < LEAST_SECONDS * 1.1
        {
            times = (times as f64 * (LEAST_SECONDS * 1.25 / seconds).min(100.0)).ceil() as u64;
        }
        times
    }

    fn programs(&self, only: &[String]) -> Fallible<Vec<PathBuf>> {
        let entries = fs::read_dir(self.folder.canonicalize()?)?;
        let mut programs: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Fallible<_>>()?;
        programs.retain(|program| only.is_empty() || only.iter().any(|part| name_of(program).contains(part)));
        programs.sort();
        Ok(programs)
    }

    fn report(&self, options: &Options, scratch: &Path) -> Fallible<()> {
        let (programs, peer) = (self.programs(&options.only)?, self.systems[1].name());
        if programs.is_empty() {
            return Ok(());
        }
        let start_up = Run { program: Path::new(self.start_up), goal: "write(done), nl", scratch };
        let start_up = start_up.fastest(&self.systems, options.runs.max(5));
        if start_up[1].is_none() {
            println!("\n{} needs {peer} on the path.", name_of(&self.folder));
            return Ok(());
        }
        let third = |text: &str| if self.systems.len() > 2 { format!(" {text} |") } else { String::new() };
        println!("\n| program | {peer}, s | MiB | reclipse, time | memory |{}", third("ECLiPSe, time"));
        println!("|---|--:|--:|--:|--:|{}", third("--:").replace(' ', ""));
        let mut ratios = Vec::new();
        for program in &programs {
            let name = name_of(program);
            let goal = self.goal(if self.is_averaged { self.repeats(program, scratch) } else { 1 });
            let mut fastest = Run { program, goal: &goal, scratch }.fastest(&self.systems, options.runs);
            for pair in fastest.iter_mut().zip(&start_up).filter(|_| name != "startup") {
                if let (Some(measurement), Some(start_up)) = pair {
                    measurement.seconds -= start_up.seconds;
                }
            }
            let own = fastest[0].as_ref().ok_or_else(|| format!("reclipse cannot run {name}"))?;
            let base = fastest[1].as_ref().ok_or_else(|| format!("{peer} cannot run {name}"))?;
            if own.answer != base.answer {
                return Err(format!("{name}: reclipse answers {}, and {peer} {}", own.answer, base.answer).into());
            }
            let (time, memory) = (own.seconds / base.seconds, own.mebibytes / base.mebibytes);
            let other = fastest.get(2).and_then(Option::as_ref).filter(|other| other.answer == base.answer);
            let other = third(&other.map_or("-".to_owned(), |other| format!("{:.2}", other.seconds / base.seconds)));
            println!("| {name} | {:.2} | {:.0} | {time:.2} | {memory:.2} |{other}", base.seconds, base.mebibytes);
            ratios.push(time);
        }
        if self.is_averaged {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!("| **geometric mean** | | | **{mean:.2}** | |{}", third(""));
        }
        Ok(())
    }
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn suites(options: &Options) -> Vec<Suite> {
    let own = |folder: &str| Suite {
        folder: Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(folder),
        systems: if options.no_eclipse { vec![Reclipse, Swi] } else { vec![Reclipse, Swi, Eclipse] },
        goal: "answer(A)",
        start_up: "empty.pl",
        is_averaged: true,
    };
    match &options.folder {
        Some(folder) => vec![Suite { folder: folder.clone(), goal: "top, A = done", ..own("") }],
        None => vec![
            own("programs"),
            Suite { systems: vec![Reclipse, Swi], is_averaged: false, ..own("errands") },
            Suite { systems: vec![Reclipse, Eclipse], start_up: "solver.ecl", ..own("models") },
        ],
    }
}

fn main() -> Fallible<()> {
    let options = Options::parse();
    if cfg!(not(unix)) {
        return Err("the comparison needs a Unix system, whose wait4 gives the time and memory of a process".into());
    }
    let scratch = tempfile::tempdir()?;
    inputs::write(scratch.path())?;
    suites(&options).iter().try_for_each(|suite| suite.report(&options, scratch.path()))
}
