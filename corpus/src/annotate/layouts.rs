//! Walks through a block of each kind of input.

use std::ops::Range;

use super::renderer::Renderer;
use super::spans::Spans;
use crate::error::Outcome;
use crate::format::{Position, complete_row, composed};
use crate::input::{Block, Column, Contents, Lines, TreebankLine, is_markup, trim, unescape_xml};
use crate::options::InputKind;
use crate::text::{Boundary, Piece, Sentences, Tokenizer};
use crate::token::Ahead;
use crate::warnings::Concern;

impl<'a> Renderer<'_, 'a> {
    pub fn annotate(
        &mut self,
        block: &Block<'a>,
        mut tokenizer: Option<&mut Tokenizer<'a>>,
    ) -> Outcome {
        self.begin_block(block);
        let kind = self.job.kind;
        let sentences = match block.contents {
            Contents::Whole(sentences) => sentences,
            Contents::Long(piece) => {
                if piece.is_first {
                    self.warn(Concern::LongToken, block, 0, block.bytes());
                }
                if self.job.is_conllu && kind == InputKind::Conllu {
                    let bytes = block.bytes();
                    let bytes = if piece.is_last { bytes.trim_ascii_end() } else { bytes };
                    self.batch.bytes.extend(block.decoding.to_utf8(bytes, &mut self.utf8));
                    self.batch.bytes.extend(piece.is_last.then_some(b'\n'));
                } else {
                    self.long_piece(block, piece);
                }
                return Ok(());
            }
        };
        if let Some(ranking) = &mut self.ranking {
            tokenizer.iter_mut().for_each(|tokenizer| tokenizer.set_decoding(block.decoding));
            ranking.rank_block(
                self.job,
                (block, sentences),
                tokenizer.as_deref_mut(),
                &mut self.lookup,
            );
        }
        let (mut spans, mut spare) = (Spans::new(block), Vec::new());
        let is_open = match (tokenizer, kind) {
            (Some(tokenizer), _) => self.text(block, tokenizer, sentences)?,
            (_, InputKind::Conllu) => self.lines(block, sentences, |this, line, ahead| {
                this.treebank_line(block, (line, ahead), &mut spans, &mut spare)
            })?,
            (_, InputKind::Vertical) => self.lines(block, sentences, |this, line, ahead| {
                this.vertical_line(block, (line, ahead), &mut spans, &mut spare);
                Ok(())
            })?,
            _ if !self.job.nul_ends_lines && !self.job.setup.options.answer_empty_lines => {
                self.words(block, sentences.is_open())?
            }
            _ => self.lines(block, sentences, |this, line, ahead| {
                let start = this.fetched_token(block, line.clone(), ahead.take(line.clone()));
                this.format.place(start, &spans.position(line), &mut this.batch.bytes);
                Ok(())
            })?,
        };
        let has_sentences =
            self.job.is_conllu || matches!(kind, InputKind::Text | InputKind::Conllu);
        if block.ends_file && is_open && has_sentences {
            self.format.end_sentence(&mut self.batch.bytes);
        }
        Ok(())
    }

    /// Gives `take` each line that is not empty, and says whether a sentence is left open.
    #[inline(never)]
    fn lines(
        &mut self,
        block: &Block<'a>,
        sentences: Sentences,
        mut take: impl FnMut(&mut Self, Range<usize>, &mut Ahead) -> Outcome,
    ) -> Outcome<bool> {
        let (mut is_open, nul_ends_lines) = (sentences.is_open(), self.job.nul_ends_lines);
        let (mut lines, mut ahead) = (Lines::new(block.bytes(), nul_ends_lines), Ahead::default());
        for count in 0_usize.. {
            if count.is_multiple_of(Ahead::MOST) {
                self.look_ahead_in_lines(block, lines.clone(), &mut ahead);
            }
            let Some(line) = lines.next() else { break };
            let is_flushed = nul_ends_lines && block.bytes().get(line.end) == Some(&0);
            let line = trim(block, line);
            let is_empty =
                line.is_empty() && (is_flushed || !self.job.setup.options.answer_empty_lines);
            if !is_empty {
                ahead.prefetch_soon(&self.cache);
                take(self, line, &mut ahead)?;
                is_open = true;
            }
            if (is_empty || is_flushed) && std::mem::take(&mut is_open) {
                self.format.end_sentence(&mut self.batch.bytes);
            }
            if is_flushed {
                self.format.flush(&mut self.batch.bytes);
            }
            self.write_if_due()?;
        }
        Ok(is_open)
    }

    /// Fetches what is cached for the tokens of the next lines, and reads the others side by side.
    fn look_ahead_in_lines(&mut self, block: &Block<'a>, lines: Lines<'_>, ahead: &mut Ahead) {
        let (bytes, is_treebank) = (block.with_lookahead(), self.job.kind == InputKind::Conllu);
        let next_tab = |line: Range<usize>| line.clone().find(|&at| bytes[at] == b'\t');
        let token_in = |line: Range<usize>| {
            let start = if is_treebank { next_tab(line.clone())? + 1 } else { line.start };
            Some(start..next_tab(start..line.end).unwrap_or(line.end))
        };
        ahead.fetch(&mut self.cache, bytes, |ranges| {
            ranges.extend(
                lines
                    .take(if self.ranking.is_some() { 0 } else { Ahead::MOST })
                    .filter_map(token_in),
            );
        });
        self.prefetch_missing(block, ahead);
    }

    fn vertical_line(
        &mut self,
        block: &Block<'a>,
        (line, ahead): (Range<usize>, &mut Ahead),
        spans: &mut Spans<'_>,
        spare: &mut Vec<u8>,
    ) {
        let bytes = &block.bytes()[line.clone()];
        if is_markup(bytes) {
            let markup = block.decoding.to_utf8(bytes, &mut self.utf8);
            return self.format.markup(markup, &mut self.batch.bytes);
        }
        let (cell, columns) = bytes.split_at(memchr::memchr(b'\t', bytes).unwrap_or(bytes.len()));
        let token = trim(block, line.start..line.start + cell.len());
        let start = if cell.contains(&b'&') {
            spare.clear();
            unescape_xml(&block.bytes()[token.clone()], spare);
            self.token_in(spare, spare.len(), block, token.start)
        } else {
            self.fetched_token(block, token.clone(), ahead.take(token.clone()))
        };
        let columns = block.decoding.to_utf8(columns, &mut self.utf8);
        self.format.place(
            start,
            &Position { columns, ..spans.position(token) },
            &mut self.batch.bytes,
        );
    }

    fn treebank_line(
        &mut self,
        block: &Block<'a>,
        (line, ahead): (Range<usize>, &mut Ahead),
        spans: &mut Spans<'_>,
        spare: &mut Vec<u8>,
    ) -> Outcome {
        let copy =
            |cell: Range<usize>, utf8: &mut String, out: &mut Vec<u8>| match &block.bytes()[cell] {
                [] => out.push(b'_'),
                bytes => out.extend_from_slice(&composed(block.decoding.to_utf8(bytes, utf8))),
            };
        match TreebankLine::parse(block, line.clone())? {
            TreebankLine::Word(row) if self.job.is_conllu => {
                copy(row.cell(Column::Id), &mut self.utf8, &mut self.batch.bytes);
                let form = row.cell(Column::Form);
                let start = self.fetched_token(block, form.clone(), ahead.take(form));
                complete_row(start, spare, &mut self.batch.bytes, |column, out| {
                    copy(row.cell(column), &mut self.utf8, out);
                });
            }
            TreebankLine::Word(row) => {
                let form = row.cell(Column::Form);
                let start = self.fetched_token(block, form.clone(), ahead.take(form));
                let position = spans.position(row.cell(Column::Form));
                self.format.place(start, &position, &mut self.batch.bytes);
            }
            TreebankLine::Comment if self.job.is_conllu => {
                copy(line, &mut self.utf8, &mut self.batch.bytes);
                self.batch.bytes.push(b'\n');
            }
            TreebankLine::Other(row) if self.job.is_conllu => {
                for cell in row.cells() {
                    copy(cell, &mut self.utf8, &mut self.batch.bytes);
                    self.batch.bytes.push(b'\t');
                }
                self.batch.bytes.pop();
                self.batch.bytes.push(b'\n');
            }
            _ => {}
        }
        Ok(())
    }

    /// Says whether a sentence is left open.
    #[inline(never)]
    fn text(
        &mut self,
        block: &Block<'a>,
        tokenizer: &mut Tokenizer<'a>,
        mut sentences: Sentences,
    ) -> Outcome<bool> {
        tokenizer.set_decoding(block.decoding);
        let (bytes, mut spans, mut start) = (block.with_lookahead(), Spans::new(block), 0);
        let (mut ahead, mut fetched) = (Ahead::default(), 0);
        while start < block.length {
            if start >= fetched {
                fetched = self.look_ahead(block, start, &mut ahead, tokenizer);
            }
            let (piece, end) = tokenizer.next(bytes, start, &mut sentences);
            let mut position = spans.position(start..end);
            if let Piece::Token(Boundary::Divides)
            | Piece::Gap { ends_sentence: true }
            | Piece::Nul { ends_sentence: true } = piece
            {
                self.format.end_sentence(&mut self.batch.bytes);
            }
            match piece {
                Piece::Token(boundary) => {
                    position.starts_sentence = boundary != Boundary::Within;
                    position.is_joined = self.job.is_conllu && tokenizer.is_joined(bytes, end);
                    ahead.prefetch_soon(&self.cache);
                    let rendered = self.fetched_token(block, start..end, ahead.take(start..end));
                    self.format.place(rendered, &position, &mut self.batch.bytes);
                }
                Piece::Gap { .. } if self.job.extras.gaps => {
                    let gap = block.decoding.to_utf8(&bytes[start..end], &mut self.utf8);
                    self.format.gap(gap, &position, &mut self.batch.bytes);
                }
                Piece::Gap { .. } => {}
                Piece::Nul { .. } => self.format.flush(&mut self.batch.bytes),
            }
            self.write_if_due()?;
            start = end;
        }
        Ok(sentences.is_open())
    }
}
