//! CoNLL-U, with each token's best analysis.
//!
//! A token's line is written with no number. A treebank's own row supplies it, or else
//! [`Numbering`](super::Numbering) does, once the lines are in order.

use oblik_runtime::{Analysis, Analyzer};

use super::escape::replace_bytes;
use super::formatter::{Extras, Formatter, Position};
use super::lemma_and_tags::write_lemma;
use super::numbers::write_integer;
use super::tags::TagMapper;
use crate::input::Column;
use crate::text::is_address;
use crate::token::Token;

const NO_SYNTAX: &[u8] = b"\t_\t_\t_\t";
const NO_ANALYSIS: &str = "\t_\t_\t_\t_\t_\t_\t_\t";
const ADDRESS: &str = "\t_\tX\t_\t_\t_\t_\t_\t";
/// The keys in MISC that an analysis may write, and that an earlier run may have left.
const OWN_KEYS: [&[u8]; 4] = [b"Analysis=", b"Guess=", b"RootLemma=", b"Segments="];
/// The tags of a vertical file that divide sentences.
const DIVISIONS: [&[u8]; 5] = [b"s", b"p", b"doc", b"text", b"head"];

pub struct Conllu<'a> {
    mapper: TagMapper<'a>,
    has_morphemes: bool,
    has_spans: bool,
    buffer: Vec<u8>,
}

impl<'a> Conllu<'a> {
    pub fn new(analyzer: &'a Analyzer, extras: Extras) -> Self {
        let (has_morphemes, has_spans) = (analyzer.has_morphemes(), extras.spans);
        Self { mapper: TagMapper::new(analyzer), has_morphemes, has_spans, buffer: Vec::new() }
    }

    /// A cell has no tab or line end, and no two spaces in a row.
    fn escape(text: &[u8], out: &mut Vec<u8>) {
        for &byte in text {
            match byte {
                b' ' | b'\t'..=b'\r' if out.last() == Some(&b' ') => {}
                b'\t'..=b'\r' => out.push(b' '),
                _ => out.push(byte),
            }
        }
    }

    fn analysis(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        self.buffer.clear();
        write_lemma(analysis, &mut self.buffer);
        let tags = self.mapper.tags(analysis.features());
        for cell in
            [&self.buffer, tags.upos.as_bytes(), tags.xpos.as_bytes(), tags.feats.as_bytes()]
        {
            out.push(b'\t');
            Self::escape(if cell.is_empty() { b"_" } else { cell }, out);
        }
        out.extend_from_slice(NO_SYNTAX);
        if !self.has_morphemes {
            out.extend_from_slice(b"Analysis=");
            return analysis.text().for_each_piece(|piece| escape_value(piece, out));
        }
        if analysis.is_guess() {
            out.extend_from_slice(b"Guess=Yes|");
        }
        if let Some(root_lemma) = analysis.root_lemma() {
            out.extend_from_slice(b"RootLemma=");
            root_lemma.for_each_piece(|piece| escape_value(piece, out));
            out.push(b'|');
        }
        out.extend_from_slice(b"Segments=");
        let forms = analysis.morphemes().map(|morpheme| token.locate(analysis, morpheme).1);
        for (index, form) in forms.filter(|form| !form.is_empty()).enumerate() {
            out.extend_from_slice(if index > 0 { "·".as_bytes() } else { b"" });
            escape_value(form, out);
        }
    }
}

impl Formatter for Conllu<'_> {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["\t", NO_ANALYSIS]
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        Self::escape(text, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.push(b'\t');
        Self::escape(token.text, out);
        match token.analyses.first() {
            Some(analysis) => self.analysis(token, analysis, out),
            None if is_address(token.text) => out.extend_from_slice(ADDRESS.as_bytes()),
            None => out.extend_from_slice(NO_ANALYSIS.as_bytes()),
        }
    }

    fn place(&mut self, _: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        if position.is_joined {
            add_to_misc(b"SpaceAfter=No", out);
        }
        if self.has_spans {
            add_to_misc(b"Span=", out);
            write_integer(position.span.start, out);
            out.push(b':');
            write_integer(position.span.end, out);
        }
        end_line(out);
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(b'\n');
    }

    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        let mut names =
            line[1..].split(|byte| b"/> \t".contains(byte)).filter(|name| !name.is_empty());
        if names.next().is_some_and(|name| DIVISIONS.contains(&name)) {
            self.end_sentence(out);
        }
        if !line.starts_with(b"</") {
            out.extend_from_slice(b"# markup = ");
            Self::escape(line, out);
            out.push(b'\n');
        }
    }

    fn begin_file(&mut self, name: &str, out: &mut Vec<u8>) {
        if self.has_spans {
            out.extend_from_slice(b"# newdoc id = ");
            Self::escape(name.as_bytes(), out);
            out.push(b'\n');
        }
    }
}

/// Completes the token that was written from `start` on with the other cells of its treebank row,
/// which `write_cell` appends.
pub fn complete_row(
    start: usize,
    spare: &mut Vec<u8>,
    out: &mut Vec<u8>,
    mut write_cell: impl FnMut(Column, &mut Vec<u8>),
) {
    let misc_start = memchr::memrchr(b'\t', &out[start..]).map_or(out.len(), |tab| start + tab + 1);
    spare.clear();
    spare.extend_from_slice(&out[misc_start..]);
    let own_length = spare.len();
    write_cell(Column::Misc, spare);
    out.truncate(misc_start - NO_SYNTAX.len() + 1);
    for column in [Column::Head, Column::Deprel, Column::Deps] {
        write_cell(column, out);
        out.push(b'\t');
    }
    let (own, earlier) = spare.split_at(own_length);
    let is_kept = |item: &&[u8]| *item != b"_" && !OWN_KEYS.iter().any(|key| item.starts_with(key));
    let items = earlier.split(|&byte| byte == b'|').filter(is_kept).chain([own]);
    items.filter(|item| !item.is_empty()).for_each(|item| add_to_misc(item, out));
    end_line(out);
}

#[inline]
fn add_to_misc(item: &[u8], out: &mut Vec<u8>) {
    if out.last().is_some_and(|&last| last != b'\t') {
        out.push(b'|');
    }
    out.extend_from_slice(item);
}

#[inline]
fn end_line(out: &mut Vec<u8>) {
    out.extend_from_slice(if out.last() == Some(&b'\t') { b"_\n" } else { b"\n" });
}

/// The escapes that Universal Dependencies uses in `SpacesAfter`.
fn escape_value(text: &[u8], out: &mut Vec<u8>) {
    replace_bytes(text, out, |byte| match byte {
        b' ' => Some("\\s"),
        b'\t' => Some("\\t"),
        b'\n' => Some("\\n"),
        b'\r' => Some("\\r"),
        b'|' => Some("\\p"),
        b'\\' => Some("\\\\"),
        _ => None,
    });
}
