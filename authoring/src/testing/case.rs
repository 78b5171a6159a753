//! One test of a grammar.

use oblik_codegen::internal::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expect {
    /// From the lexicon.
    Yes,
    /// From a guesser.
    Guess,
    /// Not from the lexicon.
    No,
}

/// An analysis, and the forms that it should and should not have.
#[derive(Debug)]
pub(super) struct Case {
    /// Empty for any analysis.
    pub analysis: String,
    pub forms: Vec<(String, Expect)>,
    /// Whether the analysis must have no other forms.
    pub is_exhaustive: bool,
    /// Whether it is for one direction only.
    pub only: Option<Direction>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Analysis,
    Generation,
}
