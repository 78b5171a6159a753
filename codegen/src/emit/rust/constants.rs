//! The `Gold` type: a feature vector with a named constant for each concept.

use std::collections::BTreeSet;

use heck::ToShoutySnakeCase;
use proc_macro2::Ident;
use quote::{format_ident, quote};

use super::pretty;
use super::states::hexadecimal;
use crate::machine::Vectors;

/// A legal constant's name for any text, distinct from those in `taken`.
fn identifier(concept: &str, taken: &mut BTreeSet<String>) -> Ident {
    let spell = |letter: char| match letter {
        'A'..='Z' | '0'..='9' | '_' => letter.to_string(),
        _ => format!("U{:04X}", letter as u32),
    };
    let mut name: String = concept.to_shouty_snake_case().chars().map(spell).collect();
    if !name.starts_with(|first: char| first.is_ascii_uppercase()) {
        name.insert_str(0, "CONCEPT_");
    }
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    format_ident!("{name}")
}

pub(super) fn gold_type(vectors: &Vectors) -> String {
    if vectors.masks.is_empty() {
        return String::new();
    }
    let mut taken = BTreeSet::new();
    let names: Vec<Ident> =
        vectors.masks.iter().map(|(concept, _)| identifier(concept, &mut taken)).collect();
    // The identifier stands in for the concept's own name, which could be any Markdown.
    let docs = names.iter().map(|name| format!(" The bits of `{name}` and all below it."));
    let masks = vectors.masks.iter().map(|(_, mask)| mask);
    let width = vectors.bit_count.div_ceil(64).max(1);
    let (definition, of, is) = if width <= 2 {
        let bits = if width == 1 { quote!(u64) } else { quote!(u128) };
        let values = masks.map(|mask| {
            hexadecimal(mask.iter().rev().fold(0, |value, &word| value << 64 | u128::from(word)))
        });
        // prettyplease would run a macro's lines together.
        let constant =
            |((doc, name), value)| format!("        ///{doc}\n        const {name} = {value};\n");
        let constants: String = docs.zip(&names).zip(values).map(constant).collect();
        let definition = format!(
            "::oblik_runtime::internal::bitflags::bitflags! {{\n    /// A vector of this grammar's features.\n    \
             #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]\n    pub struct Gold: {bits} {{\n{constants}    }}\n}}\n"
        );
        let of = quote! {
            let words = features.words().zip([0, 64]);
            Self::from_bits_retain(words.map(|(word, shift)| #bits::from(word) << shift).sum())
        };
        (definition, of, quote!(self.intersects(concept)))
    } else {
        // bitflags stops at 128 bits.
        let values =
            masks.map(|mask| mask.iter().map(hexadecimal)).map(|words| quote!([#(#words),*]));
        let definition = quote! {
            /// A vector of this grammar's features, in words of 64 bits, lowest first.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct Gold(pub [u64; #width]);

            #[allow(dead_code)]
            impl Gold {
                #(#[doc = #docs] pub const #names: Self = Self(#values);)*
            }
        };
        let of = quote! {
            let mut words = features.words();
            Self(::core::array::from_fn(|_| words.next().unwrap_or(0)))
        };
        (
            pretty(definition),
            of,
            quote!(self.0.iter().zip(concept.0).any(|(word, mask)| word & mask != 0)),
        )
    };
    definition
        + &pretty(quote! {
            #[allow(dead_code, clippy::useless_conversion)]
            impl Gold {
                /// The vector of a morpheme or a word from this module's analyser.
                pub fn of(features: ::oblik_runtime::Features<'_>) -> Self {
                    #of
                }

                /// Whether the vector holds `concept` or one below it.
                pub fn is(self, concept: Self) -> bool {
                    #is
                }
            }
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_a_distinct_identifier() {
        let mut taken = BTreeSet::new();
        let names = ["GenitiveCase", "genitive_case", "3sg", "Živo", "*/\"", ""]
            .map(|name| identifier(name, &mut taken).to_string());
        assert_eq!(
            names,
            ["GENITIVE_CASE", "GENITIVE_CASE_", "CONCEPT_3SG", "U017DIVO", "CONCEPT_", "CONCEPT__"]
        );
    }
}
