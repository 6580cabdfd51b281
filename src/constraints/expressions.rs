//! Turns a constraint, as it is written, into propagators.
//!
//! What is linear is collected into one sum. Each other subexpression gets a variable and a propagator of its own,
//! and a relation or a connective inside an expression stands for its truth value, 0 or 1.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::domain::{Range, normalised};
use super::operands::{Flavour, reals_left_out};
use super::propagators::linear::{Linear, Relation, Sum};
use super::propagators::roots::Mirrored;
use super::propagators::{member, product};
use super::store::{Narrowed, Store};
use super::variable::{has_domain, with_domain};
use super::work::{Done, Stop, Work};
use crate::engine::Exception;
use crate::nesting;
use crate::term::{Functor, Heap, Number, Term, View, atoms, functors};

pub struct Compiler<'a, 'machine> {
    pub work: &'a mut Work<'machine>,
    pub flavour: Flavour,
    /// Inside a relation such as `$=`, which would not make its variables integers.
    pub is_real: bool,
    /// Inside a relation that may be false: for each divisor so far, the truth of its not being zero.
    pub conditions: Option<Vec<Term>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// `sign * (Left - Right) + gap` is in this relation to zero.
    Comparison {
        relation: Relation,
        sign: i64,
        gap: i64,
        is_real: bool,
    },
    Membership,
    Not,
    And,
    Or,
    /// `sign * (Left - Right)` is in this relation to zero, for two truth values.
    Connective(Relation, i64),
}

impl Form {
    fn of(name: &str, arity: usize) -> Option<Form> {
        let comparison =
            |relation, sign, gap| Form::Comparison { relation, sign, gap, is_real: !name.starts_with('#') };
        Some(match (name, arity) {
            ("#=" | "$=" | "=:=", 2) => comparison(Relation::Equal, 1, 0),
            ("#\\=" | "$\\=" | "=\\=", 2) => comparison(Relation::Unequal, 1, 0),
            ("#=<" | "#<=" | "$=<" | "=<", 2) => comparison(Relation::AtMost, 1, 0),
            ("#<" | "$<" | "<", 2) => comparison(Relation::AtMost, 1, 1),
            ("#>=" | "$>=" | ">=", 2) => comparison(Relation::AtMost, -1, 0),
            ("#>" | "$>" | ">", 2) => comparison(Relation::AtMost, -1, 1),
            ("::" | "#::" | "in" | "ins", 2) => Form::Membership,
            ("neg" | "#\\", 1) => Form::Not,
            ("and" | "#/\\", 2) => Form::And,
            ("or" | "#\\/", 2) => Form::Or,
            ("=>" | "#==>", 2) => Form::Connective(Relation::AtMost, 1),
            ("#<==", 2) => Form::Connective(Relation::AtMost, -1),
            ("<=>" | "#<==>", 2) => Form::Connective(Relation::Equal, 1),
            ("#\\", 2) => Form::Connective(Relation::Unequal, 1),
            _ => return None,
        })
    }
}

/// A sum that is being collected. Fractions are multiplied away, so it is `scale` times what was written.
struct Collector {
    sum: Sum,
    pending: Vec<(Term, IBig)>,
    scale: IBig,
}

impl Collector {
    fn add_fraction_of(&mut self, term: Term, factor: IBig, fraction: RBig) {
        let (numerator, denominator) = fraction.into_parts();
        if !denominator.is_one() {
            let denominator = IBig::from(denominator);
            self.sum.scale(&denominator);
            self.pending.iter_mut().for_each(|(_, factor)| *factor *= &denominator);
            self.scale *= denominator;
        }
        self.pending.push((term, factor * numerator));
    }
}

/// The variable and the values, if the alternatives are such as `X #= 1` and `X #= 5`.
fn values_offered(heap: &Heap, alternatives: &[Term]) -> Option<(Term, Vec<Range>)> {
    let offer = |&equation: &Term| {
        let [left, right] = heap.parts(equation, "#=")?.map(|side| heap.deref(side));
        let (var, value) = if left.is_var() { (left, right) } else { (right, left) };
        value.as_int().filter(|_| var.is_var()).map(|value| (var, (value, value)))
    };
    let (vars, ranges): (Vec<Term>, Vec<Range>) = alternatives.iter().map(offer).collect::<Option<_>>()?;
    let &var = vars.first()?;
    vars.iter().all(|&other| other == var).then(|| (var, normalised(ranges)))
}

impl<'a, 'machine> Compiler<'a, 'machine> {
    pub fn new(work: &'a mut Work<'machine>, flavour: Flavour) -> Compiler<'a, 'machine> {
        Compiler { work, flavour, is_real: false, conditions: None }
    }

    /// A constraint as a goal, which may have its truth value for one more argument.
    pub fn goal(&mut self, functor: Functor, args: &[Term]) -> Done {
        let name = functor.name().name();
        if let Some(form) = Form::of(name, args.len()) {
            return self.impose_form(form, args, 1.into());
        }
        let (&truth, args) = args.split_last().ok_or(Stop::Failure)?;
        let (form, truth) = (Form::of(name, args.len()).ok_or(Stop::Failure)?, self.truth_of(truth)?);
        self.impose_form(form, args, truth)
    }

    fn form_of(&self, term: Term) -> Option<Form> {
        self.work.machine.heap.shape(term).and_then(|(name, arity)| Form::of(name, arity))
    }

    pub fn is_constraint(&self, term: Term) -> bool {
        self.form_of(term).is_some()
    }

    fn args(&self, term: Term) -> Vec<Term> {
        self.work.machine.heap.args(term).collect()
    }

    /// `truth` is 0, 1, or a variable with that domain.
    pub fn impose(&mut self, constraint: Term, truth: Term) -> Done {
        let _level = nesting::enter().map_err(Exception::from)?;
        match self.form_of(constraint) {
            Some(form) => self.impose_form(form, &self.args(constraint), truth),
            None => self.operand(constraint).and_then(|value| self.work.narrow(|store| store.unify(value, truth))),
        }
    }

    pub fn truth_of(&mut self, constraint: Term) -> Done<Term> {
        let is_constraint = self.is_constraint(constraint);
        let was_real = std::mem::take(&mut self.is_real);
        let truth = if is_constraint { self.new_variable() } else { self.operand(constraint)? };
        self.work.narrow(|store| store.restrict(truth, 0, 1))?;
        if is_constraint {
            self.impose(constraint, truth)?;
        }
        self.is_real = was_real;
        Ok(truth)
    }

    fn impose_form(&mut self, form: Form, args: &[Term], truth: Term) -> Done {
        let known = self.work.machine.heap.deref(truth).as_int();
        match form {
            Form::Comparison { relation, sign, gap, is_real } => {
                let was_real = std::mem::replace(&mut self.is_real, is_real);
                self.compare([(args[0], sign), (args[1], -sign)], gap, relation, truth)?;
                self.is_real = was_real;
                Ok(())
            }
            Form::Membership => self.membership(args[0], args[1], truth),
            Form::Not if known.is_some() => self.impose(args[0], usize::from(known == Some(0)).into()),
            Form::Not => {
                let inner = self.truth_of(args[0])?;
                self.post(
                    Sum { constant: IBig::NEG_ONE, ..Sum::of(&[(inner, 1), (truth, 1)]) },
                    Relation::Equal,
                    1.into(),
                )
            }
            Form::And | Form::Or => self.junction(form, args, truth),
            Form::Connective(Relation::Equal, _) if known == Some(1) => {
                let [whole, part] =
                    if self.form_of(args[0]).is_some() { [args[0], args[1]] } else { [args[1], args[0]] };
                self.truth_of(part).and_then(|shared| self.impose(whole, shared))
            }
            Form::Connective(relation, sign) => {
                let sides = [(self.truth_of(args[0])?, sign), (self.truth_of(args[1])?, -sign)];
                self.post(Sum::of(&sides), relation, truth)
            }
        }
    }

    /// A whole chain of `and`, or of `or`, is one count of truth values.
    fn junction(&mut self, form: Form, args: &[Term], truth: Term) -> Done {
        let known = self.work.machine.heap.deref(truth).as_int();
        let (mut pending, mut parts, mut steps) = (vec![args[1], args[0]], Vec::new(), 0);
        let whole = self.work.machine.heap.list(args);
        while let Some(part) = pending.pop() {
            self.work.check_walk(whole, &mut steps)?;
            match self.form_of(part) {
                Some(inner) if inner == form => pending.extend(self.args(part).into_iter().rev()),
                _ => parts.push(part),
            }
        }
        if known == Some((form == Form::And).into()) {
            return parts.into_iter().try_for_each(|part| self.impose(part, truth));
        }
        if (form, known, self.flavour) == (Form::Or, Some(1), Flavour::Clpfd)
            && let Some((var, ranges)) = values_offered(&self.work.machine.heap, &parts)
        {
            let var = with_domain(&mut self.work.machine.heap, var);
            return self.work.narrow(|store| store.intersect(var, &ranges));
        }
        let truths = parts.into_iter().map(|part| self.truth_of(part)).collect::<Done<Vec<Term>>>()?;
        self.count_true(&truths, if form == Form::And { truths.len() } else { 1 }, truth)
    }

    /// `truth` says whether at least so many of these are 1.
    fn count_true(&mut self, truths: &[Term], least: usize, truth: Term) -> Done {
        let terms = truths.iter().map(|&each| (each, IBig::NEG_ONE)).collect();
        self.post(Sum { terms, constant: least.into() }, Relation::AtMost, truth)
    }

    fn membership(&mut self, members: Term, domain: Term, truth: Term) -> Done {
        let (ranges, leaves) = (self.work.ranges(domain, self.flavour)?, self.work.leaves(members)?);
        let members = leaves.into_iter().map(|leaf| self.work.integer_or_variable(leaf));
        match members.collect::<Result<Vec<Term>, Exception>>()?[..] {
            ref members if self.work.machine.heap.deref(truth).as_int() == Some(1) => {
                self.work.narrow(|store| members.iter().try_for_each(|&member| store.intersect(member, &ranges)))
            }
            [member] => self.work.narrow(|store| member::post(store, member, &ranges, truth)),
            _ => Err(Exception::domain("variable_or_integer", domain)
                .note("only one variable can have a truth value")
                .into()),
        }
    }

    fn compare(&mut self, sides: [(Term, i64); 2], gap: i64, relation: Relation, truth: Term) -> Done {
        let heap = &self.work.machine.heap;
        let holds = heap.deref(truth).as_int() == Some(1);
        // SWI-Prolog's programs rely on `abs(A - B) #\= D` making holes, as the two disequations do.
        if let (Flavour::Clpfd, Relation::Unequal, true) = (self.flavour, relation, holds)
            && let (Some([inner]), Some(0..)) = (heap.parts(sides[0].0, "abs"), heap.deref(sides[1].0).as_int())
        {
            return [1, -1]
                .into_iter()
                .try_for_each(|sign| self.compare([(inner, sign), sides[1]], 0, relation, truth));
        }
        let outer = std::mem::replace(&mut self.conditions, (!holds).then(Vec::new));
        let mut sum = self.collect(&sides)?.sum;
        let mut conditions = std::mem::replace(&mut self.conditions, outer).unwrap_or_default();
        sum.constant += gap;
        if self.is_real {
            let heap = &self.work.machine.heap;
            let mut reals = sum.terms.iter().filter(|&&(var, _)| !has_domain(heap, var)).map(|(_, factor)| factor);
            let is_implied = |factor: &IBig| relation == Relation::Equal && holds && (factor * factor).is_one();
            if reals.next().is_some_and(|factor| !is_implied(factor)) || reals.next().is_some() {
                return Err(reals_left_out().into());
            }
        }
        if conditions.is_empty() {
            return self.post(sum, relation, truth);
        }
        conditions.push(self.truth_of_sum(sum, relation)?);
        self.count_true(&conditions, conditions.len(), truth)
    }

    fn truth_of_sum(&mut self, sum: Sum, relation: Relation) -> Done<Term> {
        let truth = self.result(|store, truth| store.restrict(truth, 0, 1))?;
        self.post(sum, relation, truth).map(|()| truth)
    }

    /// A division by zero makes only the relation around it false. Where that may be, zero is replaced by one.
    pub fn divisor(&mut self, expression: Term) -> Done<Term> {
        let divisor = self.operand(expression)?;
        if self.conditions.is_none() || !Store::of(self.work.machine).allows(divisor, 0) {
            return Ok(divisor);
        }
        let is_defined = self.truth_of_sum(Sum::of(&[(divisor, 1)]), Relation::Unequal)?;
        self.conditions.get_or_insert_default().push(is_defined);
        self.name_sum(Sum { constant: IBig::ONE, ..Sum::of(&[(divisor, 1), (is_defined, -1)]) })
    }

    fn post(&mut self, sum: Sum, relation: Relation, truth: Term) -> Done {
        let sees_holes = self.flavour == Flavour::Clpfd;
        self.work.narrow(|store| Linear { sum, relation, truth, sees_holes }.post(store))
    }

    fn collect(&mut self, parts: &[(Term, i64)]) -> Done<Collector> {
        let _level = nesting::enter().map_err(Exception::from)?;
        let pending = parts.iter().rev().map(|&(term, factor)| (term, factor.into())).collect();
        let (mut collector, mut steps) = (Collector { sum: Sum::default(), pending, scale: IBig::ONE }, 0);
        let whole = self.work.machine.heap.flat(functors::PAIR, &[parts[0].0, parts[parts.len() - 1].0]);
        while let Some((term, factor)) = collector.pending.pop() {
            self.work.check_walk(whole, &mut steps)?;
            let term = self.work.machine.heap.deref(term);
            match self.work.machine.heap.view(term) {
                View::Var | View::Int(_) | View::Big(_) => collector.sum.terms.push((term, factor)),
                View::Atom(_) | View::Compound(_) => self.take_apart(term, factor, &mut collector)?,
                _ => {
                    let fraction = self.constant(term)?.ok_or_else(|| Exception::expected("integer", term))?;
                    collector.add_fraction_of(1.into(), factor, fraction);
                }
            }
        }
        collector.sum.simplify(&self.work.machine.heap);
        Ok(collector)
    }

    fn take_apart(&mut self, term: Term, factor: IBig, collector: &mut Collector) -> Done {
        let heap = &self.work.machine.heap;
        let (shape, mut args) = (heap.shape(term).unwrap_or_default(), heap.args(term));
        let (left, right) = (args.next().unwrap_or_default(), args.next().unwrap_or_default());
        drop(args);
        match shape {
            ("+", 2) => collector.pending.extend([(right, factor.clone()), (left, factor)]),
            ("-", 2) => collector.pending.extend([(right, -&factor), (left, factor)]),
            ("-", 1) => collector.pending.push((left, -factor)),
            ("+" | "eval" | "?" | "#", 1) => collector.pending.push((left, factor)),
            ("subscript", 2) => collector.pending.push((self.element(left, right)?, factor)),
            ("*", 2) if self.is_collection(left) && self.is_collection(right) => {
                collector.pending.push((self.work.machine.heap.build("sum", &[term]), factor))
            }
            ("sum", 1) => {
                collector.pending.extend(self.summands(left)?.into_iter().rev().map(|item| (item, factor.clone())))
            }
            ("*", 2) => self.multiply(left, right, factor, collector)?,
            ("/", 2) if self.is_real => {
                let divisor = self.constant(right)?.ok_or_else(reals_left_out)?;
                if divisor.is_zero() {
                    return Err(Stop::Failure);
                }
                collector.add_fraction_of(left, factor, RBig::ONE / divisor);
            }
            _ => collector.pending.push((self.function(term, shape, left, right)?, factor)),
        }
        Ok(())
    }

    fn is_collection(&self, term: Term) -> bool {
        let functor = self.work.machine.heap.callable_functor(term);
        functor.is_some_and(|functor| functor == functors::CONS || functor.name() == atoms::NIL)
    }

    /// The items of a collection, or the products of those of two.
    fn summands(&mut self, collection: Term) -> Done<Vec<Term>> {
        let Some([left, right]) = self.work.machine.heap.parts(collection, "*") else {
            return Ok(self.work.collection(collection)?);
        };
        let (left, right) = (self.work.collection(left)?, self.work.collection(right)?);
        if left.len() != right.len() {
            return Err(Exception::domain("same_length", collection)
                .note("the two collections differ in length")
                .into());
        }
        Ok(left
            .into_iter()
            .zip(right)
            .map(|pair| self.work.machine.heap.build("*", &<[Term; 2]>::from(pair)))
            .collect())
    }

    fn multiply(&mut self, left: Term, right: Term, factor: IBig, collector: &mut Collector) -> Done {
        for (known, other) in [(left, right), (right, left)] {
            if let Some(constant) = self.constant(known)? {
                collector.add_fraction_of(other, factor, constant);
                return Ok(());
            }
        }
        let mut first = self.whole_sum(left)?;
        if first.terms.is_empty() {
            collector.pending.push((right, factor * first.constant));
            return Ok(());
        }
        let second = self.whole_sum(right)?;
        if second.terms.is_empty() {
            first.scale(&(factor * second.constant));
            collector.sum.terms.append(&mut first.terms);
            collector.sum.constant += first.constant;
            return Ok(());
        }
        let (x, y) = (self.name_sum(first)?, self.name_sum(second)?);
        let product = self.result(|store, z| product::post(store, x, y, z))?;
        if x == y {
            self.keep_only_roots(x, Mirrored::Square, product)?;
        }
        collector.sum.terms.push((product, factor));
        Ok(())
    }

    /// An integer; in a real relation also any other finite number, or a quotient of numbers.
    fn constant(&mut self, term: Term) -> Done<Option<RBig>> {
        let heap = &self.work.machine.heap;
        let is_quotient = self.is_real && heap.parts(term, "/").is_some_and(|[_, _]| heap.is_ground(term));
        let number =
            if is_quotient { Some(self.work.machine.evaluate(term, self.work.module)?) } else { heap.as_number(term) };
        Ok(number.filter(|number| self.is_real || number.is_integer()).and_then(|number| match number {
            Number::Float(value) => RBig::simplest_from_f64(value),
            exact => exact.to_rational(),
        }))
    }

    fn whole_sum(&mut self, expression: Term) -> Done<Sum> {
        let Collector { sum, scale, .. } = self.collect(&[(expression, 1)])?;
        let is_integer = |&(var, _): &(Term, IBig)| has_domain(&self.work.machine.heap, var);
        if self.is_real && !(scale.is_one() && sum.terms.iter().all(is_integer)) {
            Err(reals_left_out().into())
        } else {
            Ok(sum)
        }
    }

    /// An integer or a variable with a domain that equals the expression.
    pub fn operand(&mut self, expression: Term) -> Done<Term> {
        let term = self.work.machine.heap.deref(expression);
        if term.as_int().is_some() || term.is_var() && !self.is_real {
            return Ok(with_domain(&mut self.work.machine.heap, term));
        }
        self.whole_sum(expression).and_then(|sum| self.name_sum(sum))
    }

    fn name_sum(&mut self, mut sum: Sum) -> Done<Term> {
        let heap = &mut self.work.machine.heap;
        match &sum.terms[..] {
            [] => Ok(heap.number(sum.constant.into())),
            [(var, factor)] if factor.is_one() && sum.constant.is_zero() => Ok(with_domain(heap, *var)),
            _ => self.result(|store, result| {
                sum.terms.push((result, IBig::NEG_ONE));
                sum.post_zero(store)
            }),
        }
    }

    pub fn new_variable(&mut self) -> Term {
        let var = self.work.machine.heap.new_var();
        with_domain(&mut self.work.machine.heap, var)
    }

    pub fn result(&mut self, post: impl FnOnce(&mut Store, Term) -> Narrowed) -> Done<Term> {
        let result = self.new_variable();
        self.work.narrow(|store| post(store, result)).map(|()| result)
    }
}
