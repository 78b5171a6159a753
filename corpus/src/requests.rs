//! Answers an input a line at a time, on one thread.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;

use oblik_runtime::Diagnostic;

use crate::error::{Error, Outcome};
use crate::event::{Event, Observer};
use crate::format::LongLine;
use crate::input::{Block, Contents, Lines, LongPiece, Source, trim};
use crate::setup::Setup;
use crate::token::Ahead;
use crate::warnings::{Concern, Warnings};

const WRITE_SIZE: usize = 64 << 10;

/// What there is to say of a line, beside its results.
pub enum Remark {
    Truncated,
    Fault(Diagnostic),
}

pub trait Responder {
    /// Whether spaces around a line are dropped, and empty lines passed over.
    const TRIMS: bool;

    /// Writes what the output begins with.
    fn begin(&self, _out: &mut Vec<u8>) {}

    /// Is told which lines are next.
    fn prefetch(&mut self, _lines: &[&[u8]]) {}

    /// Answers one of those lines if that is quick and needs no remark, and says whether it did.
    fn answer_known(&mut self, _line: &[u8], _out: &mut Vec<u8>) -> bool {
        false
    }

    fn answer(&mut self, line: &str, out: &mut Vec<u8>) -> Outcome<Option<Remark>>;

    fn pass_through(&mut self, line: LongLine<'_>, out: &mut Vec<u8>);
}

/// Writes the answers. Each whole line is answered before more input is awaited.
pub fn answer_all<R: Responder>(
    setup: &Setup<'_>,
    sources: Vec<Source<'_>>,
    output: &mut dyn Write,
    observer: Observer<'_>,
    responder: &mut R,
) -> Outcome {
    let (warnings, out, utf8) = Default::default();
    let mut run = Run { setup, observer, responder, output, warnings, out, utf8 };
    run.responder.begin(&mut run.out);
    setup.for_each_block(sources, observer, |block| {
        match block.contents {
            Contents::Long(piece) => run.long_piece(block, piece),
            Contents::Whole(_) => run.lines(block)?,
        }
        run.send()
    })
}

struct Run<'r, R> {
    setup: &'r Setup<'r>,
    observer: Observer<'r>,
    responder: &'r mut R,
    output: &'r mut dyn Write,
    warnings: Warnings,
    out: Vec<u8>,
    /// For text that has to be transcoded.
    utf8: String,
}

impl<R: Responder> Run<'_, R> {
    fn send(&mut self) -> Outcome {
        let written = self.output.write_all(self.out.drain(..).as_slice());
        written.and_then(|()| self.output.flush()).map_err(Error::Output)
    }

    fn long_piece(&mut self, block: &Block<'_>, LongPiece { is_first, is_last, .. }: LongPiece) {
        if is_first {
            self.warnings.report(Concern::LongToken, block, 0..block.length, self.observer);
        }
        let raw = if is_last { without_end(block.bytes()) } else { block.bytes() };
        let text = block.decoding.to_utf8(raw, &mut self.utf8);
        self.responder.pass_through(LongLine { text, is_first, is_last }, &mut self.out);
    }

    fn lines(&mut self, block: &Block<'_>) -> Outcome {
        let (bytes, options) = (block.bytes(), &self.setup.options);
        let (mut lines, mut ranges) = (Lines::new(bytes, false), Vec::new());
        let is_as_written = block.decoding.reads_utf8() || bytes.is_ascii();
        while !lines.is_done() {
            lines.take_into(&mut ranges, Ahead::MOST);
            ranges.retain_mut(|line| {
                *line = tidy::<R>(block, line.clone());
                !R::TRIMS || options.answer_empty_lines || line.start < line.end
            });
            let raw_lines = Vec::from_iter(ranges.iter().map(|line| &bytes[line.clone()]));
            self.responder.prefetch(if is_as_written { &raw_lines } else { &[] });
            for (line, raw) in ranges.iter().zip(raw_lines) {
                // What a machine accepts is well formed, so a known line needs no check.
                if raw.len() > options.max_token_length
                    || !self.responder.answer_known(raw, &mut self.out)
                {
                    self.line(block, line.clone(), is_as_written)?;
                }
                if self.out.len() > WRITE_SIZE {
                    self.send()?;
                }
            }
        }
        Ok(())
    }

    fn line(&mut self, block: &Block<'_>, line: Range<usize>, is_as_written: bool) -> Outcome {
        let raw = &block.bytes()[line.clone()];
        let mut warn = |concern| self.warnings.report(concern, block, line.clone(), self.observer);
        let text = std::str::from_utf8(raw).ok().filter(|_| is_as_written).map(Cow::Borrowed);
        let text = text.unwrap_or_else(|| {
            if block.decoding.likeliest(raw).faults(raw) > 0 {
                warn(Concern::Encoding);
            }
            String::from_utf8_lossy(block.decoding.to_utf8(raw, &mut self.utf8))
        });
        if raw.len() > self.setup.options.max_token_length {
            warn(Concern::LongToken);
            let whole = LongLine { text: text.as_bytes(), is_first: true, is_last: true };
            self.responder.pass_through(whole, &mut self.out);
            return Ok(());
        }
        match self.responder.answer(&text, &mut self.out)? {
            Some(Remark::Truncated) => warn(Concern::Truncated),
            Some(Remark::Fault(fault)) => {
                let message = format!("{}: {}", block.place(line.start), fault.message());
                (self.observer)(Event::Warning(as_warning(message, &fault)));
            }
            None => {}
        }
        Ok(())
    }
}

#[inline(always)]
fn tidy<R: Responder>(block: &Block<'_>, line: Range<usize>) -> Range<usize> {
    if R::TRIMS {
        return trim(block, line);
    }
    line.start..line.start + without_end(&block.bytes()[line]).len()
}

/// A warning with the help of `fault`.
pub fn as_warning(message: impl Into<String>, fault: &Diagnostic) -> Diagnostic {
    fault.help().into_iter().fold(Diagnostic::warning(message), Diagnostic::with_help)
}

/// For input that has no lines to name.
pub fn truncation_warning(input: &str) -> Diagnostic {
    let shown: String = input.chars().take(60).collect();
    Diagnostic::warning(format!("{shown:?} has too many results, so only the best are given"))
        .with_help("raise `--max-analyses`")
}

pub fn without_end(line: &[u8]) -> &[u8] {
    let line = line.strip_suffix(b"\n").unwrap_or(line);
    line.strip_suffix(b"\r").unwrap_or(line)
}
