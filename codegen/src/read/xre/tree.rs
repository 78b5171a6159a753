//! The syntax tree. Runs of operators are lists, so only brackets make it deep.

use crate::fst::{Side, Weight};
use crate::session::Span;

#[derive(Debug)]
pub(super) struct Expression {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// A definition, or else a symbol. The empty name is the empty string.
    Name(String),
    /// `{cat}`
    Characters(String),
    Any,
    /// `.#.`
    WordEdge,
    Sequence(Vec<Expression>),
    /// Operators of one precedence, which apply from the left.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    /// Operators that apply in order.
    Apply(Box<Expression>, Vec<Unary>),
    /// `` `[A, old, new…] ``
    Substitute {
        target: Box<Expression>,
        old: String,
        new: Vec<Expression>,
    },
    /// `A => L _ R`
    Restrict(Box<Expression>, Vec<Context>),
    /// Rules that apply in parallel.
    Replace(Arrow, Vec<Rule>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    Compose,
    ComposeLeniently,
    Cross,
    Shuffle,
    Before,
    After,
    Union,
    Intersect,
    Subtract,
    /// `.P.` and `.p.`: the right operand adds only strings that this side of the left one lacks.
    PriorityUnion(Side),
    Ignore,
    IgnoreInside,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Repeat {
        least: usize,
        most: Option<usize>,
    },
    Reverse,
    Invert,
    Project(Side),
    Weigh(Weight),
    Complement,
    TermComplement,
    Contain,
    /// `$::w`, which adds the weight for each occurrence.
    ContainWeighted(Weight),
    ContainOnce,
    ContainAtMostOnce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arrow {
    pub choice: Choice,
    /// `<-`: the rule rewrites the lower side.
    pub is_inverse: bool,
}

/// Which matches a replace rule rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    All,
    Any,
    Directed { from_right: bool, longest: bool },
}

#[derive(Debug)]
pub(super) struct Rule {
    pub mappings: Vec<Mapping>,
    pub contexts: Vec<Context>,
    /// The sides that left and right contexts are matched on, where upper is the rule's input.
    pub context_sides: (Side, Side),
}

#[derive(Debug)]
pub(super) struct Mapping {
    pub from: Expression,
    pub to: Expression,
    /// In `A -> B ... C`, the `C`: the match stays, between `to` and this.
    pub closing: Option<Expression>,
}

#[derive(Debug)]
pub(super) struct Context {
    pub left: Expression,
    pub right: Expression,
}
