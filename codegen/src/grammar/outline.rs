//! A morpheme grammar's rules, with each group standing as one symbol.
//!
//! Rules are combined and minimised in this small form. A group's own machine is copied only when
//! a rule is expanded, and then once for each thing that can follow it.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::fst::{Fst, FstBuilder, Pair, Product, StateId, Symbol, TooLarge, Weight};

/// The parses of one rule whose surface is, or is not, a surface of another.
#[derive(Clone, Debug)]
pub struct Filter {
    pub parses: Fst,
    pub surfaces: Fst,
    pub keeps_matches: bool,
}

/// What a symbol of an outline stands for: a group, a pattern, or the result of `-` or `&`.
#[derive(Clone, Debug)]
pub struct Piece {
    pub fst: Fst,
    pub origin: Origin,
    /// Whether every path has a guessed morpheme. If not, none has.
    pub is_guess: bool,
}

#[derive(Clone, Debug)]
pub enum Origin {
    /// A group or a pattern.
    Named(String),
    Filtered(Filter),
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Outline {
    /// By their markers, which rules have on both sides of an arc. Other arcs are bare characters.
    pub pieces: HashMap<Symbol, Piece>,
    /// The outline of each group, pattern and rule.
    pub rules: BTreeMap<String, Fst>,
    /// Stands before each bare character until it is known where their run ends.
    pub bare_marker: Symbol,
    /// Ends a run of bare characters.
    pub bare_boundary: Symbol,
}

/// Where a path stands in relation to a run of bare characters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Run {
    Outside,
    BeforeCharacter,
    AfterCharacter,
    /// The run goes on, so a bare character must follow.
    Open,
    /// The run has ended, so no bare character may follow.
    Closed,
}

impl Outline {
    /// The transducer that `rule` stands for.
    pub fn expand(&self, rule: &Fst, limit: usize) -> Result<Fst, TooLarge> {
        let unmarked =
            |pair: Pair| if self.pieces.contains_key(&pair.upper) { Pair::EPSILON } else { pair };
        let fst = self.substitute(rule, limit)?;
        Ok(self.close_runs(fst, limit)?.map_pairs(unmarked).optimize())
    }

    /// The group or the pattern that a marker stands for.
    pub fn name_of(&self, marker: Symbol) -> Option<&str> {
        match &self.pieces.get(&marker)?.origin {
            Origin::Named(name) => Some(name),
            Origin::Filtered(_) => None,
        }
    }

    /// Puts each piece in its marker's place. On the upper side, the marker of a named piece stays
    /// before it, and the bare marker comes before each character.
    pub fn substitute(&self, rule: &Fst, limit: usize) -> Result<Fst, TooLarge> {
        let mut builder = FstBuilder::with_states(rule.state_count());
        let mut entries = HashMap::default();
        for state in rule.states() {
            if let Some(weight) = rule.final_weight(state) {
                builder.set_final(state, weight);
            }
            let mut after_marker = None;
            for arc in rule.arcs(state) {
                if arc.pair.is_epsilon() {
                    builder.add_epsilon(state, arc.weight, arc.target);
                } else if let Some(piece) = self.pieces.get(&arc.pair.upper) {
                    let entry = *entries.entry((arc.pair.upper, arc.target)).or_insert_with(|| {
                        let entry = builder.add_state();
                        builder.splice(entry, &piece.fst, arc.target);
                        entry
                    });
                    let marker = if self.name_of(arc.pair.upper).is_some() {
                        arc.pair.upper
                    } else {
                        Symbol::EPSILON
                    };
                    builder.add_arc(state, Pair::new(marker, Symbol::EPSILON), arc.weight, entry);
                    TooLarge::check(builder.size(), limit)?;
                } else {
                    let source = *after_marker.get_or_insert_with(|| {
                        let marked = builder.add_state();
                        let marker = Pair::new(self.bare_marker, Symbol::EPSILON);
                        builder.add_arc(state, marker, Weight::ZERO, marked);
                        marked
                    });
                    builder.add_arc(source, arc.pair, arc.weight, arc.target);
                }
            }
        }
        Ok(builder.finish())
    }

    /// Drops the bare markers, and puts a boundary after each run of bare characters.
    pub fn close_runs(&self, fst: Fst, limit: usize) -> Result<Fst, TooLarge> {
        if fst.all_arcs().iter().all(|arc| arc.pair.upper != self.bare_marker) {
            return Ok(fst);
        }
        Product::explore((StateId::START, Run::Outside), limit, |(state, run), product| {
            if run == Run::AfterCharacter {
                let boundary = Pair::new(self.bare_boundary, Symbol::EPSILON);
                product.arc(boundary, Weight::ZERO, (state, Run::Closed));
                product.arc(Pair::EPSILON, Weight::ZERO, (state, Run::Open));
                return;
            }
            if let (Some(weight), Run::Outside | Run::Closed) = (fst.final_weight(state), run) {
                product.accept(weight);
            }
            for arc in fst.arcs(state) {
                let (pair, next) = match (run, arc.pair.upper == self.bare_marker) {
                    _ if arc.pair.is_epsilon() => (arc.pair, run),
                    (Run::Closed, true) | (Run::Open, false) => continue,
                    (_, true) => (Pair::EPSILON, Run::BeforeCharacter),
                    (Run::BeforeCharacter, false) => (arc.pair, Run::AfterCharacter),
                    (_, false) => (arc.pair, Run::Outside),
                };
                product.arc(pair, arc.weight, (arc.target, next));
            }
        })
    }

    /// The paths of `rule` that have a guess, or those that have none.
    pub fn paths_by_guess(
        &self,
        rule: &Fst,
        with_guess: bool,
        limit: usize,
    ) -> Result<Fst, TooLarge> {
        let paths =
            Product::explore((StateId::START, false), limit, |(state, guessed), product| {
                if let Some(weight) = rule.final_weight(state).filter(|_| guessed == with_guess) {
                    product.accept(weight);
                }
                for arc in rule.arcs(state) {
                    let is_guess =
                        self.pieces.get(&arc.pair.upper).is_some_and(|piece| piece.is_guess);
                    product.arc(arc.pair, arc.weight, (arc.target, guessed || is_guess));
                }
            })?;
        Ok(paths.optimize())
    }
}
