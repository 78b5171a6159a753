//! The `Gold` type: a feature vector with a named constant for each concept.

use std::collections::BTreeSet;

use super::names;
use crate::machine::Vectors;

pub(super) fn gold_type(vectors: &Vectors) -> String {
    if vectors.masks.is_empty() {
        return String::new();
    }
    let (definition, of, is) = match vectors.bit_count.div_ceil(64) {
        0 | 1 => as_bitflags(vectors, "u64"),
        2 => as_bitflags(vectors, "u128"),
        width => as_array(vectors, width),
    };
    format!(
        "
{definition}

#[allow(dead_code, clippy::useless_conversion)]
impl Gold {{
    /// The vector of a morpheme or a word from this module's analyser.
    pub fn of(features: ::oblik_runtime::Features<'_>) -> Self {{
        {of}
    }}

    /// Whether the vector holds `concept` or one below it.
    pub fn is(self, concept: Self) -> bool {{
        {is}
    }}
}}
"
    )
}

/// A documented constant for each concept, which `declare` writes from its name and its mask.
fn constants(vectors: &Vectors, indent: &str, declare: impl Fn(&str, &[u64]) -> String) -> String {
    let mut taken = BTreeSet::new();
    let constant = |(concept, mask): &(String, Vec<u64>)| {
        // The identifier stands in for the concept's own name, which could be any Markdown.
        let name = names::constant(concept, &mut taken);
        let declaration = declare(&name, mask);
        format!("{indent}/// The bits of `{name}` and all below it.\n{indent}{declaration}\n")
    };
    vectors.masks.iter().map(constant).collect()
}

/// The type's definition, and the bodies of `of` and `is`.
type Parts = (String, String, &'static str);

fn as_bitflags(vectors: &Vectors, bits: &str) -> Parts {
    let constants = constants(vectors, "        ", |name, mask| {
        let value = mask.iter().rev().fold(0, |value, &word| value << 64 | u128::from(word));
        format!("const {name} = {value:#x};")
    });
    let definition = format!(
        "::oblik_runtime::internal::bitflags::bitflags! {{
    /// A vector of this grammar's features.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Gold: {bits} {{
{constants}    }}
}}"
    );
    let of = format!(
        "let words = features.words().zip([0, 64]);
        Self::from_bits_retain(words.map(|(word, shift)| {bits}::from(word) << shift).sum())"
    );
    (definition, of, "self.intersects(concept)")
}

/// bitflags stops at 128 bits.
fn as_array(vectors: &Vectors, width: usize) -> Parts {
    let constants = constants(vectors, "    ", |name, mask| {
        let words = Vec::from_iter(mask.iter().map(|word| format!("{word:#x}")));
        format!("pub const {name}: Self = Self([{}]);", words.join(", "))
    });
    let definition = format!(
        "/// A vector of this grammar's features, in words of 64 bits, lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gold(pub [u64; {width}]);

#[allow(dead_code)]
impl Gold {{
{constants}}}"
    );
    let of = "let mut words = features.words();
        Self(::core::array::from_fn(|_| words.next().unwrap_or(0)))";
    (definition, of.to_owned(), "self.0.iter().zip(concept.0).any(|(word, mask)| word & mask != 0)")
}
