//! The syntax tree of a twolc source.

use crate::fst::Symbol;
use crate::session::Span;

/// One side of a pair, or a member of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// A symbol, a set, a definition or a variable. `0` is the empty symbol.
    Name(Symbol),
    /// `?`, or a side that is left out.
    Any,
    /// `.#.`
    Edge,
    /// A bare `#`, which is both the edge of a word and a symbol.
    Hash,
}

#[derive(Debug)]
pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Form {
    /// A term with no colon: a definition, or the term paired with itself.
    Single(Term),
    Pair(Term, Term),
    Sequence(Vec<Expression>),
    Union(Vec<Expression>),
    Infix(Infix, Box<[Expression; 2]>),
    Prefix(Prefix, Box<Expression>),
    Repeat {
        body: Box<Expression>,
        least: usize,
        most: Option<usize>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Infix {
    Intersection,
    Difference,
    Ignore,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Prefix {
    /// `~`
    Complement,
    /// `\`
    OtherPair,
    /// `$`
    Contains,
    /// `$.`
    ContainsOnce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    /// `=>`
    Right,
    /// `<=`
    Left,
    /// `<=>`
    Both,
    /// `/<=`
    Not,
}

#[derive(Debug)]
pub(super) struct Context {
    pub left: Expression,
    pub right: Expression,
}

/// How the variables of one block of a `where` clause take their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matching {
    /// In every combination.
    Freely,
    /// All from the same position in their lists.
    Matched,
    /// No two from the same position.
    Mixed,
}

/// A set, or a variable and its values.
#[derive(Debug)]
pub(super) struct List {
    pub name: Symbol,
    pub span: Span,
    pub members: Vec<Term>,
}

#[derive(Debug)]
pub(super) struct Block {
    pub variables: Vec<List>,
    pub matching: Matching,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub name: String,
    pub span: Span,
    pub centre: Expression,
    /// Whether the centre is a regular expression in `<[ ]>`.
    pub is_regular: bool,
    pub operator: Operator,
    pub contexts: Vec<Context>,
    pub exceptions: Vec<Context>,
    pub blocks: Vec<Block>,
}

#[derive(Debug, Default)]
pub(super) struct File {
    pub alphabet: Vec<(Term, Term, Span)>,
    pub diacritics: Vec<Term>,
    pub sets: Vec<List>,
    pub definitions: Vec<(Symbol, Expression)>,
    pub rules: Vec<Rule>,
}
