//! Case variants. Each maps a character to one character, so that offsets can be traced back, and
//! none depends on the locale.

/// Which letter cases of a token are looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Case {
    /// Only the token as it is written
    Exact,
    /// Also its other letter cases
    Fold,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    AsWritten,
    SmallFirst,
    Lower,
    Capitalised,
    EachCapitalised,
    Upper,
    /// `I` as the capital of the dotless `ı`.
    TurkicLower,
    TurkicCapitalised,
    /// With the characters of these bits made small.
    Mixed(u64),
}

/// Explains capitals that come from a word's place in a sentence or a heading.
pub(super) const LOWERED: &[Variant] = &[
    Variant::AsWritten,
    Variant::SmallFirst,
    Variant::Lower,
    Variant::Capitalised,
    Variant::EachCapitalised,
];

/// A lexicon with more ways to mix a token's cases takes any, and they say nothing.
pub(super) const MOST_MIXED: usize = 3;

/// For names and acronyms that are written carelessly, and for Turkic capitals.
pub(super) const LAST_RESORT: &[Variant] = &[
    Variant::Capitalised,
    Variant::EachCapitalised,
    Variant::Upper,
    Variant::TurkicLower,
    Variant::TurkicCapitalised,
];

impl Variant {
    /// The character at `index` of `word` in this variant.
    #[inline]
    pub fn apply(self, word: &[char], index: usize) -> char {
        let character = word[index];
        let is_last = || word.get(index + 1).is_none_or(|next| !next.is_alphabetic());
        match self {
            Self::AsWritten => character,
            Self::SmallFirst if index > 0 => character,
            Self::Mixed(bits) if bits >> index & 1 == 0 => character,
            Self::Upper => upper(character),
            Self::Capitalised | Self::EachCapitalised | Self::TurkicCapitalised if index == 0 => {
                title(character)
            }
            Self::EachCapitalised if matches!(word[index - 1], ' ' | '-') => title(character),
            Self::TurkicLower | Self::TurkicCapitalised if character == 'I' => 'ı',
            _ if character == 'Σ' && index > 0 && is_last() => 'ς',
            _ => lower(character),
        }
    }
}

#[inline]
pub(super) fn is_capital(character: char) -> bool {
    lower(character) != character
}

#[inline]
pub fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

pub fn upper(character: char) -> char {
    let mut capitals = character.to_uppercase();
    if capitals.len() == 1 { capitals.next().unwrap_or(character) } else { character }
}

fn title(character: char) -> char {
    match character {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        _ => upper(character),
    }
}

/// Visits the ways to make some of a token's `capitals` small, as bits, until `read` gives `None`.
/// That says how many characters the lexicon can read of one, so that all which begin with the same
/// dead end are skipped.
pub(super) fn search(capitals: u64, mut read: impl FnMut(u64) -> Option<usize>) {
    let mut lowered = 0;
    while let Some(reach) = read(lowered) {
        let untried = capitals & !lowered & u64::MAX >> 63_usize.saturating_sub(reach);
        let Some(last) = untried.checked_ilog2() else { return };
        lowered = (lowered & ((1 << last) - 1)) | 1 << last;
    }
}
