//! What a run-time error calls the operands of the operation that has failed: `n`, `p.x`, `v[i] - 1`.

use super::program::{Program, Value};
use super::runtime::Support;

/// An operand that is nested deeper is not named.
const DEPTH: usize = 4;

/// For each operand its text, if its value is worth showing.
pub fn operand_names(program: &Program, support: Support, operands: &[Value]) -> Vec<Option<String>> {
    let telling = match support {
        // The message itself has the array's length.
        Support::Element | Support::Replace | Support::Splice | Support::Stride => 1..2,
        Support::Slice | Support::Operate => 1..3,
        Support::Dot | Support::Product | Support::Equal | Support::Range => 0..2,
        Support::Fit | Support::Refit | Support::Exact | Support::Cast => 0..1,
        _ => return Vec::new(),
    };
    let name = |(index, operand): (usize, &Value)| telling.contains(&index).then(|| operand_name(program, operand))?;
    operands.iter().enumerate().map(name).collect()
}

/// A constant says its value itself.
pub fn operand_name(program: &Program, operand: &Value) -> Option<String> {
    operand.constant().is_none().then(|| spell(program, operand, DEPTH))?
}

fn spell(program: &Program, value: &Value, depth: usize) -> Option<String> {
    let inner = |value: &Value| spell(program, value, depth.checked_sub(1)?);
    let operand = |value: &Value| {
        inner(value).map(|text| if value.as_operation().is_some() { format!("({text})") } else { text })
    };
    Some(match value {
        Value::Integer(integer) => integer.to_string(),
        Value::Variable(id) => program.variables[id.0].name?.name().to_owned(),
        Value::Field(record, _, name) => format!("{}.{}", inner(record)?, (*name)?.name()),
        Value::Support(Support::Element, parts, _) => format!("{}[{}]", operand(&parts[0])?, inner(&parts[1])?),
        // A promotion is not written.
        Value::Support(Support::Fit, parts, _) => inner(&parts[0])?,
        _ => {
            let (operator, left, right) = value.as_operation()?;
            format!("{} {operator} {}", operand(left)?, operand(right)?)
        }
    })
}
