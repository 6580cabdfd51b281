//! `format/1,2,3`, with SWI-Prolog's directives. Nothing is written unless the whole format succeeds.

use std::str::Chars;

use super::capture;
use super::characters::{char_of_code, expect_code, repeated};
use super::columns::Columns;
use super::ends::{self, Unit};
use super::numerals::{float_digits, in_radix, rounded, with_point};
use super::style::Style;
use crate::builtins::text::lists::expect_any_text;
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Number, Term};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("format(+Format)", "Writes Format, obeying directives such as ~n.", format).library(),
    Builtin::det("format(+Format, +Arguments)", "Writes Format, with Arguments for ~w, ~a, ~2f and so on.", format)
        .library(),
    Builtin::det(
        "format(+Sink, +Format, +Arguments)",
        "The same, to a stream, atom(A), string(S) or codes(Cs).",
        format,
    )
    .library(),
];

const DEFAULT_DECIMALS: usize = 6;
const DEFAULT_COLUMN_WIDTH: usize = 8;

fn format(machine: &mut Machine, args: Args) -> Outcome {
    if args.len() == 3 && capture::is_sink(machine, args[0]) {
        let columns = render(machine, args.module, [args[1], args[2]], 0)?;
        return capture::deliver(machine, args[0], columns.text());
    }
    let (id, parts) = match args.len() {
        1 => ends::output(machine, args, Unit::Text).map(|(id, [format])| (id, [format, Term::NIL]))?,
        _ => ends::output(machine, args, Unit::Text)?,
    };
    let columns = render(machine, args.module, parts, machine.peek_streams().column(id))?;
    machine.streams().write(id, columns.text()).map(|()| true)
}

fn render(
    machine: &mut Machine,
    module: Module,
    [format, given]: [Term; 2],
    column: usize,
) -> Result<Columns, Exception> {
    let format = expect_any_text(machine, format)?;
    let arguments = machine.heap.list_items(given).unwrap_or_else(|| vec![given]).into_iter();
    let mut formatter = Formatter { machine, module, arguments, output: Columns::starting_at(column) };
    let mut rest = &format[..];
    while let Some((literal, directive)) = rest.split_once('~') {
        formatter.output.push(literal);
        let mut letters = directive.chars();
        formatter.directive(&mut letters)?;
        rest = letters.as_str();
    }
    formatter.output.push(rest);
    if formatter.arguments.len() > 0 {
        let error = formatter.fault(ErrorNumber::BAD_ARGUMENT_LIST, "too many arguments");
        let is_for_printf = format.contains('%') && !format.contains('~');
        return Err(if is_for_printf {
            error.help("directives with % are for printf/2; these are like ~w")
        } else {
            error
        });
    }
    Ok(formatter.output)
}

/// Takes the decimal number that `letters` start with, if any. One too large comes out as `usize::MAX`.
pub(super) fn take_number(letters: &mut Chars) -> Option<usize> {
    let text = letters.as_str();
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *letters = rest.chars();
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
}

pub(super) fn take_letter(letters: &mut Chars, wanted: char) -> bool {
    letters.as_str().starts_with(wanted) && letters.next().is_some()
}

struct Formatter<'a> {
    machine: &'a mut Machine,
    module: Module,
    arguments: std::vec::IntoIter<Term>,
    output: Columns,
}

impl Formatter<'_> {
    fn fault(&mut self, number: ErrorNumber, message: &str) -> Exception {
        let formal = self.machine.heap.build("format", &[Term::named(message)]);
        Exception::from(Formal::Other(formal)).numbered(number).note(message)
    }

    fn argument(&mut self) -> Result<Term, Exception> {
        self.arguments.next().ok_or_else(|| self.fault(ErrorNumber::BAD_ARGUMENT_LIST, "too few arguments"))
    }

    /// What stands between the tilde and the letter: digits, `*` for the next argument, or a backquoted character.
    fn parameter(&mut self, letters: &mut Chars) -> Result<Option<usize>, Exception> {
        if take_letter(letters, '*') {
            let argument = self.argument()?;
            return self.machine.expect_count(argument).map(Some);
        }
        Ok(if take_letter(letters, '`') { letters.next().map(|letter| letter as usize) } else { take_number(letters) })
    }

    fn directive(&mut self, letters: &mut Chars) -> Result<(), Exception> {
        let parameter = self.parameter(letters)?;
        // A colon asks for the locale's conventions, and there is no locale.
        take_letter(letters, ':');
        let letter =
            letters.next().ok_or_else(|| self.fault(ErrorNumber::BAD_FORMAT, "the format ends inside a directive"))?;
        let size = if letter == 't' { 0 } else { parameter.unwrap_or(0) };
        self.machine.reserve(size.saturating_mul(4).saturating_add(self.output.text().len()))?;
        match letter {
            't' => {
                let fill = parameter.and_then(|code| char_of_code(code as i64));
                self.output.allow_fill(fill.unwrap_or(' '));
            }
            '|' => self.output.stop_at(self.machine, parameter.unwrap_or(self.output.column()))?,
            '+' => {
                let column = self.output.last_stop() + parameter.unwrap_or(DEFAULT_COLUMN_WIDTH);
                self.output.stop_at(self.machine, column)?;
            }
            '~' => self.output.push("~"),
            'n' => self.output.push(&repeated(self.machine, '\n', parameter.unwrap_or(1))?),
            'N' => self.output.push(if self.output.column() > 0 { "\n" } else { "" }),
            _ => {
                let text = self.conversion(letter, parameter)?;
                self.output.push(&text);
            }
        }
        Ok(())
    }

    /// The text of a directive that takes an argument.
    fn conversion(&mut self, letter: char, parameter: Option<usize>) -> Result<String, Exception> {
        if !"wpqkWascdDIrRefg@i".contains(letter) {
            return Err(self.fault(ErrorNumber::BAD_FORMAT, &format!("there is no directive ~{letter}")));
        }
        let (argument, module) = (self.argument()?, self.module);
        let options = if letter == 'W' { self.argument()? } else { Term::NIL };
        let machine = &mut *self.machine;
        match letter {
            'w' => Style::plain(machine, module).render(machine, argument),
            'p' => Style::portrayed(machine, module).render(machine, argument),
            'q' => Style::quoted(machine, module).render(machine, argument),
            'k' => Style::canonical(machine, module).render(machine, argument),
            'W' => Style::bare(machine, module).with_options(machine, options)?.render(machine, argument),
            'a' if argument.is_var() => Err(Exception::instantiation()),
            'a' if argument.is_compound() => expect_any_text(machine, argument),
            'a' => Style::bare(machine, module).render(machine, argument),
            's' => expect_any_text(machine, argument),
            'c' => repeated(machine, expect_code(machine, argument)?, parameter.unwrap_or(1)),
            'e' | 'f' | 'g' => real(machine, module, argument, letter, parameter.unwrap_or(DEFAULT_DECIMALS)),
            '@' => Ok(capture::capture(machine, |machine| machine.solve_once(argument, module).map(|_| true))?
                .unwrap_or_default()),
            'i' => Ok(String::new()),
            'r' | 'R' if parameter.is_none() => {
                Err(self.fault(ErrorNumber::BAD_FORMAT, "~r needs a radix, as in ~16r"))
            }
            _ => integer(machine, module, argument, letter, parameter.unwrap_or(0)),
        }
    }
}

fn signed(is_negative: bool, digits: String) -> String {
    if is_negative { format!("-{digits}") } else { digits }
}

fn integer(
    machine: &mut Machine,
    module: Module,
    argument: Term,
    letter: char,
    parameter: usize,
) -> Result<String, Exception> {
    let value = machine.evaluate(argument, module)?.to_big().ok_or_else(|| machine.wrong_type("integer", argument))?;
    let is_negative = value < 0.into();
    let digits = match letter {
        'r' => in_radix(value, parameter)?,
        'R' => in_radix(value, parameter)?.to_uppercase(),
        'I' => with_point(&in_radix(value, 10)?, 0, Some('_')),
        _ => with_point(&in_radix(value, 10)?, parameter, (letter == 'D').then_some(',')),
    };
    Ok(signed(is_negative, digits))
}

fn real(
    machine: &mut Machine,
    module: Module,
    argument: Term,
    letter: char,
    decimals: usize,
) -> Result<String, Exception> {
    /// More decimals of an exact number than this would take long to work out.
    const MOST_EXACT_DECIMALS: usize = 100_000;
    let value = machine.evaluate(argument, module)?;
    let is_exact = letter == 'f' && !matches!(value, Number::Float(_)) && decimals <= MOST_EXACT_DECIMALS;
    let digits = match is_exact.then(|| value.to_rational()).flatten() {
        Some(exact) => rounded(exact, decimals),
        None => float_digits(value.to_float(), letter, decimals),
    };
    Ok(signed(value.is_negative(), digits))
}
