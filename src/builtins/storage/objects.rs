//! What records, bags, shelves and stores share: each is reached through a handle, or a name in a module.

use std::any::Any;
use std::cell::RefCell;

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::records::Declarations;
use crate::term::{Charge, Functor, Handle, Term, View};

pub(super) const TABLE: &[Builtin] = &[Builtin::det(
    "name_to_handle(+Kind, +Name, -Handle)",
    "Gives the handle of a named record, shelf or store; fails if there is none.",
    name_to_handle,
)];

/// The handle for each kind and name; a state of the machine.
pub(super) type NamedObjects = Declarations<(&'static str, Functor), Handle>;

pub(super) trait Object: Any {
    const KIND: &'static str;
}

struct Holder<T: Any> {
    /// `None` once it has been abolished.
    object: RefCell<Option<T>>,
    _charge: Charge,
}

impl<T: Any> Drop for Holder<T> {
    /// An object may hold the last handle of another, and so on without limit. They are dropped in a loop.
    fn drop(&mut self) {
        thread_local! {
            static WAITING: RefCell<Option<Vec<Box<dyn Any>>>> = const { RefCell::new(None) };
        }
        let object = Box::new(self.object.take());
        _ = WAITING.try_with(|waiting| {
            let is_outermost = waiting.borrow().is_none();
            waiting.borrow_mut().get_or_insert_default().push(object);
            if is_outermost {
                std::iter::from_fn(|| waiting.borrow_mut().as_mut()?.pop()).for_each(drop);
                waiting.take();
            }
        });
    }
}

pub(super) fn create<T: Object>(object: T) -> Handle {
    /// About what a named object takes with its first entry.
    const OBJECT_BYTES: usize = 768;
    let mut charge = Charge::default();
    charge.raise_to(OBJECT_BYTES);
    Handle::new(T::KIND, Holder { object: RefCell::new(Some(object)), _charge: charge })
}

/// Ends a built-in whose last argument is the handle of a new object.
pub(super) fn unify_new<T: Object>(machine: &mut Machine, args: Args, object: T) -> Outcome {
    let handle = machine.heap.handle(create(object));
    Ok(machine.unify(args.last(), handle))
}

/// `None` for a name that stands for no object of this kind.
#[inline]
pub(super) fn find(
    machine: &Machine,
    kind: &'static str,
    term: Term,
    module: Module,
) -> Result<Option<Handle>, Exception> {
    let name = match machine.heap.view(term) {
        View::Handle(handle) if handle.kind() == kind => return Ok(Some(handle.clone())),
        _ => machine.heap.callable_functor(term).ok_or_else(|| Exception::expected(kind, term))?,
    };
    let named = machine.peek_state::<NamedObjects>();
    Ok(named.and_then(|named| named.lookup(&machine.database, module, &(kind, name))).cloned())
}

fn expect(machine: &Machine, kind: &'static str, term: Term, module: Module) -> Result<Handle, Exception> {
    find(machine, kind, term, module)?.ok_or_else(|| {
        let known = names(machine, kind, module);
        let name = machine.heap.shape(term).unwrap_or_default().0;
        Exception::existence(kind, term)
            .did_you_mean(name, known.iter().map(|(name, _)| name.name().name()))
            .help(format!("{kind}_create makes a {kind}"))
    })
}

/// The visible names of one kind, in order.
pub(super) fn names(machine: &Machine, kind: &str, module: Module) -> Vec<(Functor, Handle)> {
    let visible =
        machine.peek_state::<NamedObjects>().into_iter().flat_map(|all| all.visible(&machine.database, module));
    let mut found: Vec<(Functor, Handle)> =
        visible.filter(|(key, _)| key.0 == kind).map(|(key, handle)| (key.1, handle.clone())).collect();
    found.sort_by_key(|(name, _)| name.shape());
    found
}

/// An atom, or a compound term of new variables.
pub(super) fn name_term(machine: &mut Machine, name: Functor) -> Term {
    if name.arity() == 0 { name.name().into() } else { machine.heap.most_general(name) }
}

/// Lends the object to `work`, which must not call Prolog.
#[inline]
pub(super) fn open<T: Object, R>(
    handle: &Handle,
    work: impl FnOnce(&mut T) -> Result<R, Exception>,
) -> Result<R, Exception> {
    let mut object = handle.object::<Holder<T>>().map(|holder| holder.object.borrow_mut());
    work(object.as_mut().and_then(|object| object.as_mut()).ok_or_else(|| {
        Exception::existence("object", Term::named(T::KIND))
            .numbered(ErrorNumber::STALE_HANDLE)
            .note(format!("the {} is gone", T::KIND))
    })?)
}

/// The same for the object that a built-in's first argument stands for.
#[inline]
pub(super) fn with<T: Object>(
    machine: &mut Machine,
    args: Args,
    work: impl FnOnce(&mut Machine, &mut T) -> Outcome,
) -> Outcome {
    open(&expect(machine, T::KIND, args[0], args.module)?, |object| work(machine, object))
}

pub(super) fn abolish<T: Object>(machine: &mut Machine, args: Args) -> Outcome {
    let handle = expect(machine, T::KIND, args[0], args.module)?;
    handle.object::<Holder<T>>().map(|holder| holder.object.take());
    Ok(true)
}

fn name_to_handle(machine: &mut Machine, args: Args) -> Outcome {
    let Some(handle) = find(machine, machine.expect_atom(args[0])?.name(), args[1], args.module)? else {
        return Ok(false);
    };
    let handle = machine.heap.handle(handle);
    Ok(machine.unify(args[2], handle))
}
