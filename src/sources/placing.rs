//! Finds the written goal that an expanded one came from.
//!
//! Only a dialect's passes keep an account. Otherwise a written goal fits if it has the same name, variables and
//! constants, wherever notation has not been replaced; among several that fit, the order decides.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Source, Span};
use crate::syntax::{Conventions, Lexer, Parsed, TokenKind, Variable};
use crate::term::{Atom, Heap, Term, functors};

/// How deep two terms are compared.
const DEPTH: usize = 6;

/// A rule's text, read again.
pub(super) struct Text {
    pub source: Source,
    pub span: Span,
    pub helper: Option<u32>,
    /// The account, in the rule's order.
    pub places: Vec<(Term, Span)>,
    parsed: Option<Parsed>,
    pub names: FxHashMap<Term, String>,
    conventions: Conventions,
}

impl Text {
    pub fn new(
        source: Source,
        span: Span,
        parsed: Option<Parsed>,
        conventions: Conventions,
        helper: Option<u32>,
    ) -> Text {
        let variables = parsed.iter().flat_map(|parsed| &parsed.variables);
        let names = variables.map(|variable| (variable.term, variable.name.clone())).collect();
        Text { source, span, helper, places: Vec::new(), parsed, names, conventions }
    }

    pub fn term(&self) -> Option<Term> {
        self.parsed.as_ref().map(|parsed| parsed.term)
    }

    pub fn variables(&self) -> &[Variable] {
        self.parsed.as_ref().map_or(&[], |parsed| &parsed.variables)
    }

    /// Each once: a term in brackets is listed again with them.
    fn compounds(&self) -> impl Iterator<Item = (Term, Span)> + '_ {
        let all = self.parsed.as_ref().map_or(&[][..], Parsed::compounds);
        all.chunk_by(|left, right| left.0 == right.0).map(|same| same[0])
    }

    /// The written term for `goal`, before which the rule has the terms `earlier`.
    pub fn find(&self, heap: &Heap, goal: Term, earlier: &[Term]) -> Option<(Term, Span)> {
        let is_like = |term| are_twins(heap, term, goal, DEPTH);
        let placed: Vec<Span> = self.places.iter().filter(|it| is_like(it.0)).map(|it| it.1).collect();
        if let Some(&span) = placed.get(earlier.iter().filter(|&&term| is_like(term)).count()).or(placed.last()) {
            return Some((goal, span));
        }
        let (name, args) = written_form(heap, goal)?;
        let mut namesakes: Vec<(Term, Span)> =
            self.compounds().chain(self.atoms(name, heap.has_functor(goal, functors::FUNCTION))).collect();
        namesakes.retain(|&(term, _)| heap.callable_functor(term).is_some_and(|functor| functor.name() == name));
        namesakes.sort_by_key(|&(_, span)| (span.start, span.end));
        let fitting: Vec<(Term, Span)> = namesakes.iter().copied().filter(|it| self.fits(heap, it.0, &args)).collect();
        if fitting.is_empty()
            && let Some(specifier) = self.specifier_for(heap, goal)
        {
            return Some(specifier);
        }
        let is_loose = fitting.is_empty();
        let candidates = self.in_own_loop(heap, if is_loose { namesakes } else { fitting });
        let &(first, _) = candidates.first()?;
        let mut twins = 0;
        for &term in earlier {
            heap.find(term, |part| {
                let form = written_form(heap, part).filter(|&(other, _)| other == name);
                twins += usize::from(form.is_some_and(|(_, args)| is_loose || self.fits(heap, first, &args)));
                false
            });
        }
        let &(written, span) = candidates.get(twins).or(candidates.last())?;
        // The name of a field that is a function stands for the whole access.
        let is_access = |&(term, outer): &(Term, Span)| {
            heap.has_functor(term, functors::CARET) && outer.end == span.end && outer.start < span.start
        };
        Some(
            self.compounds()
                .find(is_access)
                .filter(|_| heap.args(written).len() < args.len())
                .unwrap_or((written, span)),
        )
    }

    /// What the text calls the variables of `goal`: their names, or the notation whose value they hold.
    pub fn names(&self, heap: &Heap, written: Option<Term>, goal: Term) -> FxHashMap<Term, String> {
        let mut names = self.names.clone();
        for (variable, span) in self.places.iter().filter(|(part, _)| part.is_var()) {
            names.entry(*variable).or_insert_with(|| self.source.text()[span.start..span.end].to_owned());
        }
        if written == Some(goal) {
            return names;
        }
        let spans: FxHashMap<Term, Span> = self.compounds().collect();
        let form = written.zip(written_form(heap, goal));
        let mut pending: Vec<(Term, Term)> =
            form.map(|(written, (_, args))| heap.args(written).zip(args).collect()).unwrap_or_default();
        while let Some((written, part)) = pending.pop() {
            if let Some(span) = spans.get(&written).filter(|_| part.is_var()) {
                names.entry(part).or_insert_with(|| self.source.text()[span.start..span.end].to_owned());
            } else if heap.functor(written) == heap.functor(part) {
                pending.extend(heap.args(written).zip(heap.args(part)));
            }
        }
        // A variable that is only the result of an access or a function is not to be seen in it.
        if let Some(written) = written.filter(|&written| heap.functor(written) != heap.functor(goal)) {
            let shown = heap.variables(written);
            names.retain(|variable, _| !self.names.contains_key(variable) || shown.contains(variable));
        }
        names
    }

    /// The parser does not say where atoms stand, so they are looked for among the tokens.
    fn atoms(&self, name: Atom, is_operand: bool) -> Vec<(Term, Span)> {
        let tokens: Vec<_> =
            Lexer::new(&self.source.text()[..self.span.end], self.span.start, self.conventions).collect();
        let is_alone = |index: usize| {
            let is_key = index.checked_sub(1).is_some_and(|before| matches!(tokens[before].kind, TokenKind::Dot));
            !is_key
                && tokens.get(index + 1).is_none_or(|next| match next.kind {
                    TokenKind::Punctuation(mark) => !"([{".contains(mark),
                    TokenKind::Name(word) => is_operand || matches!(word, ":-" | "-->" | ";" | "->" | "*->" | "@"),
                    _ => false,
                })
        };
        let is_named = |kind: &TokenKind| match kind {
            TokenKind::Name(word) => *word == name.name(),
            TokenKind::QuotedName(word) => word == name.name(),
            _ => false,
        };
        let found = tokens.iter().enumerate().filter(|&(index, token)| is_named(&token.kind) && is_alone(index));
        found.map(|(_, token)| (name.into(), token.span)).collect()
    }

    /// Expansion may add arguments, as it does to a nonterminal, but to an atom only then.
    fn fits(&self, heap: &Heap, written: Term, args: &[Term]) -> bool {
        if heap.shape(written) == Some(("do", 2)) {
            return true;
        }
        let is_grammar = || self.term().is_some_and(|whole| heap.shape(whole) == Some(("-->", 2)));
        let added = args.len().checked_sub(heap.args(written).len());
        (added == Some(0) || added == Some(2) && is_grammar() || added.is_some() && written.is_compound())
            && heap.args(written).zip(args).all(|(written, &part)| self.may_become(heap, written, part, DEPTH))
    }

    fn may_become(&self, heap: &Heap, written: Term, part: Term, depth: usize) -> bool {
        let is_new = part.is_var() && !self.names.contains_key(&part);
        let is_notation = |functor| {
            use functors::{ASSIGN, BRACES, CARET, COMMA, DOT, OF, QUOTATION, WITH};
            matches!(functor, ASSIGN | BRACES | CARET | COMMA | DOT | OF | QUOTATION | WITH)
        };
        match heap.functor(written) {
            None if self.names.contains_key(&written) => written == part,
            None => is_new || written == part || heap.are_equal_boxes(written, part),
            Some(functor) if is_new || depth == 0 || is_notation(functor) => true,
            // A goal among the arguments has become a conjunction if it held an access.
            Some(_) if heap.has_functor(part, functors::COMMA) => true,
            Some(functor) => {
                let mut pairs = heap.args(written).zip(heap.args(part));
                heap.has_functor(part, functor)
                    && pairs.all(|(left, right)| self.may_become(heap, left, right, depth - 1))
            }
        }
    }

    /// The loops in the order in which they get their helpers, each with the place of its body.
    fn loops(&self, heap: &Heap) -> Vec<(Term, Span)> {
        let body_of = |(term, span): (Term, Span)| {
            let [specifiers, _] = heap.parts(term, "do")?;
            let start = self.parsed.as_ref()?.span_of(specifiers)?.end;
            Some((specifiers, Span::new(start, span.end)))
        };
        self.compounds().filter_map(body_of).collect()
    }

    /// A helper's goals stand in its loop, and the others' outside all loops.
    fn in_own_loop(&self, heap: &Heap, candidates: Vec<(Term, Span)>) -> Vec<(Term, Span)> {
        let loops = self.loops(heap);
        let is_own = |&(_, span): &(Term, Span)| {
            let innermost = loops.iter().position(|(_, body)| body.start <= span.start && span.end <= body.end);
            innermost == self.helper.map(|helper| helper as usize)
        };
        let own: Vec<(Term, Span)> = candidates.iter().copied().filter(is_own).collect();
        if own.is_empty() { candidates } else { own }
    }

    /// The iteration specifier that has given rise to a goal, which has all the goal's named variables.
    fn specifier_for(&self, heap: &Heap, goal: Term) -> Option<(Term, Span)> {
        let mut named = heap.variables(goal);
        named.retain(|variable| self.names.contains_key(variable));
        let name = written_form(heap, goal)?.0;
        let has_made_it = |&specifier: &Term| {
            let own = heap.variables(specifier);
            heap.functor(specifier).is_some_and(|functor| functor.name() == name)
                || !named.is_empty() && named.iter().all(|variable| own.contains(variable))
        };
        let loops = self.loops(heap).into_iter();
        let specifier = loops.filter_map(|(specifiers, _)| heap.conjuncts(specifiers)).flatten().find(has_made_it)?;
        Some((specifier, self.parsed.as_ref()?.span_of(specifier)?))
    }
}

/// The name and the arguments that a goal had before expansion, as far as it shows them.
fn written_form(heap: &Heap, goal: Term) -> Option<(Atom, Vec<Term>)> {
    let name = heap.callable_functor(goal)?.name();
    let args: Vec<Term> = heap.args(goal).collect();
    Some(match (name.name(), &args[..]) {
        (".", &[record, function, _]) => (functors::DOT.name(), vec![record, function]),
        ("$select", &[field, record, _]) => (functors::CARET.name(), vec![record, field]),
        ("$update", &[_, record, value, _]) => (functors::ASSIGN.name(), vec![record, value]),
        ("$traced", &[inner]) => return written_form(heap, *heap.conjuncts(inner)?.last()?),
        ("$function" | "$loop_stop" | "$first_index", &[inner, ..]) => {
            (heap.callable_functor(inner)?.name(), heap.args(inner).collect())
        }
        ("$call_in", [_, called @ ..]) => (functors::CALL.name(), called.to_vec()),
        (helper, _) if helper.starts_with("do__") => (Atom::new("do"), Vec::new()),
        _ => (name, args),
    })
}

/// Whether two terms are the same, down to a depth.
fn are_twins(heap: &Heap, left: Term, right: Term, depth: usize) -> bool {
    let mut pairs = heap.args(left).zip(heap.args(right));
    let is_alike = left.is_compound() && heap.functor(left) == heap.functor(right);
    left == right
        || heap.are_equal_boxes(left, right)
        || is_alike && (depth == 0 || pairs.all(|(left, right)| are_twins(heap, left, right, depth - 1)))
}
