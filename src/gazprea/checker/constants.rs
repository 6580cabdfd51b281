//! What is known of a value before the program runs.

use super::Checker;
use crate::gazprea::program::Value;
use crate::gazprea::runtime::{Support, integer_operation};
use crate::gazprea::tree::Qualifier;
use crate::gazprea::world::Known;

impl Checker<'_> {
    /// The specification takes a variable without a qualifier for a constant. So where nothing but a constant will do,
    /// the checker `presumes` that it is one, if nothing can have assigned it yet.
    pub(super) fn known(&self, value: &Value, presumes: bool) -> Known {
        self.try_known(value, presumes).unwrap_or_default()
    }

    fn try_known(&self, value: &Value, presumes: bool) -> Option<Known> {
        let integer = |value: &Value| match self.known(value, presumes) {
            Known::Integer(integer) => Some(integer),
            _ => None,
        };
        let part = |whole: &Value, position: usize| match self.known(whole, presumes) {
            Known::Parts(parts) => parts.get(position.checked_sub(1)?).cloned(),
            _ => None,
        };
        if let Some((operator, left, right)) = value.as_operation() {
            return integer_operation(operator, integer(left)?, integer(right)?).ok().map(Known::Integer);
        }
        match value {
            Value::Integer(integer) => Some(Known::Integer(*integer)),
            Value::Variable(id) => {
                let binding = &self.bindings[id.0];
                let is_presumed = presumes && binding.changed_at.is_none() && binding.loop_depth == self.loop_depth;
                let is_constant = is_presumed || binding.declared.qualifier == Some(Qualifier::Const);
                is_constant.then(|| binding.declared.known.clone())
            }
            Value::Compound(_, parts) => {
                Some(Known::Parts(parts.iter().map(|part| self.known(part, presumes)).collect()))
            }
            Value::Field(record, position, _) => part(record, *position),
            Value::Support(Support::Element, operands, _) => {
                part(&operands[0], integer(&operands[1])?.try_into().ok()?)
            }
            Value::Support(Support::Fit, operands, _) => self.try_known(&operands[0], presumes),
            _ => None,
        }
    }
}
