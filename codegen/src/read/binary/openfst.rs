//! OpenFst's `vector` format. Numbers are little-endian, and a string follows its length (32 bits).
//!
//! | part | layout |
//! | --- | --- |
//! | header | magic, container, arc type, version (32), flags (32), properties, start, states, arcs (64 each) |
//! | symbols, for each flag | magic, name, next key (64), their number (64), each a name and a key (64) |
//! | state | final weight (float), the number of arcs (64), the arcs |
//! | arc | input (32), output (32), weight (float), target (32) |

use foldhash::HashMap;

use super::file::{Decoded, Stored, single_weight};
use crate::fst::{FstBuilder, Pair, StateId, Symbol, TooLarge};
use crate::session::{Bytes, Diagnostic, Result};

pub(super) const MAGIC: &[u8] = b"\xd6\xfd\xb2\x7e";
const SYMBOLS_MAGIC: &[u8] = b"\x74\xfb\xb2\x7e";
const SMALLEST_STATE: usize = 12;

pub(super) fn read(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<()> {
    if !bytes.eat(MAGIC) {
        return Err(bytes.damaged("OpenFst's header is missing"));
    }
    let (container, arc_type) = (string(bytes)?, string(bytes)?);
    if container != b"vector" || !matches!(arc_type, b"standard" | b"log") {
        return Err(Diagnostic::error(
            "only OpenFst's vector type with standard or log arcs is read",
        )
        .with_help("convert it with `fstconvert --fst_type=vector`, or print it as AT&T text"));
    }
    let (_version, flags, _properties) = (bytes.u32()?, bytes.u32()?, long(bytes)?);
    let (start, count, _arcs) = (long(bytes)?, long(bytes)?, long(bytes)?);
    if flags & 1 == 0 {
        return Err(Diagnostic::error("this OpenFst transducer has no names for its symbols")
            .with_help("add them with `fstsymbols --isymbols=FILE --osymbols=FILE`"));
    }
    let inputs = read_symbols(bytes, file)?;
    let outputs = if flags & 2 == 0 { inputs.clone() } else { read_symbols(bytes, file)? };
    let count = bytes.count(count, SMALLEST_STATE, "states")?;
    TooLarge::check(count, file.limit)?;
    // A transducer with no start accepts nothing.
    let has_start = start != u64::MAX;
    if has_start && start >= count as u64 {
        return Err(bytes.damaged("it starts in a state that it lacks"));
    }
    let state = |number: u32| match number {
        _ if !has_start => StateId(number + 1),
        0 => StateId(start as u32),
        _ if number == start as u32 => StateId::START,
        _ => StateId(number),
    };
    let mut builder = FstBuilder::with_states(count + usize::from(!has_start));
    for source in (0..count as u32).map(state) {
        if let Some(weight) = single_weight(bytes.u32()?, bytes)? {
            builder.set_final(source, weight);
        }
        for _ in 0..long(bytes)? {
            let (input, output) = (inputs.get(&bytes.u32()?), outputs.get(&bytes.u32()?));
            let (weight, target) = (single_weight(bytes.u32()?, bytes)?, bytes.u32()?);
            let (&input, &output) =
                input.zip(output).ok_or_else(|| bytes.damaged("a symbol has no name"))?;
            if target as usize >= count {
                return Err(bytes.damaged("an arc leads nowhere"));
            }
            if let Some(weight) = weight {
                builder.add_arc(source, Pair::new(input, output), weight, state(target));
            }
        }
        TooLarge::check(builder.size(), file.limit)?;
    }
    file.add(Stored::new(builder.finish(), inputs.into_values().chain(outputs.into_values())))
}

fn read_symbols(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<HashMap<u32, Symbol>> {
    if !bytes.eat(SYMBOLS_MAGIC) {
        return Err(bytes.damaged("its table of symbols is missing"));
    }
    let (_name, _next_key) = (string(bytes)?, long(bytes)?);
    // Label 0 is empty, whatever its name.
    let mut symbols = HashMap::from_iter([(0, Symbol::EPSILON)]);
    for _ in 0..long(bytes)? {
        if let (name, Ok(key @ 1..)) = (string(bytes)?, u32::try_from(long(bytes)?)) {
            symbols.insert(key, file.symbol(name)?);
        }
    }
    Ok(symbols)
}

fn long(bytes: &mut Bytes<'_>) -> Result<u64> {
    bytes.take().map(u64::from_le_bytes)
}

fn string<'a>(bytes: &mut Bytes<'a>) -> Result<&'a [u8]> {
    let length = bytes.u32()?;
    bytes.slice(length as usize)
}
