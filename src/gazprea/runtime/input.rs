//! Reading values from `std_input`. A read that fails gives a zero, and consumes nothing.

use nom::branch::alt;
use nom::character::complete::{digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};

use super::conversion::{described, zero};
use super::{END_OF_INPUT, Result, character};
use crate::engine::Machine;
use crate::gazprea::lexer;
use crate::gazprea::types::Type;
use crate::term::{Heap, Term};

/// How many bytes one read may pass over.
const LONGEST_READ: usize = 512;

/// How the last read has ended, by the numbers of `stream_state`.
#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Success = 0,
    Mismatch = 1,
    End = 2,
}

pub(super) fn stream_state(machine: &mut Machine, []: [Term; 0]) -> Result<Term> {
    Ok((*machine.state::<State>() as i32).into())
}

pub(super) fn read(machine: &mut Machine, [description]: [Term; 1]) -> Result<Term> {
    let (ty, input) = (described(machine, description)?, machine.streams().current_input());
    if ty == Type::Character {
        let letter = machine.streams().read_char(input)?;
        *machine.state() = if letter.is_some() { State::Success } else { State::End };
        return Ok(character(letter.unwrap_or(END_OF_INPUT)));
    }
    let streams = machine.streams();
    let is_blank = |text: &str| text.len() < LONGEST_READ && text.trim_ascii_start().is_empty();
    while is_blank(streams.buffered(input)) && streams.fill(input)? {}
    let ahead = streams.buffered(input);
    let ahead: String =
        ahead.char_indices().take_while(|&(offset, _)| offset < LONGEST_READ).map(|(_, letter)| letter).collect();
    let Some((value, rest)) = scan(&mut machine.heap, ahead.trim_ascii_start(), &ty) else {
        *machine.state() = if is_blank(&ahead) { State::End } else { State::Mismatch };
        return zero(machine, [description]);
    };
    machine.streams().consume(input, ahead.len() - rest.len());
    *machine.state() = State::Success;
    Ok(value)
}

/// The longest value of the type that the text starts with, and the rest of the text.
fn scan<'text>(heap: &mut Heap, text: &'text str, ty: &Type) -> Option<(Term, &'text str)> {
    let sign = || opt(one_of("+-"));
    let token: IResult<&str, &str> = match ty {
        Type::Boolean => recognize(one_of("TF")).parse(text),
        Type::Integer => recognize((sign(), digit1)).parse(text),
        _ => recognize((sign(), alt((lexer::real, digit1)))).parse(text),
    };
    let (rest, token) = token.ok()?;
    let value = match ty {
        Type::Boolean => (token == "T").into(),
        Type::Integer => token.parse::<i32>().ok()?.into(),
        _ => heap.float(token.parse().ok()?),
    };
    Some((value, rest))
}
