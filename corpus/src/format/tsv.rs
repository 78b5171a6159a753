//! A table with a row for each analysis.

use oblik_runtime::{Analysis, Analyzer, Text};

use super::distinct::Distinct;
use super::escape::replace_bytes;
use super::formatter::{Extras, Formatter, Position};
use super::numbers::{write_integer, write_short_weight};
use super::tags::TagMapper;
use crate::token::Token;

const HEADER: &str = "token\tlemma\tupos\txpos\tfeats\tsegments\tanalysis\tweight\tguess";
const NO_ANALYSIS: &str = "\t\t\t\t\t\t\t\t\n";

pub struct Tsv<'a> {
    mapper: TagMapper<'a>,
    extras: Extras,
    distinct: Distinct,
    rows: Vec<u8>,
}

impl<'a> Tsv<'a> {
    pub fn new(analyzer: &'a Analyzer, extras: Extras) -> Self {
        let mapper = TagMapper::new(analyzer);
        Self { mapper, extras, distinct: Distinct::default(), rows: Vec::new() }
    }

    #[inline]
    pub fn escape(text: &[u8], out: &mut Vec<u8>) {
        replace_bytes(text, out, |byte| match byte {
            b'\t' => Some("\\t"),
            b'\n' => Some("\\n"),
            b'\r' => Some("\\r"),
            b'\\' => Some("\\\\"),
            _ => None,
        });
    }

    fn cells(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        write_cell(token.text, out);
        write_text_cell(analysis.lemma(), out);
        let tags = self.mapper.tags(analysis.features());
        for cell in [&tags.upos, &tags.xpos, &tags.feats] {
            write_cell(cell.as_bytes(), out);
        }
        for (index, morpheme) in analysis.morphemes().enumerate() {
            out.extend_from_slice(if index > 0 { "·".as_bytes() } else { b"" });
            Self::escape(token.locate(analysis, morpheme).1, out);
        }
        out.push(b'\t');
        write_text_cell(Some(analysis.text()), out);
    }
}

impl Formatter for Tsv<'_> {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["", NO_ANALYSIS]
    }

    fn has_places(&self) -> bool {
        self.extras.spans || self.extras.columns
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        Self::escape(text, out);
    }

    fn begin_output(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(HEADER.as_bytes());
        out.extend_from_slice(if self.extras.spans { b"\tstart\tend" } else { b"" });
        out.extend_from_slice(if self.extras.files { b"\tfile\n" } else { b"\n" });
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        self.distinct.clear();
        for analysis in token.analyses.iter() {
            let start = out.len();
            self.cells(token, analysis, out);
            if self.distinct.keep(start, out) {
                end_row(analysis.weight(), analysis.is_guess(), out);
            }
        }
        if token.analyses.is_empty() {
            Self::escape(token.text, out);
            out.extend_from_slice(NO_ANALYSIS.as_bytes());
        }
    }

    fn place(&mut self, start: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        if !self.extras.spans && position.columns.is_empty() {
            return;
        }
        self.rows.clear();
        self.rows.extend_from_slice(&out[start..]);
        out.truncate(start);
        let mut row_start = 0;
        for row_end in memchr::memchr_iter(b'\n', &self.rows) {
            out.extend_from_slice(&self.rows[row_start..row_end]);
            row_start = row_end + 1;
            if self.extras.spans {
                for offset in [position.span.start, position.span.end] {
                    out.push(b'\t');
                    write_integer(offset, out);
                }
            }
            if self.extras.files {
                out.push(b'\t');
                Self::escape(position.file.as_bytes(), out);
            }
            out.extend_from_slice(position.columns);
            out.push(b'\n');
        }
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(b'\n');
    }
}

/// Writes a cell and the tab after it.
pub(super) fn write_cell(text: &[u8], out: &mut Vec<u8>) {
    Tsv::escape(text, out);
    out.push(b'\t');
}

/// Writes the cells `weight` and `guess`.
#[inline]
pub(super) fn end_row(weight: f64, is_guess: bool, out: &mut Vec<u8>) {
    write_short_weight(weight, out);
    out.extend_from_slice(if is_guess { b"\tyes\n" } else { b"\tno\n" });
}

fn write_text_cell(text: Option<Text<'_>>, out: &mut Vec<u8>) {
    if let Some(text) = text {
        text.for_each_piece(|piece| Tsv::escape(piece, out));
    }
    out.push(b'\t');
}
