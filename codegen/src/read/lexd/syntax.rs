//! A lexd file as it is written.

use std::rc::Rc;

use foldhash::HashMap;

use crate::fst::{Fst, Symbol};
use crate::session::{Diagnostic, Source, Span};

/// A lexicon, a pattern or a tag, by its number in [`File::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Name(pub u32);

impl Name {
    /// The pattern that the lines under `PATTERNS` make up.
    pub const ROOT: Self = Self(0);
}

pub(super) struct File<'a> {
    /// Empty for what is written in brackets in a pattern.
    pub names: Vec<&'a str>,
    numbers: HashMap<&'a str, Name>,
    /// The rows of each lexicon. There is at least one, and all have as many columns.
    pub lexicons: HashMap<Name, Vec<Rc<[Segment]>>>,
    pub patterns: HashMap<Name, Vec<Line<'a>>>,
}

impl<'a> File<'a> {
    pub fn new() -> Self {
        let (numbers, lexicons, patterns) = Default::default();
        Self { names: vec![""], numbers, lexicons, patterns }
    }

    pub fn name(&mut self, text: &'a str) -> Name {
        *self.numbers.entry(text).or_insert_with(|| {
            self.names.push(text);
            Name(self.names.len() as u32 - 1)
        })
    }

    pub fn anonymous(&mut self) -> Name {
        self.names.push("");
        Name(self.names.len() as u32 - 1)
    }

    pub fn text(&self, name: Name) -> &'a str {
        self.names[name.0 as usize]
    }
}

#[derive(Default)]
pub(super) struct Segment {
    pub upper: Vec<Symbol>,
    pub lower: Vec<Symbol>,
    /// Stands in the place of both sides.
    pub expression: Option<Box<Fst>>,
    pub tags: Vec<Name>,
}

/// One line of a pattern.
pub(super) struct Line<'a> {
    /// The choices for each position.
    pub slots: Vec<Vec<Token>>,
    pub source: &'a Source,
    pub span: Span,
}

impl Line<'_> {
    pub fn error(&self, token: &Token, message: impl Into<String>) -> Diagnostic {
        self.source.error(token.span.clone(), message)
    }
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub filter: Filter,
    /// `?` or `*`.
    pub is_optional: bool,
    /// `+` or `*`.
    pub is_repeated: bool,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The columns of lexicons that give the upper and the lower side, or a pattern twice.
    Use([Option<Column>; 2]),
    /// `<`: a word may start here.
    MayStart,
    /// `>`: a word may end here.
    MayEnd,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Column {
    pub name: Name,
    /// From 0.
    pub index: usize,
    /// `Name?(1)`: the lexicon has one more row, which is empty.
    pub has_empty_row: bool,
}

impl Token {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, filter: Filter::default(), is_optional: false, is_repeated: false, span }
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> + Clone + use<> {
        let sides = if let Kind::Use(sides) = self.kind { sides } else { [None; 2] };
        sides.into_iter().flatten()
    }
}

/// Tags that must be there, and tags that must not. Both lists are sorted.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Filter {
    pub required: Vec<Name>,
    pub barred: Vec<Name>,
}

impl Filter {
    /// This filter with more tags; `None` if one is then both required and barred.
    pub fn and(&self, required: &[Name], barred: &[Name]) -> Option<Self> {
        let join = |own: &[Name], more| {
            let mut all = [own, more].concat();
            all.sort_unstable();
            all.dedup();
            all
        };
        let (required, barred) = (join(&self.required, required), join(&self.barred, barred));
        let is_sound = required.iter().all(|tag| barred.binary_search(tag).is_err());
        is_sound.then_some(Self { required, barred })
    }

    pub fn passes(&self, has: impl Fn(&Name) -> bool) -> bool {
        self.required.iter().all(&has) && !self.barred.iter().any(&has)
    }
}
