//! Linear constraints, plain or with a truth value, over integers of any size.
//!
//! One runs here, exactly and slowly, for as long as it has a big number or a domain without end. Then it is
//! handed to `small_linear`.

use std::cmp::Ordering;

use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;
use rustc_hash::FxHashMap;

pub use super::small_linear::Relation;
use super::small_linear::{self, CONSTANT, COUNT, TERMS, TRUTH};
use super::support::{Ran, exact, reified, term_of};
use crate::constraints::domain::{INFINITY, LARGEST, SMALLEST};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, cell, integer_at, record, unpack, with_domain};
use crate::term::{Heap, Term};

/// No sum of a small constraint gets past this, so that its constant always fits a cell.
const SMALL: i128 = 1 << 59;
/// Up to so many terms, a scan finds a repeated variable sooner than a hash table.
const SCANNED_TERMS: usize = 8;

static SMALL_KIND: Kind = Kind { run: |store, data| small_linear::run(store, data, false), goal, class: Class::Cheap };
static KEEN_KIND: Kind = Kind { run: |store, data| small_linear::run(store, data, true), goal, class: Class::Cheap };
static DISEQUATION: Kind = Kind { run: small_linear::run_disequation, goal: disequation_goal, class: Class::Cheap };
static LARGE_KIND: Kind = Kind { run, goal, class: Class::Exact };

/// Variables with their factors, and a constant that is added to them.
#[derive(Clone, Default)]
pub struct Sum {
    pub terms: Vec<(Term, IBig)>,
    pub constant: IBig,
}

/// The sum is in this relation to zero if and only if `truth` is 1.
pub struct Linear {
    pub sum: Sum,
    pub relation: Relation,
    pub truth: Term,
    /// See [`small_linear::run`].
    pub sees_holes: bool,
}

impl Sum {
    pub fn of(terms: &[(Term, i64)]) -> Sum {
        Sum { terms: terms.iter().map(|&(term, factor)| (term, factor.into())).collect(), constant: IBig::ZERO }
    }

    pub fn scale(&mut self, factor: &IBig) {
        self.terms.iter_mut().for_each(|(_, own)| *own *= factor);
        self.constant *= factor;
    }

    /// Leaves each unbound variable once, with a factor that is not zero.
    pub fn simplify(&mut self, heap: &Heap) {
        let (mut kept, mut places) = (0, FxHashMap::default());
        for index in 0..self.terms.len() {
            let (term, factor) = (heap.deref(self.terms[index].0), std::mem::take(&mut self.terms[index].1));
            if !term.is_var() {
                self.constant += factor * exact(heap, term).unwrap_or_default();
                continue;
            }
            let place = match self.terms.len() {
                ..=SCANNED_TERMS => self.terms[..kept].iter().position(|known| known.0 == term).unwrap_or(kept),
                _ => *places.entry(term).or_insert(kept),
            };
            self.terms[place].0 = term;
            self.terms[place].1 += factor;
            kept += usize::from(place == kept);
        }
        self.terms.retain(|(_, factor)| !factor.is_zero());
    }

    /// `Sum = 0`, which must hold.
    pub fn post_zero(self, store: &mut Store) -> Narrowed {
        Linear { sum: self, relation: Relation::Equal, truth: 1.into(), sees_holes: false }.post(store)
    }

    /// The least value of each term; `None` where it has none.
    fn lows(&self, store: &Store) -> Vec<Option<IBig>> {
        let low = |(var, factor): &(Term, IBig)| {
            let (min, max) = store.bounds(*var);
            Some(if *factor > IBig::ZERO { min } else { max })
                .filter(|end| end.abs() != INFINITY)
                .map(|end| factor * end)
        };
        self.terms.iter().map(low).collect()
    }

    /// How its least value compares with zero.
    fn sign_of_low(&self, store: &Store) -> Ordering {
        let low = self.lows(store).into_iter().sum::<Option<IBig>>();
        low.map_or(Ordering::Less, |low| (low + &self.constant).cmp(&IBig::ZERO))
    }

    fn negated(&self) -> Sum {
        let mut negated = self.clone();
        negated.scale(&IBig::NEG_ONE);
        negated
    }

    /// Narrows the variables so that the sum can be at most zero.
    fn keep_at_most_zero(&self, store: &mut Store) -> Narrowed {
        let lows = self.lows(store);
        let endless = lows.iter().filter(|low| low.is_none()).count();
        let total = lows.iter().flatten().sum::<IBig>() + &self.constant;
        for ((var, factor), low) in self.terms.iter().zip(lows) {
            if endless == usize::from(low.is_none()) {
                let most = (low.unwrap_or_default() - &total).div_euclid(factor.abs());
                let most = i64::try_from(most.clamp((-INFINITY).into(), INFINITY.into())).unwrap_or_default();
                if *factor > IBig::ZERO { store.at_most(*var, most)? } else { store.at_least(*var, -most)? }
            }
        }
        Ok(())
    }

    fn is_small(&self, store: &Store) -> bool {
        let magnitude = |value: &IBig| i64::try_from(value).ok().map(|value| i128::from(value).abs());
        let mut total = magnitude(&self.constant);
        for (var, factor) in &self.terms {
            let (min, max) = store.bounds(*var);
            let most = magnitude(factor).map(|factor| factor * i128::from(min.abs().max(max.abs())));
            total = total.zip(most).map(|(total, most)| total + most).filter(|&total| total < SMALL);
        }
        total.is_some_and(|total| total < SMALL)
    }
}

impl Linear {
    /// Its variables need no domains yet, but its truth value does.
    pub fn post(mut self, store: &mut Store) -> Narrowed {
        if self.settle(store)? {
            return Ok(());
        }
        let is_small = self.sum.is_small(store);
        let is_plain = store.value(self.truth).is_some();
        if let [(x, a), (y, b)] = &self.sum.terms[..]
            && is_small
            && is_plain
            && self.relation == Relation::Unequal
            && a.abs().is_one()
            && *a == -b
        {
            let offset = term_of(store.heap, b * &self.sum.constant);
            let data = record(store.heap, &[*x, *y, offset]);
            store.watch(&DISEQUATION, data, [(*x, Event::Alias), (*y, Event::Alias)]);
            return Ok(());
        }
        let sees_holes = self.sees_holes && !is_plain && self.relation != Relation::AtMost;
        let event = |factor: &IBig| match self.relation {
            _ if sees_holes => Event::Constrained,
            Relation::AtMost if is_plain && is_small => [Event::Max, Event::Min][usize::from(*factor > IBig::ZERO)],
            Relation::Unequal if is_plain => Event::Alias,
            _ => Event::Bounds,
        };
        let events =
            self.sum.terms.iter().map(|(var, factor)| (*var, event(factor))).chain([(self.truth, Event::Value)]);
        let data = self.data(store.heap);
        match (is_small, sees_holes) {
            (true, false) => store.post(&SMALL_KIND, data, events),
            (true, true) => store.post(&KEEN_KIND, data, events),
            (false, _) => {
                store.watch(&LARGE_KIND, data, events);
                Ok(())
            }
        }
    }

    /// Does what needs no propagator. Returns whether that was all.
    fn settle(&mut self, store: &mut Store) -> Result<bool, Failed> {
        loop {
            if store.value(self.truth) == Some(0) {
                self.negate();
            }
            self.sum.simplify(store.heap);
            if self.solve(store)? {
                return Ok(true);
            }
            self.sum.terms.iter_mut().for_each(|(var, _)| *var = with_domain(store.heap, *var));
            if self.sum.is_small(store) {
                return Ok(false);
            }
            let before: Vec<_> = self.sum.terms.iter().map(|(var, _)| store.bounds(*var)).collect();
            if self.narrow(store)? {
                return Ok(true);
            }
            let has_changed = self.sum.terms.iter().zip(before).any(|((var, _), before)| store.bounds(*var) != before);
            if !has_changed {
                return Ok(false);
            }
        }
    }

    fn negate(&mut self) {
        self.truth = 1.into();
        self.relation = match self.relation {
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::AtMost => {
                self.sum = self.sum.negated();
                self.sum.constant += 1;
                Relation::AtMost
            }
        };
    }

    /// A constraint on no variable, an equation or a disequation in one, or an equation between two.
    fn solve(&self, store: &mut Store) -> Result<bool, Failed> {
        let (Sum { terms, constant }, holds) = (&self.sum, store.value(self.truth).is_some());
        let sign = constant.cmp(&IBig::ZERO);
        match (&terms[..], self.relation) {
            ([], relation) => store.fix(self.truth, (relation.decided_by(sign, sign) == Some(true)).into())?,
            (_, Relation::AtMost) => return Ok(false),
            ([(var, factor)], relation) if !(constant % factor).is_zero() => {
                with_domain(store.heap, *var);
                store.fix(self.truth, (relation == Relation::Unequal).into())?;
            }
            ([(var, factor)], Relation::Equal) if holds => {
                let value = term_of(store.heap, -constant / factor);
                store.unify(*var, value)?;
            }
            ([(var, factor)], _) if holds => {
                let value =
                    i64::try_from(-constant / factor).ok().filter(|value| (SMALLEST + 1..LARGEST).contains(value));
                let (Some(value), var) = (value, with_domain(store.heap, *var)) else { return Ok(false) };
                store.exclude(var, value)?;
            }
            ([(x, a), (y, b)], Relation::Equal) if holds && sign.is_eq() && *a == -b => {
                let x = with_domain(store.heap, *x);
                store.unify(x, *y)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reasons on the bounds once. Returns whether the constraint is decided.
    fn narrow(&self, store: &mut Store) -> Result<bool, Failed> {
        let negated = self.sum.negated();
        if let Some(holds) = self.relation.decided_by(self.sum.sign_of_low(store), negated.sign_of_low(store).reverse())
        {
            return store.fix(self.truth, holds.into()).map(|()| true);
        }
        if store.value(self.truth).is_some() && self.relation != Relation::Unequal && store.has_patience() {
            self.sum.keep_at_most_zero(store)?;
            if self.relation == Relation::Equal {
                negated.keep_at_most_zero(store)?;
            }
        }
        Ok(false)
    }

    fn data(&self, heap: &mut Heap) -> Term {
        let constant = term_of(heap, -&self.sum.constant);
        let mut fields = vec![self.sum.terms.len().into(), constant, self.truth, (self.relation as usize).into()];
        fields.extend(self.sum.terms.iter().flat_map(|(var, factor)| [*var, term_of(heap, factor.clone())]));
        record(heap, &fields)
    }

    fn in_data(heap: &Heap, data: Term) -> Linear {
        let number = |index| exact(heap, heap.field(data, index)).unwrap_or_default();
        let places = (0..integer_at(heap, data, COUNT) as usize).map(|index| TERMS + 2 * index);
        let sum = Sum {
            terms: places.map(|at| (heap.field(data, at), number(at + 1))).collect(),
            constant: -number(CONSTANT),
        };
        Linear { sum, relation: Relation::in_data(heap, data), truth: heap.field(data, TRUTH), sees_holes: false }
    }

    /// With what is added on the left, and what is subtracted on the right.
    fn goal(mut self, heap: &mut Heap) -> Term {
        if heap.deref(self.truth).as_int() == Some(0) {
            self.negate();
        }
        self.sum.simplify(heap);
        let is_strict = self.relation == Relation::AtMost && self.sum.constant > IBig::ZERO;
        let constant = self.sum.constant - u8::from(is_strict);
        let mut sides: [Vec<Term>; 2] = Default::default();
        for (var, factor) in self.sum.terms {
            let size = term_of(heap, (&factor).abs());
            sides[usize::from(factor < IBig::ZERO)].push(if size == cell(1) {
                var
            } else {
                heap.build("*", &[size, var])
            });
        }
        if !constant.is_zero() {
            sides[usize::from(constant < IBig::ZERO)].push(term_of(heap, constant.abs()));
        }
        let sides =
            sides.map(|side| side.into_iter().reduce(|sum, next| heap.build("+", &[sum, next])).unwrap_or(cell(0)));
        let name = if is_strict { "#<" } else { ["#=<", "#=", "#\\="][self.relation as usize] };
        let relation = heap.build(name, &sides);
        reified(heap, relation, self.truth)
    }
}

fn run(store: &mut Store, data: Term) -> Ran {
    let mut linear = Linear::in_data(store.heap, data);
    if linear.settle(store)? {
        return Ok(Status::Entailed);
    }
    if linear.sum.is_small(store) { linear.post(store).map(|()| Status::Entailed) } else { Ok(Status::Stable) }
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    Some(Linear::in_data(heap, data).goal(heap))
}

fn disequation_goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [x, y] = unpack(heap, data);
    let sum = Sum { constant: (-integer_at(heap, data, 2)).into(), ..Sum::of(&[(x, 1), (y, -1)]) };
    Some(Linear { sum, relation: Relation::Unequal, truth: 1.into(), sees_holes: false }.goal(heap))
}
