//! Lists the files of `stdlib/` and the names that they export, so that a new library needs no entry anywhere
//! else, and a run reads only the libraries that it uses.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=stdlib");
    let mut libraries = BTreeSet::new();
    for entry in fs::read_dir("stdlib")? {
        libraries.extend(entry?.file_name().to_string_lossy().strip_suffix(".ecl").map(str::to_owned));
    }
    let (mut files, mut exports) = (String::new(), BTreeSet::new());
    for (index, library) in libraries.iter().enumerate() {
        let path = format!("/stdlib/{library}.ecl");
        writeln!(files, r#"("{library}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "{path}"))),"#)?;
        let text = fs::read_to_string(format!(".{path}"))?;
        exports.extend(text.lines().filter_map(exported_name).map(|name| (name.to_owned(), index)));
    }
    let folder = env::var("OUT_DIR")?;
    fs::write(Path::new(&folder).join("stdlib.rs"), format!("&[{files}]"))?;
    Ok(fs::write(Path::new(&folder).join("stdlib_names.rs"), format!("&{:?}", Vec::from_iter(exports)))?)
}

/// The name in `%! name(Modes) is det.`, `%! name is det.` or `%! 'name'(Modes) is det.`
fn exported_name(line: &str) -> Option<&str> {
    let header = line.strip_prefix("%! ")?;
    header.strip_prefix('\'').map_or_else(|| header.split(['(', ' ']).next(), |quoted| quoted.split('\'').next())
}
