//! Reads the tags of full-form lists into the terms of Universal Dependencies.

use oblik_codegen::internal::default_ud_rows;

const UNIMORPH: &str = include_str!("unimorph.tsv");
const UPOS: [&str; 17] = [
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
];

/// A tag in Universal Dependencies' terms, or one that means nothing to us.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tag {
    /// `upos`, a feature's name, or empty for an unknown tag.
    pub key: String,
    pub value: String,
}

impl Tag {
    pub fn new(key: &str, value: &str) -> Self {
        Self { key: key.to_owned(), value: value.to_owned() }
    }

    pub fn is_part_of_speech(&self) -> bool {
        self.key == "upos"
    }
}

/// The single tags of `N;GEN;SG`, `NOUN Case=Gen|Number=Sing`, `+N+Gen` or `<n><gen>`.
pub(super) fn split(tags: &str) -> impl Iterator<Item = &str> {
    // In UniMorph a plus joins the halves of one tag, and in UD a comma joins two values.
    let (has_semicolon, has_keys) = (tags.contains(';'), tags.contains('='));
    let divides = move |character: char| match character {
        '+' => !has_semicolon,
        ',' => !has_keys,
        _ => character.is_whitespace() || ";|<>".contains(character),
    };
    tags.split(divides).filter(|tag| !matches!(*tag, "" | "_"))
}

/// What one tag says: it may be UD's, UniMorph's in any letter case, or a GOLD concept.
pub(super) fn meaning(tag: &str) -> Vec<Tag> {
    let keyed = |tag: &str| tag.split_once('=').map(|(key, value)| Tag::new(key, value));
    if let Some(tag) = keyed(tag).filter(|tag| !tag.key.is_empty() && !tag.value.is_empty()) {
        return vec![tag];
    }
    if let Some(upos) = UPOS.iter().find(|upos| upos.eq_ignore_ascii_case(tag)) {
        return vec![Tag::new("upos", upos)];
    }
    let mut unimorph = UNIMORPH.lines().skip(1).filter_map(|line| line.split_once('\t'));
    if let Some((_, meaning)) = unimorph.find(|(name, _)| name.eq_ignore_ascii_case(tag)) {
        return meaning.split(' ').filter_map(keyed).collect();
    }
    let rows = default_ud_rows().filter(|[concept, ..]| *concept == tag);
    let known: Vec<Tag> = rows.map(|[_, key, value]| Tag::new(key, value)).collect();
    if known.is_empty() { vec![Tag::new("", tag)] } else { known }
}

/// Whether nothing in a list's tags goes against what a grammar says of a form. The grammar's
/// tags are those of its `ud` and `msd` tag sets, whose keys are positions.
pub(super) fn agree(listed: &[Tag], analysed: &[Tag]) -> bool {
    let allows = |key: &str, value: &str| {
        let stated = analysed.iter().find(|tag| tag.key == key);
        stated.is_none_or(|tag| {
            tag.value.split(',').any(|it| value.split(',').any(|other| broad(it) == broad(other)))
        })
    };
    listed.iter().all(|Tag { key, value }| match listed {
        [_] if key.is_empty() && is_msd(value) => value
            .char_indices()
            .all(|(at, letter)| letter == '-' || allows(&at.to_string(), &letter.to_string())),
        _ => allows(key, value),
    })
}

/// Lists differ on where these lines run.
fn broad(value: &str) -> &str {
    match value {
        "PROPN" => "NOUN",
        "AUX" => "VERB",
        other => other,
    }
}

fn is_msd(tag: &str) -> bool {
    let is_value = |byte: &u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-');
    matches!(tag.as_bytes(), [b'A'..=b'Z', values @ ..] if values.iter().all(is_value))
}
