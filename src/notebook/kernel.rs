//! Takes the requests that need the machine, one at a time, until the kernel is shut down.

use std::io::BufReader;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use serde_json::{Value, json};

use super::assist;
use super::cell::{self, Stop};
use super::channels::{Arrivals, Channels, GLANCE, spawn};
use super::connection::Connection;
use super::keyboard::Keyboard;
use super::message::Request;
use super::screen::{Screen, legible};
use crate::diagnostic::Diagnostic;
use crate::streams::Streams;
use crate::teaching::{self, Viewer};
use crate::term::Interrupt;
use crate::toplevel::answer::ABORT;
use crate::toplevel::{Session, Setup};

/// Serves the clients that the connection file tells of.
pub fn serve(path: &Path, setup: &Setup) -> Result<(), String> {
    let mut kernel = Connection::read(path)
        .and_then(|connection| Kernel::new(&connection, setup))
        .map_err(|cause| format!("cannot use the connection file {}: {cause}", path.display()))?;
    while let Ok(Some(request)) = kernel.requests.recv() {
        kernel.take(request);
    }
    Ok(())
}

struct Kernel {
    session: Session,
    screen: Screen,
    requests: Receiver<Option<Request>>,
    /// How many cells have run.
    count: usize,
}

impl Kernel {
    fn new(connection: &Connection, setup: &Setup) -> Result<Kernel, String> {
        let mut session = Session::new(Streams::default(), setup);
        let alarm = session.machine.heap.alarm().clone();
        let (channels, Arrivals { requests, typed_lines }) = Channels::open(connection, alarm.clone())?;
        // The kernel asks to be interrupted by a message, but some clients signal all the same.
        _ = ctrlc::set_handler(move || alarm.ring(Interrupt::Keyboard));
        let screen = Screen::new(channels);
        let keyboard = BufReader::new(Keyboard::new(screen.clone(), typed_lines));
        let mut streams = Streams::new(Box::new(keyboard), screen.stream("stdout"), screen.stream("stderr"));
        streams.is_coloured = true;
        session.machine.attach_streams(streams);
        teaching::fix_width(&mut session.machine);
        let (displaying, watched) = (screen.clone(), screen.clone());
        session.machine.state::<Viewer>().0 = Some(Rc::new(move |exhibit, text| displaying.exhibit(exhibit, text)));
        spawn(move || keep_watch(&watched))?;
        Ok(Kernel { session, screen, requests, count: 0 })
    }

    fn take(&mut self, request: Request) {
        let (channels, session) = (self.screen.channels.clone(), &mut self.session);
        match request.kind() {
            _ if channels.is_closing() => {}
            "execute_request" => self.execute(Arc::new(request)),
            "complete_request" => {
                channels.answer(&request, || Some(assist::complete(session, request.code(), request.cursor())));
            }
            "inspect_request" => {
                channels.answer(&request, || Some(assist::inspect(session, request.code(), request.cursor())));
            }
            "is_complete_request" => channels.answer(&request, || Some(assist::is_complete(session, request.code()))),
            _ => channels.answer_plainly(&request),
        }
    }

    /// An error calls off the cells that were sent with this one. They are those that have come before it is told.
    fn execute(&mut self, request: Arc<Request>) {
        let (channels, mut waiting) = (self.screen.channels.clone(), Vec::new());
        // An interrupt that came between cells was for neither.
        channels.alarm.take();
        channels.answer(&request, || {
            let reply = self.run_cell(&request);
            if reply["status"] == "error" && request.flag("stop_on_error", true) && !request.flag("silent", false) {
                waiting.extend(std::iter::from_fn(|| self.requests.recv_timeout(GLANCE).ok()));
            }
            Some(reply)
        });
        for request in waiting {
            match request {
                Some(request) if request.kind() == "execute_request" => {
                    channels.answer(&request, || Some(json!({"status": "aborted", "execution_count": self.count})));
                }
                Some(request) => self.take(request),
                None => channels.close(),
            }
        }
    }

    fn run_cell(&mut self, request: &Arc<Request>) -> Value {
        self.count += usize::from(!request.flag("silent", false) && request.flag("store_history", true));
        let (screen, count) = (&self.screen, self.count);
        screen.turn_to(request.clone());
        screen.show("execute_input", &json!({"code": request.code(), "execution_count": count}));
        let outcome = cell::run(&mut self.session, &format!("cell[{count}]"), request.code(), &|answer| {
            let result = json!({"execution_count": count, "data": {"text/plain": answer}, "metadata": {}});
            screen.show("execute_result", &result);
        });
        let mut reply = match outcome {
            Ok(()) => json!({"status": "ok", "payload": [], "user_expressions": {}}),
            Err(Stop::Halt) => {
                let remark = "% halt ends the cell; to empty the database, restart the kernel\n";
                screen.show("stream", &json!({"name": "stdout", "text": remark}));
                // A console leaves at this, and a notebook stays.
                json!({"status": "ok", "payload": [{"source": "ask_exit", "keepkernel": false}], "user_expressions": {}})
            }
            Err(Stop::Errors(errors)) => {
                let mut error = error_content(&errors);
                screen.show("error", &error);
                error["status"] = "error".into();
                error
            }
        };
        screen.flush();
        reply["execution_count"] = count.into();
        reply
    }
}

fn error_content(errors: &[Diagnostic]) -> Value {
    let mut traceback: Vec<String> = errors.iter().map(|error| legible(error.render(true).trim_end())).collect();
    traceback.extend(errors.is_empty().then(|| ABORT.to_owned()));
    json!({"ename": "error", "evalue": errors.first().map_or(ABORT, |first| &first.title), "traceback": traceback})
}

/// Sends on what a running cell has written, and ends a kernel whose Jupyter has died without a word.
fn keep_watch(screen: &Screen) {
    let parent = parent_process();
    let is_dependent = std::env::var_os("JPY_PARENT_PID").is_some();
    while !is_dependent || parent_process() == parent {
        std::thread::sleep(GLANCE);
        screen.flush();
    }
    screen.channels.close();
}

#[cfg(unix)]
fn parent_process() -> u32 {
    std::os::unix::process::parent_id()
}

#[cfg(not(unix))]
fn parent_process() -> u32 {
    0
}
