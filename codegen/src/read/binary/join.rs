//! Makes one grammar of a file's transducers, as its lookup tool does.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::file::{Decoded, Stored};
use crate::fst::{Fst, Pair, Room, Symbol, TooLarge};
use crate::grammar::Grammar;

/// `hfst-lookup` gives the results of all.
pub(super) fn union(mut file: Decoded) -> Result<Grammar, TooLarge> {
    let (mut fsts, alphabet) = over_one_alphabet(&mut file)?;
    let fst = if fsts.len() == 1 { fsts.remove(0) } else { Fst::union_all(&fsts) };
    Ok(file.grammar(fst, alphabet))
}

/// `flookup` feeds each one's results to the one before it.
pub(super) fn cascade(mut file: Decoded) -> Result<Grammar, TooLarge> {
    let (fsts, alphabet) = over_one_alphabet(&mut file)?;
    let mut fsts = fsts.into_iter();
    let mut whole = fsts.next().unwrap_or_else(Fst::nothing);
    for (fst, number) in fsts.zip(2..) {
        // Each transducer has flag diacritics of its own, which the others let pass.
        let mut renamed = HashMap::default();
        for flag in flags(&fst, &file) {
            let name = file.symbols.name(flag.upper).replacen('.', &format!(".{number}/"), 1);
            renamed.insert(flag.upper, file.symbols.intern(&name));
        }
        let below = fst.map_pairs(|pair| pair.map(|old| *renamed.get(&old).unwrap_or(&old)));
        let passing = |fst: &Fst, other: &Fst| {
            let flags = flags(other, &file);
            TooLarge::check(fst.state_count().saturating_mul(flags.len()), file.limit)?;
            Ok(fst.insert_freely(&flags))
        };
        whole = passing(&whole, &below)?.compose(&passing(&below, &whole)?, file.limit)?.optimize();
        file.room.take(whole.size())?;
    }
    Ok(file.grammar(whole, alphabet))
}

fn flags(fst: &Fst, file: &Decoded) -> Vec<Pair> {
    let symbols = BTreeSet::from_iter(fst.pairs().into_iter().flat_map(Pair::sides));
    symbols.into_iter().filter(|&symbol| file.symbols.is_flag(symbol)).map(Pair::identity).collect()
}

fn over_one_alphabet(file: &mut Decoded) -> Result<(Vec<Fst>, BTreeSet<Symbol>), TooLarge> {
    let nets = std::mem::take(&mut file.nets);
    let whole: BTreeSet<Symbol> = nets.iter().flat_map(|net| &net.alphabet).copied().collect();
    let mut room = Room::new(file.limit);
    let spell_out = |Stored { fst, alphabet, .. }| {
        if !fst.is_open() {
            return Ok(fst);
        }
        let added = Vec::from_iter(whole.difference(&alphabet).copied());
        let fst = fst.spell_out(&added, &file.symbols, file.limit)?;
        room.take(fst.size()).map(|()| fst)
    };
    Ok((nets.into_iter().map(spell_out).collect::<Result<_, _>>()?, whole))
}
