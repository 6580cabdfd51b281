//! Reading terms and tokens, from streams and from text. What is read is expanded, as in a source file.

use std::collections::BTreeMap;

use super::ends::{self, Unit};
use super::style::Style;
use crate::builtins::checks::Setting;
use crate::builtins::system::Flags;
use crate::builtins::text::lists::expect_any_text;
use crate::database::Module;
use crate::diagnostic::{Source, Span};
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::expand::Expander;
use crate::messages::Origin;
use crate::streams::StreamId;
use crate::syntax::{Conventions, Lexer, Parsed, Reader, SyntaxError, TokenKind};
use crate::term::{Atom, Number, Term, atoms, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("read(-Term)", "Reads a term up to its full stop; end_of_file at the end.", read_leniently),
    Builtin::det("read(+Stream, -Term)", "Reads a term from Stream.", read_leniently),
    Builtin::det(
        "read_term(-Term, +Options)",
        "Reads a term, with options such as variable_names(Pairs).",
        read_term_leniently,
    ),
    Builtin::det("read_term(+Stream, -Term, +Options)", "Reads a term from Stream, with options.", read_term_leniently),
    Builtin::det("readvar(+Stream, -Term, -Variables)", "Reads a term, and lists [Name|Variable] pairs.", readvar),
    Builtin::det("read_token(-Token, -Class)", "Reads one token, and names its class.", read_token),
    Builtin::det("read_token(+Stream, -Token, -Class)", "Reads one token from Stream.", read_token),
    Builtin::det("term_string(?Term, ?String)", "Reads Term from String, or writes it with quotes.", term_string),
    Builtin::det("term_string(?Term, ?String, +Options)", "The same, with options to read or write by.", term_string),
    Builtin::det("term_to_atom(?Term, ?Atom)", "Reads Term from Atom, or writes it with quotes.", term_to_atom)
        .library(),
    Builtin::det("read_term_from_atom(+Text, -Term, +Options)", "Reads Term from Text.", |machine, args| {
        from_text(machine, args.module, args[0], args[1], args[2])
    })
    .library(),
    Builtin::det("atom_to_term(+Text, -Term, -Names)", "Reads Term, and lists Name = Variable pairs.", atom_to_term)
        .library(),
    Builtin::det("char_conversion(+From, +To)", "Has read/1 see From as To, if the flag is on.", char_conversion),
    Builtin::nondet("current_char_conversion(?From, ?To)", "From is read as To.", current_char_conversion),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum OnSyntaxError {
    Throw,
    ReportAndFail,
    Fail,
}

/// What the options of a read ask for.
struct Request {
    /// `variables/1`, `variable_names/1` and `singletons/1`.
    outputs: Vec<Setting>,
    on_error: OnSyntaxError,
}

impl Request {
    fn new(machine: &Machine, options: Term, on_error: OnSyntaxError) -> Result<Request, Exception> {
        use OnSyntaxError::{Fail, ReportAndFail, Throw};
        let mut request = Request { outputs: Vec::new(), on_error };
        for setting in Setting::list(machine, options, "read_option")? {
            match setting.name {
                "variables" | "variable_names" | "singletons" => request.outputs.push(setting),
                "syntax_errors" => {
                    request.on_error = setting.choice(&[("error", Throw), ("fail", ReportAndFail), ("quiet", Fail)])?;
                }
                _ => return Err(setting.refused()),
            }
        }
        Ok(request)
    }

    /// Unifies `target` with the expanded term, and the options with what they ask for.
    fn answer(&self, machine: &mut Machine, module: Module, source: &Source, read: Reading, target: Term) -> Outcome {
        let parsed = match read {
            Ok(parsed) => parsed,
            Err(error) if self.on_error == OnSyntaxError::Throw => return Err(error.into()),
            Err(error) => {
                if self.on_error == OnSyntaxError::ReportAndFail {
                    machine.streams().report(&error.diagnostic(source));
                }
                return Ok(false);
            }
        };
        let term =
            parsed.as_ref().map_or(Ok(atoms::END_OF_FILE.into()), |parsed| expand(machine, module, source, parsed))?;
        let variables = parsed.map(|parsed| parsed.variables).unwrap_or_default();
        let mut pairs = vec![(target, term)];
        for &Setting { name, value, .. } in &self.outputs {
            let heap = &mut machine.heap;
            let items = if name == "variables" {
                heap.variables(term)
            } else {
                let named = variables.iter().filter(|variable| name != "singletons" || variable.occurrences == 1);
                named
                    .map(|variable| heap.flat(functors::EQUALS, &[Term::named(&variable.name), variable.term]))
                    .collect()
            };
            pairs.push((value, heap.list(&items)));
        }
        Ok(pairs.into_iter().all(|(given, found)| machine.unify(given, found)))
    }
}

type Reading = Result<Option<Parsed>, SyntaxError>;

fn expand(machine: &mut Machine, module: Module, source: &Source, parsed: &Parsed) -> Result<Term, Exception> {
    let mut expander = Expander::new(machine, module);
    let term = expander.term(parsed.term)?;
    expander.report_warnings(Some(Origin { source, parsed }));
    Ok(term)
}

/// What a read makes of a text that is not quite a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    /// A syntax error is reported and the read fails. The end of the stream will do for a full stop.
    Lenient,
    Strict,
}

/// `read/1,2`
pub fn read(machine: &mut Machine, args: Args, strictness: Strictness) -> Outcome {
    let (id, [target]) = ends::input(machine, args, Unit::Text)?;
    from_stream(machine, args.module, id, [target, Term::NIL], strictness)
}

/// `read_term/2,3`
pub fn read_term(machine: &mut Machine, args: Args, strictness: Strictness) -> Outcome {
    let (id, parts) = ends::input(machine, args, Unit::Text)?;
    from_stream(machine, args.module, id, parts, strictness)
}

fn read_leniently(machine: &mut Machine, args: Args) -> Outcome {
    read(machine, args, Strictness::Lenient)
}

fn read_term_leniently(machine: &mut Machine, args: Args) -> Outcome {
    read_term(machine, args, Strictness::Lenient)
}

/// The options `[variable_names(names)]`.
fn asking_for_names(machine: &mut Machine, names: Term) -> Term {
    let option = machine.heap.build("variable_names", &[names]);
    machine.heap.list(&[option])
}

fn readvar(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [target, result]) = ends::input(machine, args, Unit::Text)?;
    let names = machine.heap.new_var();
    let options = asking_for_names(machine, names);
    if !from_stream(machine, args.module, id, [target, options], Strictness::Lenient)? {
        return Ok(false);
    }
    let (pairs, heap) = (machine.expect_list(names)?, &mut machine.heap);
    let cells: Vec<Term> = pairs.into_iter().map(|pair| heap.cons(heap.arg(pair, 0), heap.arg(pair, 1))).collect();
    let list = heap.list(&cells);
    Ok(machine.unify(result, list))
}

fn from_stream(
    machine: &mut Machine,
    module: Module,
    id: StreamId,
    [target, options]: [Term; 2],
    strictness: Strictness,
) -> Outcome {
    let is_strict = strictness == Strictness::Strict;
    let on_error = if is_strict { OnSyntaxError::Throw } else { OnSyntaxError::ReportAndFail };
    let request = Request::new(machine, options, on_error)?;
    let conventions = machine.database.conventions(module);
    let stream = machine.streams().stream(id)?;

    let (name, line) = (stream.name.clone(), stream.line);
    let text = machine.streams().read_clause(id, conventions)?;
    let source = Source::new(name, convert_characters(machine, text, conventions)).starting_at_line(line);
    let reader = Reader::new(source.text(), 0);
    let mut reader = if is_strict { reader } else { reader.with_optional_full_stop() };
    let reading = reader.read(&mut machine.heap, machine.database.syntax(module));
    if matches!(reading, Ok(None)) {
        ends::pass_end(machine, id)?;
    }
    request.answer(machine, module, &source, reading, target)
}

/// The text must hold exactly one term; its full stop is optional.
fn from_text(machine: &mut Machine, module: Module, text: Term, target: Term, options: Term) -> Outcome {
    let request = Request::new(machine, options, OnSyntaxError::Throw)?;
    let source = Source::new("string", expect_any_text(machine, text)?);
    let syntax = machine.database.syntax(module);
    let mut reader = Reader::new(source.text(), 0).with_optional_full_stop();
    let first = reader.read(&mut machine.heap, syntax);
    let fault = |message: &str, span| {
        Err(SyntaxError { message: message.to_owned(), span, help: None, number: ErrorNumber::BAD_FORMAT })
    };
    let reading = match (first, Lexer::new(source.text(), reader.offset(), syntax.conventions).next()) {
        (Err(error), _) => Err(SyntaxError { number: ErrorNumber::BAD_FORMAT, ..error }),
        (Ok(None), _) => fault("the text holds no term", Span::default()),
        (Ok(_), Some(extra)) => fault("the text goes on after the full stop", extra.span),
        (parsed, None) => parsed,
    };
    request.answer(machine, module, &source, reading, target)
}

fn term_string(machine: &mut Machine, args: Args) -> Outcome {
    let options = args.get(2).unwrap_or(Term::NIL);
    if !args[1].is_var() {
        return from_text(machine, args.module, args[1], args[0], options);
    }
    let text = Style::quoted(machine, args.module).with_options(machine, options)?.render(machine, args[0])?;
    let string = machine.heap.string(&text);
    Ok(machine.unify(args[1], string))
}

fn term_to_atom(machine: &mut Machine, args: Args) -> Outcome {
    if !args[1].is_var() {
        return from_text(machine, args.module, args[1], args[0], Term::NIL);
    }
    let text = Style::quoted(machine, args.module).render(machine, args[0])?;
    let atom = machine.heap.atom(&text);
    Ok(machine.unify(args[1], atom))
}

fn atom_to_term(machine: &mut Machine, args: Args) -> Outcome {
    let options = asking_for_names(machine, args[2]);
    from_text(machine, args.module, args[0], args[1], options)
}

fn read_token(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [target, class]) = ends::input(machine, args, Unit::Text)?;
    let conventions = machine.database.conventions(args.module);
    let end = machine.streams().find_token(id, conventions, |_| true)?;
    let end = end.unwrap_or(machine.streams().buffered(id).len());
    let text = machine.streams().take(id, end);
    let Some(token) = Lexer::new(&text, 0, conventions).next() else {
        ends::pass_end(machine, id)?;
        return Ok(machine.unify(target, atoms::END_OF_FILE) && machine.unify(class, atoms::END_OF_FILE));
    };
    let (written, heap) = (&text[token.span.start..token.span.end], &mut machine.heap);
    let (value, kind) = match token.kind {
        TokenKind::Name(_) | TokenKind::Dot => (Term::named(written), "atom"),
        TokenKind::QuotedName(name) => (Term::named(&name), "quoted_atom"),
        TokenKind::Variable(name) => (heap.string(name), if name == "_" { "anonymous" } else { "var" }),
        TokenKind::Number(number @ Number::Float(_)) => (heap.number(number), "float"),
        TokenKind::Number(number @ Number::Rational(_)) => (heap.number(number), "rational"),
        TokenKind::Number(number) => (heap.number(number), "integer"),
        TokenKind::String(text) => (heap.string(&text), "string"),
        TokenKind::BackQuoted(text) => (heap.string(&text), "codes"),
        TokenKind::Punctuation(',') => (Term::named(written), "comma"),
        TokenKind::Punctuation('(' | '[' | '{') if token.is_spaced => (heap.string(written), "open_par"),
        TokenKind::Punctuation(_) => (heap.string(written), "solo"),
        TokenKind::End => (Term::named(written), "fullstop"),
        TokenKind::Unclosed(_) | TokenKind::Invalid(_) => (heap.string(written), "error"),
    };
    Ok(machine.unify(target, value) && machine.unify(class, Term::named(kind)))
}

/// Only the characters that are read as others.
#[derive(Default)]
struct Conversions(BTreeMap<char, char>);

/// Applies `char_conversion/2` to all but quoted text.
fn convert_characters(machine: &Machine, text: String, conventions: Conventions) -> String {
    let is_on = machine.peek_state::<Flags>().is_some_and(|flags| flags.converts_characters);
    let Some(Conversions(table)) = machine.peek_state().filter(|_| is_on) else { return text };
    let (mut converted, mut done) = (String::new(), 0);
    for token in Lexer::new(&text, 0, conventions) {
        if !matches!(token.kind, TokenKind::QuotedName(_) | TokenKind::String(_) | TokenKind::BackQuoted(_)) {
            converted += &text[done..token.span.start];
            converted
                .extend(text[token.span.start..token.span.end].chars().map(|old| *table.get(&old).unwrap_or(&old)));
            done = token.span.end;
        }
    }
    converted + &text[done..]
}

fn char_conversion(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() || args[1].is_var() {
        return Err(Exception::instantiation());
    }
    let letter = |term: Term| term.as_atom().and_then(Atom::as_char).ok_or(Formal::Representation("character"));
    let (from, to, Conversions(table)) = (letter(args[0])?, letter(args[1])?, machine.state());
    if from == to {
        table.remove(&from)
    } else {
        table.insert(from, to)
    };
    Ok(true)
}

fn current_char_conversion(machine: &mut Machine, args: Args) -> Outcome {
    let letter = |term: Term| match term.as_atom().and_then(Atom::as_char) {
        None if !term.is_var() => Err(Exception::expected("character", term)),
        found => Ok(found),
    };
    let (from, _, Conversions(table)) = (letter(args[0])?, letter(args[1])?, machine.state());
    let pairs: Vec<[char; 2]> = match from {
        Some(from) => vec![[from, *table.get(&from).unwrap_or(&from)]],
        None => table.iter().map(|(&from, &to)| [from, to]).collect(),
    };
    let rows = pairs.into_iter().map(|pair| machine.heap.list(&pair.map(|it| Atom::from_char(it).into()))).collect();
    let pattern = machine.heap.list(args.as_slice());
    machine.unify_each(args, pattern, rows)
}
