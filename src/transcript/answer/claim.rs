//! What a page claims about one step of a query.

use crate::transcript::page::Spot;

/// Whose toplevel an answer is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Classic,
    Eclipse7,
    Swi,
    /// `yes` and `no` without a full stop, as in textbooks.
    Bare,
    /// `Yes` and `No`, as SWI-Prolog once had.
    Capital,
    /// Also SICStus's.
    Gnu,
    Scryer,
}

/// How a step ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A solution, and there is no other.
    Last,
    /// A solution, after which the next was asked for.
    More,
    /// A solution, after which none was asked for.
    Stop,
    /// `etc.`: a solution that is not shown.
    Further,
    /// `...`: the page shows no more, and there may be nothing more.
    Cut,
    No,
    Abort,
    /// `nontermination`: the search goes on for ever.
    Endless,
    /// The page does not say.
    Missing,
}

#[derive(Clone, Debug)]
pub struct Claim {
    /// Whether the page shows the output that there was, and no other.
    pub shows_output: bool,
    /// Whether it shows the first line of the last message that there was.
    pub shows_error: bool,
    /// An error as it is shown, in words that may be another system's.
    pub error: Option<String>,
    pub bindings: String,
    /// Another reading of the bindings, where a remark behind them could be a part of the last value.
    pub longer_bindings: Option<String>,
    pub mark: Mark,
    /// Absent if nothing ends the step.
    pub style: Option<Style>,
    /// Whether solutions are left out before this one.
    pub follows_gap: bool,
    /// Whether text follows that is neither part of it nor a comment.
    pub precedes_prose: bool,
    /// Whether some of its text may be prose, so that blessing must leave it.
    pub is_doubtful: bool,
    /// Where its output ends and the toplevel's own text begins.
    pub opening: Spot,
    pub end: Spot,
}

impl Claim {
    /// Of a page that shows nothing beyond the output that ends here.
    pub fn missing(end: Spot) -> Claim {
        Claim {
            shows_output: true,
            shows_error: false,
            error: None,
            bindings: String::new(),
            longer_bindings: None,
            mark: Mark::Missing,
            style: None,
            follows_gap: false,
            precedes_prose: false,
            is_doubtful: false,
            opening: end,
            end,
        }
    }

    /// Whether the page has any text for it, if that would begin at `start`.
    pub fn is_shown(&self, start: Spot) -> bool {
        self.end != start
    }

    pub fn is_error(&self) -> bool {
        self.mark == Mark::Abort || self.shows_error || self.error.is_some()
    }
}
