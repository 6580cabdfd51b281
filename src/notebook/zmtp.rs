//! ZeroMQ's wire protocol, ZMTP 3.0 without encryption, for the side that listens.
//!
//! Anyone on the host can connect, so memory is taken only for bytes that have come, and only up to a limit. The
//! `zeromq` crate reserves whatever length a peer claims, so nine unsigned bytes after the greeting would abort it.

use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::sync::{Arc, Mutex};

const MORE: u8 = 1;
const LONG: u8 = 2;
const COMMAND: u8 = 4;
const MOST_BYTES: u64 = 64 << 20;
const MOST_FRAMES: usize = 1000;
const MECHANISM: std::ops::Range<usize> = 12..32;

pub type Frame = Vec<u8>;

/// Both directions of a connection.
pub struct Duplex(pub Box<dyn Read + Send>, pub Box<dyn Write + Send>);

/// What a peer sends. An error ends the connection.
pub struct Inbox {
    reader: BufReader<Box<dyn Read + Send>>,
    pub peer: Peer,
}

/// A handle, whose clones are the same peer.
#[derive(Clone)]
pub struct Peer {
    /// A client has the same on each of its sockets.
    pub identity: Arc<[u8]>,
    /// `None` once the connection is over.
    writer: Arc<Mutex<Option<Box<dyn Write + Send>>>>,
}

impl Inbox {
    /// Shakes hands as a socket of this type.
    pub fn open(Duplex(reader, mut writer): Duplex, socket_type: &str) -> io::Result<Inbox> {
        let (mut reader, ours, mut theirs) = (BufReader::new(reader), greeting(), [0; 64]);
        writer.write_all(&ours)?;
        reader.read_exact(&mut theirs)?;
        if theirs[0] != ours[0] || theirs[10] < ours[10] || theirs[MECHANISM] != ours[MECHANISM] {
            return Err(ErrorKind::InvalidData.into());
        }
        let length = (socket_type.len() as u32).to_be_bytes();
        writer.write_all(&encode(
            COMMAND,
            &[b"\x05READY\x0bSocket-Type", &length[..], socket_type.as_bytes()].concat(),
        ))?;
        let (flags, ready) = read_frame(&mut reader, MOST_BYTES)?;
        let properties = ready.strip_prefix(b"\x05READY").filter(|_| flags & COMMAND != 0);
        let identity = property(properties.ok_or(ErrorKind::InvalidData)?, "Identity").unwrap_or_default().into();
        Ok(Inbox { reader, peer: Peer { identity, writer: Arc::new(Mutex::new(Some(writer))) } })
    }

    pub fn receive(&mut self) -> io::Result<Vec<Frame>> {
        let (mut frames, mut room) = (Vec::new(), MOST_BYTES);
        while frames.len() < MOST_FRAMES {
            let (flags, frame) = read_frame(&mut self.reader, room)?;
            if flags & COMMAND == 0 {
                room -= frame.len() as u64;
                frames.push(frame);
                if flags & MORE == 0 {
                    return Ok(frames);
                }
            } else if let Some([_, _, context @ ..]) = frame.strip_prefix(b"\x04PING") {
                self.peer.write(&encode(COMMAND, &[b"\x04PONG", context].concat()));
            }
        }
        Err(ErrorKind::InvalidData.into())
    }
}

impl Drop for Inbox {
    fn drop(&mut self) {
        _ = self.peer.writer.lock().map(|mut writer| writer.take());
    }
}

impl Peer {
    /// False if the peer is gone. Nobody is there to be told more.
    pub fn send(&self, frames: &[Frame]) -> bool {
        let flags = |index: usize| if index + 1 < frames.len() { MORE } else { 0 };
        self.write(&frames.iter().enumerate().map(|(index, it)| encode(flags(index), it)).collect::<Vec<_>>().concat())
    }

    pub fn is_connected(&self) -> bool {
        self.writer.lock().is_ok_and(|writer| writer.is_some())
    }

    /// After half a frame, nothing more may be written.
    fn write(&self, bytes: &[u8]) -> bool {
        self.writer.lock().is_ok_and(|mut writer| {
            writer.take_if(|writer| writer.write_all(bytes).is_err());
            writer.is_some()
        })
    }
}

fn greeting() -> [u8; 64] {
    const START: &[u8] = b"\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL";
    std::array::from_fn(|index| START.get(index).copied().unwrap_or(0))
}

fn encode(flags: u8, body: &[u8]) -> Vec<u8> {
    match u8::try_from(body.len()) {
        Ok(length) => [&[flags, length], body].concat(),
        Err(_) => [&[flags | LONG], &(body.len() as u64).to_be_bytes()[..], body].concat(),
    }
}

fn read_frame(reader: &mut impl Read, most_bytes: u64) -> io::Result<(u8, Frame)> {
    let (mut flags, mut length, mut body) = ([0], [0; 8], Vec::new());
    reader.read_exact(&mut flags)?;
    reader.read_exact(&mut length[if flags[0] & LONG == 0 { 7 } else { 0 }..])?;
    let length = u64::from_be_bytes(length);
    let is_whole = length <= most_bytes && reader.take(length).read_to_end(&mut body)? as u64 == length;
    if is_whole { Ok((flags[0], body)) } else { Err(ErrorKind::InvalidData.into()) }
}

/// Each property is a name and a value, each behind its length.
fn property<'a>(mut properties: &'a [u8], wanted: &str) -> Option<&'a [u8]> {
    loop {
        let (&length, rest) = properties.split_first()?;
        let (name, rest) = rest.split_at_checked(length.into())?;
        let (&length, rest) = rest.split_first_chunk()?;
        let (value, rest) = rest.split_at_checked(u32::from_be_bytes(length) as usize)?;
        if name.eq_ignore_ascii_case(wanted.as_bytes()) {
            return Some(value);
        }
        properties = rest;
    }
}
