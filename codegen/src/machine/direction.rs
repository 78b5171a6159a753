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

/// Past this size the flags stay: they cost next to nothing at run time, and keep the machine small.
const LARGEST_FLAG_PRODUCT: usize = 500_000;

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
            sources.map(|fst| self.settle_flags(fst, input, grammar)).collect::<Result<_>>()?;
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

    /// Compiles flag diacritics away where that is needed: for an analyser that may then be stored
    /// deterministic, or to show that they forbid a negative cycle.
    fn settle_flags<'f>(
        &self,
        fst: &'f Fst,
        input: Side,
        grammar: &Grammar,
    ) -> Result<Cow<'f, Fst>> {
        let budget = self.limits.budget;
        let settled = if input == Side::Lower && fst.size() <= LARGEST_FLAG_PRODUCT / 2 {
            self.flags.eliminate(fst, budget.min(LARGEST_FLAG_PRODUCT))
        } else {
            Cow::Borrowed(fst)
        };
        if negative_cycle::check(&settled, input, grammar).is_ok() {
            return Ok(settled);
        }
        let settled = self.flags.eliminate(fst, budget);
        negative_cycle::check(&settled, input, grammar).map(|()| settled)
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
