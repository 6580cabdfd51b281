//! `reclipse jupyter`. A build without the kernel knows the command too, and says how to get one.

use std::path::PathBuf;

use clap::Subcommand;

use super::exit::{Exit, complain};
use crate::toplevel::{Console, Setup};

#[derive(Subcommand)]
pub(super) enum Jupyter {
    /// Register the kernel with Jupyter, with the dialect and the memory limit that are given
    Install {
        /// Install for everyone who uses the Jupyter under FOLDER, such as /usr/local, and not for this user alone
        #[arg(long, value_name = "FOLDER")]
        prefix: Option<PathBuf>,
    },
    /// Run as the kernel; Jupyter does this
    Kernel {
        /// Where to listen, and the key that signs the messages
        connection_file: PathBuf,
        /// Some clients pass on arguments of their own
        #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
        ignored: Vec<String>,
    },
}

#[cfg(feature = "jupyter")]
pub(super) fn run_jupyter(command: Jupyter, setup: &Setup, console: &Console) -> Result<(), Exit> {
    use crate::notebook::{install, serve};

    match command {
        Jupyter::Install { prefix } => install(prefix.as_deref(), setup)
            .map(|folder| console.screen.show(&format!("The kernel reclipse is installed in {}\n", folder.display()))),
        Jupyter::Kernel { connection_file, .. } => serve(&connection_file, setup),
    }
    .map_err(complain)
}

#[cfg(not(feature = "jupyter"))]
pub(super) fn run_jupyter(_: Jupyter, _: &Setup, _: &Console) -> Result<(), Exit> {
    let how = "to get one, run `cargo install --locked --path . --features jupyter` in the folder of its source";
    Err(complain(format!("this reclipse was built without the Jupyter kernel; {how}")))
}
