//! The stretches of input that are ranked together: sentences, and parts of very long ones.
//!
//! Where they end depends on the text alone. So a block that is cut there is ranked as it would be
//! within any other.

use std::ops::Range;

use super::block::Block;
use super::lines::{Lines, trim};
use super::vertical::divides_sentences;
use crate::text::{Boundary, Piece, Sentences, Tokenizer};

/// A stretch ends before the line or token that would take it past this many bytes.
pub const LONGEST_STRETCH: usize = 32 << 10;

pub enum Step {
    /// A trimmed line that is not empty, or a token of running text.
    Item(Range<usize>),
    /// No stretch goes on past this place, where the sentences are in this state.
    End(usize, Sentences),
}

/// Walks through the first `length` bytes of a block that begins a stretch in the state `first`.
pub fn walk(
    block: &Block<'_>,
    length: usize,
    first: Sentences,
    (tokenizer, nul_ends_lines): (Option<&mut Tokenizer<'_>>, bool),
    mut take: impl FnMut(Step),
) {
    let (bytes, mut stretch_start, mut sentences) = (block.with_lookahead(), None, first);
    let mut advance = |range: Range<usize>, item: Option<_>, [begins, ends]: [bool; 2], after| {
        let is_full = |start| range.end - start > LONGEST_STRETCH;
        let before = std::mem::replace(&mut sentences, after);
        if stretch_start.take_if(|start| begins || is_full(*start)).is_some() {
            take(Step::End(range.start, before));
        }
        if let Some(item) = item {
            stretch_start.get_or_insert(range.start);
            take(Step::Item(item));
        }
        if ends || stretch_start.is_none() {
            stretch_start = None;
            take(Step::End(range.end, after));
        }
    };
    let Some(tokenizer) = tokenizer else {
        for whole in Lines::new(&bytes[..length], nul_ends_lines) {
            let line = Some(trim(block, whole.clone())).filter(|line| !line.is_empty());
            let is_open = line.is_some() && bytes.get(whole.end) != Some(&0);
            let ends = !is_open || line.clone().is_some_and(|line| divides_sentences(&bytes[line]));
            advance(
                whole.start..length.min(whole.end + 1),
                line,
                [false, ends],
                Sentences::given(is_open),
            );
        }
        return;
    };
    let (mut start, mut state) = (0, first);
    while start < length {
        let (piece, end) = tokenizer.next(bytes, start, &mut state);
        let (item, edges) = match piece {
            Piece::Token(boundary) => (Some(start..end), [boundary == Boundary::Divides, false]),
            Piece::Gap { ends_sentence } | Piece::Nul { ends_sentence } => {
                (None, [false, ends_sentence])
            }
        };
        advance(start..end, item, edges, state);
        start = end;
    }
}
