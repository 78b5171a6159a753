//! The paths that a word takes through a lexicon, arc by arc.

use oblik_codegen::internal::{FlagTable, Fst, Result, Side};
use oblik_codegen::{Grammar, Limits};

use super::report::spell;
use super::trace::{Step, Trace};

const MOST_PATHS: usize = 24;

/// The paths that read a whole word, or else those that read the most of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WordPaths {
    /// For each arc of each path, what it reads of the word and what it writes of the analysis.
    pub paths: Vec<Vec<[String; 2]>>,
    /// What they leave unread.
    pub rest: String,
    /// Whether a word ends where they do.
    pub is_word: bool,
}

/// Follows words through a grammar's lexicon. It takes a pass over the lexicon to make, so keep it.
pub struct Tracer {
    grammar: Grammar,
}

/// The lexicon with no dead ends, and with its flag diacritics obeyed.
pub(super) fn traceable(grammar: &Grammar, budget: usize) -> Fst {
    FlagTable::new(&grammar.symbols).eliminate(&grammar.lexicon, budget).into_owned().trim()
}

impl Tracer {
    /// For any kind of grammar.
    pub fn new(grammar: &Grammar, limits: Limits) -> Result<Self> {
        let mut grammar = grammar.with_input(Side::Lower, limits.max_automaton_size)?.into_owned();
        grammar.lexicon = traceable(&grammar, limits.budget);
        Ok(Self { grammar })
    }

    /// A few paths of `word`, the shortest first.
    pub fn paths(&self, word: &str) -> WordPaths {
        let trace = Trace::new(&self.grammar, &self.grammar.lexicon, word);
        let is_word = trace.steps.iter().any(|step| trace.ends_word(step));
        let is_end = |index: usize| match &trace.steps[index] {
            step if is_word => trace.ends_word(step),
            step => step.position == trace.reach && (index == 0 || !step.pair.lower.is_epsilon()),
        };
        let arc = |steps: &[Step]| {
            let read = word[steps[0].position..steps[1].position].to_owned();
            [read, spell(&self.grammar, &steps[1..], Side::Upper)]
        };
        let arcs = |end| {
            let path = trace.path(end);
            path.windows(2).map(arc).filter(|arc| arc.iter().any(|it| !it.is_empty())).collect()
        };
        let ends = (0..trace.steps.len()).filter(|&index| is_end(index));
        let paths = ends.take(MOST_PATHS).map(arcs).collect();
        WordPaths { paths, rest: word[trace.reach..].to_owned(), is_word }
    }
}
