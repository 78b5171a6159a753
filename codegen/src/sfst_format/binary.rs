//! SFST's standard binary format. All numbers are little-endian.
//!
//! | part | layout |
//! | --- | --- |
//! | header | `a`, the number of states (32 bits) |
//! | state | whether it is final (8), the number of arcs (16), the arcs |
//! | arc | analysis code (16), surface code (16), target (32), then the target if it is new |
//! | symbols | whether they are UTF-8 (8), their number (16), each a code (16) and a name ending in 0 |
//! | pairs | their number (16), each as two codes |

use std::collections::BTreeSet;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use foldhash::HashMap;

use crate::fst::{Arc, Fst, FstBuilder, Pair, StateId, Symbol, Symbols, TooLarge, Weight};
use crate::session::{Bytes, Diagnostic, Result};

const SMALLEST_STATE: usize = 3;

/// The transducer, and its encoding. A file does not say which 8-bit encoding it has,
/// so that is `declared`, or else Latin-1.
pub(crate) fn read(
    bytes: &[u8],
    symbols: &mut Symbols,
    declared: Option<&'static Encoding>,
    limit: usize,
) -> Result<(Fst, &'static Encoding)> {
    let mut input = Bytes { rest: bytes, format: "SFST" };
    read_next(&mut input, |name| super::intern(name, symbols), declared, limit)
}

/// As [`read`], for a transducer inside another file. `intern` gives the symbol of each name.
pub(crate) fn read_next(
    input: &mut Bytes<'_>,
    intern: impl FnMut(&str) -> Symbol,
    declared: Option<&'static Encoding>,
    limit: usize,
) -> Result<(Fst, &'static Encoding)> {
    match input.take()? {
        [b'a'] => {}
        [b'c' | b'l'] => {
            return Err(Diagnostic::error("this is in SFST's compact or low-memory format")
                .with_help("compile its source without `-c` and `-l`, or name the source itself"));
        }
        _ => {
            return Err(Diagnostic::error("this is not a transducer in SFST's binary format")
                .with_help("write one with `fst-compiler` or `oblik export --to sfst`"));
        }
    }
    let (mut builder, arcs) = read_states(input, limit)?;
    let (table, encoding) = read_symbols(input, intern, declared)?;
    for _ in 0..input.u16()? {
        input.take::<4>()?;
    }
    let symbol =
        |code: u16| table[usize::from(code)].ok_or_else(|| input.damaged("a symbol has no name"));
    for StoredArc { source, codes: [upper, lower], target } in arcs {
        builder.add_arc(source, Pair::new(symbol(upper)?, symbol(lower)?), Weight::ZERO, target);
    }
    Ok((builder.finish(), encoding))
}

struct StoredArc {
    source: StateId,
    codes: [u16; 2],
    target: StateId,
}

fn read_states(input: &mut Bytes<'_>, limit: usize) -> Result<(FstBuilder, Vec<StoredArc>)> {
    let count = input.u32()? as usize;
    if count == 0 || count > input.rest.len() / SMALLEST_STATE {
        return Err(input.damaged("its number of states does not fit its size"));
    }
    TooLarge::check(count, limit)?;
    let mut builder = FstBuilder::with_states(count);
    let (mut is_read, mut arcs) = (vec![false; count], Vec::new());
    // The states on the way to the next one, each with the number of arcs that it has left.
    let mut path: Vec<(StateId, u16)> = Vec::new();
    let mut target = StateId::START;
    loop {
        let is_known = is_read.get_mut(target.index());
        if !std::mem::replace(is_known.ok_or_else(|| input.damaged("an arc leads nowhere"))?, true)
        {
            if flag(input)? {
                builder.set_final(target, Weight::ZERO);
            }
            path.push((target, input.u16()?));
        }
        while path.pop_if(|(_, left)| *left == 0).is_some() {}
        let Some((source, left)) = path.last_mut() else { return Ok((builder, arcs)) };
        *left -= 1;
        let codes = [input.u16()?, input.u16()?];
        target = StateId(input.u32()?);
        arcs.push(StoredArc { source: *source, codes, target });
        TooLarge::check(count + arcs.len(), limit)?;
    }
}

/// The symbol of each code, and the encoding of their names.
fn read_symbols(
    input: &mut Bytes<'_>,
    mut intern: impl FnMut(&str) -> Symbol,
    declared: Option<&'static Encoding>,
) -> Result<(Vec<Option<Symbol>>, &'static Encoding)> {
    let is_marked_utf8 = flag(input)?;
    let entries = (0..input.u16()?).map(|_| Ok((input.u16()?, input.terminated()?)));
    let entries: Vec<(u16, &[u8])> = entries.collect::<Result<_>>()?;
    // `fst-text2bin` marks every file as 8-bit, even one with UTF-8 in it.
    let looks_utf8 = entries.iter().all(|(_, name)| str::from_utf8(name).is_ok())
        && entries.iter().any(|(_, name)| !name.is_ascii());
    let eight_bit = declared.filter(|encoding| encoding.is_single_byte()).unwrap_or(WINDOWS_1252);
    let encoding = if is_marked_utf8 || looks_utf8 { UTF_8 } else { eight_bit };
    let mut table = vec![None; usize::from(u16::MAX) + 1];
    for (code, name) in entries {
        let name = encoding
            .decode_without_bom_handling_and_without_replacement(name)
            .ok_or_else(|| input.damaged("a symbol is not valid text"))?;
        table[usize::from(code)] = Some(intern(&name));
    }
    table[0] = Some(Symbol::EPSILON);
    Ok((table, encoding))
}

fn flag(input: &mut Bytes<'_>) -> Result<bool> {
    match input.take()? {
        [byte @ (0 | 1)] => Ok(byte == 1),
        _ => Err(input.damaged("a flag is neither 0 nor 1")),
    }
}

/// The file for an unweighted transducer with named symbols only. It is in `encoding` if that is
/// an 8-bit one that can spell every symbol, as `fst-compiler` refuses parts in UTF-8.
pub(crate) fn write(
    fst: &Fst,
    symbols: &Symbols,
    encoding: Option<&'static Encoding>,
) -> Result<Vec<u8>> {
    let pairs = fst.pairs();
    let sides = pairs.iter().flat_map(|pair| pair.sides());
    let used: BTreeSet<Symbol> = sides.chain([Symbol::EPSILON]).collect();
    let symbol_count = short(used.len(), "symbols")?;
    let codes: HashMap<Symbol, u16> = used.iter().copied().zip(0..symbol_count).collect();
    let write_pair = |out: &mut Vec<u8>, pair: Pair| {
        out.extend(codes[&pair.upper].to_le_bytes());
        out.extend(codes[&pair.lower].to_le_bytes());
    };

    let mut out = vec![b'a'];
    out.extend((fst.state_count() as u32).to_le_bytes());
    let mut is_written = vec![false; fst.state_count()];
    let mut unwritten_arcs: Vec<Arc> = Vec::new();
    let mut state = StateId::START;
    loop {
        if !std::mem::replace(&mut is_written[state.index()], true) {
            out.push(fst.is_final(state).into());
            out.extend(short(fst.arcs(state).len(), "arcs from one state")?.to_le_bytes());
            unwritten_arcs.extend(fst.arcs(state).iter().rev());
        }
        let Some(arc) = unwritten_arcs.pop() else { break };
        write_pair(&mut out, arc.pair);
        out.extend(arc.target.0.to_le_bytes());
        state = arc.target;
    }

    let names: Vec<_> = used.iter().map(|&symbol| super::name(symbol, symbols)).collect();
    if names.iter().any(|name| name.contains('\0')) {
        return Err(Diagnostic::error("SFST's binary format cannot hold a NUL character")
            .with_help("remove it from the grammar, or export `--to att`"));
    }
    let can_spell =
        |encoding: &&'static Encoding| names.iter().all(|name| !encoding.encode(name).2);
    let eight_bit = encoding.filter(|encoding| encoding.is_single_byte()).filter(can_spell);
    out.push(eight_bit.is_none().into());
    out.extend(symbol_count.to_le_bytes());
    for (code, name) in (0..symbol_count).zip(&names) {
        out.extend(code.to_le_bytes());
        out.extend(&*eight_bit.unwrap_or(UTF_8).encode(name).0);
        out.push(0);
    }
    out.extend(short(pairs.len(), "distinct pairs of symbols")?.to_le_bytes());
    pairs.into_iter().for_each(|pair| write_pair(&mut out, pair));
    Ok(out)
}

fn short(count: usize, what: &str) -> Result<u16> {
    count.try_into().map_err(|_| {
        Diagnostic::error(format!("SFST's binary format holds 65535 {what}, not {count}"))
            .with_help("export `--to att` instead")
    })
}
