//! Spells a transducer's input side out in bytes, and its output side in emissions.

use encoding_rs::{Encoding, UTF_8};
use foldhash::HashMap;
use oblik_runtime::internal::layout::RECORD_MARK;

use super::FlagTable;
use super::annotations::AnnotationTables;
use super::character_class::{encode, utf8_class};
use super::emissions::{Effect, Emissions};
use super::nfa::{ByteArc, EMPTY, END, FLAG, Nfa};
use crate::fst::{Fst, Pair, Side, Symbol, SymbolKind, Weight};
use crate::grammar::Grammar;

/// One input and its emission.
type Move = (u16, u32);

/// How one label is spelt out.
#[derive(Default)]
struct Recipe {
    /// Empty if the encoding lacks the input.
    moves: Vec<Move>,
    /// The moves are one character's bytes, so they share their beginnings within a state.
    is_character: bool,
    /// After the moves, any character of this open symbol is read, and maybe copied.
    class: Option<(Symbol, bool)>,
}

pub(super) struct Lowering<'a> {
    grammar: &'a Grammar,
    annotations: &'a AnnotationTables,
    flags: &'a FlagTable,
    input: Side,
    /// Whether a boundary on the input side is read as in a plain analysis, or is not read.
    pub reads_boundaries: bool,
    nfa: Nfa,
    emissions: Emissions,
    /// States with just this arc. Tags are long, and many arcs spell one on the way to one state.
    chains: HashMap<(Move, u32), u32>,
    class_starts: HashMap<(Symbol, bool, u32), u32>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        grammar: &'a Grammar,
        annotations: &'a AnnotationTables,
        flags: &'a FlagTable,
        input: Side,
    ) -> Self {
        let nfa = Nfa { starts: Vec::new(), ranges: Vec::new(), arcs: Vec::new() };
        let (chains, class_starts) = Default::default();
        Self {
            grammar,
            annotations,
            flags,
            input,
            reads_boundaries: false,
            nfa,
            emissions: Emissions::new(),
            chains,
            class_starts,
        }
    }

    pub fn finish(self) -> (Nfa, Emissions) {
        (self.nfa, self.emissions)
    }

    /// Adds a start state that reads `fst` in `encoding`.
    pub fn add(&mut self, fst: &Fst, encoding: &'static Encoding) {
        let base = self.nfa.state_count() as u32;
        self.nfa.starts.push(base);
        self.nfa.ranges.resize(base as usize + fst.state_count(), (0, 0));
        let mut recipes = HashMap::<(Pair, Weight), Recipe>::default();
        let (mut arcs, mut characters) = (Vec::new(), Vec::new());
        for state in fst.states() {
            if let Some(weight) = fst.final_weight(state) {
                arcs.push(ByteArc {
                    input: END,
                    target: 0,
                    emission: self.emissions.intern(&[], Effect { weight, ..Effect::NONE }),
                });
            }
            for arc in fst.arcs(state) {
                let recipe = recipes
                    .entry((arc.pair, arc.weight))
                    .or_insert_with(|| self.recipe(arc.pair, arc.weight, encoding));
                let mut target = base + arc.target.0;
                if let Some((class, copies)) = recipe.class {
                    target = self.class_start(class, copies, target, encoding);
                }
                match recipe.moves[..] {
                    [] => {}
                    [_, _, ..] if recipe.is_character => {
                        characters.push((padded(&recipe.moves), target))
                    }
                    [(input, emission), ref rest @ ..] => {
                        arcs.push(ByteArc { input, target: self.chain(rest, target), emission });
                    }
                }
            }
            characters.sort_unstable();
            self.branch(&characters, 0, &mut arcs);
            characters.clear();
            self.nfa.set_arcs(base + state.0, &mut arcs);
        }
    }

    fn chain(&mut self, moves: &[Move], target: u32) -> u32 {
        moves.iter().rev().fold(target, |target, &(input, emission)| {
            let new_state = || self.nfa.add_state(&mut vec![ByteArc { input, target, emission }]);
            *self.chains.entry(((input, emission), target)).or_insert_with(new_state)
        })
    }

    /// Adds to `arcs` a trie of sorted characters that agree in their first `depth` moves.
    fn branch(&mut self, characters: &[(Character, u32)], depth: usize, arcs: &mut Vec<ByteArc>) {
        let is_last = |moves: &Character| moves.get(depth + 1).is_none_or(Option::is_none);
        for group in
            characters.chunk_by(|left, right| left.0[depth] == right.0[depth] && !is_last(&left.0))
        {
            let (moves, mut target) = group[0];
            let Some((input, emission)) = moves[depth] else { continue };
            if !is_last(&moves) {
                let mut inner = Vec::new();
                self.branch(group, depth + 1, &mut inner);
                target = match inner[..] {
                    [only] => self.chain(&[(only.input, only.emission)], only.target),
                    _ => self.nfa.add_state(&mut inner),
                };
            }
            arcs.push(ByteArc { input, target, emission });
        }
    }

    fn recipe(&mut self, pair: Pair, weight: Weight, encoding: &'static Encoding) -> Recipe {
        let mut moves: Vec<Move> = self.flags.flags_of(pair).map(|flag| (FLAG, flag)).collect();
        let pair = self.flags.without_flags(pair);
        let (input, output) = (pair.side(self.input), pair.side(self.input.other()));
        let is_copied_class =
            self.grammar.is_open(input) && input == output && input != Symbol::UNKNOWN;
        let (text, has_boundary) =
            if is_copied_class { (Vec::new(), false) } else { self.output_of(input, output) };
        let effect = Effect { has_boundary, weight, ..Effect::NONE };
        let name = match self.grammar.symbols.kind(input) {
            SymbolKind::Boundary(_) if self.reads_boundaries => self.grammar.output_text(input),
            _ => self.grammar.symbols.name(input),
        };
        if name.is_empty() {
            let emission = self.emissions.intern(&text, effect);
            if moves.is_empty() || emission != Emissions::SILENT {
                moves.push((EMPTY, emission));
            }
            return Recipe {
                moves,
                is_character: false,
                class: self.grammar.is_open(input).then_some((input, is_copied_class)),
            };
        }
        let Some(bytes) = encode(&name, encoding) else { return Recipe::default() };
        let is_character = moves.is_empty() && input.as_char().is_some();
        moves.extend(self.byte_moves(&bytes, &text, effect));
        Recipe { moves, is_character, class: None }
    }

    /// Output waits for the last byte, so that characters with one lead byte are one hypothesis.
    fn byte_moves(&mut self, bytes: &[u8], text: &[u8], effect: Effect) -> Vec<Move> {
        let (early, last) = if bytes == text {
            (
                Emissions::COPY,
                self.emissions.intern(&[], Effect { weight: effect.weight, ..Effect::COPY }),
            )
        } else {
            (Emissions::SKIP, self.emissions.intern(text, Effect { reads: 1, ..effect }))
        };
        let emission_at = |index: usize| if index + 1 == bytes.len() { last } else { early };
        bytes.iter().enumerate().map(|(index, &byte)| (byte.into(), emission_at(index))).collect()
    }

    /// What an arc writes, and whether that has a boundary. Boundaries are written in both directions.
    fn output_of(&self, input: Symbol, output: Symbol) -> (Vec<u8>, bool) {
        let record = |morpheme: u32| {
            [(u32::from(RECORD_MARK) << 24 | morpheme).to_be_bytes(), [0; 4]].concat()
        };
        let kind = |symbol| self.grammar.symbols.kind(symbol);
        match (kind(input), kind(output), self.annotations.tags.get(&output)) {
            (_, SymbolKind::Boundary(morpheme), _) => (record(morpheme), true),
            (SymbolKind::Boundary(morpheme), ..) => {
                ([self.grammar.output_text(output).as_bytes(), &record(morpheme)].concat(), true)
            }
            (.., Some(&tag)) if self.input == Side::Lower => (record(tag), false),
            _ => (self.grammar.output_text(output).as_bytes().to_vec(), false),
        }
    }

    /// A state that reads one character of an open symbol on the way to `target`.
    fn class_start(
        &mut self,
        class: Symbol,
        copies: bool,
        target: u32,
        encoding: &'static Encoding,
    ) -> u32 {
        if let Some(&known) = self.class_starts.get(&(class, copies, target)) {
            return known;
        }
        let ranges = self.grammar.characters_of(class);
        let start = if encoding == UTF_8 {
            utf8_class(
                &ranges,
                if copies { Emissions::COPY } else { Emissions::SKIP },
                target,
                &mut self.nfa,
            )
        } else {
            let (mut characters, mut arcs) = (Vec::new(), Vec::new());
            // Legacy encodings have next to nothing beyond the basic plane.
            for character in ranges.iter().flat_map(|&(low, high)| low..=high.min('\u{ffff}')) {
                let buffer = &mut [0; 4];
                let text = &*character.encode_utf8(buffer);
                let Some(bytes) = encode(text, encoding) else { continue };
                let moves = self.byte_moves(
                    &bytes,
                    if copies { text.as_bytes() } else { &[] },
                    Effect::NONE,
                );
                characters.push((padded(&moves), target));
            }
            characters.sort_unstable();
            self.branch(&characters, 0, &mut arcs);
            self.nfa.add_state(&mut arcs)
        };
        self.class_starts.insert((class, copies, target), start);
        start
    }
}

/// The moves of one character; no encoding takes more than four bytes.
type Character = [Option<Move>; 4];

fn padded(moves: &[Move]) -> Character {
    std::array::from_fn(|index| moves.get(index).copied())
}
