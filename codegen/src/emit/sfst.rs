//! SFST's standard binary format, whose layout `read::sfst::binary` gives, and its text form.

use std::collections::BTreeSet;

use encoding_rs::Encoding;
use foldhash::HashMap;

use crate::fst::{Arc, Fst, Pair, StateId, Symbol, Symbols};
use crate::session::{Diagnostic, Result};

/// The file for an unweighted transducer with named symbols only. It is in `encoding` if that is
/// an 8-bit one that can spell every symbol, as `fst-compiler` refuses parts in UTF-8.
pub(crate) fn binary(
    fst: &Fst,
    symbols: &Symbols,
    encoding: Option<&'static Encoding>,
) -> Result<Vec<u8>> {
    let pairs = fst.pairs();
    let sides = pairs.iter().flat_map(|pair| [pair.upper, pair.lower]);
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

    let names: Vec<String> = used.iter().map(|&symbol| name(symbol, symbols)).collect();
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
        out.extend(&*eight_bit.unwrap_or(encoding_rs::UTF_8).encode(name).0);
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

fn name(symbol: Symbol, symbols: &Symbols) -> String {
    if symbol.is_epsilon() { "<>".to_owned() } else { symbols.name(symbol).into_owned() }
}
