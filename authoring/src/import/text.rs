//! Pieces of words, and how the cells of a table hold them.

/// A cell for a form or a lemma part, which may be empty.
pub(super) fn morph_cell(text: &str) -> &str {
    if text.is_empty() { "<>" } else { text }
}

/// Whether a table's cell can hold `text` as it is.
pub(super) fn fits_a_cell(text: &str) -> bool {
    !matches!(text, "<>" | "∅")
        && !text.contains(char::is_control)
        && oblik_codegen::internal::reads_back(text)
}

/// The longest beginning that `left` shares with `right`.
pub(super) fn common_prefix<'a>(left: &'a str, right: &str) -> &'a str {
    let shared = left.bytes().zip(right.bytes()).take_while(|(left, right)| left == right).count();
    &left[..left.floor_char_boundary(shared)]
}

/// The last `count` characters of `text`, or all of it.
pub(super) fn ending(text: &str, count: usize) -> &str {
    let start = text.char_indices().rev().take(count).last().map_or(text.len(), |(at, _)| at);
    &text[start..]
}
