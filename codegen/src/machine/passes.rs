//! The list of passes.

use std::borrow::Cow;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};
use oblik_runtime::internal::layout::{Direction, Entry, Section, Summary};

use super::annotations::AnnotationTables;
use super::emissions::Emissions;
use super::image::Sections;
use super::inline::Inlining;
use super::lower::Lowering;
use super::nfa::Nfa;
use super::tables::{self, Tables};
use super::{Dfst, FlagTable, Machine, negative_cycle};
use crate::fst::{Arc, Fst, Side, TooLarge};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Result, Severity};

/// What a machine is compiled for. Less is quicker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Surface forms to analyses.
    Analysis,
    /// Analyses to surface forms.
    Generation,
    /// Both directions, and the grammar itself for exports: what files and embedded machines hold.
    Everything,
}

/// A grammar's transducers, with as many flag diacritics compiled away as is cheap.
struct Prepared<'a> {
    grammar: &'a Grammar,
    /// The lexicon and, if there is one, the guesser.
    transducers: Vec<Cow<'a, Fst>>,
    flags: FlagTable,
    annotations: &'a AnnotationTables,
}

impl Prepared<'_> {
    /// The machine has one start for each encoding and transducer, in that order.
    fn lower(&self, input: Side, encodings: &[&'static Encoding]) -> Result<(Nfa, Emissions)> {
        let mut lowering = Lowering::new(self.grammar, self.annotations, &self.flags, input);
        for fst in &self.transducers {
            negative_cycle::check(fst, input, self.grammar)?;
        }
        for &encoding in encodings {
            self.transducers.iter().for_each(|fst| lowering.add(fst, encoding));
        }
        if input == Side::Upper && self.has_endless_paradigms() {
            lowering.reads_boundaries = true;
            self.transducers.iter().for_each(|fst| lowering.add(fst, UTF_8));
        }
        let (nfa, mut emissions) = lowering.finish();
        let nfa = nfa
            .inline_empty_arcs(&mut emissions, Inlining::WhereCheap)
            .expect("cheap inlining has no budget");
        Ok((nfa, emissions))
    }

    /// A plain analysis cannot be picked from an endless paradigm, so it gets a start of its own.
    fn has_endless_paradigms(&self) -> bool {
        let adds_no_lemma = |arc: &Arc| {
            self.grammar.symbols.name(arc.pair.upper).is_empty()
                && !self.grammar.is_open(arc.pair.upper)
        };
        !self.grammar.annotations.morphemes.is_empty()
            && self.transducers.iter().any(|fst| fst.find_cycle(adds_no_lemma).is_some())
    }

    fn entries(&self, starts: &[u32], encodings: &[&'static Encoding]) -> Vec<Entry> {
        let entry = |(starts, encoding): (&[u32], &&'static Encoding)| Entry {
            encoding: self.annotations.encoding_name(encoding),
            lexicon: starts[0],
            guesser: starts.get(1).copied().unwrap_or(0),
        };
        starts.chunks(self.transducers.len()).zip(encodings).map(entry).collect()
    }

    /// Generation is rarely in a hurry, so it always steps sets.
    fn generator(&self) -> Result<Tables> {
        let (nfa, emissions) = self.lower(Side::Upper, &[UTF_8])?;
        Ok(tables::of_nfa(&nfa, &emissions, &self.flags)?)
    }
}

impl Compiler {
    /// Compiles a grammar to a machine over bytes.
    pub fn compile(&mut self, grammar: &Grammar, purpose: Purpose) -> Result<Machine> {
        let input = if purpose == Purpose::Generation { Side::Upper } else { Side::Lower };
        let (original, grammar) =
            (grammar, &*grammar.with_input(input, self.limits().max_automaton_size)?);
        let encodings = self.machine_encodings(grammar)?;
        let annotations = AnnotationTables::new(grammar, &encodings)?;
        let flags = FlagTable::new(&grammar.symbols);
        let transducers = self.step("compiling flag diacritics away", |compiler| {
            let sources = std::iter::once(&grammar.lexicon).chain(&grammar.guesser);
            sources.map(|fst| flags.eliminate(fst, compiler.limits().budget)).collect()
        });
        let prepared = Prepared { grammar, transducers, flags, annotations: &annotations };
        let mut sections = Sections::default();
        let mut summary = annotations.summary;
        let (dfst, generator, stored) = std::thread::scope(|scope| {
            let other_half = scope.spawn(|| {
                let generator = (purpose != Purpose::Analysis).then(|| prepared.generator());
                (
                    generator,
                    if purpose == Purpose::Everything {
                        original.to_stored_bytes()
                    } else {
                        Vec::new()
                    },
                )
            });
            let dfst = (purpose != Purpose::Generation)
                .then(|| self.compile_analyzer(&prepared, &encodings, &mut sections, &mut summary));
            let join = |_: &mut Self| {
                other_half.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            let (generator, stored) = if purpose == Purpose::Analysis {
                join(self)
            } else {
                self.step("finishing the generator", join)
            };
            (dfst, generator, stored)
        });
        let dfst = dfst.transpose()?.flatten();
        match generator {
            Some(Ok(tables)) => {
                let entries = prepared.entries(&tables.starts, &[UTF_8; 2]);
                tables.store(Direction::Generation, &entries, &mut sections);
            }
            Some(Err(error)) if purpose == Purpose::Generation => return Err(error),
            Some(Err(error)) => {
                self.report(
                    error
                        .with_severity(Severity::Warning)
                        .with_help("this machine will only analyse"),
                );
            }
            None => {}
        }
        self.stop_on_errors()?;
        sections.set(Section::Summary as usize, &[summary]);
        sections.set(Section::Grammar as usize, &stored);
        annotations.store(&mut sections);
        Ok(Machine { sections, dfst, vectors: annotations.vectors })
    }

    fn compile_analyzer(
        &mut self,
        prepared: &Prepared<'_>,
        encodings: &[&'static Encoding],
        sections: &mut Sections,
        summary: &mut Summary,
    ) -> Result<Option<(Dfst, Vec<Entry>)>> {
        let budget = self.limits().budget;
        let (nfa, mut emissions) =
            self.step("lowering to bytes", |_| prepared.lower(Side::Lower, encodings))?;
        let dfst = self.step("determinising", |_| {
            nfa.inline_empty_arcs(&mut emissions, Inlining::All { budget })?
                .determinize(&emissions, budget)
        });
        let dfst = dfst.map(|dfst| self.step("minimising the machine", |_| dfst.minimize()));
        let tables = self.step("packing tables", |_| -> std::result::Result<_, TooLarge> {
            match &dfst {
                Some(dfst) => tables::of_dfst(dfst, &emissions),
                None => tables::of_nfa(&nfa, &emissions, &prepared.flags),
            }
        })?;
        (summary.states, summary.transitions) =
            (tables.state_count as u64, tables.transition_count as u64);
        let entries = prepared.entries(&tables.starts, encodings);
        tables.store(Direction::Analysis, &entries, sections);
        Ok(dfst.map(|dfst| {
            let entries = prepared.entries(&dfst.starts, encodings);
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
