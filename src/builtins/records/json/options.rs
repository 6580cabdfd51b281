//! The options of reading and of writing. One list may hold both, and unknown ones are ignored.

use crate::engine::{Exception, Machine};
use crate::records::dicts::{expect_key, expect_pairs};
use crate::term::{Key, Term};

/// What a JSON value is in Prolog.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Dict,
    /// An object is `json([Key = Value, ...])`, a string an atom, and `null` is `@(null)`.
    Classic,
    /// An object is `{[Key:Value, ...]}` or `{}`, as in ECLiPSe.
    Braces,
}

pub(super) struct Options {
    pub form: Form,
    /// The terms for `null`, `true` and `false`.
    pub null: Term,
    pub truth: Term,
    pub falsity: Term,
    /// The key whose value is the dict's tag.
    pub tag: Option<Key>,
    pub default_tag: Option<Term>,
    /// What a string reads as: `atom`, `string` or `codes`.
    pub string_form: &'static str,
    pub has_string_keys: bool,
    /// What the end of the input reads as, if it is no error.
    pub end_of_file: Option<Term>,
    /// What does not fit so many columns takes several lines; 0 for never.
    pub width: usize,
    pub indent: usize,
    pub step: usize,
    /// Indentation uses tabs of this width, if it is more than 1.
    pub tab: usize,
    pub serializes_unknown: bool,
    pub text_form: &'static str,
}

impl Options {
    pub(super) fn parse(machine: &mut Machine, form: Form, list: Term) -> Result<Options, Exception> {
        let names = ["null", "true", "false"].map(Term::named);
        let [null, truth, falsity] =
            if form == Form::Classic { names.map(|name| machine.heap.build("@", &[name])) } else { names };
        let mut options = Options {
            form,
            null,
            truth,
            falsity,
            tag: None,
            default_tag: None,
            string_form: if form == Form::Classic { "atom" } else { "string" },
            has_string_keys: false,
            end_of_file: None,
            width: 72,
            indent: 0,
            step: 2,
            tab: 8,
            serializes_unknown: false,
            text_form: "atom",
        };
        // Backwards, so that the first of two alike wins.
        for (name, value) in expect_pairs(machine, list)?.into_iter().rev() {
            match machine.heap.as_text(name.term()).unwrap_or_default() {
                "null" => options.null = value,
                "true" => options.truth = value,
                "false" => options.falsity = value,
                "tag" => options.tag = Some(expect_key(machine, value)?).filter(|_| value != Term::named("")),
                "default_tag" => options.default_tag = Some(value).filter(|tag| !tag.is_var()),
                "value_string_as" => options.string_form = one_of(machine, value, &["string", "atom"])?,
                "string" if form == Form::Classic => {
                    options.string_form = one_of(machine, value, &["atom", "string", "codes"])?
                }
                "keys" if form == Form::Braces => options.has_string_keys = value == Term::named("string"),
                "end_of_file" => options.end_of_file = Some(value).filter(|&end| end != Term::named("error")),
                "width" => options.width = machine.expect_count(value)?,
                "indent" => options.indent = machine.expect_count(value)?,
                "step" => options.step = machine.expect_count(value)?,
                "tab" => options.tab = machine.expect_count(value)?,
                "serialize_unknown" => {
                    options.serializes_unknown = one_of(machine, value, &["true", "false"])? == "true"
                }
                "as" => options.text_form = one_of(machine, value, &["atom", "string", "codes", "chars"])?,
                _ => {}
            }
        }
        Ok(options)
    }
}

fn one_of(machine: &Machine, value: Term, allowed: &[&str]) -> Result<&'static str, Exception> {
    let name = machine.expect_atom(value)?.name();
    if allowed.contains(&name) {
        return Ok(name);
    }
    Err(Exception::domain("json_option", value).note(format!("the option takes one of {}", allowed.join(", "))))
}
