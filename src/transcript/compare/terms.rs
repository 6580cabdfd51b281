//! Matches a term as a page shows it, perhaps cut short, with the whole one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::handles::HANDLE;
use super::text::ELLIPSIS;
use crate::term::{Heap, Term, View};

/// What a string on the page may stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strings {
    Themselves,
    /// As Scryer writes a list of characters.
    AlsoCharacters,
}

/// If the two are alike, the variable of `actual` that each of `shown` stands for.
pub fn match_terms(heap: &mut Heap, shown: Term, actual: Term, strings: Strings) -> Option<FxHashMap<Term, Term>> {
    let (mut forward, mut backward) = (FxHashMap::default(), FxHashMap::default());
    let (mut pending, mut seen) = (vec![(shown, actual)], FxHashSet::default());
    let ellipsis = Term::named(ELLIPSIS);
    while let Some((shown, actual)) = pending.pop() {
        let (shown, actual) = (heap.deref(shown), heap.deref(actual));
        let is_alike = match (heap.view(shown), heap.view(actual)) {
            _ if shown == ellipsis => true,
            (View::Var, View::Var) => {
                *forward.entry(shown).or_insert(actual) == actual && *backward.entry(actual).or_insert(shown) == shown
            }
            (View::Compound(_), View::Handle(handle)) => {
                heap.parts(shown, HANDLE) == Some([Term::named(handle.kind())])
            }
            (View::String(text), View::Compound(_)) if strings == Strings::AlsoCharacters => {
                let letters = text.chars().map(|letter| Term::named(letter.encode_utf8(&mut [0; 4])));
                heap.list_items(actual).is_some_and(|items| items.into_iter().eq(letters))
            }
            (View::Compound(_), View::Compound(_)) => {
                !seen.insert((shown, actual)) || pair_parts(heap, shown, actual, &mut pending).is_some()
            }
            (View::Float(shown), View::Float(actual)) if is_rounding(shown, actual) => true,
            _ => heap.are_variants(shown, actual),
        };
        if !is_alike {
            return None;
        }
    }
    Some(forward)
}

/// Older toplevels show six digits of a float, or fifteen.
fn is_rounding(shown: f64, actual: f64) -> bool {
    let is_rounded_to = |digits: usize| {
        let [shortest, rounded] = [format!("{shown:e}"), format!("{actual:.*e}", digits - 1)];
        shortest == rounded
    };
    is_rounded_to(6) || is_rounded_to(15)
}

/// Adds the parts of two compounds that must be alike. `None` if their shapes differ.
fn pair_parts(heap: &Heap, shown: Term, actual: Term, pending: &mut Vec<(Term, Term)>) -> Option<()> {
    let ellipsis = Term::named(ELLIPSIS);
    if let Some([_, tail]) = heap.uncons(shown).filter(|&[head, tail]| head == ellipsis && tail != ellipsis) {
        // `[1, 2, ...]`, or `[1, 2, ..., 9]`: the ellipsis stands for one element or more.
        heap.uncons(actual)?;
        if tail != Term::NIL {
            let (last, all) = (heap.list_items(tail)?, heap.list_items(actual)?);
            (all.len() > last.len()).then(|| pending.extend(last.into_iter().rev().zip(all.into_iter().rev())))?;
        }
        return Some(());
    }
    let (left, right) = (heap.functor(shown)?, heap.functor(actual)?);
    let is_cut = heap.args(shown).next_back() == Some(ellipsis) && left.arity() <= right.arity();
    (left == right || is_cut && left.name() == right.name())
        .then(|| pending.extend(heap.args(shown).zip(heap.args(actual))))
}
