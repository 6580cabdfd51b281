//! Mercury orders the values of a type as its constructors were declared. Here a constructor has one rank, which must
//! suit every type that has it.

use rustc_hash::FxHashMap;

use super::forms::refusal;
use super::library;
use crate::engine::{Args, Exception, Machine, Outcome};
use crate::term::{Functor, Heap, Number, Rewrite, Rewriter, Term, functors};

/// A state of the machine. `None` where two types disagree.
pub struct Ranks(FxHashMap<Functor, Option<f64>>);

impl Default for Ranks {
    fn default() -> Ranks {
        let mut ranks = Ranks(FxHashMap::default());
        for constructors in library::TYPES {
            ranks.declare(&constructors.iter().map(|&(name, arity)| Functor::named(name, arity)).collect::<Vec<_>>());
        }
        ranks
    }
}

impl Ranks {
    /// Puts the new ones between those that are known, whose ranks may be in the keys of a map already.
    pub fn declare(&mut self, constructors: &[Functor]) {
        let mut floor = 0.0;
        for (index, &constructor) in constructors.iter().enumerate() {
            let mut later = constructors[index..].iter().zip(2..);
            let known = later.find_map(|(it, steps)| Some(((*self.0.get(it)?).filter(|&it| it > floor)?, steps)));
            let (ceiling, step) = known.map_or((f64::MAX, 1.0), |(it, steps)| (it, (it - floor) / f64::from(steps)));
            let fresh = code(constructor).filter(|&code| floor < code && code < ceiling).unwrap_or(floor + step);
            let rank = self.0.entry(constructor).or_insert(Some(fresh));
            *rank = rank.filter(|&rank| rank > floor);
            floor = rank.unwrap_or(floor);
        }
    }
}

/// An atom of one letter may be a char as well as a constructor, so its code is the best rank.
fn code(functor: Functor) -> Option<f64> {
    functor.name().as_char().filter(|_| functor.arity() == 0).map(|letter| f64::from(u32::from(letter)))
}

pub fn is_char(machine: &mut Machine, args: Args) -> Outcome {
    let functor = machine.heap.callable_functor(args[0]);
    Ok(functor.is_some_and(|functor| code(functor).is_some() && !machine.state::<Ranks>().0.contains_key(&functor)))
}

pub fn order_key(machine: &mut Machine, args: Args) -> Outcome {
    let (ranks, heap) = machine.state_and_heap();
    let key = Ranker { heap, ranks }.rewrite(args[0])?;
    Ok(machine.unify(args[1], key))
}

struct Ranker<'a> {
    heap: &'a mut Heap,
    ranks: &'a Ranks,
}

impl Rewriter for Ranker<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        self.heap
    }

    fn leave(&mut self, value: Term, term: Term) -> Result<Term, Exception> {
        let Some(functor) = self.heap.callable_functor(term) else { return Ok(term) };
        let Some(rank) = self.ranks.0.get(&functor).copied().or(code(functor).map(Some)) else { return Ok(term) };
        let rank = rank.ok_or_else(|| refusal("order of a constructor on which two types disagree", value))?;
        let rank = self.heap.number(Number::Float(rank));
        Ok(self.heap.flat(functors::PAIR, &[rank, term]))
    }
}
