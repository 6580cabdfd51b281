//! A Jupyter kernel: the front end whose entries are cells, and whose screen and keyboard are messages.
//!
//! The machine stays on the thread that made it. Each connection has a thread, which hands on only what is signed.
//!
//! | from the bottom | job |
//! |---|---|
//! | `zmtp`, `connection`, `message` | frames on a socket; where to listen; signed JSON in the frames |
//! | `channels` | Jupyter's five sockets, and the requests that must not wait for the machine |
//! | `html`, `screen`, `keyboard` | a cell's output and its input |
//! | `notation`, `cell`, `assist` | what `%%` chooses; running a cell; help while one is typed |
//! | `kernel`, `install` | the requests that need the machine; telling Jupyter of the kernel |

mod assist;
mod cell;
mod channels;
mod connection;
mod html;
mod install;
mod kernel;
mod keyboard;
mod message;
mod notation;
mod screen;
mod zmtp;

pub use install::install;
pub use kernel::serve;
