//! The feasible pairs of a grammar, and their classes.

use foldhash::{HashMap, HashSet};

use super::dfa::{Class, Columns};
use crate::fst::{Pair, Symbol, Symbols};

/// How HFST spells the edge of a word in a lexicon.
const EDGE_NAME: &str = "@#@";
/// The diacritic that stands for the end of a morpheme in a morpheme grammar.
pub const BOUNDARY_NAME: &str = "@>@";

/// What a feasible pair is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// `.#.`, which stands before and after each word.
    Edge,
    /// Any symbol that the grammar does not know, paired with itself.
    Other,
    /// A symbol that is deleted, and that only the rules that name it can see.
    Diacritic,
    Plain,
}

/// The upper side of `pair` is lexical, and the lower side is the surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FeasiblePair {
    pub pair: Pair,
    pub role: Role,
    pub class: Class,
}

#[derive(Debug)]
pub(crate) struct Alphabet {
    /// The rule file's own table, so that rules compile with no lexicon.
    pub symbols: Symbols,
    /// The edge, the other symbol, and then the rest.
    pub pairs: Vec<FeasiblePair>,
    by_lexical: HashMap<Symbol, Vec<usize>>,
    /// For each class but the marker, the pair that stands for it in messages.
    samples: Vec<usize>,
}

impl Alphabet {
    /// An alphabet that has no classes until [`classify`](Self::classify) is called.
    pub fn new(mut symbols: Symbols, pairs: impl IntoIterator<Item = (Pair, Role)>) -> Self {
        let edge = (Pair::new(symbols.intern(EDGE_NAME), Symbol::EPSILON), Role::Edge);
        let other = (Pair::identity(Symbol::IDENTITY), Role::Other);
        let mut seen = HashSet::default();
        let pairs: Vec<FeasiblePair> = [edge, other]
            .into_iter()
            .chain(pairs)
            .filter(|&(pair, _)| seen.insert(pair))
            .map(|(pair, role)| FeasiblePair { pair, role, class: 0 })
            .collect();
        let mut by_lexical = HashMap::<Symbol, Vec<usize>>::default();
        for (index, feasible) in pairs.iter().enumerate() {
            by_lexical.entry(feasible.pair.upper).or_default().push(index);
        }
        Self { symbols, pairs, by_lexical, samples: Vec::new() }
    }

    /// Groups the pairs that are in the same `sets`. Special pairs, insertions and the pairs of
    /// the lexical symbols in `centres` each get a class of their own.
    pub fn classify(&mut self, sets: &[Vec<usize>], centres: &HashSet<Symbol>) {
        let mut memberships = vec![Vec::new(); self.pairs.len()];
        for (number, set) in sets.iter().enumerate() {
            set.iter().for_each(|&pair| memberships[pair].push(number));
        }
        // Pairs are numbered from 1 here, which keeps class 0 for the marker.
        let classes = Columns::by_key(self.pairs.len() + 1, |number| {
            let FeasiblePair { pair, role, .. } = self.pairs[number as usize - 1];
            let is_alone =
                role != Role::Plain || pair.upper.is_epsilon() || centres.contains(&pair.upper);
            (&memberships[number as usize - 1], is_alone.then_some(number))
        });
        for (feasible, number) in self.pairs.iter_mut().zip(1..) {
            feasible.class = classes.of(number) as Class;
        }
        self.samples = classes.samples()[1..].iter().map(|&number| number as usize - 1).collect();
    }

    /// The number of classes, with the marker.
    pub fn class_count(&self) -> usize {
        self.samples.len() + 1
    }

    pub fn sample(&self, class: Class) -> FeasiblePair {
        self.pairs[self.samples[class as usize - 1]]
    }

    pub fn edge(&self) -> FeasiblePair {
        self.pairs[0]
    }

    pub fn other(&self) -> FeasiblePair {
        self.pairs[1]
    }

    /// The indices of the pairs that have `lexical` as their lexical symbol.
    pub fn indices_of(&self, lexical: Symbol) -> &[usize] {
        self.by_lexical.get(&lexical).map_or(&[], Vec::as_slice)
    }

    pub fn pairs_of(&self, lexical: Symbol) -> impl Iterator<Item = FeasiblePair> {
        self.indices_of(lexical).iter().map(|&index| self.pairs[index])
    }

    /// The pairs `0:x`.
    pub fn insertions(&self) -> impl Iterator<Item = FeasiblePair> {
        self.pairs_of(Symbol::EPSILON).filter(|feasible| !feasible.pair.is_epsilon())
    }

    /// The class of `0:0`, if the grammar spells that pair.
    pub fn null(&self) -> Option<Class> {
        Some(self.pairs_of(Symbol::EPSILON).find(|feasible| feasible.pair.is_epsilon())?.class)
    }

    /// The class of the morpheme boundary, if the grammar names it.
    pub fn boundary(&self) -> Option<Class> {
        Some(self.pairs_of(self.symbols.find(BOUNDARY_NAME)?).next()?.class)
    }

    /// The sorted classes of the diacritics.
    pub fn diacritics(&self) -> impl Iterator<Item = Class> {
        self.pairs.iter().filter(|pair| pair.role == Role::Diacritic).map(|pair| pair.class)
    }

    /// Each symbol that stands on either side of a pair, perhaps several times.
    pub fn known_symbols(&self) -> impl Iterator<Item = Symbol> {
        let sides = self.pairs.iter().flat_map(|known| known.pair.sides());
        sides.filter(|symbol| !symbol.is_epsilon() && !symbol.is_open())
    }

    /// A symbol as messages show it.
    pub fn show_symbol(&self, symbol: Symbol) -> String {
        match &*self.symbols.name(symbol) {
            _ if symbol.is_open() => "?".into(),
            "" => "0".into(),
            EDGE_NAME => ".#.".into(),
            name @ ("0" | " " | ":" | "?" | "_") => format!("%{name}"),
            name => name.into(),
        }
    }

    /// A pair as messages show it.
    pub fn show(&self, pair: Pair) -> String {
        if pair.upper == pair.lower || pair == self.edge().pair {
            return self.show_symbol(pair.upper);
        }
        format!("{}:{}", self.show_symbol(pair.upper), self.show_symbol(pair.lower))
    }

    pub fn show_class(&self, class: Class) -> String {
        self.show(self.sample(class).pair)
    }
}
