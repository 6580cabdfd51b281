//! Builds a term from a JSON parser's events, on stacks of its own. A stream loses only the one value.

use json_event_parser::{JsonEvent, LowLevelJsonParser};
use rustc_hash::FxHashMap;

use super::options::{Form, Options};
use crate::engine::{Exception, Formal, Machine};
use crate::error_number::ErrorNumber;
use crate::records::dicts::duplicate_key;
use crate::streams::{StreamId, Streams};
use crate::syntax::{Conventions, parse_number};
use crate::term::{Atom, Heap, Key, Number, Term, functors};

/// How many events go between two looks at the memory and for an interrupt.
const EVENTS_BETWEEN_CHECKS: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) enum Input<'text> {
    Stream(StreamId),
    /// Which must hold one value and no more.
    Text(&'text str),
}

impl<'text> Input<'text> {
    /// All from the start of the value that has been read so far.
    fn text(self, streams: &'text Streams) -> &'text str {
        match self {
            Input::Stream(stream) => streams.buffered(stream),
            Input::Text(text) => text,
        }
    }
}

/// Why an event cannot become a term.
enum Fault {
    DuplicateKey(Key),
    NumberTooLarge,
}

pub(super) fn read_value(machine: &mut Machine, input: Input, options: &Options) -> Result<Term, Exception> {
    let mut parser = LowLevelJsonParser::new().with_max_stack_size(usize::MAX);
    let mut builder =
        Builder { options, open: Vec::new(), keys: Vec::new(), values: Vec::new(), layouts: FxHashMap::default() };
    let (mut offset, mut is_ending, mut events) = (0, matches!(input, Input::Text(_)), 0);
    while builder.finished().is_none() {
        let (streams, heap) = machine.state_and_heap();
        let text = input.text(streams);
        let parsed = parser.parse_next(&text.as_bytes()[offset..], is_ending);
        offset += parsed.consumed_bytes;
        match (parsed.event, input) {
            (Some(Ok(event)), _) => {
                let start = offset - if let JsonEvent::Number(digits) = &event { digits.len() } else { 1 };
                builder.take(heap, event).map_err(|fault| match fault {
                    Fault::NumberTooLarge => malformed(machine, input, start, "the number is too large for a float"),
                    Fault::DuplicateKey(key) => duplicate_key(&mut machine.heap, key)
                        .note(format!("the object ends at {}", give_up(machine, input, start))),
                })?;
            }
            (Some(Err(error)), _) => {
                if let Some(end) = options.end_of_file.filter(|_| is_blank(text)) {
                    give_up(machine, input, offset);
                    return Ok(end);
                }
                return Err(malformed(machine, input, error.location().start.offset as usize, error.message()));
            }
            // No token runs over the end of a line, so one that is still open there will never be closed.
            (None, Input::Stream(stream)) if !is_ending => {
                is_ending = text.as_bytes()[offset..].contains(&b'\n') || !machine.streams().fill(stream)?;
            }
            (None, _) => return Err(malformed(machine, input, offset, "")),
        }
        events += 1;
        if events % EVENTS_BETWEEN_CHECKS == 0 {
            machine
                .reserve_cells(builder.values.len() + builder.open.len(), 4)
                .and_then(|()| machine.check_interrupt())?;
        }
    }
    match input {
        Input::Stream(stream) => machine.streams().consume(stream, offset),
        Input::Text(text) if is_blank(&text[offset..]) => {}
        Input::Text(text) => {
            let extra = text.len() - text[offset..].trim_start().len();
            return Err(malformed(machine, input, extra, "there is more text after the value"));
        }
    }
    Ok(builder.finished().unwrap_or_default())
}

fn is_blank(text: &str) -> bool {
    text.trim_ascii_start().is_empty()
}

#[cold]
fn malformed(machine: &mut Machine, input: Input, offset: usize, message: &str) -> Exception {
    let rest = input.text(machine.peek_streams()).as_bytes().get(offset..).unwrap_or_default();
    let (number, kind, message) = match rest.first() {
        None => (
            ErrorNumber::UNEXPECTED_END,
            "unexpected_end_of_file",
            "the text ends before the value is complete".to_owned(),
        ),
        Some(b'"') if message.contains("end of file") => {
            (ErrorNumber::UNEXPECTED_END, "eof_in_string", "this string is never closed".to_owned())
        }
        Some(_) => (ErrorNumber::UNEXPECTED_TOKEN, "illegal_json", sentence(message)),
    };
    let place = give_up(machine, input, offset);
    let kind = machine.heap.build("json", &[Term::named(kind)]);
    let formal = machine.heap.build("syntax_error", &[kind]);
    Exception::from(Formal::Other(formal)).numbered(number).note(format!("JSON syntax error at {place}: {message}"))
}

/// The parser's message as part of ours: in lower case, and with any control character made visible.
fn sentence(message: &str) -> String {
    let shown = |(index, letter): (usize, char)| match letter {
        _ if letter.is_control() => letter.escape_default().to_string(),
        _ if index == 0 => letter.to_lowercase().to_string(),
        _ => letter.to_string(),
    };
    message.char_indices().map(shown).collect()
}

/// Says where the byte at `offset` is, and has a stream go on after that line.
fn give_up(machine: &mut Machine, input: Input, offset: usize) -> String {
    let text = input.text(machine.peek_streams());
    let (before, after) = text.split_at((0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0));
    let (lines, column) =
        (before.matches('\n').count(), before.rsplit('\n').next().unwrap_or_default().chars().count() + 1);
    let Input::Stream(id) = input else { return format!("line {}, column {column}", lines + 1) };
    let column = column + if lines == 0 { machine.peek_streams().column(id) } else { 0 };
    let skipped = before.len() + after.split_inclusive('\n').next().map_or(0, str::len);
    let (first_line, name) = machine.peek_streams().get(id).map_or((1, ""), |stream| (stream.line, &stream.name[..]));
    let source = if name.is_empty() { String::new() } else { format!(" of {name}") };
    machine.streams().consume(id, skipped);
    format!("line {}, column {column}{source}", first_line + lines)
}

/// What objects that write the same keys in the same order have in common.
struct Layout {
    key_set: Term,
    /// For each key in standard order, its place as written.
    order: Vec<usize>,
}

struct Builder<'options> {
    options: &'options Options,
    /// For each array or object that is open, where its values start.
    open: Vec<usize>,
    keys: Vec<Key>,
    values: Vec<Term>,
    layouts: FxHashMap<Vec<Key>, Layout>,
}

impl Builder<'_> {
    fn finished(&self) -> Option<Term> {
        self.values.first().copied().filter(|_| self.open.is_empty())
    }

    fn take(&mut self, heap: &mut Heap, event: JsonEvent) -> Result<(), Fault> {
        let value = match event {
            JsonEvent::StartArray | JsonEvent::StartObject => {
                self.open.push(self.values.len());
                return Ok(());
            }
            JsonEvent::ObjectKey(name) => {
                self.keys.push(Atom::new(&name).into());
                return Ok(());
            }
            JsonEvent::Null => self.options.null,
            JsonEvent::Boolean(true) => self.options.truth,
            JsonEvent::Boolean(false) => self.options.falsity,
            JsonEvent::String(text) => match self.options.string_form {
                "string" => heap.string(&text),
                "atom" => heap.atom(&text),
                _ => heap.list(&text.chars().map(Term::from).collect::<Vec<Term>>()),
            },
            JsonEvent::Number(digits) => match parse_number(&digits, Conventions::ECLIPSE) {
                Some(Number::Float(value)) if !value.is_finite() => return Err(Fault::NumberTooLarge),
                number => heap.number(number.ok_or(Fault::NumberTooLarge)?),
            },
            JsonEvent::EndArray | JsonEvent::EndObject => {
                let first = self.open.pop().unwrap_or(0);
                let whole = if event == JsonEvent::EndArray {
                    heap.list(&self.values[first..])
                } else if self.options.form == Form::Dict {
                    self.object(heap, first)?
                } else {
                    self.listed_object(heap, first)
                };
                self.values.truncate(first);
                whole
            }
        };
        self.values.push(value);
        Ok(())
    }

    /// The dict of the values from `first` on, and of as many keys, which it takes off their stack.
    fn object(&mut self, heap: &mut Heap, first: usize) -> Result<Term, Fault> {
        let first_key = self.keys.len() - (self.values.len() - first);
        let tag = self.take_tag(heap, first_key, first).or(self.options.default_tag).unwrap_or_else(|| heap.new_var());
        let keys = &self.keys[first_key..];
        if !self.layouts.contains_key(keys) {
            self.layouts.insert(keys.to_vec(), Layout::of(heap, keys)?);
        }
        let Layout { key_set, order } = &self.layouts[keys];
        let values: Vec<Term> = order.iter().map(|&place| self.values[first + place]).collect();
        self.keys.truncate(first_key);
        Ok(heap.dict_over(tag, *key_set, &values))
    }

    /// The same as a term around a list, which keeps their order and any key that comes twice.
    fn listed_object(&mut self, heap: &mut Heap, first: usize) -> Term {
        let (values, Options { form, has_string_keys, .. }) = (&self.values[first..], self.options);
        let (name, sign) = if *form == Form::Braces { ("{}", functors::COLON) } else { ("json", functors::EQUALS) };
        let pair = |(key, &value): (Key, &Term)| {
            let key = if *has_string_keys { heap.string(&key.to_string()) } else { key.term() };
            heap.flat(sign, &[key, value])
        };
        let pairs: Vec<Term> = self.keys.drain(self.keys.len() - values.len()..).zip(values).map(pair).collect();
        if pairs.is_empty() && *form == Form::Braces {
            return Term::named(name);
        }
        let pairs = heap.list(&pairs);
        heap.build(name, &[pairs])
    }

    /// Takes the pair that names the tag out of the object, if it has one whose value is text.
    fn take_tag(&mut self, heap: &Heap, first_key: usize, first: usize) -> Option<Term> {
        let wanted = self.options.tag?;
        let place = self.keys[first_key..].iter().position(|&key| key == wanted)?;
        let tag = Term::named(heap.as_text(self.values[first + place])?);
        self.keys.remove(first_key + place);
        self.values.remove(first + place);
        Some(tag)
    }
}

impl Layout {
    fn of(heap: &mut Heap, keys: &[Key]) -> Result<Layout, Fault> {
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&place| keys[place]);
        let sorted: Vec<Key> = order.iter().map(|&place| keys[place]).collect();
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(twice) => Err(Fault::DuplicateKey(twice[0])),
            None => Ok(Layout { key_set: heap.key_set(&sorted), order }),
        }
    }
}
