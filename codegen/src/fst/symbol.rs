//! Symbols, and the table that names the ones that are no single character.

use std::borrow::Cow;
use std::fmt;

use foldhash::HashMap;

const FIRST_INTERNED: u32 = Symbol::UNKNOWN.0 + 1;

/// One side of an arc's label. Characters need no table; the rest index [`Symbols`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The empty string. It sorts before all other symbols.
    pub const EPSILON: Self = Self(0);
    /// Any symbol outside the grammar's alphabet, copied. Always on both sides of a pair.
    pub const IDENTITY: Self = Self(char::MAX as u32 + 2);
    /// Any symbol outside the grammar's alphabet, and other than the one across the pair.
    pub const UNKNOWN: Self = Self(char::MAX as u32 + 3);

    pub fn is_epsilon(self) -> bool {
        self == Self::EPSILON
    }

    /// Whether this is [`IDENTITY`](Self::IDENTITY) or [`UNKNOWN`](Self::UNKNOWN).
    pub fn is_open(self) -> bool {
        self == Self::IDENTITY || self == Self::UNKNOWN
    }

    /// For storing; see [`Symbols::by_number`].
    pub fn number(self) -> u32 {
        self.0
    }

    pub fn as_char(self) -> Option<char> {
        char::from_u32(self.0.wrapping_sub(1))
    }
}

impl From<char> for Symbol {
    fn from(character: char) -> Self {
        Self(character as u32 + 1)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_char() {
            Some(character) => character.fmt(out),
            None => write!(out, "#{}", self.0),
        }
    }
}

/// What a flag diacritic does to its feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlagOperator {
    Positive,
    Negative,
    Require,
    Disallow,
    Clear,
    Unify,
}

/// A flag diacritic such as `@P.Case.Gen@`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag<'a> {
    pub operator: FlagOperator,
    pub feature: &'a str,
    pub value: Option<&'a str>,
}

impl<'a> Flag<'a> {
    pub fn parse(name: &'a str) -> Option<Self> {
        let (operator, rest) = name.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
        let (feature, value) = match rest.split_once('.') {
            Some((feature, value)) => (feature, Some(value)),
            None => (rest, None),
        };
        let operator = match (operator, value) {
            ("P", Some(_)) => FlagOperator::Positive,
            ("N", Some(_)) => FlagOperator::Negative,
            ("U", Some(_)) => FlagOperator::Unify,
            ("R", _) => FlagOperator::Require,
            ("D", _) => FlagOperator::Disallow,
            ("C", _) => FlagOperator::Clear,
            _ => return None,
        };
        (!feature.is_empty()).then_some(Self { operator, feature, value })
    }
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind<'a> {
    Epsilon,
    Identity,
    Unknown,
    Character(char),
    /// A multi-character symbol, such as a tag.
    Text(&'a str),
    Flag(Flag<'a>),
    /// The end of a morpheme, with its index in the grammar's annotations. Upper side only.
    Boundary(u32),
    /// Any character in these sorted, inclusive ranges that is outside the grammar's alphabet.
    /// Paired with itself it is copied. The classes of one grammar do not overlap.
    Class(&'a [(char, char)]),
    /// A construction's own symbol, which no source can spell and no finished grammar holds.
    Marker,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Entry {
    Text(Box<str>),
    Boundary(u32),
    Class(Box<[(char, char)]>),
    Marker(usize),
}

/// The symbols of one grammar.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    entries: Vec<Entry>,
    by_text: HashMap<Box<str>, Symbol>,
    by_entry: HashMap<Entry, Symbol>,
}

impl Symbols {
    /// The symbol spelt `name`: epsilon, a character, a flag diacritic or a longer text.
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let symbol = self.push(Entry::Text(name.into()));
            self.by_text.insert(name.into(), symbol);
            symbol
        })
    }

    /// As [`intern`](Self::intern), but adds nothing.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        let mut characters = name.chars();
        match (characters.next(), characters.next()) {
            (None, _) => Some(Symbol::EPSILON),
            (Some(only), None) => Some(only.into()),
            _ => self.by_text.get(name).copied(),
        }
    }

    pub fn boundary(&mut self, morpheme: u32) -> Symbol {
        self.intern_entry(Entry::Boundary(morpheme))
    }

    pub fn class(&mut self, ranges: &[(char, char)]) -> Symbol {
        self.intern_entry(Entry::Class(ranges.into()))
    }

    /// A symbol that differs from all others.
    pub fn marker(&mut self) -> Symbol {
        self.push(Entry::Marker(self.entries.len()))
    }

    fn intern_entry(&mut self, entry: Entry) -> Symbol {
        self.by_entry.get(&entry).copied().unwrap_or_else(|| {
            let symbol = self.push(entry.clone());
            self.by_entry.insert(entry, symbol);
            symbol
        })
    }

    fn push(&mut self, entry: Entry) -> Symbol {
        self.entries.push(entry);
        Symbol(FIRST_INTERNED + self.entries.len() as u32 - 1)
    }

    /// Every symbol that has an entry here, oldest first.
    pub fn interned(&self) -> impl Iterator<Item = Symbol> + use<> {
        (FIRST_INTERNED..FIRST_INTERNED + self.entries.len() as u32).map(Symbol)
    }

    pub fn by_number(&self, number: u32) -> Option<Symbol> {
        let symbol = Symbol(number);
        let is_interned = number
            .checked_sub(FIRST_INTERNED)
            .is_some_and(|index| (index as usize) < self.entries.len());
        (is_interned || symbol.is_epsilon() || symbol.is_open() || symbol.as_char().is_some())
            .then_some(symbol)
    }

    pub fn kind(&self, symbol: Symbol) -> SymbolKind<'_> {
        if let Some(character) = symbol.as_char() {
            return SymbolKind::Character(character);
        }
        match symbol {
            Symbol::EPSILON => SymbolKind::Epsilon,
            Symbol::IDENTITY => SymbolKind::Identity,
            Symbol::UNKNOWN => SymbolKind::Unknown,
            Symbol(number) => match &self.entries[(number - FIRST_INTERNED) as usize] {
                Entry::Text(text) => {
                    Flag::parse(text).map_or(SymbolKind::Text(text), SymbolKind::Flag)
                }
                Entry::Boundary(morpheme) => SymbolKind::Boundary(*morpheme),
                Entry::Class(ranges) => SymbolKind::Class(ranges),
                Entry::Marker(_) => SymbolKind::Marker,
            },
        }
    }

    pub fn is_flag(&self, symbol: Symbol) -> bool {
        matches!(self.kind(symbol), SymbolKind::Flag(_))
    }

    /// The spelling of a character, a text or a flag; empty for every other symbol.
    pub fn name(&self, symbol: Symbol) -> Cow<'_, str> {
        let entry = symbol.0.checked_sub(FIRST_INTERNED).map(|index| &self.entries[index as usize]);
        match (symbol.as_char(), entry) {
            (Some(character), _) => character.to_string().into(),
            (_, Some(Entry::Text(text))) => Cow::Borrowed(text),
            _ => Cow::Borrowed(""),
        }
    }
}
