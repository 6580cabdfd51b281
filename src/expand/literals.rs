//! Struct and dict literals, and the positions that `of` stands for.
//!
//! ```text
//! person{age:30}           person(_, _, 30)
//! person with [age:30]     person(_, _, 30)
//! age of person            3
//! point{y:2, x:1}          a dict, unless a struct `point` is visible
//! ```

use std::rc::Rc;

use super::quotation::quoted;
use super::{Expander, Warning};
use crate::constraints::list_position;
use crate::diagnostic::nearest;
use crate::engine::Exception;
use crate::records::{self, Field, FieldType, Occasion, Place, Struct, dicts};
use crate::term::{Atom, Heap, Rewrite, Rewriter, Term, Visit, functors};

/// With more structs than this, looking for typos would make loading quadratic.
const MOST_COMPARED_STRUCTS: usize = 300;

pub(super) fn expand(expander: &mut Expander, term: Term) -> Result<Term, Exception> {
    let heap = &expander.machine.heap;
    let is_notation = |part| matches!(heap.functor(part), Some(functors::BRACES | functors::WITH | functors::OF));
    if heap.find(term, is_notation).is_none() {
        return Ok(term);
    }
    Literals(expander).rewrite(term)
}

struct Literals<'a, 'machine>(&'a mut Expander<'machine>);

impl Rewriter for Literals<'_, '_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.0.machine.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        Ok(quoted(self.heap(), term).map_or(Visit::Descend, |_| Visit::Replace(term)))
    }

    fn leave(&mut self, written: Term, term: Term) -> Result<Term, Exception> {
        let expanded = match self.heap().functor(term) {
            Some(functors::BRACES) => self.0.braces(written, term),
            Some(functors::WITH) => self.0.with(written, term),
            Some(functors::OF) => self.0.of(written, term),
            _ => return Ok(term),
        };
        expanded.map_err(|error| error.about(written))
    }
}

/// The `key:value` items of a literal, and each as it was written, for the caret.
struct Items {
    pairs: Vec<(Term, Term)>,
    written: Vec<Term>,
}

impl Expander<'_> {
    fn braces(&mut self, written: Term, term: Term) -> Result<Term, Exception> {
        let tag = self.machine.heap.arg(term, 0);
        let items = self.items(written, term)?;
        match self.struct_named(tag) {
            Some(declared) => self.struct_literal(&declared, items),
            None => self.dict_literal(written, tag, items),
        }
    }

    fn with(&mut self, written: Term, term: Term) -> Result<Term, Exception> {
        let heap = &self.machine.heap;
        let (name, fields) = (heap.arg(term, 0), heap.arg(term, 1));
        let has_fields = heap.has_functor(fields, functors::COLON) || heap.list_items(fields).is_some();
        match self.struct_named(name) {
            Some(declared) if has_fields => {
                let items = self.items(written, term)?;
                return self.struct_literal(&declared, items);
            }
            Some(_) => self.leave_as_written(written, "its fields are not a list of name:Value".to_owned(), None),
            None if has_fields && name.as_atom().is_some() => self.warn_of_unknown_struct(written, name),
            None => {}
        }
        Ok(term)
    }

    fn of(&mut self, written: Term, term: Term) -> Result<Term, Exception> {
        let (field, name) = (self.machine.heap.arg(term, 0), self.machine.heap.arg(term, 1));
        let Some(declared) = self.struct_named(name) else {
            if let Some(position) =
                name.as_atom().zip(field.as_atom()).and_then(|(name, field)| list_position(name.name(), field.name()))
            {
                return Ok(position.into());
            }
            if name.is_var()
                && field.as_atom().is_some_and(|field| self.machine.database.field_names(self.module).contains(&field))
            {
                let message =
                    "this `of` stays as written: it takes the name of a struct, and gives a position".to_owned();
                let help = Some(format!("a field's value is `Record.{}`", self.shown(field)));
                self.warnings.push(Warning { message, help, culprit: written });
                return Ok(term);
            }
            self.warn_of_unknown_struct(written, name);
            return Ok(term);
        };
        if field.is_var() {
            self.leave_as_written(written, "a field must be named when the text is read".to_owned(), None);
            return Ok(term);
        }
        let heap = &mut self.machine.heap;
        let (value, path) = match heap.parts(field, "property").map(|[property]| heap.shape(property)) {
            Some(Some(("arity", 0))) => (declared.functor.arity().into(), Vec::new()),
            Some(Some(("functor", 0))) => (heap.indicator(declared.functor), Vec::new()),
            Some(_) => {
                let help = "the properties of a struct are property(arity) and property(functor)";
                return Err(Exception::domain("struct_property", heap.arg(field, 0)).help(help));
            }
            None => {
                let path = field.as_atom().and_then(|field| self.machine.database.field_path(&declared, field));
                let path = path.ok_or_else(|| records::unknown_field(self.machine, &declared, field, self.module))?;
                let positions: Vec<Term> = path.iter().map(|place| Term::from(place.index + 1)).collect();
                (if let [own] = positions[..] { own } else { self.machine.heap.list(&positions) }, path)
            }
        };
        self.because(|this| {
            let reason =
                if path.is_empty() { format!("the struct is `{}`", outline(&declared)) } else { way_to(&path) };
            format!("`{}` is {}: {reason}", this.shown(term), this.shown(value))
        });
        Ok(value)
    }

    fn struct_named(&self, name: Term) -> Option<Rc<Struct>> {
        self.machine.database.struct_named(self.module, name.as_atom()?).cloned()
    }

    /// Of the second argument, which is a list of items or one alone.
    fn items(&self, written: Term, term: Term) -> Result<Items, Exception> {
        let heap = &self.machine.heap;
        let listed = |term| heap.list_items(heap.arg(term, 1)).unwrap_or_else(|| vec![heap.arg(term, 1)]);
        let (items, mut written) = (listed(term), listed(written));
        written.resize(items.len(), term);
        let pair = |(&item, &written): (&Term, &Term)| match heap.unpack(item, functors::COLON) {
            Some([key, _]) if key.is_var() => Err(Exception::instantiation()
                .note("the names in a literal must be known when it is read")
                .help("to compute a key, use put/2 or dict_pairs/3")
                .about(written)),
            Some([key, value]) => Ok((key, value)),
            None => Err(self.malformed_item(item).about(written)),
        };
        let pairs = items.iter().zip(&written).map(pair).collect::<Result<_, Exception>>()?;
        Ok(Items { pairs, written })
    }

    fn malformed_item(&self, item: Term) -> Exception {
        let heap = &self.machine.heap;
        let error = self.machine.wrong_type("field", item).note("each item between the braces is written name:Value");
        let part = |index| self.shown(heap.arg(item, index));
        match heap.shape(item) {
            Some((":-", 2)) => error.help(format!("`:-` is one token; put a space in it: `{}: -{}`", part(0), part(1))),
            Some((slip @ ("=" | "-" | ":=" | "->"), 2)) if !heap.arg(item, 0).is_compound() => {
                error.help(format!("write `:` in place of `{slip}`: `{}:{}`", part(0), part(1)))
            }
            _ if !item.is_compound() => {
                error.help("values without names, and a declaration's fields, go in round brackets")
            }
            _ => error,
        }
    }

    fn struct_literal(&mut self, declared: &Rc<Struct>, items: Items) -> Result<Term, Exception> {
        let term = records::struct_from_fields(self.machine, declared, &items.pairs, Occasion::Literal, self.module)
            .map_err(|(index, error)| error.about(items.written[index]))?;
        for (&(name, value), &written) in items.pairs.iter().zip(&items.written) {
            self.warn_of_unevaluated(declared, name, value, written);
        }
        self.because(|this| {
            let paths =
                items.pairs.iter().filter_map(|(name, _)| this.machine.database.field_path(declared, name.as_atom()?));
            let places: String = paths.map(|path| format!("; {}", position_in_literal(&path))).collect();
            format!("`{}{{...}}` is a term of the struct `{}`{places}", declared.name(), outline(declared))
        });
        Ok(term)
    }

    /// `counter{n:N + 1}` holds no constant to reject, and yet can never hold an integer.
    fn warn_of_unevaluated(&mut self, declared: &Rc<Struct>, name: Term, value: Term, culprit: Term) {
        if value.is_compound()
            && !records::may_be_access(&self.machine.heap, value)
            && let Some([.., place]) =
                name.as_atom().and_then(|name| self.machine.database.field_path(declared, name)).as_deref()
            && let Field { name, kind: kind @ FieldType::Scalar(_) } = place.field()
        {
            self.warnings.push(Warning {
                message: format!(
                    "field {name} of struct {} has type {kind}, but this value is stored as written",
                    place.owner.name()
                ),
                help: Some("a literal evaluates nothing; compute the value first".to_owned()),
                culprit,
            });
        }
    }

    fn dict_literal(&mut self, written: Term, tag: Term, items: Items) -> Result<Term, Exception> {
        let keyed = |(&(key, value), &written): (&(Term, Term), &Term)| {
            dicts::expect_key(self.machine, key).map(|key| (key, value)).map_err(|error| error.about(written))
        };
        let pairs = items.pairs.iter().zip(&items.written).map(keyed).collect::<Result<_, Exception>>()?;
        let dict = self.machine.heap.dict(tag, pairs).map_err(|key| {
            let again = items.pairs.iter().rposition(|&(other, _)| other == key.term());
            dicts::duplicate_key(&mut self.machine.heap, key).about(again.map_or(written, |index| items.written[index]))
        })?;
        if let Some(name) = tag.as_atom().filter(|_| self.looks_for_typos())
            && let Some(meant) = self.struct_one_typo_from(name)
        {
            self.warnings.push(Warning {
                message: format!("{name}{{...}} is a dict, since no struct {name} is visible"),
                help: Some(format!("did you mean the struct `{meant}`?")),
                culprit: written,
            });
        }
        self.because(|_| match tag.as_atom() {
            Some(name) => format!("`{name}{{...}}` is a dict: no struct `{name}` is visible"),
            None => "`_{...}` is a dict: its tag is a variable".to_owned(),
        });
        Ok(dict)
    }

    fn struct_names(&self) -> impl Iterator<Item = &'static str> {
        let database = &self.machine.database;
        database.records().structs.visible(database, self.module).map(|(name, _)| name.name())
    }

    /// Whether text that is valid as it stands is compared with every struct, in case it is a slip.
    pub(super) fn looks_for_typos(&self) -> bool {
        self.struct_names().nth(MOST_COMPARED_STRUCTS).is_none()
    }

    fn struct_one_typo_from(&self, tag: Atom) -> Option<&'static str> {
        let is_one_typo =
            |name: &&str| nearest(tag.name(), [*name]).is_some() && strsim::osa_distance(tag.name(), name) == 1;
        self.struct_names().filter(is_one_typo).min()
    }

    fn warn_of_unknown_struct(&mut self, written: Term, name: Term) {
        let (operator, _) = self.machine.heap.shape(written).unwrap_or_default();
        if self.machine.database.rules(self.module).lacks_operator(operator) {
            return;
        }
        let meant = name.as_atom().and_then(|name| nearest(name.name(), self.struct_names()));
        let help = meant.map_or_else(
            || "declare the struct first, or keep the term with no_macro_expansion/1".to_owned(),
            |meant| format!("did you mean `{meant}`?"),
        );
        self.leave_as_written(written, format!("no struct {} is visible", self.shown(name)), Some(help));
    }

    fn leave_as_written(&mut self, culprit: Term, reason: String, help: Option<String>) {
        let message = format!("{} stays as written: {reason}", self.shown(culprit));
        self.warnings.push(Warning { message, help, culprit });
    }
}

/// `person(name, address, age)`.
fn outline(declared: &Struct) -> String {
    let fields: Vec<&str> = declared.fields.iter().map(|field| field.name.name()).collect();
    format!("{}({})", declared.name(), fields.join(", "))
}

/// ``first field of `person(name, age)`, which is the second field of `employee(id, p)` ``.
pub(super) fn way_to(path: &[Place]) -> String {
    let step = |place: &Place| format!("{} field of `{}`", ordinal(place.index + 1), outline(&place.owner));
    path.iter().rev().map(step).collect::<Vec<String>>().join(", which is the ")
}

/// `` `name` is argument 1 of argument 2 ``.
fn position_in_literal(path: &[Place]) -> String {
    let steps: Vec<String> = path.iter().rev().map(|place| format!("argument {}", place.index + 1)).collect();
    let name = path.last().map_or("", |place| place.field().name.name());
    format!("`{name}` is {}", steps.join(" of "))
}

fn ordinal(number: usize) -> String {
    const WORDS: [&str; 9] = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    let ending = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, _) => "rd",
    };
    WORDS.get(number - 1).map_or_else(|| format!("{number}{ending}"), |&word| word.to_owned())
}
