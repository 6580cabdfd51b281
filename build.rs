//! Lists the files of `stdlib/`, so that a new library needs no entry anywhere else.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=stdlib");
    let mut names: Vec<String> = Vec::new();
    for entry in fs::read_dir("stdlib")? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(".ecl").map(str::to_owned));
    }
    names.sort();
    let mut entries = String::new();
    for name in names {
        writeln!(entries, r#"("{name}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib/{name}.ecl"))),"#)?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("stdlib.rs"), format!("&[{entries}]"))?)
}
