//! Two-level rules: their compilation to automata, and their application to a lexicon.
//!
//! A [`RuleSet`] is gathered into constraints (`plan`), checked for `conflicts`, compiled to one
//! small automaton for each constraint (`compile`), of which some are intersected at once (`join`),
//! and composed with a lexicon (`compose`) through the lazy `intersection` of those automata.

mod align;
mod alphabet;
mod compile;
mod compose;
mod conflicts;
mod dfa;
mod explain;
mod intersection;
mod join;
mod last_boundary;
mod lookahead;
mod pattern;
mod plan;
mod realisations;
mod restriction;
mod rule_set;
mod workers;

use std::collections::BTreeSet;

pub use alphabet::BOUNDARY_NAME;
pub(crate) use alphabet::{Alphabet, FeasiblePair, Role};
pub(crate) use dfa::Class;
pub use explain::Pairing;
pub(crate) use last_boundary::move_to_end;
pub(crate) use pattern::{Pattern, PatternId, Patterns};
pub(crate) use rule_set::{Arrow, Case, Centre, Rule, RuleSet};

use self::compile::RuleAutomaton;
use self::compose::Composer;
use self::plan::Plan;
use self::realisations::Realisations;
use crate::fst::Symbol;
use crate::grammar::Grammar;
use crate::session::{Compiler, Result};

/// The rules of one file, ready for any lexicon.
#[derive(Debug)]
pub(crate) struct CompiledRules {
    pub alphabet: Alphabet,
    /// Whether the flag diacritics that the rules name are symbols like any other. In HFST they
    /// are so only in a grammar of one rule.
    pub sees_flags: bool,
    automata: Vec<RuleAutomaton>,
    centres_seeing_boundaries: BTreeSet<Class>,
}

impl RuleSet {
    /// Compiles the rules and reports their conflicts.
    pub fn compile(self, compiler: &mut Compiler) -> Result<CompiledRules> {
        let plan = self.plan(compiler)?;
        let automata = plan.join(plan.automata(compiler.options.rule_method)?)?;
        let conflicts = compiler.step("looking for conflicts", |_| plan.conflicts())?;
        conflicts::report(compiler, conflicts);
        let sees_flags = plan.sees_flags();
        let centres_seeing_boundaries = plan.centres_seeing_boundaries();
        Ok(CompiledRules {
            alphabet: self.alphabet,
            sees_flags,
            automata,
            centres_seeing_boundaries,
        })
    }

    fn plan(&self, compiler: &mut Compiler) -> Result<Plan<'_>> {
        let mut plan = Plan::new(compiler, self)?;
        if compiler.options.resolve_left_conflicts {
            conflicts::report(compiler, plan.resolve_left_conflicts()?);
        }
        Ok(plan)
    }
}

impl CompiledRules {
    /// Replaces the lower side of the grammar by the surface forms that the rules give for it.
    pub fn apply(&self, compiler: &mut Compiler, grammar: &mut Grammar) -> Result<()> {
        let realisations = Realisations::new(self, &mut grammar.symbols);
        let names = self.alphabet.known_symbols().map(|own| self.alphabet.symbols.name(own));
        let known: Vec<Symbol> = names.filter_map(|name| grammar.symbols.find(&name)).collect();
        let limit = compiler.limits().max_automaton_size;
        // The first is the edge of the word, which is no text.
        grammar.extend_alphabet(known.into_iter().skip(1), limit)?;
        let has_morphemes = !grammar.annotations.morphemes.is_empty();
        for fst in std::iter::once(&mut grammar.lexicon).chain(&mut grammar.guesser) {
            let mut composed = compiler.step("composing with the rules", |_| {
                Composer::new(fst, self, &realisations, has_morphemes, limit).compose()
            })?;
            if has_morphemes && !realisations.insertions_after_boundary.is_empty() {
                composed = move_to_end(&composed, &grammar.symbols, limit)?;
            }
            *fst = compiler.step("minimising", |_| composed.optimize());
        }
        Ok(())
    }
}
