//! What `show/1`, `explain/1` and `draw/1` have to display, for a front end that can do better than plain text.

use std::rc::Rc;

use super::explain::Section;
use super::show::Outline;
use crate::engine::{Machine, Outcome};
use crate::streams::StreamId;

#[cfg_attr(not(feature = "jupyter"), expect(dead_code, reason = "only a notebook looks inside"))]
pub enum Exhibit<'a> {
    Outline(&'a Outline),
    Explanation(&'a [Section]),
    Svg(&'a str),
}

/// Gets an exhibit, and the plain text that stands for it.
pub type Display = dyn Fn(Exhibit, &str);

/// A state of the machine.
#[derive(Default)]
pub struct Viewer(pub Option<Rc<Display>>);

/// False if there is no viewer, or if the program has sent its output elsewhere.
pub(super) fn exhibit(machine: &mut Machine, exhibit: Exhibit, text: &str) -> bool {
    let is_on_screen = machine.streams().current_output() == StreamId::STDOUT;
    let display = machine.peek_state::<Viewer>().and_then(|viewer| viewer.0.as_ref());
    display.filter(|_| is_on_screen).map(|display| display(exhibit, text)).is_some()
}

pub(super) fn exhibit_or_print(machine: &mut Machine, shown: Exhibit, text: &str) -> Outcome {
    if exhibit(machine, shown, text) { Ok(true) } else { machine.streams().print(text).map(|()| true) }
}
