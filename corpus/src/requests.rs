//! Answers an input a line at a time, on one thread.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;

use encoding_rs::UTF_8;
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
        let lines = Lines::new(block.bytes(), false).map(|line| tidy::<R>(block, line));
        let lines = Vec::from_iter(lines.filter(|line| keeps_empty || !line.is_empty()));
        let raw_lines = Vec::from_iter(lines.iter().map(|line| &block.bytes()[line.clone()]));
        // One check of the whole block spares each line its own.
        let clean = UTF_8.decode_without_bom_handling_and_without_replacement(block.bytes());
        let clean = clean.as_deref().filter(|text| block.decoding.reads_utf8() || text.is_ascii());
        for (index, (line, &raw)) in lines.into_iter().zip(&raw_lines).enumerate() {
            if index % BATCH_SIZE == 0 && clean.is_some() {
                responder.prefetch(&raw_lines[index..raw_lines.len().min(index + BATCH_SIZE)]);
            }
            let mut warn = |concern| warnings.report(concern, block, line.clone(), observer);
            let text = clean.and_then(|text| text.get(line.clone())).map(Cow::Borrowed);
            let text = text.unwrap_or_else(|| {
                if block.decoding.likeliest(raw).faults(raw) > 0 {
                    warn(Concern::Encoding);
                }
                String::from_utf8_lossy(block.decoding.to_utf8(raw, &mut buffer))
            });
            if raw.len() > setup.options.max_token_length {
                warn(Concern::LongToken);
                let text = text.as_bytes();
                responder.pass_through(LongLine { text, is_first: true, is_last: true }, &mut out);
            } else {
                match responder.answer(&text, &mut out)? {
                    Some(Remark::Truncated) => warn(Concern::Truncated),
                    Some(Remark::Fault(fault)) => {
                        let place = block.place(line.start);
                        let warning = as_warning(format!("{place}: {}", fault.message()), &fault);
                        observer(Event::Warning(warning));
                    }
                    None => {}
                }
            }
            if out.len() > WRITE_SIZE {
                send(&mut out)?;
            }
        }
        send(&mut out)
    })
}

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
