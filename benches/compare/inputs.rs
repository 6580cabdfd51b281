//! The files that the runs read.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

const DRIVER: &str = "
bench_repeat(0, _) :- !.
bench_repeat(N, Goal) :- \\+ \\+ Goal, M is N - 1, bench_repeat(M, Goal).
";
/// What ECLiPSe needs to run the programs that use SWI-Prolog's everyday predicates.
const ECLIPSE_PRELUDE: &str =
    ":- lib(util), lib(timeout).\nforall(Condition, Action) :- \\+ (Condition, \\+ Action).\n";

pub fn write(scratch: &Path) -> io::Result<()> {
    fs::write(scratch.join("driver.pl"), DRIVER)?;
    fs::write(scratch.join("empty.pl"), "")?;
    fs::write(scratch.join("prelude.pl"), ECLIPSE_PRELUDE)?;
    fs::write(scratch.join("solver.ecl"), ":- lib(ic), lib(ic_global), lib(branch_and_bound).\n")?;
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
    clauses.flush().and(orders.flush())
}
