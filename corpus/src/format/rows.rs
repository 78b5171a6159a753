//! A table with a row for each analysis.

use oblik_runtime::{Analysis, Analyzer};

use super::distinct::Distinct;
use super::formatter::{Extras, Formatter, LongLine, Position};
use super::numbers::write_integer;
use super::table::Table;
use super::tags::TagMapper;
use crate::reading::Splitter;
use crate::token::Token;

const HEADER: &str = "token lemma upos xpos feats segments analysis weight guess";
const CELLS_OF_ANALYSIS: usize = 8;

pub struct Rows<'a> {
    table: Table,
    mapper: TagMapper<'a>,
    splitter: Splitter,
    extras: Extras,
    distinct: Distinct,
    buffer: Vec<u8>,
}

impl<'a> Rows<'a> {
    pub fn new(table: Table, analyzer: &'a Analyzer, extras: Extras) -> Self {
        let (mapper, splitter) = (TagMapper::new(analyzer), Splitter::new(analyzer));
        Self { table, mapper, splitter, extras, distinct: Distinct::default(), buffer: Vec::new() }
    }

    fn cells(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        let Self { table, buffer, .. } = self;
        table.write_cell(token.text, out);
        buffer.clear();
        self.splitter.write_lemma(analysis, buffer);
        table.write_cell(buffer, out);
        let tags = self.mapper.tags(analysis.features());
        for cell in [&tags.upos, &tags.xpos, &tags.feats] {
            table.write_cell(cell.as_bytes(), out);
        }
        buffer.clear();
        for (index, morpheme) in analysis.morphemes().enumerate() {
            buffer.extend_from_slice(if index > 0 { "·".as_bytes() } else { b"" });
            buffer.extend_from_slice(token.locate(analysis, morpheme).1);
        }
        table.write_cell(buffer, out);
        buffer.clear();
        analysis.text().write_to(buffer);
        table.write_cell(buffer, out);
    }
}

impl Formatter for Rows<'_> {
    fn has_places(&self) -> bool {
        self.extras.spans || self.extras.columns
    }

    fn pass_through(&self, line: &LongLine<'_>, out: &mut Vec<u8>) {
        self.table.pass_through(line, CELLS_OF_ANALYSIS, out);
    }

    fn begin_output(&mut self, out: &mut Vec<u8>) {
        let spans = if self.extras.spans { " start end" } else { "" };
        let files = if self.extras.files { " file" } else { "" };
        self.table.write_header(&[HEADER, spans, files].concat(), out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        self.distinct.clear();
        for analysis in token.analyses.iter() {
            let start = out.len();
            self.cells(token, analysis, out);
            if self.distinct.keep(start, out) {
                self.table.end_result(analysis.weight(), analysis.is_guess(), out);
            }
        }
        if token.analyses.is_empty() {
            self.table.write_value(token.text, out);
            self.table.end_empty(CELLS_OF_ANALYSIS, out);
        }
    }

    fn place(&mut self, start: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        if !self.extras.spans && position.columns.is_empty() {
            return;
        }
        let table = self.table;
        self.buffer.clear();
        self.buffer.extend_from_slice(&out[start..]);
        out.truncate(start);
        for row in table.rows(&self.buffer) {
            out.extend_from_slice(row);
            if self.extras.spans {
                for offset in [position.span.start, position.span.end] {
                    out.push(table.separator());
                    write_integer(offset, out);
                }
            }
            if self.extras.files {
                out.push(table.separator());
                table.write_value(position.file.as_bytes(), out);
            }
            match table {
                Table::Tsv => out.extend_from_slice(position.columns),
                Table::Csv => {
                    position.columns.split(|&byte| byte == b'\t').skip(1).for_each(|cell| {
                        out.push(table.separator());
                        table.write_value(cell, out);
                    })
                }
            }
            out.extend_from_slice(table.row_end());
        }
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.table.row_end());
    }

    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        match self.table {
            Table::Tsv => out.extend_from_slice(line),
            Table::Csv => self.table.write_value(line, out),
        }
        self.end_sentence(out);
    }
}
