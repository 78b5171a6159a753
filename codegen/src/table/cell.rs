//! What is noise in a cell.

/// What spreadsheets leave in a cell that they took for a formula.
pub(super) const FORMULA_ERRORS: [&str; 7] =
    ["#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#N/A", "#NUM!", "#ERROR!"];

/// Whether this is a space of any width, or one of the invisible marks that come with pasted text.
/// The joiners are not among them, as some scripts spell with those.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub(super) fn trim(cell: &str) -> &str {
    cell.trim_matches(is_blank)
}

/// Whether a cell that is written with this text is read with it.
pub fn reads_back(text: &str) -> bool {
    trim(text) == text
        && !FORMULA_ERRORS.contains(&text)
        && !is_comment(text, true)
        && unicode_normalization::is_nfc(text)
}

/// Whether a row that starts with this cell is a remark, such as `# native roots`. The sign `#`,
/// a hashtag and a line `# 25` of a frequency list are not.
pub(super) fn is_comment(first: &str, stands_alone: bool) -> bool {
    if !first.starts_with(['#', '/']) {
        // A table that was pasted from Markdown has these lines around it.
        return stands_alone && first.starts_with("```");
    }
    let text = first.trim_start_matches(['#', '/']);
    let signs = &first[..first.len() - text.len()];
    let has_words = text.contains(|it: char| !is_blank(it) && !it.is_numeric());
    let has_space = if stands_alone { text.contains(is_blank) } else { text.starts_with(is_blank) };
    signs != "/" && has_words && has_space
}
