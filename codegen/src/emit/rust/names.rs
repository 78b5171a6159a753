//! Turns users' text into Rust names, so that none of it is ever read as code.

use std::collections::BTreeSet;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for if impl in let loop macro match mod move mut override priv pub ref \
    return static struct trait true try type typeof unsafe unsized use virtual where while yield";
/// The keywords that cannot be raw identifiers either.
const RESERVED: [&str; 5] = ["_", "crate", "self", "Self", "super"];

/// Whether `name` can follow `mod`. Rust itself has the last word on letters outside ASCII.
pub(crate) fn is_identifier(name: &str) -> bool {
    let bare = name.strip_prefix("r#").unwrap_or(name);
    bare.starts_with(|first: char| first == '_' || first.is_alphabetic())
        && bare
            .chars()
            .all(|letter| letter == '_' || letter.is_alphanumeric() || letter > '\u{2ff}')
        && !RESERVED.contains(&bare)
        && !KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// A legal constant's name for any text, distinct from those in `taken`.
pub(super) fn constant(text: &str, taken: &mut BTreeSet<String>) -> String {
    let spell = |letter: char| match letter {
        'A'..='Z' | '0'..='9' | '_' => letter.to_string(),
        _ => format!("U{:04X}", letter as u32),
    };
    let mut name: String =
        words(text).join("_").chars().flat_map(char::to_uppercase).map(spell).collect();
    if !name.starts_with(|first: char| first.is_ascii_uppercase()) {
        name.insert_str(0, "CONCEPT_");
    }
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// Divides at punctuation and at the capitals that begin a word: `XMLTag2Name` has three.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for run in text.split(|letter: char| !letter.is_alphanumeric()).filter(|run| !run.is_empty()) {
        let (mut start, mut last_was_capital) = (0, None);
        for (index, letter) in run.char_indices() {
            if letter.is_uppercase() {
                let leads_small = run[index + letter.len_utf8()..].starts_with(char::is_lowercase);
                if last_was_capital.is_some_and(|was_capital: bool| !was_capital || leads_small) {
                    words.push(&run[start..index]);
                    start = index;
                }
                last_was_capital = Some(true);
            } else if letter.is_lowercase() {
                last_was_capital = Some(false);
            }
        }
        words.push(&run[start..]);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_becomes_a_distinct_constant() {
        let mut taken = BTreeSet::new();
        for (text, name) in [
            ("GenitiveCase", "GENITIVE_CASE"),
            ("genitive_case", "GENITIVE_CASE_"),
            ("XMLTag2Name", "XML_TAG2_NAME"),
            ("--Px3SG..a", "PX3_SG_A"),
            ("P3Sg", "P3_SG"),
            ("3sg", "CONCEPT_3SG"),
            ("Živo", "U017DIVO"),
            ("*/\"", "CONCEPT_"),
            ("", "CONCEPT__"),
        ] {
            assert_eq!(constant(text, &mut taken), name);
        }
    }

    #[test]
    fn only_identifiers_name_modules() {
        for name in ["hr", "_hr2", "srpskohrvatski_č", "r#type", "हिन्दी"] {
            assert!(is_identifier(name), "{name}");
        }
        for name in ["", "_", "2a", "a-b", "a b", "../a", "a\"", "type", "r#self", "r#"] {
            assert!(!is_identifier(name), "{name}");
        }
    }
}
