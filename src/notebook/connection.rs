//! The connection file, in which Jupyter says where to listen and with what key to sign. Nothing has a default.

use std::io::{self, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;

use serde_json::Value;

use super::zmtp::Duplex;
use crate::encoding;

/// A client that takes nothing for this long is dropped, so that it cannot hold up the others.
const PATIENCE: Duration = Duration::from_secs(10);

/// Waits for the next client.
pub type Listener = Box<dyn Fn() -> io::Result<Duplex> + Send>;

pub struct Connection {
    settings: Value,
    /// Empty if messages are not signed.
    pub key: String,
}

impl Connection {
    pub fn read(path: &Path) -> Result<Connection, String> {
        let text = encoding::read_text(path).map_err(|error| encoding::cause(&error))?;
        let settings: Value = serde_json::from_str(&text).map_err(|error| format!("it is no JSON: {error}"))?;
        let key = setting(&settings, "key")?.to_owned();
        match settings["signature_scheme"].as_str() {
            _ if settings["curve_secretkey"].is_string() => {
                Err("it asks for encryption, which is not supported".into())
            }
            Some("hmac-sha256") | None => Ok(Connection { settings, key }),
            Some(_) if key.is_empty() => Ok(Connection { settings, key }),
            Some(other) => Err(format!("its signature_scheme is {other}, and only hmac-sha256 is supported")),
        }
    }

    pub fn listen(&self, channel: &str) -> Result<Listener, String> {
        let port = self.settings[format!("{channel}_port")].as_u64().and_then(|port| u16::try_from(port).ok());
        let port = port.filter(|&port| port > 0).ok_or_else(|| format!("it has no {channel}_port from 1 to 65535"))?;
        let ip = setting(&self.settings, "ip")?;
        let (place, listener) = match setting(&self.settings, "transport")? {
            "tcp" => (format!("{ip}:{port}"), listen_on_port(ip, port)),
            #[cfg(unix)]
            "ipc" => (format!("{ip}-{port}"), listen_at_path(&format!("{ip}-{port}"))),
            other => return Err(format!("its transport is {other}, which is not supported")),
        };
        listener.map_err(|error| format!("cannot listen at {place}: {}", encoding::cause(&error)))
    }
}

fn setting<'a>(settings: &'a Value, name: &str) -> Result<&'a str, String> {
    settings[name].as_str().ok_or_else(|| format!("it has no {name}"))
}

fn listen_on_port(ip: &str, port: u16) -> io::Result<Listener> {
    let listener = TcpListener::bind((if ip == "*" { "0.0.0.0" } else { ip }, port))?;
    Ok(Box::new(move || {
        let (stream, _) = listener.accept()?;
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let reader = stream.try_clone()?;
        Ok(Duplex(Box::new(reader), Box::new(Closing(stream, TcpStream::shutdown))))
    }))
}

#[cfg(unix)]
fn listen_at_path(path: &str) -> io::Result<Listener> {
    use std::os::unix::fs::FileTypeExt;
    use std::os::unix::net::{UnixListener, UnixStream};

    // A restart finds the socket of the kernel before it.
    let is_socket = std::fs::symlink_metadata(path).is_ok_and(|file| file.file_type().is_socket());
    if is_socket && UnixStream::connect(path).is_err() {
        std::fs::remove_file(path)?;
    }
    let listener = UnixListener::bind(path)?;
    Ok(Box::new(move || {
        let (stream, _) = listener.accept()?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let reader = stream.try_clone()?;
        Ok(Duplex(Box::new(reader), Box::new(Closing(stream, UnixStream::shutdown))))
    }))
}

/// A writer that takes its reader with it, so that a client which has been dropped knows to connect again.
struct Closing<Stream>(Stream, fn(&Stream, Shutdown) -> io::Result<()>);

impl<Stream: Write> Write for Closing<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<Stream> Drop for Closing<Stream> {
    fn drop(&mut self) {
        _ = self.1(&self.0, Shutdown::Both);
    }
}
