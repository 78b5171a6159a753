//! The syntax tree of an SFST program.

use crate::fst::{Pair, Side, Symbol};
use crate::session::{Diagnostic, Place, Source};

/// A range of bytes in one of a program's [`Sources`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Location {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Location {
    /// From here to the end of `last`, as far as that is one stretch of one file.
    pub fn through(self, last: Self) -> Self {
        if last.file == self.file { Self { end: last.end.max(self.end), ..self } } else { self }
    }
}

/// The entry file and the files that it includes.
#[derive(Debug, Default)]
pub(super) struct Sources(pub Vec<Source>);

impl Sources {
    pub fn file(&self, at: Location) -> &Source {
        &self.0[at.file as usize]
    }

    pub fn text(&self, at: Location) -> &str {
        &self.file(at).text[at.start as usize..at.end as usize]
    }

    pub fn place(&self, at: Location) -> Place {
        self.file(at).place(at.start as usize..at.end as usize)
    }

    pub fn error(&self, at: Location, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.place(at))
    }

    pub fn warning(&self, at: Location, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.place(at))
    }
}

/// Whether `$name$` or `#name#` is an agreement variable.
pub(super) fn is_agreement(name: &str) -> bool {
    name.len() > 3 && name.as_bytes()[1] == b'='
}

#[derive(Debug)]
pub(super) struct Program {
    pub sources: Sources,
    pub statements: Vec<Statement>,
    pub result: Expression,
}

/// Names are kept as the places where they are spelt.
#[derive(Debug)]
pub(super) enum Statement {
    Assign { name: Location, value: Expression },
    AssignRange { name: Location, members: Vec<Member> },
    Alphabet(Expression),
    Write { value: Expression, file: Location },
}

/// A part of what stands between square brackets.
#[derive(Debug)]
pub(super) enum Member {
    Symbol(Symbol),
    /// `a-z`, as character codes.
    Span(u32, u32),
    Variable(Location),
}

/// One side of a pair.
#[derive(Debug)]
pub(super) enum Range {
    Wildcard,
    Symbol(Symbol),
    Set(Vec<Member>),
    Complement(Vec<Member>),
    Agreement(Location),
}

#[derive(Debug)]
pub(super) struct Expression {
    pub kind: Kind,
    pub at: Location,
    /// The length of the longest way down to a leaf, which the parser keeps within the limit.
    pub height: usize,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// Plain symbols and pairs in a row.
    Literal(Vec<Pair>),
    /// `[abc]` or `[abc]:[de]`.
    Ranges(Box<(Range, Option<Range>)>),
    /// `{abc}:{de}`.
    Strings(Box<(Vec<Range>, Vec<Range>)>),
    Variable(Location),
    Lexicon(Location),
    Precompiled(Location),
    Sequence(Vec<Expression>),
    /// Two or more operands, which group from the left.
    Chain(Infix, Vec<Expression>),
    Unary(Unary, Box<Expression>),
    TwoLevel(Box<TwoLevel>),
    Restriction(Box<Restriction>),
    Replace(Box<Replace>),
}

impl Kind {
    pub fn height(&self) -> usize {
        let operands: Vec<&Expression> = match self {
            Self::Sequence(operands) | Self::Chain(_, operands) => operands.iter().collect(),
            Self::Unary(_, operand) => vec![operand],
            Self::TwoLevel(rule) => rule.context.sides().collect(),
            Self::Restriction(rule) => {
                rule.contexts.iter().flat_map(Context::sides).chain([&rule.centre]).collect()
            }
            Self::Replace(rule) => {
                rule.context.iter().flat_map(Context::sides).chain([&rule.centre]).collect()
            }
            _ => Vec::new(),
        };
        operands.iter().map(|operand| operand.height + 1).max().unwrap_or(0)
    }
}

/// The infix operators, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Infix {
    Compose,
    Union,
    Subtract,
    Intersect,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Unary {
    Star,
    Plus,
    Optional,
    Negate,
    Project(Side),
    Invert,
    Insert(Pair),
}

/// `=>`, `<=` or `<=>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arrow {
    pub restricts: bool,
    pub coerces: bool,
}

/// The sides on which a replace rule looks for its left and right contexts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Direction {
    pub left: Side,
    pub right: Side,
}

#[derive(Debug)]
pub(super) struct Context {
    pub left: Option<Expression>,
    pub right: Option<Expression>,
}

impl Context {
    fn sides(&self) -> impl Iterator<Item = &Expression> {
        self.left.iter().chain(&self.right)
    }
}

/// `(left) upper <=> lower (right)`.
#[derive(Debug)]
pub(super) struct TwoLevel {
    pub upper: Range,
    pub arrow: Arrow,
    pub lower: Range,
    pub context: Context,
}

/// `centre <=> (left __ right, …)`.
#[derive(Debug)]
pub(super) struct Restriction {
    pub centre: Expression,
    /// The side whose strings are coerced, for `^<=` and `_<=`.
    pub side: Option<Side>,
    pub arrow: Arrow,
    pub contexts: Vec<Context>,
}

/// `centre ^-> (left __ right)`.
#[derive(Debug)]
pub(super) struct Replace {
    pub centre: Expression,
    pub direction: Direction,
    pub is_optional: bool,
    pub context: Option<Context>,
}
