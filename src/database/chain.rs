//! Doubly linked lists over a predicate's clause numbers.
//!
//! A link that is taken out keeps its `next`, so a call that stands on it can still go on.

/// No clause.
pub const NONE: u32 = u32::MAX;
/// In `previous`: the clause is in no chain.
const DETACHED: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
pub struct Link {
    pub key: u64,
    pub next: u32,
    previous: u32,
}

#[derive(Clone, Copy)]
pub struct Chain {
    pub first: u32,
    pub last: u32,
    pub len: u32,
}

impl Default for Chain {
    fn default() -> Chain {
        Chain { first: NONE, last: NONE, len: 0 }
    }
}

impl Chain {
    pub fn insert(&mut self, links: &mut Vec<Link>, clause: u32, key: u64, at_front: bool) {
        if links.len() <= clause as usize {
            links.resize(clause as usize + 1, Link { key: 0, next: NONE, previous: DETACHED });
        }
        let (previous, next) = if at_front { (NONE, self.first) } else { (self.last, NONE) };
        links[clause as usize] = Link { key, next, previous };
        self.join(links, previous, clause);
        self.join(links, clause, next);
        self.len += 1;
    }

    /// Does nothing if the clause is out already.
    pub fn remove(&mut self, links: &mut [Link], clause: u32) {
        if let Some(&Link { next, previous, .. }) = links.get(clause as usize).filter(|link| link.previous != DETACHED)
        {
            self.join(links, previous, next);
            links[clause as usize].previous = DETACHED;
            self.len -= 1;
        }
    }

    /// Calls only move forward, so this is safe while some are under way.
    pub fn remove_leading(&mut self, links: &mut [Link], is_dead: impl Fn(u32) -> bool) {
        while self.first != NONE && is_dead(self.first) {
            self.remove(links, self.first);
        }
    }

    pub fn iter(self, links: &[Link]) -> impl Iterator<Item = u32> + '_ {
        let some = |clause: u32| (clause != NONE).then_some(clause);
        std::iter::successors(some(self.first), move |&clause| some(links[clause as usize].next))
    }

    fn join(&mut self, links: &mut [Link], previous: u32, next: u32) {
        *links.get_mut(previous as usize).map_or(&mut self.first, |link| &mut link.next) = next;
        *links.get_mut(next as usize).map_or(&mut self.last, |link| &mut link.previous) = previous;
    }
}
