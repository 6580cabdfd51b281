//! Tells Jupyter of the kernel, by a `kernel.json` in one of the folders where it looks.

use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::json;

use crate::encoding::cause;
use crate::toplevel::Setup;

/// For this user, or else for all who use the Jupyter under `prefix`. Returns the kernel's folder.
pub fn install(prefix: Option<&Path>, setup: &Setup) -> Result<PathBuf, String> {
    let data = prefix.map(|prefix| prefix.join("share/jupyter")).or_else(users_folder);
    let folder = data.ok_or("there is no home folder; set JUPYTER_DATA_DIR")?.join("kernels/reclipse");
    let program = env::current_exe().map_err(|error| format!("cannot tell where reclipse is: {}", cause(&error)))?;
    let program = program.to_str().ok_or_else(|| format!("the path {} is not UTF-8", program.display()))?;
    let (dialect, memory_limit) = (setup.dialect.rules.name, setup.memory_limit.to_string());
    let specification = json!({
        "argv": [program, "--dialect", dialect, "--memory-limit", memory_limit, "jupyter", "kernel", "{connection_file}"],
        "display_name": "reclipse",
        "language": "prolog",
        "interrupt_mode": "message",
    });
    let path = folder.join("kernel.json");
    let written = fs::create_dir_all(&folder).and_then(|()| fs::write(&path, format!("{specification:#}\n")));
    written.map(|()| folder).map_err(|error| format!("cannot write to {}: {}", path.display(), cause(&error)))
}

/// As `jupyter --data-dir` has it.
fn users_folder() -> Option<PathBuf> {
    let setting = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    setting("JUPYTER_DATA_DIR").or_else(|| match env::consts::OS {
        "macos" => Some(env::home_dir()?.join("Library/Jupyter")),
        "windows" => Some(setting("APPDATA")?.join("jupyter")),
        _ => Some(setting("XDG_DATA_HOME").or_else(|| Some(env::home_dir()?.join(".local/share")))?.join("jupyter")),
    })
}
