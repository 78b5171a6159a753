//! Multi-character symbols by their spelling, for splitting text by longest match.

use foldhash::HashMap;

use super::{Pair, Side, Symbol, SymbolKind, Symbols};

/// A node of [`Spellings`]: the beginning of at least one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prefix(u32);

impl Prefix {
    pub const EMPTY: Self = Self(0);
}

/// A trie over the bytes of symbols' names.
#[derive(Clone, Debug)]
pub struct Spellings {
    /// The children of the root, which most text never gets past.
    first: Vec<Option<Prefix>>,
    children: HashMap<(Prefix, u8), Prefix>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    symbol: Option<Symbol>,
    has_children: bool,
}

impl Default for Spellings {
    fn default() -> Self {
        Self { first: vec![None; 256], children: HashMap::default(), nodes: vec![Node::default()] }
    }
}

impl Spellings {
    /// The multi-character symbols on one side of `pairs`, or `None` if there are none.
    pub fn of_side(pairs: &[Pair], side: Side, symbols: &Symbols) -> Option<Self> {
        let mut spellings = None;
        for symbol in pairs.iter().map(|pair| pair.side(side)) {
            if let SymbolKind::Text(name) = symbols.kind(symbol) {
                spellings.get_or_insert_with(Self::default).insert(name, symbol);
            }
        }
        spellings
    }

    pub fn insert(&mut self, name: &str, symbol: Symbol) {
        let mut prefix = Prefix::EMPTY;
        for byte in name.bytes() {
            self.nodes[prefix.0 as usize].has_children = true;
            prefix = self.step(prefix, byte).unwrap_or_else(|| {
                let child = Prefix(self.nodes.len() as u32);
                self.nodes.push(Node::default());
                if prefix == Prefix::EMPTY {
                    self.first[usize::from(byte)] = Some(child);
                } else {
                    self.children.insert((prefix, byte), child);
                }
                child
            });
        }
        self.nodes[prefix.0 as usize].symbol = Some(symbol);
    }

    /// Inserts a symbol by its own name, if that has several characters.
    pub(crate) fn insert_named(&mut self, symbol: Symbol, symbols: &Symbols) {
        if matches!(symbols.kind(symbol), SymbolKind::Text(_) | SymbolKind::Flag(_)) {
            self.insert(&symbols.name(symbol), symbol);
        }
    }

    pub fn step(&self, prefix: Prefix, byte: u8) -> Option<Prefix> {
        match prefix {
            Prefix::EMPTY => self.first[usize::from(byte)],
            _ => self.children.get(&(prefix, byte)).copied(),
        }
    }

    /// The symbol that `prefix` spells in full.
    pub fn symbol(&self, prefix: Prefix) -> Option<Symbol> {
        self.nodes[prefix.0 as usize].symbol
    }

    /// Whether a longer symbol begins with `prefix`.
    pub fn continues(&self, prefix: Prefix) -> bool {
        self.nodes[prefix.0 as usize].has_children
    }

    /// The symbols of `text` by longest match, and characters where none matches.
    pub fn split(&self, mut text: &str) -> impl Iterator<Item = Symbol> {
        std::iter::from_fn(move || {
            let first = text.chars().next()?;
            let (symbol, length) = self.longest(text).unwrap_or((first.into(), first.len_utf8()));
            text = &text[length..];
            Some(symbol)
        })
    }

    /// The longest symbol that `text` begins with, and its length in bytes.
    pub fn longest(&self, text: &str) -> Option<(Symbol, usize)> {
        let (mut prefix, mut longest) = (Prefix::EMPTY, None);
        for (index, byte) in text.bytes().enumerate() {
            let Some(longer) = self.step(prefix, byte) else { break };
            prefix = longer;
            longest = self.symbol(prefix).map(|symbol| (symbol, index + 1)).or(longest);
        }
        longest
    }
}
