//! The lines of a CoNLL-U file.

use std::ops::Range;

use oblik_runtime::Diagnostic;

use super::block::Block;
use super::lines::trim;

const COLUMN_COUNT: usize = 10;

#[derive(Clone, Copy)]
pub enum Column {
    Id,
    Form,
    Lemma,
    Upos,
    Xpos,
    Feats,
    Head,
    Deprel,
    Deps,
    Misc,
}

/// The ten cells of a line, as places in its block.
pub struct Row([Range<usize>; COLUMN_COUNT]);

impl Row {
    #[inline]
    pub fn cell(&self, column: Column) -> Range<usize> {
        self.0[column as usize].clone()
    }

    pub fn cells(&self) -> impl Iterator<Item = Range<usize>> {
        self.0.iter().cloned()
    }
}

pub enum TreebankLine {
    Comment,
    Word(Row),
    /// A range of words or an empty node.
    Other(Row),
}

impl TreebankLine {
    /// Reads a line that is trimmed and not empty.
    #[inline]
    pub fn parse(block: &Block<'_>, line: Range<usize>) -> Result<Self, Diagnostic> {
        let bytes = block.bytes();
        if bytes[line.start] == b'#' {
            return Ok(Self::Comment);
        }
        let mut cells = [const { 0..0 }; COLUMN_COUNT];
        let (mut start, mut count) = (line.start, 0);
        for cell in bytes[line.clone()].split(|&byte| byte == b'\t') {
            if let Some(slot) = cells.get_mut(count) {
                *slot = trim(block, start..start + cell.len());
            }
            (start, count) = (start + cell.len() + 1, count + 1);
        }
        let is_number = |digits: &[u8]| !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        let id = &bytes[cells[Column::Id as usize].clone()];
        let (cause, help) = if count != COLUMN_COUNT {
            (
                format!("a CoNLL-U line has {COLUMN_COUNT} columns, and this one has {count}"),
                "divide columns by tabs, and write `_` in an empty one",
            )
        } else if cells[Column::Form as usize].is_empty() {
            ("this word has no form".into(), "the second column holds the word")
        } else if is_number(id) {
            return Ok(Self::Word(Row(cells)));
        } else if id.splitn(2, |byte| b"-.".contains(byte)).all(is_number) {
            return Ok(Self::Other(Row(cells)));
        } else {
            (
                format!("`{}` is no word number", id[..id.len().min(40)].escape_ascii()),
                "the first column holds a number such as 3, 3-4 or 3.1; a comment starts with `#`",
            )
        };
        Err(Diagnostic::error(format!("{}: {cause}", block.place(line.start))).with_help(help))
    }
}
