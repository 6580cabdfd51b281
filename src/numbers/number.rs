//! Numbers as arithmetic sees them, apart from the heap.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

/// `Big` never holds what fits `Int`: build one with `From<IBig>`.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    Big(IBig),
    Rational(Box<RBig>),
    Float(f64),
}

impl Number {
    pub fn to_float(&self) -> f64 {
        match self {
            Number::Int(value) => *value as f64,
            Number::Big(value) => value.to_f64().value(),
            Number::Rational(value) => value.to_f64().value(),
            Number::Float(value) => *value,
        }
    }

    /// `None` unless it is an integer.
    pub fn to_big(&self) -> Option<IBig> {
        match self {
            Number::Int(value) => Some(IBig::from(*value)),
            Number::Big(value) => Some(value.clone()),
            Number::Rational(_) | Number::Float(_) => None,
        }
    }

    /// The exact value; `None` for an infinity or NaN.
    pub fn to_rational(&self) -> Option<RBig> {
        match self {
            Number::Rational(value) => Some((**value).clone()),
            Number::Float(value) => RBig::try_from(*value).ok(),
            integer => integer.to_big().map(RBig::from),
        }
    }

    /// A whole rational as an integer.
    pub fn simplified(self) -> Number {
        match self {
            Number::Rational(value) if value.is_int() => value.into_parts().0.into(),
            other => other,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Number::Int(_) | Number::Big(_))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Float(value) => value.is_sign_negative(),
            exact => exact.compare(&Number::Int(0)) == Some(Ordering::Less),
        }
    }

    pub fn negated(self) -> Number {
        match self {
            Number::Int(value) => value.checked_neg().map_or_else(|| Number::from(-IBig::from(value)), Number::Int),
            Number::Big(value) => Number::from(-value),
            Number::Rational(value) => Number::from(-*value),
            Number::Float(value) => Number::Float(-value),
        }
    }

    /// Compares by value, in the more general of the two types. `None` if one is NaN.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(right)),
            (Number::Float(_), _) | (_, Number::Float(_)) => self.to_float().partial_cmp(&other.to_float()),
            (Number::Rational(_), _) | (_, Number::Rational(_)) => Some(self.to_rational().cmp(&other.to_rational())),
            _ => Some(self.to_big().cmp(&other.to_big())),
        }
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Number {
        i64::try_from(&value).map_or(Number::Big(value), Number::Int)
    }
}

impl From<RBig> for Number {
    fn from(value: RBig) -> Number {
        Number::Rational(Box::new(value))
    }
}
