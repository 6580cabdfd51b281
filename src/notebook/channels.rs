//! Jupyter's five sockets. The heartbeat and the control channel are served here, so they answer while a cell runs.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::connection::{Connection, Listener};
use super::message::{PROTOCOL_VERSION, Request, Signer};
use super::zmtp::{Inbox, Peer};
use crate::term::{Alarm, Interrupt};

/// How long a cell has to run its cleanup handlers and flush its files, once the kernel is to end.
const GRACE: Duration = Duration::from_secs(2);
/// How often a thread that waits for one thing looks at another.
pub const GLANCE: Duration = Duration::from_millis(50);

type Serve = fn(&Channels, Inbox) -> io::Result<()>;

const SOCKETS: [(&str, &str, Serve); 5] = [
    ("iopub", "PUB", Channels::serve_output),
    ("stdin", "ROUTER", Channels::serve_input),
    ("shell", "ROUTER", Channels::serve_shell),
    ("control", "ROUTER", Channels::serve_control),
    ("hb", "REP", Channels::serve_heartbeat),
];

pub struct Channels {
    signer: Signer,
    pub alarm: Arc<Alarm>,
    is_closing: AtomicBool,
    subscribers: Mutex<Vec<Peer>>,
    /// Those who can be asked for input.
    typists: Mutex<Vec<Peer>>,
    requests: Sender<Option<Request>>,
    typed_lines: Sender<String>,
}

/// What the channels have for the machine's thread.
pub struct Arrivals {
    /// `None` only wakes it, to find that the channels are closing.
    pub requests: Receiver<Option<Request>>,
    pub typed_lines: Receiver<String>,
}

impl Channels {
    pub fn open(connection: &Connection, alarm: Arc<Alarm>) -> Result<(Arc<Channels>, Arrivals), String> {
        let (requests, typed_lines) = (mpsc::channel(), mpsc::channel());
        let channels = Arc::new(Channels {
            signer: Signer::new(&connection.key),
            alarm,
            is_closing: AtomicBool::new(false),
            subscribers: Mutex::default(),
            typists: Mutex::default(),
            requests: requests.0,
            typed_lines: typed_lines.0,
        });
        for (name, socket_type, serve) in SOCKETS {
            let (listener, channels) = (connection.listen(name)?, channels.clone());
            spawn(move || channels.accept(&listener, socket_type, serve))?;
        }
        Ok((channels, Arrivals { requests: requests.1, typed_lines: typed_lines.1 }))
    }

    /// When descriptors or threads run out, the clients that are connected already go on.
    fn accept(self: Arc<Channels>, listener: &Listener, socket_type: &'static str, serve: Serve) {
        loop {
            let channels = self.clone();
            match listener() {
                Ok(duplex) => _ = spawn(move || _ = Inbox::open(duplex, socket_type).map(|it| serve(&channels, it))),
                Err(_) => thread::sleep(GLANCE),
            }
        }
    }

    /// Tells every client.
    pub fn publish(&self, parent: &Request, kind: &str, content: &Value) {
        let frames = self.signer.write(&[kind.into()], parent, kind, content);
        locked(&self.subscribers).retain(|peer| peer.send(&frames));
    }

    /// Replies with what `work` gives, if anything, and says that the kernel is busy until then.
    pub fn answer(&self, request: &Request, work: impl FnOnce() -> Option<Value>) {
        self.publish(request, "status", &json!({"execution_state": "busy"}));
        if let Some(content) = work() {
            let kind = request.kind().replace("_request", "_reply");
            request.peer.send(&self.signer.write(&request.route, request, &kind, &content));
        }
        self.publish(request, "status", &json!({"execution_state": "idle"}));
    }

    /// Asks the client that sent the request for a line. False if it has not connected for that yet.
    pub fn ask(&self, request: &Request) -> bool {
        let content = json!({"prompt": "", "password": false});
        let frames = self.signer.write(&request.route, request, "input_request", &content);
        locked(&self.typists).iter().rev().any(|peer| peer.identity == request.peer.identity && peer.send(&frames))
    }

    /// For the requests that need no machine, and may come by the shell or by the control channel.
    pub fn answer_plainly(&self, request: &Request) {
        let is_last = request.kind() == "shutdown_request";
        self.answer(request, || match request.kind() {
            "kernel_info_request" => Some(kernel_info()),
            "comm_info_request" => Some(json!({"status": "ok", "comms": {}})),
            "history_request" => Some(json!({"status": "ok", "history": []})),
            "shutdown_request" => Some(json!({"status": "ok", "restart": request.flag("restart", false)})),
            "interrupt_request" => {
                self.alarm.ring(Interrupt::Keyboard);
                Some(json!({"status": "ok"}))
            }
            _ => None,
        });
        if is_last {
            self.close();
        }
    }

    /// Has the machine's thread come to an end, and ends the process if it does not.
    pub fn close(&self) {
        self.is_closing.store(true, Ordering::SeqCst);
        self.alarm.ring(Interrupt::Keyboard);
        _ = self.requests.send(None);
        _ = spawn(|| {
            thread::sleep(GRACE);
            std::process::exit(0);
        });
    }

    pub fn is_closing(&self) -> bool {
        self.is_closing.load(Ordering::SeqCst)
    }

    fn each_request(&self, mut inbox: Inbox, handle: impl Fn(Request)) -> io::Result<()> {
        loop {
            let frames = inbox.receive()?;
            self.signer.read(&inbox.peer, &frames).into_iter().for_each(&handle);
        }
    }

    fn serve_shell(&self, inbox: Inbox) -> io::Result<()> {
        self.each_request(inbox, |request| _ = self.requests.send(Some(request)))
    }

    fn serve_control(&self, inbox: Inbox) -> io::Result<()> {
        self.each_request(inbox, |request| self.answer_plainly(&request))
    }

    fn serve_input(&self, inbox: Inbox) -> io::Result<()> {
        enlist(&self.typists, &inbox.peer);
        self.each_request(inbox, |reply| {
            if let ("input_reply", Some(line)) = (reply.kind(), reply.content["value"].as_str()) {
                _ = self.typed_lines.send(line.to_owned());
            }
        })
    }

    /// Jupyter's clients subscribe to everything, so what they say of it is not waited for.
    fn serve_output(&self, mut inbox: Inbox) -> io::Result<()> {
        enlist(&self.subscribers, &inbox.peer);
        loop {
            inbox.receive()?;
        }
    }

    fn serve_heartbeat(&self, mut inbox: Inbox) -> io::Result<()> {
        loop {
            let frames = inbox.receive()?;
            inbox.peer.send(&frames);
        }
    }
}

fn enlist(peers: &Mutex<Vec<Peer>>, peer: &Peer) {
    let mut peers = locked(peers);
    peers.retain(Peer::is_connected);
    peers.push(peer.clone());
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), String> {
    thread::Builder::new().spawn(work).map(drop).map_err(|error| format!("cannot start a thread: {error}"))
}

pub fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn kernel_info() -> Value {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": PROTOCOL_VERSION,
        "implementation": "reclipse",
        "implementation_version": version,
        "banner": format!("reclipse {version}. `?-` starts a query, and the rest is program. Try `?- help.`"),
        "help_links": [],
        "language_info": {
            "name": "prolog",
            "version": version,
            "mimetype": "text/x-prolog",
            "file_extension": ".ecl",
            "pygments_lexer": "prolog",
            // JupyterLab has no mode for Prolog, from which Erlang took its atoms, variables and comments.
            "codemirror_mode": "erlang",
        },
    })
}
