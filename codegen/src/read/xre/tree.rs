//! The syntax tree. Runs of operators are lists, so only brackets make it deep.

use crate::fst::{Side, Weight};
use crate::session::Span;

#[derive(Debug)]
pub(crate) struct Expression {
    pub(super) kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// A definition, or else a symbol.
    Name(String),
    /// A symbol, whatever is defined. The empty name is the empty string.
    Symbol(String),
    /// `{cat}`
    Characters(String),
    Any,
    /// `∅`
    Nothing,
    /// `@"file"` and its kin.
    File(Format, String),
    Call(String, Vec<Expression>),
    Sequence(Vec<Expression>),
    /// Operators of one precedence, which apply from the left.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    /// Operators that apply in order.
    Apply(Box<Expression>, Vec<Unary>),
    /// `` `[A, old, new…] ``
    Substitute {
        target: Box<Expression>,
        old: Label,
        new: Vec<Label>,
    },
    /// `A => L _ R`
    Restrict(Box<Expression>, Vec<Context>),
    /// Rules that apply in parallel.
    Replace(Vec<Rule>),
}

/// A symbol, and the one below it if this is a pair.
pub(super) type Label = (String, Option<String>);

/// foma's own functions, and how many arguments each takes. Oblik lacks those with none.
#[rustfmt::skip]
pub(super) const BUILT_INS: &[(&str, usize)] = &[
    ("_eq", 3), ("_lm", 1), ("_close", 1), ("_closeu", 1), ("_flatten", 2), ("_sublabel", 3),
    ("_allfinal", 1), ("_addloop", 2), ("_addfinalloop", 2), ("_addnonfinalloop", 2),
    ("_ambdom", 1), ("_ambpart", 1), ("_unambpart", 1), ("_isunambiguous", 1), ("_notid", 0),
    ("_isidentity", 0), ("_isfunctional", 0), ("_loweruniq", 0), ("_loweruniqeps", 0),
    ("_marktail", 0), ("_addsink", 0), ("_leftrewr", 0),
];

/// How a file holds nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Binary,
    Expression,
    Att,
    Prolog,
    /// A word a line. With `is_spaced` its symbols stand apart; with `has_pairs`, `a:b` is a pair.
    Words {
        is_spaced: bool,
        has_pairs: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Compose,
    ComposeLeniently,
    Cross,
    /// `.m>.` and `.<m.`
    Merge {
        fills_right: bool,
    },
    Shuffle,
    Before,
    After,
    Union,
    Intersect,
    Subtract,
    /// `.P.` and `.p.`: the right operand adds only strings that this side of the left one lacks.
    PriorityUnion(Side),
    Implies,
    Equals,
    Concatenate,
    Ignore,
    IgnoreInside,
    /// `A \\\ B`: what is left of B once a string of A is cut from its start.
    LeftQuotient,
    /// `A /// B`: what is left of A once a string of B is cut from its end.
    RightQuotient,
    /// `A /\/ B`: what is left of A once a string of B is picked out of it.
    InterleavedQuotient,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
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
    EliminateFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arrow {
    pub choice: Choice,
    pub is_optional: bool,
    /// The sides on which the rule looks for matches: the upper for `->`, and both for `<->`.
    pub inputs: &'static [Side],
}

/// Which of several overlapping matches a replace rule rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Any,
    Directed { from_right: bool, longest: bool },
}

impl Arrow {
    pub fn is_from_right(self) -> bool {
        matches!(self.choice, Choice::Directed { from_right: true, .. })
    }
}

#[derive(Debug)]
pub(super) struct Rule {
    pub mappings: Vec<Mapping>,
    pub contexts: Vec<Context>,
    /// The sides that left and right contexts are matched on.
    pub context_sides: (Side, Side),
}

#[derive(Debug)]
pub(super) struct Mapping {
    pub arrow: Arrow,
    pub left: Expression,
    /// With none, `left` is a relation that says what becomes of each match.
    pub right: Option<Expression>,
    /// In `A -> B ... C`, the `C`: the match stays, between `right` and this.
    pub closing: Option<Expression>,
    /// `[. A .]`
    pub is_dotted: bool,
}

#[derive(Debug)]
pub(super) struct Context {
    pub left: Expression,
    pub right: Expression,
}
