//! Reads what a page claims about a query, one step at a time, beside what the query really prints.

mod claim;
mod comment;
mod endings;
mod foreign;
mod lines;
mod output;
mod site;
mod toplevel;

pub use self::claim::{Claim, Mark, Style};
pub use self::endings::{SWI_ERROR, eclipse_ending, is_verdict, starts_answer, word_ending};
pub use self::lines::is_like_output;
pub use self::output::{follow, is_explanation, is_load_message};
pub use self::site::Site;
pub use self::toplevel::Reader;
