//! A grammar whose entries are marked, and where in a word each of them can stand.

use oblik_codegen::Grammar;
use oblik_codegen::internal::{EntrySummary, Pair, Symbol};

/// In an analysis, an entry's number stands between these.
const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    /// It can be part of a word that is no compound.
    pub in_simple_word: bool,
    /// It can be part of a compound, other than of the last part.
    pub in_early_part: bool,
}

pub(super) struct Marked {
    /// The words that are no compounds, with no weights, and with the marks as text.
    pub simple_words: Grammar,
    pub roles: Vec<Role>,
}

impl Marked {
    /// `marks` has a marker for each entry, in rising order.
    pub fn new(mut grammar: Grammar, marks: &[Symbol], entries: &[EntrySummary]) -> Self {
        let entry_of = |pair: Pair| marks.binary_search(&pair.upper).ok();
        let is_border = |pair: Pair| entry_of(pair).is_some_and(|entry| entries[entry].is_border);
        let whole = grammar.lexicon.unweighted().trim();
        let mut roles = vec![Role::default(); marks.len()];

        let has_border = |state| whole.arcs(state).iter().any(|arc| is_border(arc.pair));
        let leads_to_border = whole.predecessors().spread(whole.states().map(has_border).collect());
        for arc in whole.all_arcs() {
            if let Some(entry) = entry_of(arc.pair) {
                roles[entry].in_early_part |=
                    entries[entry].is_border || leads_to_border[arc.target.index()];
            }
        }

        let simple = whole.flat_map_pairs(|pair| (!is_border(pair)).then_some(pair)).trim();
        grammar.lexicon = simple.map_pairs(|pair| {
            let Some(entry) = entry_of(pair) else { return pair };
            roles[entry].in_simple_word = true;
            Pair::new(grammar.symbols.intern(&format!("{OPEN}{entry}{CLOSE}")), pair.lower)
        });
        grammar.guesser = None;
        Self { simple_words: grammar, roles }
    }
}

/// Takes the marks out of an analysis, and gives the text that remains and the entries.
pub(super) fn unmark(analysis: &str) -> (String, Vec<usize>) {
    let mut pieces = analysis.split(OPEN);
    let (mut text, mut entries) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
    for piece in pieces {
        let (number, rest) = piece.split_once(CLOSE).unwrap_or(("", piece));
        entries.extend(number.parse::<usize>());
        text.push_str(rest);
    }
    (text, entries)
}
