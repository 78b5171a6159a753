//! Lists the words that a grammar makes of one root and any affixes.

use std::collections::BTreeSet;

use foldhash::HashSet;
use oblik_codegen::Grammar;
use oblik_codegen::internal::{Adjacency, Arc, MorphemeRow, StateId, Symbol, SymbolKind};

use super::lexemes::Lexeme;

/// Bounds for grammars whose affixes repeat or multiply. The shortest words are found first.
const MOST_STEPS: usize = 20_000;
const MOST_SUFFIXES: u8 = 6;
const MOST_PREFIXES: usize = 3;
const MOST_STARTS: usize = 2000;

/// A word, with the text before its root apart from the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    pub lemma_prefix: String,
    pub lemma: String,
    pub form_prefix: String,
    pub form: String,
}

pub(super) struct Inflector<'a> {
    grammar: &'a Grammar,
    is_root: &'a [bool],
    /// For each state, whether the morpheme that it is in can turn out to be an affix.
    may_be_affix: Vec<bool>,
    /// Where a root can start, with the prefixes that lead there.
    starts: Vec<(StateId, Word)>,
}

impl<'a> Inflector<'a> {
    pub fn new(grammar: &'a Grammar, rows: &[MorphemeRow], is_root: &'a [bool]) -> Self {
        let mut inflector = Self { grammar, is_root, may_be_affix: Vec::new(), starts: Vec::new() };
        inflector.may_be_affix = inflector.states_in_affixes();
        let affixes = rows.iter().flat_map(|row| row.morphemes.iter().map(|&it| (&*row.lemma, it)));
        let affixes: BTreeSet<_> =
            affixes.filter(|&(_, morpheme)| !is_root[morpheme as usize]).collect();
        let mut starts = vec![(StateId::START, Word::default())];
        let mut done = 0;
        for _ in 0..MOST_PREFIXES {
            for index in std::mem::replace(&mut done, starts.len())..done {
                let (state, before) = starts[index].clone();
                for &(lemma, morpheme) in &affixes {
                    for (state, form) in inflector.follow(state, lemma, &[morpheme]) {
                        let mut word = before.clone();
                        word.lemma_prefix += lemma;
                        word.form_prefix += &form;
                        if word.lemma_prefix.is_empty() || starts.len() < MOST_STARTS {
                            starts.push((state, word));
                        }
                    }
                }
                if starts.len() > 2 * MOST_STARTS {
                    break;
                }
            }
        }
        Self { starts, ..inflector }
    }

    fn boundary(&self, arc: &Arc) -> Option<u32> {
        match self.grammar.symbols.kind(arc.pair.upper) {
            SymbolKind::Boundary(morpheme) => Some(morpheme),
            _ => None,
        }
    }

    fn states_in_affixes(&self) -> Vec<bool> {
        let fst = &self.grammar.lexicon;
        let arcs =
            fst.states().flat_map(|state| fst.arcs(state).iter().map(move |arc| (state, arc)));
        let inner = arcs.filter(|(_, arc)| self.boundary(arc).is_none());
        let sources =
            Adjacency::new(fst.state_count(), inner.map(|(state, arc)| (arc.target.0, state.0)));
        let ends_affix = |arc| self.boundary(arc).is_some_and(|it| !self.is_root[it as usize]);
        let is_end = |state| fst.is_final(state) || fst.arcs(state).iter().any(ends_affix);
        sources.spread(fst.states().map(is_end).collect())
    }

    /// The states after a morpheme of one of these kinds that adds `lemma`, each with its form.
    fn follow(&self, state: StateId, lemma: &str, morphemes: &[u32]) -> Vec<(StateId, String)> {
        let (fst, symbols) = (&self.grammar.lexicon, &self.grammar.symbols);
        let (mut pending, mut ends) = (vec![(state, lemma, String::new())], Vec::new());
        let mut seen = HashSet::default();
        while let Some((state, rest, form)) = pending.pop().filter(|_| seen.len() < MOST_STEPS) {
            let longer = |arc: &Arc| form.clone() + &symbols.name(arc.pair.lower);
            for arc in fst.arcs_with_upper(state, Symbol::EPSILON) {
                if seen.insert((arc.target, rest.len(), longer(arc))) {
                    pending.push((arc.target, rest, longer(arc)));
                }
            }
            if let Some(next) = rest.chars().next() {
                let arcs = fst.arcs_with_upper(state, next.into()).iter();
                pending.extend(arcs.map(|arc| (arc.target, &rest[next.len_utf8()..], longer(arc))));
            } else {
                let is_wanted =
                    |arc: &&Arc| self.boundary(arc).is_some_and(|it| morphemes.contains(&it));
                ends.extend(
                    fst.arcs(state).iter().filter(is_wanted).map(|arc| (arc.target, longer(arc))),
                );
            }
        }
        ends
    }

    /// A prefix that adds to the lemma makes another lexeme, unless the root needs one.
    pub fn words(&self, lexeme: &Lexeme) -> BTreeSet<Word> {
        let mut words = BTreeSet::new();
        for adds_to_lemma in [false, true] {
            for (start, before) in &self.starts {
                if before.lemma_prefix.is_empty() != adds_to_lemma {
                    for (state, form) in self.follow(*start, lexeme.lemma_part, &lexeme.morphemes) {
                        let root = Word { form, lemma: lexeme.lemma_part.into(), ..before.clone() };
                        self.add_suffixes(state, &root, &mut words);
                    }
                }
            }
            if !words.is_empty() {
                break;
            }
        }
        words
    }

    fn add_suffixes(&self, state: StateId, root: &Word, words: &mut BTreeSet<Word>) {
        let (fst, symbols) = (&self.grammar.lexicon, &self.grammar.symbols);
        // Each step is its arc, the step before it, and the suffixes so far.
        let mut steps: Vec<(Option<&Arc>, usize, u8)> = vec![(None, 0, 0)];
        let mut next = 0;
        while let Some(&(arc, _, suffixes)) = steps.get(next).filter(|_| next < MOST_STEPS) {
            let state = arc.map_or(state, |arc| arc.target);
            if fst.is_final(state) {
                let path = std::iter::successors(Some(steps[next]), |step| Some(steps[step.1]));
                let path: Vec<&Arc> = path.map_while(|step| step.0).collect();
                let mut word = root.clone();
                for arc in path.iter().rev() {
                    word.lemma += &symbols.name(arc.pair.upper);
                    word.form += &symbols.name(arc.pair.lower);
                }
                words.insert(word);
            }
            for arc in fst.arcs(state) {
                match self.boundary(arc) {
                    Some(morpheme)
                        if self.is_root[morpheme as usize] || suffixes == MOST_SUFFIXES => {}
                    Some(_) => steps.push((Some(arc), next, suffixes + 1)),
                    None if matches!(symbols.kind(arc.pair.lower), SymbolKind::Class(_)) => {}
                    None if self.may_be_affix[arc.target.index()] => {
                        steps.push((Some(arc), next, suffixes))
                    }
                    None => {}
                }
            }
            next += 1;
        }
    }
}
