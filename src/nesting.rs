//! The guard on the few recursions that a program can deepen: control constructs, and queries inside built-ins.

use std::cell::Cell;

/// How deep such recursions may go together.
pub const LIMIT: usize = 5_000;
/// The stack that a thread needs to reach [`LIMIT`]. On a smaller one, nesting is refused sooner.
pub const STACK_BYTES: usize = 256 << 20;
/// Half of what Rust gives a new thread.
const DEFAULT_BUDGET: usize = 1 << 20;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static OUTERMOST: Cell<usize> = const { Cell::new(0) };
    static BUDGET: Cell<usize> = const { Cell::new(DEFAULT_BUDGET) };
}

#[derive(Debug, thiserror::Error)]
#[error("nested more than {0} levels deep")]
pub struct TooDeep(usize);

/// One level, left when it is dropped.
pub struct Level(());

/// Says that this thread has a stack of [`STACK_BYTES`].
pub fn use_large_stack() {
    BUDGET.set(STACK_BYTES - 8 * DEFAULT_BUDGET);
}

pub fn enter() -> Result<Level, TooDeep> {
    let depth = DEPTH.get();
    let here = std::ptr::from_ref(&depth).addr();
    if depth == 0 {
        OUTERMOST.set(here);
    }
    if depth == LIMIT || OUTERMOST.get().abs_diff(here) > BUDGET.get() {
        return Err(TooDeep(depth));
    }
    DEPTH.set(depth + 1);
    Ok(Level(()))
}

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}
