//! A grammar made ready to be read from one side.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use oblik_runtime::internal::layout::Entry;

use super::annotations::AnnotationTables;
use super::emissions::Emissions;
use super::inline::Inlining;
use super::lower::Lowering;
use super::nfa::Nfa;
use super::{FlagTable, negative_cycle};
use crate::fst::{Arc, Fst, Side};
use crate::grammar::Grammar;
use crate::session::{Limits, Result};

/// What the two directions share.
pub(super) struct Shared<'a> {
    pub grammar: &'a Grammar,
    pub annotations: AnnotationTables,
    pub flags: FlagTable,
    pub limits: Limits,
}

impl Shared<'_> {
    /// The machine that reads `input`. It has a start for each encoding and transducer, in that order.
    pub fn lower(&self, input: Side, encodings: &[&'static Encoding]) -> Result<(Nfa, Emissions)> {
        let grammar = &*self.grammar.with_input(input, self.limits.max_automaton_size)?;
        let sources = std::iter::once(&grammar.lexicon).chain(&grammar.guesser);
        let transducers: Vec<Cow<'_, Fst>> =
            sources.map(|fst| self.flags.eliminate(fst, self.limits.budget)).collect();
        for fst in &transducers {
            negative_cycle::check(fst, input, grammar)?;
        }
        let mut lowering = Lowering::new(grammar, &self.annotations, &self.flags, input);
        for &encoding in encodings {
            transducers.iter().for_each(|fst| lowering.add(fst, encoding));
        }
        // A plain analysis cannot be picked from an endless paradigm, so it gets a start of its own.
        if input == Side::Upper && transducers.iter().any(|fst| has_endless_paradigm(fst, grammar))
        {
            lowering.reads_boundaries = true;
            transducers.iter().for_each(|fst| lowering.add(fst, UTF_8));
        }
        let (nfa, mut emissions) = lowering.finish();
        let nfa = nfa
            .inline_empty_arcs(&mut emissions, Inlining::WhereCheap)
            .expect("cheap inlining has no budget");
        Ok((nfa, emissions))
    }

    pub fn entries(&self, starts: &[u32], encodings: &[&'static Encoding]) -> Vec<Entry> {
        let entry = |(starts, encoding): (&[u32], &&'static Encoding)| Entry {
            encoding: self.annotations.encoding_name(encoding),
            lexicon: starts[0],
            guesser: starts.get(1).copied().unwrap_or(0),
        };
        starts.chunks(1 + self.grammar.guesser.iter().len()).zip(encodings).map(entry).collect()
    }
}

fn has_endless_paradigm(fst: &Fst, grammar: &Grammar) -> bool {
    let adds_no_lemma = |arc: &Arc| !grammar.is_read(arc.pair.upper);
    !grammar.annotations.morphemes.is_empty() && fst.find_cycle(adds_no_lemma).is_some()
}
