//! One path of a grammar, as text.

use oblik_codegen::internal::{Pair, Symbol, Symbols};

/// An analysis and a surface form that a grammar maps to each other.
///
/// A symbol outside the grammar's alphabet reads `@_IDENTITY_SYMBOL_@` where it is copied, and
/// `@_UNKNOWN_SYMBOL_@` where it is not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapping {
    analysis: String,
    surface: String,
    aligned: String,
}

impl Mapping {
    pub(crate) fn new(pairs: &[Pair], symbols: &Symbols) -> Self {
        let text = |symbol| match symbol {
            Symbol::IDENTITY => "@_IDENTITY_SYMBOL_@".into(),
            Symbol::UNKNOWN => "@_UNKNOWN_SYMBOL_@".into(),
            _ => symbols.name(symbol),
        };
        let mut mapping = Self::default();
        for pair in pairs.iter().filter(|pair| !pair.is_epsilon()) {
            let (upper, lower) = (text(pair.upper), text(pair.lower));
            mapping.analysis += &upper;
            mapping.surface += &lower;
            mapping.aligned += quoted(&upper);
            if pair.upper != pair.lower {
                mapping.aligned.extend([":", quoted(&lower)]);
            }
        }
        mapping
    }

    /// The analysis side.
    pub fn analysis(&self) -> &str {
        &self.analysis
    }

    /// The surface side.
    pub fn surface(&self) -> &str {
        &self.surface
    }

    /// Both sides in SFST's notation, as in `fo:eo:et<N>:<>`.
    pub fn aligned(&self) -> &str {
        &self.aligned
    }
}

fn quoted(symbol: &str) -> &str {
    match symbol {
        "" => "<>",
        ":" => "\\:",
        "\\" => "\\\\",
        _ => symbol,
    }
}
