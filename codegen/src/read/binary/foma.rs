//! foma's format: lines of text, most often gzipped.
//!
//! A net has the parts `##props##` (counts, and its name), `##sigma##` (a number and a name on each
//! line) and `##states##`, and ends with `##end##`. A line of `##states##` is
//! `[state] upper [lower] target [final]`: the state and whether it is final are given only where it
//! changes, and the lower symbol only if it differs. An arc that is none has -1.

use std::io::{BufRead, Read};

use foldhash::HashMap;

use super::file::{Decoded, Stored};
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, TooLarge, Weight};
use crate::session::{Bytes, Diagnostic, Result};

pub(super) const MAGIC: &[u8] = b"##foma-net 1.0##";
/// A packed file is read as it unpacks, so this bounds what it can make the reader hold unchecked.
const LONGEST_LINE: u64 = 1 << 16;
const PROPERTIES_BEFORE_NAME: usize = 12;

#[cfg(feature = "gzip")]
pub(super) fn read_packed(bytes: &[u8], file: &mut Decoded) -> Result<()> {
    let mut input = std::io::BufReader::new(flate2::bufread::MultiGzDecoder::new(bytes));
    let mut start = Vec::new();
    let outcome = input.by_ref().take(MAGIC.len() as u64).read_to_end(&mut start);
    if outcome.is_ok() && start != MAGIC {
        return Err(Diagnostic::error("this file is gzipped, but it is not one of foma's")
            .with_help("unpack it with `gunzip`"));
    }
    read_all(start.as_slice().chain(input), file)
}

#[cfg(not(feature = "gzip"))]
pub(super) fn read_packed(_: &[u8], _: &mut Decoded) -> Result<()> {
    Err(Diagnostic::feature_is_off("foma's gzipped files", "gzip"))
}

pub(super) fn read_all(mut input: impl BufRead, file: &mut Decoded) -> Result<()> {
    loop {
        read_one(&mut input, file)?;
        if input.fill_buf().map_err(|error| damaged(&error.to_string()))?.is_empty() {
            return Ok(());
        }
    }
}

pub(super) fn read_one(input: &mut impl BufRead, file: &mut Decoded) -> Result<()> {
    let mut lines = Lines { input, line: Vec::new() };
    lines.expect(MAGIC)?;
    lines.expect(b"##props##")?;
    let name = lines.next()?.splitn(PROPERTIES_BEFORE_NAME + 1, |&byte| byte == b' ');
    let name = String::from_utf8_lossy({ name }.nth(PROPERTIES_BEFORE_NAME).unwrap_or_default());
    let name = name.into_owned();
    lines.expect(b"##sigma##")?;
    let sigma = read_sigma(&mut lines, file)?;
    let fst = read_states(&mut lines, &sigma, file.limit)?;
    // A confusion matrix, which only approximate matching uses, may come first.
    while lines.next()? != b"##end##" {
        file.room.take(1)?;
    }
    file.room.take(name.len())?;
    file.add(Stored { name, ..Stored::new(fst, sigma.into_values()) })
}

fn read_sigma(lines: &mut Lines<impl BufRead>, file: &mut Decoded) -> Result<HashMap<i32, Symbol>> {
    let mut sigma =
        HashMap::from_iter([(0, Symbol::EPSILON), (1, Symbol::UNKNOWN), (2, Symbol::IDENTITY)]);
    loop {
        let line = lines.next()?;
        file.room.take(1 + line.len() / 16)?;
        if line == b"##states##" {
            return Ok(sigma);
        }
        // The symbol that is a line feed leaves its name empty, and an empty line after it.
        let Some(space) = memchr::memchr(b' ', line) else { continue };
        let name = Some(&line[space + 1..]).filter(|name| !name.is_empty()).unwrap_or(b"\n");
        if let number @ 3.. = number(&line[..space])? {
            sigma.insert(number, file.symbol(name)?);
        }
    }
}

fn read_states(
    lines: &mut Lines<impl BufRead>,
    sigma: &HashMap<i32, Symbol>,
    limit: usize,
) -> Result<Fst> {
    let (mut builder, mut fields) = (FstBuilder::new(), Vec::new());
    // States are named before they are described, so their numbers are checked at the end.
    let (mut source, mut highest, mut count, mut finals) = (None, 0, 0, Vec::new());
    loop {
        fields.clear();
        for field in lines.next()?.split(|&byte| byte == b' ') {
            fields.push(number(field)?);
        }
        let (state, upper, lower, target) = match fields[..] {
            [-1, ..] => break,
            [both, target] => (None, both, both, target),
            [upper, lower, target] => (None, upper, lower, target),
            [state, both, target, last] => (Some((state, last)), both, both, target),
            [state, upper, lower, target, last] => (Some((state, last)), upper, lower, target),
            _ => return Err(damaged("a line is no arc")),
        };
        if let Some((state, last)) = state {
            let state = StateId(state as u32);
            (source, highest, count) = (Some(state), highest.max(state.0), count + 1);
            finals.extend((last == 1).then_some(state));
        }
        if target != -1 {
            let (&upper, &lower) = (sigma.get(&upper).zip(sigma.get(&lower)))
                .ok_or_else(|| damaged("a symbol has no name"))?;
            let source = source.ok_or_else(|| damaged("an arc comes from nowhere"))?;
            highest = highest.max(target as u32);
            builder.add_arc(source, Pair::new(upper, lower), Weight::ZERO, StateId(target as u32));
        } else if state.is_none() {
            return Err(damaged("an arc leads nowhere"));
        }
        TooLarge::check(count + builder.size(), limit)?;
    }
    if highest as usize >= count.max(1) {
        return Err(damaged("an arc leads nowhere"));
    }
    for _ in 0..highest {
        builder.add_state();
    }
    finals.into_iter().for_each(|state| builder.set_final(state, Weight::ZERO));
    Ok(builder.finish())
}

fn number(field: &[u8]) -> Result<i32> {
    let number = str::from_utf8(field).ok().and_then(|digits| digits.parse().ok());
    number.ok_or_else(|| damaged("a number is missing"))
}

fn damaged(cause: &str) -> Diagnostic {
    Bytes { rest: &[], format: "foma" }.damaged(cause)
}

struct Lines<R> {
    input: R,
    line: Vec<u8>,
}

impl<R: BufRead> Lines<R> {
    fn next(&mut self) -> Result<&[u8]> {
        self.line.clear();
        let outcome = self.input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut self.line);
        outcome.map_err(|error| damaged(&error.to_string()))?;
        self.line.strip_suffix(b"\n").ok_or_else(|| damaged("a line has no end"))
    }

    fn expect(&mut self, line: &[u8]) -> Result<()> {
        if self.next()? == line {
            return Ok(());
        }
        Err(damaged(&format!("{} is missing", String::from_utf8_lossy(line))))
    }
}
