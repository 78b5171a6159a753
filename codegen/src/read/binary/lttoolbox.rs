//! lttoolbox's format. A number has one to four bytes, big-endian; the top two bits say how many
//! follow the first. Lists and strings are a count and that many items.
//!
//! | part | layout |
//! | --- | --- |
//! | header | `LTTB` and 64 bits of features; old releases have none |
//! | alphabet | the letters, the tags, and the labels: two symbols each, where tags come before characters |
//! | section | its name, which ends in `@` and its kind; `LTTD` and features, as in the header; its start; final states; states |
//! | final state | its distance from the previous one, and a weight if feature 1 is set |
//! | arc | its label's distance from the previous one, its target's distance from the source, and maybe a weight |

use super::file::{Decoded, Stored, weight};
use crate::fst::{FstBuilder, Pair, StateId, Symbol, TooLarge, Weight};
use crate::grammar::Mark;
use crate::session::{Bytes, Diagnostic, Result};

pub(super) const MAGIC: &[u8] = b"LTTB";
const SECTION_MAGIC: &[u8] = b"LTTD";
const HAS_WEIGHTS: u64 = 1;

pub(super) fn read(mut bytes: Bytes<'_>, file: &mut Decoded) -> Result<()> {
    let has_header = bytes.rest.starts_with(MAGIC);
    read_sections(&mut bytes, file).map_err(|error| match has_header || error.is_fatal() {
        true => error,
        false => Diagnostic::error("this is not a compiled transducer, or it is damaged")
            .with_help("of Apertium's files, those that `lt-comp` writes can be read"),
    })
}

fn read_sections(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<()> {
    features(bytes, MAGIC, 0)?;
    file.letters = string(bytes)?;
    let labels = read_labels(bytes, file)?;
    let mut builder = FstBuilder::new();
    for _ in 0..number(bytes)? {
        let name = string(bytes)?;
        let mark = name.rsplit_once('@').and_then(|(_, kind)| Mark::of_section(kind));
        let mark = mark.ok_or_else(|| {
            Diagnostic::error("this file of Apertium's is no dictionary, or it is damaged")
                .with_help("the files that `lt-comp` writes can be read")
        })?;
        let start = read_section(bytes, &labels, &mut builder, file.limit)?;
        builder.add_arc(StateId::START, mark.label(&mut file.symbols), Weight::ZERO, start);
    }
    if !bytes.rest.is_empty() {
        return Err(bytes.damaged("other bytes follow it"));
    }
    file.add(Stored::new(builder.finish(), []))
}

fn read_labels(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<Vec<Pair>> {
    let tags = list(bytes, |bytes| Ok(format!("<{}>", string(bytes)?)))?;
    let tag = |code: u32| tags.len().checked_sub(code as usize + 1).map(|index| &tags[index]);
    let code = |bytes: &mut Bytes<'_>| -> Result<_> {
        let code = number(bytes)?;
        let letter = (code as usize).checked_sub(tags.len()).filter(|&letter| letter > 0);
        Ok((tag(code), letter.map(|letter| character(letter as u32, bytes)).transpose()?))
    };
    let pairs = list(bytes, |bytes| Ok([code(bytes)?, code(bytes)?]))?;
    // Tags are numbered as they are first written after a word's end, which orders `lt-proc`'s readings.
    for pair in &pairs {
        if let [(None, None), (Some(tag), _)] = pair {
            file.symbols.intern(tag);
        }
    }
    let mut symbol = |(tag, letter): (Option<&String>, Option<char>)| match tag {
        Some(tag) => file.symbols.intern(tag),
        None => letter.map_or(Symbol::EPSILON, Symbol::from),
    };
    Ok(pairs.into_iter().map(|[input, output]| Pair::new(symbol(input), symbol(output))).collect())
}

/// Adds a section's states to `builder`, and gives its start.
fn read_section(
    bytes: &mut Bytes<'_>,
    labels: &[Pair],
    builder: &mut FstBuilder,
    limit: usize,
) -> Result<StateId> {
    let has_weights = features(bytes, SECTION_MAGIC, HAS_WEIGHTS)? != 0;
    let read_weight = |bytes: &mut Bytes<'_>| {
        if !has_weights {
            return Ok(Some(Weight::ZERO));
        }
        let (mantissa, exponent) = (wide_number(bytes)?, wide_number(bytes)?);
        weight(f64::from(mantissa) * 2f64.powi(exponent.saturating_sub(30)), bytes)
    };
    let start = number(bytes)?;
    let finals = list(bytes, |bytes| Ok((number(bytes)?, read_weight(bytes)?)))?;
    let count = number(bytes)?;
    TooLarge::check(builder.size() + bytes.count(count.into(), 1, "states")?, limit)?;
    let states = Vec::from_iter((0..count).map(|_| builder.add_state()));
    let lacking = bytes.damaged("it names a state that it lacks");
    let state = |number: u32| states.get(number as usize).copied().ok_or_else(|| lacking.clone());
    let mut last = 0u32;
    for (distance, weight) in finals {
        last = last.saturating_add(distance);
        let last = state(last)?;
        weight.into_iter().for_each(|weight| builder.set_final(last, weight));
    }
    for (&source, own) in states.iter().zip(0..) {
        let mut label = 0usize;
        for _ in 0..number(bytes)? {
            label += number(bytes)? as usize;
            let pair = *labels.get(label).ok_or_else(|| bytes.damaged("an arc has no label"))?;
            let target = state((own + number(bytes)?) % count)?;
            if let Some(weight) = read_weight(bytes)? {
                builder.add_arc(source, pair, weight, target);
            }
        }
        TooLarge::check(builder.size(), limit)?;
    }
    state(start)
}

/// The features after `magic`, if that is next.
fn features(bytes: &mut Bytes<'_>, magic: &[u8], known: u64) -> Result<u64> {
    let features = if bytes.eat(magic) { u64::from_be_bytes(bytes.take()?) } else { 0 };
    if features & !known != 0 {
        return Err(Diagnostic::error(
            "this lttoolbox file has unknown features, or it is damaged",
        )
        .with_help("name its .dix source, or what `lt-print -H` writes for it"));
    }
    Ok(features)
}

fn number(bytes: &mut Bytes<'_>) -> Result<u32> {
    let [first] = bytes.take()?;
    let rest = bytes.slice(usize::from(first >> 6))?;
    Ok(rest.iter().fold(u32::from(first & 0x3f), |number, &byte| number << 8 | u32::from(byte)))
}

/// 32 bits, in two numbers if bit 26 of the first is set.
fn wide_number(bytes: &mut Bytes<'_>) -> Result<i32> {
    let first = number(bytes)?;
    Ok(if first >> 26 == 0 { first } else { first << 26 | number(bytes)? } as i32)
}

fn character(code: u32, bytes: &Bytes<'_>) -> Result<char> {
    char::from_u32(code).ok_or_else(|| bytes.damaged("a symbol is no character"))
}

fn list<T>(
    bytes: &mut Bytes<'_>,
    mut item: impl FnMut(&mut Bytes<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    (0..number(bytes)?).map(|_| item(bytes)).collect()
}

fn string(bytes: &mut Bytes<'_>) -> Result<String> {
    Ok(String::from_iter(list(bytes, |bytes| character(number(bytes)?, bytes))?))
}
