//! A two-level grammar with its names resolved and its variables expanded.

use super::dfa::Class;
use super::{Alphabet, PatternId, Patterns};
use crate::session::Place;

#[derive(Debug)]
pub(crate) struct RuleSet {
    pub alphabet: Alphabet,
    /// The sorted classes of each set of pairs that the patterns refer to.
    pub sets: Vec<Vec<Class>>,
    pub patterns: Patterns,
    pub rules: Vec<Rule>,
    pub cases: Vec<Case>,
}

/// A rule as its author wrote it.
#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arrow {
    /// `=>`: the centre occurs only in the context.
    Restriction,
    /// `<=`: in the context, the centre's lexical side has no other surface.
    Coercion,
    /// `/<=`: the centre never occurs in the context.
    Exclusion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Centre {
    /// A class that holds one pair.
    Pair(Class),
    Pattern(PatternId),
}

/// A rule for one arrow, one value of each variable and one pair of its centre.
#[derive(Debug)]
pub(crate) struct Case {
    /// An index into [`RuleSet::rules`].
    pub rule: usize,
    /// Cases that `hfst-twolc` stores as one automaton share a group, and see the same diacritics.
    pub group: usize,
    pub arrow: Arrow,
    pub centre: Centre,
    /// Every string before the centre, a marker, and every string after it, where the case applies.
    pub context: PatternId,
    /// The contexts one by one, each less the exceptions. Their union is `context`.
    pub branches: std::sync::Arc<[PatternId]>,
    /// The diacritics that the case names.
    pub diacritics: Vec<Class>,
}
