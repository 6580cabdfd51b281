//! What a cell puts out, in the order in which it does. Text is gathered for a moment, so that it makes few messages.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::channels::{Channels, locked};
use super::html;
use super::message::Request;
use crate::teaching::Exhibit;

const MOST_GATHERED: usize = 1 << 16;

/// Jupyter darkens a colour that is bold or bright, so that its dark theme would hide a message's carets and margin.
pub fn legible(message: &str) -> String {
    message.replace("\x1b[1m\x1b[91m", "\x1b[31m").replace("\x1b[1m\x1b[94m", "\x1b[34m")
}

/// A handle, whose clones are the same screen.
#[derive(Clone)]
pub struct Screen {
    pub channels: Arc<Channels>,
    gathered: Arc<Mutex<Gathered>>,
}

#[derive(Default)]
struct Gathered {
    /// That of the cell which is running, or ran last.
    request: Option<Arc<Request>>,
    stream: &'static str,
    bytes: Vec<u8>,
}

impl Screen {
    pub fn new(channels: Arc<Channels>) -> Screen {
        Screen { channels, gathered: Arc::default() }
    }

    /// What follows is the output of this cell.
    pub fn turn_to(&self, request: Arc<Request>) {
        locked(&self.gathered).request = Some(request);
    }

    pub fn request(&self) -> Option<Arc<Request>> {
        locked(&self.gathered).request.clone()
    }

    /// `stdout` or `stderr`.
    pub fn stream(&self, name: &'static str) -> Box<dyn Write> {
        Box::new(Stream { screen: self.clone(), name })
    }

    pub fn flush(&self) {
        self.send_text(&mut locked(&self.gathered));
    }

    pub fn show(&self, kind: &str, content: &Value) {
        let mut gathered = locked(&self.gathered);
        self.send_text(&mut gathered);
        self.send(&gathered, kind, content);
    }

    pub fn exhibit(&self, exhibit: Exhibit, text: &str) {
        let (format, rich) = match exhibit {
            Exhibit::Outline(outline) => ("text/html", html::outline(outline)),
            Exhibit::Explanation(sections) => ("text/html", html::explanation(sections)),
            Exhibit::Svg(picture) => ("image/svg+xml", picture.to_owned()),
        };
        self.show("display_data", &json!({"data": {"text/plain": text.trim_end(), format: rich}, "metadata": {}}));
    }

    fn send_text(&self, gathered: &mut Gathered) {
        let bytes = std::mem::take(&mut gathered.bytes);
        if !bytes.is_empty() {
            let text = legible(&String::from_utf8_lossy(&bytes));
            self.send(gathered, "stream", &json!({"name": gathered.stream, "text": text}));
        }
    }

    fn send(&self, gathered: &Gathered, kind: &str, content: &Value) {
        if let Some(request) = gathered.request.as_ref().filter(|request| !request.flag("silent", false)) {
            self.channels.publish(request, kind, content);
        }
    }
}

struct Stream {
    screen: Screen,
    name: &'static str,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut gathered = locked(&self.screen.gathered);
        if gathered.stream != self.name || gathered.bytes.len() > MOST_GATHERED {
            self.screen.send_text(&mut gathered);
        }
        gathered.stream = self.name;
        gathered.bytes.extend(bytes);
        Ok(bytes.len())
    }

    /// The kernel flushes the screen many times a second.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
