//! `printf/2,3` and `sprintf/3`, with ECLiPSe's directives.

use std::str::Chars;

use dashu_int::IBig;

use super::characters::{expect_code, repeated};
use super::ends::{self, Unit};
use super::format::{take_letter, take_number};
use super::numerals::{float_digits, in_radix};
use super::style::Style;
use crate::builtins::text::lists::expect_any_text;
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Term, View};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("printf(+Format, ?Arguments)", "Writes Format, with Arguments for %w, %d, %.2f and so on.", printf),
    Builtin::det("printf(+Stream, +Format, ?Arguments)", "The same on Stream.", printf),
    Builtin::det("sprintf(-String, +Format, ?Arguments)", "The same, into a string.", sprintf),
];

const DEFAULT_DECIMALS: usize = 6;
const DEFAULT_RADIX: usize = 8;
/// The letters that may stand before `w`.
const MODIFIERS: &str = "OQ.GCPDUVv_IKMmNTFL";

/// As in ECLiPSe, what precedes a faulty directive is written.
fn printf(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [format, arguments]) = ends::output(machine, args, Unit::Text)?;
    let mut printer = Printer::new(machine, args.module, format, arguments);
    let outcome = printer.run();
    let Printer { text, flushes, .. } = printer;
    machine.streams().write(id, &text)?;
    if flushes {
        machine.streams().flush(id)?;
    }
    outcome.map(|()| true)
}

fn sprintf(machine: &mut Machine, args: Args) -> Outcome {
    let mut printer = Printer::new(machine, args.module, args[1], args[2]);
    printer.run()?;
    let string = printer.machine.heap.string(&printer.text);
    Ok(machine.unify(args[0], string))
}

/// `%[flags][width][.precision]letter`, without its letter.
#[derive(Clone, Copy)]
struct Field<'format> {
    flags: &'format str,
    /// Also a count, or a depth.
    width: Option<usize>,
    precision: Option<usize>,
}

struct Printer<'a> {
    machine: &'a mut Machine,
    module: Module,
    format: Term,
    given: Term,
    arguments: std::vec::IntoIter<Term>,
    text: String,
    flushes: bool,
}

fn take_any<'format>(letters: &mut Chars<'format>, set: &str) -> &'format str {
    let text = letters.as_str();
    let rest = text.trim_start_matches(|letter| set.contains(letter));
    *letters = rest.chars();
    &text[..text.len() - rest.len()]
}

impl Printer<'_> {
    fn new(machine: &mut Machine, module: Module, format: Term, given: Term) -> Printer<'_> {
        let arguments = machine.heap.list_items(given).unwrap_or_else(|| vec![given]).into_iter();
        Printer { machine, module, format, given, arguments, text: String::new(), flushes: false }
    }

    fn run(&mut self) -> Result<(), Exception> {
        let format = match self.machine.heap.as_text(self.format) {
            Some(text) => text.to_owned(),
            None => expect_any_text(self.machine, self.format)?,
        };
        let mut rest = &format[..];
        while let Some((literal, directive)) = rest.split_once('%') {
            self.text += literal;
            let mut letters = directive.chars();
            self.directive(&mut letters)?;
            rest = letters.as_str();
        }
        self.text += rest;
        match self.arguments.len() {
            0 => Ok(()),
            _ if format.contains('~') => Err(self.miscount("more").help("directives with ~ are for format/2")),
            _ => Err(self.miscount("more")),
        }
    }

    fn miscount(&self, relation: &str) -> Exception {
        let error = Exception::domain("format_arguments", self.given).numbered(ErrorNumber::BAD_ARGUMENT_LIST);
        error.note(format!("there are {relation} arguments than the format has directives for"))
    }

    fn argument(&mut self) -> Result<Term, Exception> {
        self.arguments.next().ok_or_else(|| self.miscount("fewer"))
    }

    fn number(&mut self, letters: &mut Chars) -> Result<Option<usize>, Exception> {
        let number = if take_letter(letters, '*') {
            let argument = self.argument()?;
            Some(self.machine.expect_count(argument)?)
        } else {
            take_number(letters)
        };
        self.machine.reserve(number.unwrap_or(0).saturating_mul(4).saturating_add(self.text.len()))?;
        Ok(number)
    }

    fn directive(&mut self, letters: &mut Chars) -> Result<(), Exception> {
        let flags = take_any(letters, "-+ 0#");
        let width = self.number(letters)?;
        let mut after_modifiers = letters.clone();
        let modifiers = take_any(&mut after_modifiers, MODIFIERS);
        if matches!(after_modifiers.next(), Some('w' | 'W')) {
            *letters = after_modifiers;
            return self.term(modified(self.machine, self.module, modifiers, width));
        }
        let precision = if take_letter(letters, '.') { self.number(letters)?.or(Some(0)) } else { None };
        take_any(letters, "lh");
        let (field, count) = (Field { flags, width, precision }, width.unwrap_or(1));
        match letters.next() {
            Some('%') => self.text.push('%'),
            Some('n') => self.text += &repeated(self.machine, '\n', count)?,
            Some('t') => self.text += &repeated(self.machine, '\t', count)?,
            Some('b') => self.flushes = true,
            Some('i') => (0..count).try_for_each(|_| self.argument().map(drop))?,
            Some('c') => {
                let code = self.argument()?;
                self.text += &repeated(self.machine, expect_code(self.machine, code)?, count)?;
            }
            Some('p') => self.term(Style::portrayed(self.machine, self.module))?,
            Some('q') => self.term(Style::quoted(self.machine, self.module))?,
            Some('k') => self.term(Style::displayed(self.machine, self.module))?,
            Some(letter @ ('s' | 'a' | 'A')) => self.string(field, letter)?,
            Some(letter @ ('d' | 'u' | 'o' | 'x' | 'X' | 'r' | 'R')) => self.integer(field, letter)?,
            Some(letter @ ('e' | 'E' | 'f' | 'g' | 'G')) => self.float(field, letter)?,
            other => {
                let note = other.map_or("the format ends inside a directive".to_owned(), |letter| {
                    format!("there is no directive %{}", letter.escape_debug())
                });
                let error = Exception::domain("format", self.format).numbered(ErrorNumber::BAD_FORMAT).note(note);
                return Err(error.help("a percent sign itself is written %%"));
            }
        }
        Ok(())
    }

    fn term(&mut self, style: Style) -> Result<(), Exception> {
        let argument = self.argument()?;
        self.text += &style.render(self.machine, argument)?;
        Ok(())
    }

    fn string(&mut self, field: Field, letter: char) -> Result<(), Exception> {
        let argument = self.argument()?;
        let whole = self.machine.expect_text(argument).map_err(|error| error.help("%w writes any term"))?;
        let text: String = whole.chars().take(field.precision.unwrap_or(usize::MAX)).collect();
        self.pad(field, "", &if letter == 'A' { text.to_uppercase() } else { text }, false);
        Ok(())
    }

    fn integer(&mut self, field: Field, letter: char) -> Result<(), Exception> {
        let argument = self.argument()?;
        let value = self.machine.heap.as_number(argument).and_then(|number| number.to_big());
        let mut value = value.ok_or_else(|| self.machine.wrong_type("integer", argument).help("%w writes any term"))?;
        let (field, radix, prefix) = match letter {
            'r' | 'R' => {
                let radix = field.precision.or(field.width).unwrap_or(DEFAULT_RADIX);
                (Field { width: field.precision.and(field.width), precision: None, ..field }, radix, "")
            }
            'o' => (field, 8, "0"),
            'x' | 'X' => (field, 16, "0x"),
            _ => (field, 10, ""),
        };
        if "uoxX".contains(letter) && value < 0.into() {
            value &= IBig::from(u32::MAX);
        }
        let sign = field.sign(value < 0.into()).to_owned() + if field.flags.contains('#') { prefix } else { "" };
        let digits = in_radix(value, radix)?;
        let digits = "0".repeat(field.precision.unwrap_or(0).saturating_sub(digits.len())) + &digits;
        let cased = |text: String| if letter.is_uppercase() { text.to_uppercase() } else { text };
        self.pad(field, &cased(sign), &cased(digits), field.precision.is_none());
        Ok(())
    }

    fn float(&mut self, field: Field, letter: char) -> Result<(), Exception> {
        let argument = self.argument()?;
        let View::Float(value) = self.machine.heap.view(argument) else {
            return Err(self.machine.wrong_type("float", argument).help("convert a number with `F is float(N)`"));
        };
        let digits = float_digits(value, letter, field.precision.unwrap_or(DEFAULT_DECIMALS));
        self.pad(field, field.sign(value.is_sign_negative()), &digits, value.is_finite());
        Ok(())
    }

    fn pad(&mut self, field: Field, sign: &str, body: &str, may_use_zeros: bool) {
        let missing = field.width.unwrap_or(0).saturating_sub(sign.len() + body.chars().count());
        if field.flags.contains('-') {
            self.text.extend([sign, body, &" ".repeat(missing)]);
        } else if field.flags.contains('0') && may_use_zeros {
            self.text.extend([sign, &"0".repeat(missing), body]);
        } else {
            self.text.extend([&" ".repeat(missing), sign, body]);
        }
    }
}

impl Field<'_> {
    fn sign(self, is_negative: bool) -> &'static str {
        let asked = ["+", " "].into_iter().find(|&sign| self.flags.contains(sign));
        if is_negative { "-" } else { asked.unwrap_or_default() }
    }
}

/// The style of `%w` with a depth and modifiers. Those that concern attributes and source names change nothing.
fn modified(machine: &Machine, module: Module, modifiers: &str, depth: Option<usize>) -> Style {
    let mut style = Style::plain(machine, module);
    style.options.max_depth = depth.filter(|&depth| depth > 0).unwrap_or(style.options.max_depth);
    for modifier in modifiers.chars() {
        match modifier {
            'O' => style.options.ignore_ops = true,
            'Q' => style.options.quoted = true,
            '.' => style.options.dot_lists = true,
            'K' => style.options.compact = true,
            'D' => style.options.max_depth = usize::MAX,
            'P' => style.portrays = true,
            'T' => style.transforms = false,
            '_' => style.is_anonymous = true,
            'F' => style.has_full_stop = true,
            'L' => style.has_newline = true,
            _ => {}
        }
    }
    style
}
