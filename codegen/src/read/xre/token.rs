//! The tokens of an expression, and how they are spelt.

use super::tree::Format;
use crate::fst::Weight;
use crate::read::cursor;
use crate::session::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A symbol or a definition, without escapes or quotes.
    Name(String),
    /// A symbol, whatever is defined. `0` gives the empty name.
    Symbol(String),
    /// A function's name, with its `(`.
    Call(String),
    Characters(String),
    File(Format, String),
    Weight(Weight),
    Power {
        least: usize,
        most: Option<usize>,
    },
    Operator(&'static str),
    End,
}

impl cursor::Token for Token {
    fn fixed(spelling: &'static str) -> Self {
        Self::Operator(spelling)
    }

    fn complain(&self, text: &str, expected: &str) -> Diagnostic {
        let error = |found: &str| Diagnostic::error(format!("expected {expected}, found {found}"));
        match self {
            Self::End => error("the end of the expression"),
            Self::Operator(LOGIC) => Diagnostic::error("Oblik does not read foma's logic formulas")
                .with_help(format!("use `=>` or `~$`; for the character itself, write `%{text}`")),
            Self::Operator(_) if text.chars().count() == 1 => error(&format!("`{text}`"))
                .with_help(format!("for the character itself, write `%{text}`")),
            _ => error(&format!("`{text:.60}`")),
        }
    }
}

/// Each operator comes before those that it begins with.
#[rustfmt::skip]
pub(super) const OPERATORS: &[&str] = &[
    "(<->)", "(@->)", "(->@)", "(@<-)", "(<-@)", "(@>)", "(>@)", "(@<)", "(<@)", "(->)", "(<-)",
    "[..]", ".m>.", ".<m.", "...", ".#.", ".o.", ".O.", ".x.", ".P.", ".p.", "./.", "<->", "@->",
    "->@", "@<-", "<-@", "///", "/\\/", "\\\\\\", ".]", ".r", ".i", ".u", ".l", ".1", ".2", ".f",
    "[.", "@>", ">@", "@<", "<@", "->", "<-", "=>", "<>", "||", "//", "\\\\", "\\/", ",,", "$.",
    "$?", "`", "[", "]", "(", ")", "|", "&", "-", "/", "\\", "~", "$", "*", "+", "?", ":", ",", "_",
    "<", ">",
];

/// A sign of foma's first-order logic.
const LOGIC: &str = "∀";

/// What foma reads as operators besides, and the operator that each is.
#[rustfmt::skip]
pub(super) const SIGNS: &[(&str, &str)] = &[
    ("Σ", "?"), ("ε", "ε"), ("∅", "∅"), ("¬", "~"), ("∘", ".o."), ("×", ".x."), ("∥", "<>"),
    ("∪", "|"), ("∨", "|"), ("∩", "&"), ("∧", "&"), ("₁", ".u"), ("₂", ".l"), ("⁻¹", ".i"),
    ("≺", "<"), ("≻", ">"), ("→", "→"), ("↔", "↔"), ("∀", LOGIC), ("∃", LOGIC), ("∈", LOGIC),
    ("≠", LOGIC), ("≤", LOGIC), ("≥", LOGIC),
];

pub(super) const FILES: &[(&str, Format)] = &[
    ("@\"", Format::Binary),
    ("@bin\"", Format::Binary),
    ("@re\"", Format::Expression),
    ("@pl\"", Format::Prolog),
    ("@txt\"", Format::Words { is_spaced: false, has_pairs: false }),
    ("@stxt\"", Format::Words { is_spaced: true, has_pairs: false }),
];
