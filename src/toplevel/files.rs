//! The files that are kept between runs.

use std::path::PathBuf;
use std::{env, fs, io};

/// A path in `$XDG_STATE_HOME/reclipse` or `~/.local/state/reclipse`. The folder is made if need be.
pub fn state_file(name: &str) -> io::Result<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let state = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")));
    let folder = state.ok_or_else(|| io::Error::other("there is no home folder"))?.join("reclipse");
    fs::create_dir_all(&folder)?;
    Ok(folder.join(name))
}
