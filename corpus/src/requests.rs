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
use crate::warnings::{Concern, Warnings};

const WRITE_SIZE: usize = 64 << 10;
/// How many lines are read side by side.
const BATCH_SIZE: usize = 512;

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
    let mut send = |out: &mut Vec<u8>| {
        output
            .write_all(out.drain(..).as_slice())
            .and_then(|()| output.flush())
            .map_err(Error::Output)
    };
    let (mut warnings, mut buffer) = (Warnings::default(), String::new());
    let mut out = Vec::new();
    responder.begin(&mut out);
    let keeps_empty = !R::TRIMS || setup.options.answer_empty_lines;
    setup.for_each_block(sources, observer, |block| {
        if let Contents::Long(LongPiece { is_first, is_last, .. }) = block.contents {
            if is_first {
                warnings.report(Concern::LongToken, block, 0..block.length, observer);
            }
            let raw = if is_last { without_end(block.bytes()) } else { block.bytes() };
            let text = block.decoding.to_utf8(raw, &mut buffer);
            responder.pass_through(LongLine { text, is_first, is_last }, &mut out);
            return send(&mut out);
        }
        let (mut lines, mut ranges) = (Lines::new(block.bytes(), false), Vec::new());
        while !lines.is_done() {
            lines.take_into(&mut ranges, BATCH_SIZE);
            ranges.retain_mut(|line| {
                *line = tidy::<R>(block, line.clone());
                keeps_empty || line.start < line.end
            });
            let raw_lines = Vec::from_iter(ranges.iter().map(|line| &block.bytes()[line.clone()]));
            // What a machine accepts is well formed, so known lines need no check.
            let is_as_written = block.decoding.reads_utf8() || block.bytes().is_ascii();
            responder.prefetch(if is_as_written { &raw_lines } else { &[] });
            for (line, raw) in ranges.iter().zip(raw_lines) {
                let is_long = raw.len() > setup.options.max_token_length;
                if is_long || !responder.answer_known(raw, &mut out) {
                    let mut warn =
                        |concern| warnings.report(concern, block, line.clone(), observer);
                    let text =
                        std::str::from_utf8(raw).ok().filter(|_| is_as_written).map(Cow::Borrowed);
                    let text = text.unwrap_or_else(|| {
                        if block.decoding.likeliest(raw).faults(raw) > 0 {
                            warn(Concern::Encoding);
                        }
                        String::from_utf8_lossy(block.decoding.to_utf8(raw, &mut buffer))
                    });
                    if is_long {
                        warn(Concern::LongToken);
                        let text = text.as_bytes();
                        responder.pass_through(
                            LongLine { text, is_first: true, is_last: true },
                            &mut out,
                        );
                    } else {
                        match responder.answer(&text, &mut out)? {
                            Some(Remark::Truncated) => warn(Concern::Truncated),
                            Some(Remark::Fault(fault)) => {
                                let place = block.place(line.start);
                                let warning =
                                    as_warning(format!("{place}: {}", fault.message()), &fault);
                                observer(Event::Warning(warning));
                            }
                            None => {}
                        }
                    }
                }
                if out.len() > WRITE_SIZE {
                    send(&mut out)?;
                }
            }
        }
        send(&mut out)
    })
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
