//! What follows when unification has bound a marked variable: its domain is checked or passed on, and its
//! watchers and the handlers of its attributes are woken.

use super::domain::{Domain, Range, too_large};
use super::store::{Class, Failed, Narrowed, Store};
use super::variable::{COPIED_ATTRIBUTES, EVENTS, Event, IS_INTEGER, PRIVATE_ATTRIBUTES, field_of, waits, with_domain};
use crate::database::Module;
use crate::term::{Attribute, Functor, Term, View, atoms};

/// The library that has put any attribute of a program's own on a variable, and knows its handlers.
pub fn attribute_library() -> Module {
    Module::named("$attributes")
}

impl Store<'_> {
    pub fn unify(&mut self, left: Term, right: Term) -> Narrowed {
        if self.heap.unify(left, right) { self.absorb_bindings() } else { Err(Failed) }
    }

    /// No propagator may run before this has vouched for the values of its variables.
    pub fn absorb_bindings(&mut self) -> Narrowed {
        if self.heap.has_woken() {
            self.heap.take_woken(&mut self.queue.bindings);
        }
        while let Some([value, traits, waits]) = self.queue.bindings.pop() {
            let value = self.heap.deref(value);
            let domain =
                (field_of(self.heap, traits, IS_INTEGER) == Term::TRUE).then(|| Domain::in_traits(self.heap, traits));
            if value.is_var() {
                self.merge(value, traits, waits, domain)?;
                continue;
            }
            domain.map_or(Ok(()), |domain| self.check_value(value, domain, waits))?;
            self.announce(value, traits, waits, &EVENTS);
        }
        Ok(())
    }

    #[inline]
    fn check_value(&mut self, value: Term, domain: Domain, waits: Term) -> Narrowed {
        match self.heap.view(value) {
            View::Int(value) if domain.contains(self.heap, value) => Ok(()),
            View::Big(_) => self.check_big(value, domain, waits),
            _ => Err(Failed),
        }
    }

    #[cold]
    fn check_big(&mut self, value: Term, domain: Domain, waits: Term) -> Narrowed {
        let side = Domain::of(self.heap, value);
        if side.min < domain.min && side.min < 0 || side.max > domain.max && side.max > 0 {
            return Err(Failed);
        }
        let mut watchers = EVENTS.iter().flat_map(|&event| self.living(field_of(self.heap, waits, event as usize)));
        if watchers.any(|watcher| self.is_propagator(watcher) && self.kind_of(watcher).class != Class::Exact) {
            return Err(self.raise(too_large()));
        }
        Ok(())
    }

    /// Hands the watchers and the domain of a variable on to the one that it was bound to.
    fn merge(&mut self, var: Term, traits: Term, former_waits: Term, domain: Option<Domain>) -> Narrowed {
        self.announce(var, traits, former_waits, &EVENTS[1..]);
        let own = waits(self.heap, var);
        self.notify(own, Event::Alias);
        self.notify(own, Event::Constrained);
        for event in EVENTS {
            let added = self.living(field_of(self.heap, former_waits, event as usize));
            if !added.is_empty() {
                let all = self.heap.list_with_tail(&added, self.heap.field(own, event as usize));
                self.heap.set_field(own, event as usize, all);
            }
        }
        let Some(domain) = domain else { return Ok(()) };
        let var = with_domain(self.heap, var);
        if domain.is_interval() {
            return self.restrict(var, domain.min, domain.max);
        }
        self.intersect(var, &domain.ranges(self.heap).collect::<Vec<Range>>())
    }

    /// Tells a bound variable's watchers of these events, and its attributes of its value.
    #[inline]
    pub fn announce(&mut self, value: Term, traits: Term, waits: Term, events: &[Event]) {
        let attributes =
            [field_of(self.heap, waits, PRIVATE_ATTRIBUTES), field_of(self.heap, traits, COPIED_ATTRIBUTES)];
        if attributes != [Term::NIL; 2] {
            self.call_handlers(attributes, value);
        }
        if waits != Term::NIL {
            events.iter().for_each(|&event| self.notify(waits, event));
        }
    }

    #[cold]
    fn call_handlers(&mut self, [private, copied]: [Term; 2], value: Term) {
        let goal = self.heap.build("call_handlers", &[private, copied, value]);
        let call = self.heap.flat(Functor::new(atoms::CALL_IN, 2), &[attribute_library().into(), goal]);
        self.queue.goals.push(call);
    }

    pub fn notify_constrained(&mut self, var: Term) {
        if var.is_var() && var.is_marked() && self.heap.attribute(var, Attribute::Private) != Term::NIL {
            self.notify(self.heap.attribute(var, Attribute::Private), Event::Constrained);
        }
    }
}
