//! Finished transducers that stand as single labels in the automata of patterns.

use foldhash::HashMap;

use crate::fst::{Fst, FstBuilder, Pair, Room, StateId, Symbol, Symbols, TooLarge, Weight};

/// What a piece takes besides its states and arcs, so that countless small ones meet the limit too.
const OVERHEAD: usize = 50;

pub(super) struct Pieces {
    pub symbols: Symbols,
    fsts: HashMap<Symbol, Fst>,
    loops: HashMap<Symbol, Option<Symbol>>,
    room: Room,
    limit: usize,
}

impl Pieces {
    pub fn new(symbols: Symbols, limit: usize) -> Self {
        let (fsts, loops) = Default::default();
        Self { symbols, fsts, loops, room: Room::new(limit), limit }
    }

    /// The label of a new piece, unless it accepts nothing.
    pub fn add(&mut self, fst: Fst) -> Result<Option<Symbol>, TooLarge> {
        let fst = fst.optimize();
        self.room.take(fst.size() + OVERHEAD)?;
        if fst.is_empty() {
            return Ok(None);
        }
        let label = self.symbols.marker();
        self.fsts.insert(label, fst);
        Ok(Some(label))
    }

    /// Counts work that leaves no piece behind against the limit.
    pub fn spend(&mut self, size: usize) -> Result<(), TooLarge> {
        self.room.take(size)
    }

    pub fn take(&mut self, label: Symbol) -> Option<Fst> {
        self.fsts.remove(&label)
    }

    /// If a piece has one final state, which has arcs and is not its start: the ways back to it.
    pub fn final_loops(&mut self, label: Symbol) -> Result<Option<Symbol>, TooLarge> {
        if let Some(&known) = self.loops.get(&label) {
            return Ok(known);
        }
        let Some(fst) = self.fsts.get(&label) else { return Ok(None) };
        let loops = match Vec::from_iter(fst.states().filter(|&state| fst.is_final(state)))[..] {
            [only] if only != StateId::START && !fst.arcs(only).is_empty() => {
                let mut builder = FstBuilder::with_states(fst.state_count() + 1);
                let shifted = |state: StateId| StateId(state.0 + 1);
                builder.add_epsilon(StateId::START, Weight::ZERO, shifted(only));
                builder.set_final(shifted(only), Weight::ZERO);
                for state in fst.states() {
                    for arc in fst.arcs(state) {
                        builder.add_arc(shifted(state), arc.pair, arc.weight, shifted(arc.target));
                    }
                }
                self.add(builder.finish())?
            }
            _ => None,
        };
        self.loops.insert(label, loops);
        Ok(loops)
    }

    /// Puts each piece in the place of its label: once for each thing that can follow it.
    pub fn expand(&self, outline: &Fst) -> Result<Fst, TooLarge> {
        let mut builder = FstBuilder::with_states(outline.state_count());
        let mut starts = HashMap::default();
        for state in outline.states() {
            if let Some(weight) = outline.final_weight(state) {
                builder.set_final(state, weight);
            }
            for arc in outline.arcs(state) {
                let Some(piece) = self.fsts.get(&arc.pair.upper) else {
                    builder.add_arc(state, arc.pair, arc.weight, arc.target);
                    continue;
                };
                let start = *starts.entry((arc.pair.upper, arc.target)).or_insert_with(|| {
                    let start = builder.add_state();
                    builder.splice(start, piece, arc.target);
                    start
                });
                builder.add_arc(state, Pair::EPSILON, arc.weight, start);
                TooLarge::check(builder.size(), self.limit)?;
            }
        }
        Ok(builder.finish())
    }
}
