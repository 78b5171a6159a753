//! The list of passes.

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};
use oblik_runtime::internal::layout::{Direction, Entry, MOST_LINKS, Section, Summary};

use super::annotations::AnnotationTables;
use super::direction::Shared;
use super::image::Sections;
use super::inline::Inlining;
use super::tables::{self, Tables};
use super::{Dfst, FlagTable, Machine};
use crate::fst::{Side, TooLarge};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Result, Severity};

/// A morpheme grammar is nearly deterministic as it is. So when it is too large for `match` code,
/// storing it deterministic saves a long run some tenths of a second, for 60% more bytes.
const BUDGET_PER_MORPHEME_ARC: usize = 26;

/// What a machine is compiled for. Less is quicker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Surface forms to analyses.
    Analysis,
    /// Both directions, and the grammar itself for exports: what files and embedded machines hold.
    Everything,
}

impl Compiler {
    /// Compiles a grammar to a machine over bytes.
    pub fn compile(&mut self, grammar: &Grammar, purpose: Purpose) -> Result<Machine> {
        let encodings = self.machine_encodings(grammar)?;
        let annotations = AnnotationTables::new(grammar, &encodings, self.limits())?;
        let mut summary = annotations.summary;
        let shared = Shared {
            grammar,
            annotations,
            flags: FlagTable::new(&grammar.symbols),
            limits: self.limits(),
        };
        let mut sections = Sections::default();
        let (dfst, other_half) = std::thread::scope(|scope| {
            let other_half = (purpose == Purpose::Everything)
                .then(|| scope.spawn(|| (compile_generator(&shared), grammar.to_stored_bytes())));
            let dfst = self.compile_analyzer(&shared, &encodings, &mut sections, &mut summary);
            let other_half = other_half.map(|thread| {
                self.step("finishing the generator", |_| thread.join())
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            (dfst, other_half)
        });
        let dfst = dfst?;
        let (generator, stored) = other_half.unzip();
        match generator {
            Some(Ok(tables)) => {
                let entries = shared.entries(&tables.starts, &[UTF_8; 2]);
                tables.store(Direction::Generation, &entries, &mut sections);
            }
            Some(Err(error)) => {
                let warning = error.with_severity(Severity::Warning);
                self.report(warning.with_help("this machine will only analyse"));
            }
            None => {}
        }
        self.stop_on_errors()?;
        sections.set(Section::Summary as usize, &[summary]);
        sections.set(Section::Grammar as usize, &stored.unwrap_or_default());
        sections.set(Section::Model as usize, &grammar.model);
        sections.set(Section::SpellingVariants as usize, grammar.spelling_variants.as_bytes());
        shared.annotations.store(&mut sections);
        Ok(Machine { sections, dfst, vectors: shared.annotations.vectors })
    }

    fn compile_analyzer(
        &mut self,
        shared: &Shared<'_>,
        encodings: &[&'static Encoding],
        sections: &mut Sections,
        summary: &mut Summary,
    ) -> Result<Option<(Dfst, Vec<Entry>)>> {
        let budget = self.limits().budget.min(MOST_LINKS / 2);
        let (nfa, mut emissions) =
            self.step("lowering to bytes", |_| shared.lower(Side::Lower, encodings))?;
        let nfa = self.step("gathering endings", |_| nfa.gather_endings(&mut emissions));
        let has_morphemes = !shared.grammar.annotations.morphemes.is_empty();
        let dfst = self.step("determinising", |_| {
            if has_morphemes && nfa.arcs.len() > budget / BUDGET_PER_MORPHEME_ARC {
                return None;
            }
            nfa.inline_empty_arcs(&mut emissions, Inlining::All { budget })?.determinize(budget)
        });
        let dfst =
            dfst.map(|dfst| self.step("joining links", |_| dfst.join_silent_links(&mut emissions)));
        let mut dfst = dfst.map(|dfst| self.step("minimising the machine", |_| dfst.minimize()));
        let tables = self.step("packing tables", |_| -> std::result::Result<_, TooLarge> {
            match &mut dfst {
                Some(dfst) => tables::of_dfst(dfst, &emissions),
                None => tables::of_nfa(&nfa, &emissions, &shared.flags),
            }
        })?;
        (summary.states, summary.transitions) =
            (tables.state_count as u64, tables.transition_count as u64);
        summary.emissions = tables.emissions.count as u64;
        let entries = shared.entries(&tables.starts, encodings);
        tables.store(Direction::Analysis, &entries, sections);
        Ok(dfst.map(|dfst| {
            let entries = shared.entries(&dfst.starts, encodings);
            (dfst, entries)
        }))
    }

    fn machine_encodings(&self, grammar: &Grammar) -> Result<Vec<&'static Encoding>> {
        let asked = &self.options.machine_encodings;
        let mut encodings = Vec::new();
        for label in if asked.is_empty() { &grammar.encodings } else { asked } {
            let encoding = Self::encoding_for(label)?;
            if encoding.output_encoding() != encoding || encoding == ISO_2022_JP {
                return Err(Diagnostic::error(format!(
                    "a machine cannot read {} directly",
                    encoding.name()
                ))
                .with_help(
                    "compile for utf-8; `oblik analyze --encoding` then transcodes the input",
                ));
            }
            if !encodings.contains(&encoding) {
                encodings.push(encoding);
            }
        }
        if encodings.is_empty() {
            encodings.push(UTF_8);
        }
        // A token with no stated encoding is read in the first.
        encodings.sort_by_key(|&encoding| encoding != UTF_8);
        Ok(encodings)
    }
}

/// It is determinised as it reads, since tags that are spelt out would make its tables large.
fn compile_generator(shared: &Shared<'_>) -> Result<Tables> {
    let (nfa, emissions) = shared.lower(Side::Upper, &[UTF_8])?;
    Ok(tables::of_nfa(&nfa, &emissions, &shared.flags)?)
}
