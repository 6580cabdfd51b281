//! Terms and the global stack that holds them.
//!
//! A compound term is a skeleton plus a frame of bindings. Nothing in this layer recurses over a term,
//! and every walk ends on a cyclic one.

mod alarm;
mod atom;
mod bits;
mod boxed;
mod build;
mod cell;
mod collect;
mod dict;
mod functor;
mod heap;
mod keys;
mod list;
mod marks;
mod mutate;
mod order;
mod rewrite;
mod skeleton;
mod stored;
mod unify;
mod view;
mod walk;

pub use alarm::{Alarm, Interrupt};
pub use atom::{Atom, atoms};
pub use bits::Bits;
pub use boxed::{Boxed, Handle};
pub use build::Fresh;
pub use cell::{Tag, Term};
pub use collect::{Collector, Floor};
pub use dict::Dict;
pub use functor::{Functor, functors};
pub use heap::{Arguments, Heap, Mark};
pub use keys::{Key, Keys};
pub use list::ListEnd;
pub use marks::Attribute;
pub use order::TermOrder;
pub use rewrite::{Rewrite, Rewriter, Visit};
pub use skeleton::Constants;
pub use stored::{Charge, Solutions, Stored};
pub use view::View;

pub use crate::numbers::Number;
pub use crate::text::Text;
