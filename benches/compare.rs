//! Runs the same programs under reclipse, `swipl -O` and, if it is on the path, ECLiPSe. Checks that the
//! answers agree, and prints CPU time (user plus system) and peak memory as ratios to SWI-Prolog's.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use clap::Parser;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// How long SWI-Prolog should take over a program that only has `top/0`.
const CALIBRATED_SECONDS: f64 = 0.4;
/// About what the clock can tell from nothing.
const LEAST_SECONDS: f64 = 0.001;
const DRIVER: &str = "
repeat_top(0) :- !.
repeat_top(N) :- \\+ \\+ top, M is N - 1, repeat_top(M).
";
/// What ECLiPSe needs to run the programs that use SWI-Prolog's everyday predicates.
const ECLIPSE_PRELUDE: &str =
    ":- lib(util), lib(timeout).\nforall(Condition, Action) :- \\+ (Condition, \\+ Action).\n";

#[derive(Parser)]
struct Options {
    /// Run only the programs whose names contain one of these
    only: Vec<String>,
    /// Run the programs of this folder, which each define top/0, instead of the project's own
    #[arg(long)]
    folder: Option<PathBuf>,
    /// Runs of each program; the fastest counts
    #[arg(long, default_value_t = 5)]
    runs: usize,
    /// Take each system's start-up off its times
    #[arg(long)]
    net: bool,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum System {
    Swi,
    Reclipse,
    Eclipse,
}

struct Measurement {
    seconds: f64,
    mebibytes: f64,
    /// Without spaces, which the systems place differently.
    answer: String,
}

struct Task<'a> {
    program: &'a Path,
    goal: String,
    scratch: &'a Path,
}

impl Task<'_> {
    fn command(&self, system: System) -> Command {
        let mut command = Command::new(match system {
            System::Swi => "swipl",
            System::Reclipse => env!("CARGO_BIN_EXE_reclipse"),
            System::Eclipse => "eclipse",
        });
        match system {
            System::Swi => command.args(["-O", "-g", &self.goal, "-t", "halt", "driver.pl"]).arg(self.program),
            System::Reclipse => command.args(["-f", "driver.pl", "-f"]).arg(self.program).args(["-e", &self.goal]),
            System::Eclipse => {
                // It takes many minutes over a large dynamic predicate.
                let limited = format!("timeout(({}), 8, fail)", self.goal);
                command.args(["-f", "prelude.pl", "-f", "driver.pl", "-f"]).arg(self.program).args(["-e", &limited])
            }
        };
        command.current_dir(self.scratch).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        command
    }

    /// `None` if the system is missing or cannot run the program.
    fn measure(&self, system: System) -> Option<Measurement> {
        let mut child = self.command(system).spawn().ok()?;
        let mut output = String::new();
        child.stdout.take()?.read_to_string(&mut output).ok()?;
        let (seconds, mebibytes) = resources_used(child)?;
        Some(Measurement { seconds, mebibytes, answer: output.lines().last()?.split_whitespace().collect() })
    }

    /// The systems take turns, so that a change in the machine's load meets them all.
    fn fastest(&self, runs: usize) -> [Option<Measurement>; 3] {
        let mut best = [None, None, None];
        for _ in 0..runs {
            for (best, system) in best.iter_mut().zip([System::Swi, System::Reclipse, System::Eclipse]) {
                *best =
                    best.take().into_iter().chain(self.measure(system)).min_by(|a, b| a.seconds.total_cmp(&b.seconds));
            }
        }
        best
    }

    /// Repeats `top/0` as often as SWI-Prolog needs to take the calibrated time.
    fn calibrate(&mut self) -> Option<()> {
        let goal = |count: u64| format!("repeat_top({count}), nl, write(done), nl");
        let mut count = 1;
        loop {
            self.goal = goal(count);
            let seconds = self.measure(System::Swi)?.seconds;
            if seconds > CALIBRATED_SECONDS * 0.75 {
                return Some(());
            }
            count *= if seconds < CALIBRATED_SECONDS / 4.0 { 5 } else { 2 };
        }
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

/// The time that each system takes to load an empty program and end.
fn start_up_seconds(scratch: &Path, runs: usize) -> [f64; 3] {
    let task = Task { program: Path::new("empty.pl"), goal: "write(done), nl".to_owned(), scratch };
    task.fastest(runs).map(|fastest| fastest.map_or(0.0, |fastest| fastest.seconds))
}

fn write_inputs(scratch: &Path) -> Fallible<()> {
    fs::write(scratch.join("driver.pl"), DRIVER)?;
    fs::write(scratch.join("empty.pl"), "")?;
    fs::write(scratch.join("prelude.pl"), ECLIPSE_PRELUDE)?;
    let mut clauses = BufWriter::new(File::create(scratch.join("clauses.pl"))?);
    for id in 0..90_000 {
        writeln!(
            clauses,
            "employee({id}, name{id}, address(\"{id} High Street\", town{}), [{}, 2.5]).",
            id % 100,
            id % 7
        )?;
    }
    for id in 0..10_000 {
        writeln!(clauses, "rule({id}, X, Y) :- employee(X, _, _, [A|_]), A > {}, Y is X + A.", id % 7)?;
    }
    let mut orders = BufWriter::new(File::create(scratch.join("orders.json"))?);
    for id in 0..66_000 {
        let customer = format!(r#"{{"name": "Customer {id}", "age": {}, "member": true}}"#, 18 + id % 60);
        let items = r#"["tea", "jam", "rye bread"]"#;
        let opener = if id == 0 { '[' } else { ',' };
        writeln!(
            orders,
            r#"{opener}{{"id": {id}, "customer": {customer}, "items": {items}, "total": {id}.25, "note": null}}"#
        )?;
    }
    writeln!(orders, "]")?;
    Ok(clauses.flush().and(orders.flush())?)
}

fn main() -> Fallible<()> {
    let options = Options::parse();
    if cfg!(not(unix)) {
        return Err("the comparison needs a Unix system, whose wait4 gives the time and memory of a process".into());
    }
    let scratch = tempfile::tempdir()?;
    write_inputs(scratch.path())?;
    let start_up = if options.net { start_up_seconds(scratch.path(), options.runs) } else { [0.0; 3] };
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let entries = fs::read_dir(options.folder.as_ref().unwrap_or(&own).canonicalize()?)?;
    let mut programs: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Fallible<_>>()?;
    programs.sort();
    println!("| program | SWI-Prolog, s | MiB | reclipse, time ratio | memory ratio | ECLiPSe, time ratio |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut ratios = Vec::new();
    for program in &programs {
        let name = program.file_stem().unwrap_or_default().to_string_lossy();
        if !options.only.is_empty() && !options.only.iter().any(|part| name.contains(part)) {
            continue;
        }
        let mut task = Task { program, goal: "answer(A), writeq(A), nl".to_owned(), scratch: scratch.path() };
        if options.folder.is_some() {
            task.calibrate();
        }
        let mut fastest = task.fastest(options.runs);
        for (measurement, start_up) in fastest.iter_mut().zip(start_up) {
            measurement.iter_mut().for_each(|it| it.seconds = (it.seconds - start_up).max(LEAST_SECONDS));
        }
        let [swi, reclipse, eclipse] = fastest;
        let swi = swi.ok_or_else(|| format!("swipl is missing, or cannot run {name}"))?;
        let reclipse = reclipse.ok_or_else(|| format!("reclipse cannot run {name}"))?;
        if reclipse.answer != swi.answer {
            return Err(format!("{name}: reclipse answers {}, and SWI-Prolog {}", reclipse.answer, swi.answer).into());
        }
        let (time, memory) = (reclipse.seconds / swi.seconds, reclipse.mebibytes / swi.mebibytes);
        let agreeing = eclipse.filter(|eclipse| eclipse.answer == swi.answer);
        let eclipse = agreeing.map_or("-".to_owned(), |eclipse| format!("{:.2}", eclipse.seconds / swi.seconds));
        println!("| {name} | {:.2} | {:.0} | {time:.2} | {memory:.2} | {eclipse} |", swi.seconds, swi.mebibytes);
        ratios.push(time);
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("| **geometric mean** | | | **{mean:.2}** | | |");
    Ok(())
}
