//! Where files are kept between runs, and how one is replaced without the risk of losing it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A path in `$XDG_STATE_HOME/reclipse` or `~/.local/state/reclipse`. The folder is made if need be.
pub fn state_file(name: &str) -> io::Result<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let state = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")));
    let folder = state.ok_or_else(|| io::Error::other("there is no home folder"))?.join("reclipse");
    make_private_folder(&folder)?;
    Ok(folder.join(name))
}

/// The history holds whatever has been typed, so a folder that others could enter is closed to them.
#[cfg(unix)]
fn make_private_folder(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, PermissionsExt};

    const OWNER_ONLY: u32 = 0o700;
    fs::DirBuilder::new().recursive(true).mode(OWNER_ONLY).create(folder)?;
    let mode = folder.metadata()?.permissions().mode();
    // Not every file system has modes.
    _ = fs::set_permissions(folder, fs::Permissions::from_mode(mode & OWNER_ONLY));
    Ok(())
}

#[cfg(not(unix))]
fn make_private_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

/// Gives the file these contents, or leaves it as it was. It keeps its permissions, and a link to it stays a link.
pub fn replace_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    if let Ok(permissions) = path.metadata().map(|metadata| metadata.permissions()) {
        if permissions.readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        // Renaming asks only the folder for leave, and would replace a file that belongs to someone else.
        fs::File::options().write(true).open(&path)?;
        draft.as_file().set_permissions(permissions)?;
    }
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
