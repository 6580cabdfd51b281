//! The propagators, one to a file. Each `post` takes integers and variables that have domains.

pub mod absolute;
pub mod circuit;
pub mod count;
pub mod cumulative;
pub mod dif;
pub mod disjunctive;
pub mod distinct;
pub mod division;
pub mod element;
pub mod extremum;
pub mod lexical;
pub mod linear;
pub mod matching;
pub mod member;
pub mod power;
pub mod product;
pub mod roots;
pub mod shifted;
pub mod table;

mod small_linear;
mod support;
