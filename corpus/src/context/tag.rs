//! An analysis as the ranking sees it: several views of its tags, from coarse to fine.
//!
//! All is in the terms of Universal Dependencies, so nothing is special to one language. A grammar
//! with no mapping to those has only the views of its own tags.

use super::hash::{self, Hash};

/// What a word does in its phrase or clause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    Noun,
    Pronoun,
    /// It agrees with a noun.
    Modifier,
    Numeral,
    Adposition,
    Verb,
    Auxiliary,
    Coordinator,
    Subordinator,
    Punctuation,
    #[default]
    Other,
}

/// A feature that the analysis lacks is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tag {
    pub role: Role,
    /// Whether its case is one of a subject, or of an object.
    pub is_subject: bool,
    pub is_object: bool,
    pub is_relative: bool,
    pub pos: Hash,
    /// The part of speech with the features that divide it: the kind of pronoun or verb form.
    pub kind: Hash,
    pub case: Hash,
    pub number: Hash,
    pub gender: Hash,
    pub person: Hash,
    pub pos_case: Hash,
    /// Case, number and gender.
    pub agreement: Hash,
    /// All that a treebank says of it.
    pub whole: Hash,
    /// All that the grammar says of it.
    pub own: Hash,
    /// What the grammar says of its lexeme, such as a verb's transitivity.
    pub class: Hash,
}

impl Tag {
    pub const NONE: Self = Self {
        role: Role::Other,
        is_subject: false,
        is_object: false,
        is_relative: false,
        pos: 0,
        kind: 0,
        case: 0,
        number: 0,
        gender: 0,
        person: 0,
        pos_case: 0,
        agreement: 0,
        whole: 0,
        own: 0,
        class: 0,
    };

    /// `own` has the names of the grammar's own tags or concepts, in their order.
    pub fn new(upos: &str, xpos: &str, feats: &str, own: &[Hash]) -> Self {
        let value = |name: &str| {
            feats.split('|').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
        };
        let feature = |name: &str| value(name).map_or(0, hash::of);
        let first_own = own.first().copied().unwrap_or(0);
        let all_own = hash::set(own.iter().copied());
        let pos = if upos.is_empty() { first_own } else { hash::of(upos) };
        let [case, number, gender, person] = ["Case", "Number", "Gender", "Person"].map(feature);
        let kinds = ["VerbForm", "Mood", "PronType", "NumType", "Reflex", "Foreign"].map(feature);
        let transitive = own.contains(&const { hash::of("TransitiveVerb") });
        let intransitive = own.contains(&const { hash::of("IntransitiveVerb") });
        let kind = kinds.into_iter().fold(pos, hash::pair);
        Self {
            role: role_of(upos),
            is_subject: matches!(value("Case"), Some("Nom" | "Erg")),
            is_object: matches!(value("Case"), Some("Acc" | "Abs" | "Par")),
            is_relative: value("PronType").is_some_and(|kinds| kinds.contains("Rel")),
            pos,
            kind,
            case,
            number,
            gender,
            person,
            pos_case: hash::pair(pos, case),
            agreement: hash::pair(hash::pair(case, number), gender),
            whole: match upos.is_empty() {
                true => all_own,
                false => hash::pair(hash::pair(pos, hash::of(xpos)), hash::of(feats)),
            },
            own: all_own,
            class: hash::pair(kind, u32::from(transitive) + 2 * u32::from(intransitive)),
        }
    }

    /// In which of case, number and gender the two agree, differ, or have nothing to compare.
    #[inline(always)]
    pub fn agrees_with(&self, other: &Self) -> u32 {
        let compare = |own: Hash, other: Hash| {
            u32::from((own != 0) & (other != 0)) << u32::from(own == other)
        };
        compare(self.case, other.case)
            | compare(self.number, other.number) << 2
            | compare(self.gender, other.gender) << 4
    }
}

fn role_of(upos: &str) -> Role {
    match upos {
        "NOUN" | "PROPN" => Role::Noun,
        "PRON" => Role::Pronoun,
        "ADJ" | "DET" => Role::Modifier,
        "NUM" => Role::Numeral,
        "ADP" => Role::Adposition,
        "VERB" => Role::Verb,
        "AUX" => Role::Auxiliary,
        "CCONJ" => Role::Coordinator,
        "SCONJ" => Role::Subordinator,
        "PUNCT" => Role::Punctuation,
        _ => Role::Other,
    }
}
