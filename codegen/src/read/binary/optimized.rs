//! HFST's optimised lookup format. Numbers are little-endian.
//!
//! | part | layout |
//! | --- | --- |
//! | header | input symbols and all symbols (16 bits each), the sizes of both tables, two counts, whether it is weighted, eight more properties (32 each) |
//! | symbols | names that end in a zero, with the input symbols first |
//! | index table | input (16), target (32) |
//! | transition table | input (16), output (16), target (32), and a weight (float) if it is weighted |
//!
//! A state is a place in either table, where an entry with no input says whether it is final. In the
//! transition table its arcs follow. In the index table, the entry `1 + s` places on leads to its
//! arcs for symbol `s` if it has that input; flag diacritics are filed under the empty symbol.

use super::file::{Decoded, Stored, single_weight};
use crate::fst::{Adjacency, FstBuilder, Pair, StateId, Symbol, TooLarge, Weight};
use crate::session::{Bytes, Result};

const NO_SYMBOL: u16 = u16::MAX;
const NO_TARGET: u32 = u32::MAX;
/// Targets from here on lie in the transition table.
const TRANSITIONS: u32 = 1 << 31;

struct Transition {
    input: u16,
    output: u16,
    target: u32,
    weight: u32,
}

struct Tables {
    symbols: Vec<Symbol>,
    input_count: usize,
    is_weighted: bool,
    index: Vec<(u16, u32)>,
    transitions: Vec<Transition>,
}

pub(super) fn read(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<()> {
    let tables = Tables::read(bytes, file)?;
    let mut net = Stored::new(tables.walk(bytes, file)?.finish(), tables.symbols.iter().copied());
    let outputs = tables.symbols.iter().skip(tables.input_count).copied();
    net.output_characters = outputs.filter(|symbol| symbol.as_char().is_some()).collect();
    file.add(net)
}

impl Tables {
    fn read(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<Self> {
        let (input_count, symbol_count) = (bytes.u16()?.into(), bytes.u16()?);
        let (index_size, transition_size) = (bytes.u32()?, bytes.u32()?);
        let (_counts, is_weighted) = (bytes.slice(8)?, bytes.u32()? != 0);
        bytes.slice(32)?;
        let symbol = |number| {
            let name = bytes.terminated()?;
            if number == 0 { Ok(Symbol::EPSILON) } else { file.symbol(name) }
        };
        let symbols = (0..symbol_count).map(symbol).collect::<Result<_>>()?;
        let index = (0..index_size).map(|_| Ok((bytes.u16()?, bytes.u32()?)));
        let index = index.collect::<Result<_>>()?;
        let transition = |_| {
            let (input, output, target) = (bytes.u16()?, bytes.u16()?, bytes.u32()?);
            Ok(Transition {
                input,
                output,
                target,
                weight: if is_weighted { bytes.u32()? } else { 0 },
            })
        };
        let transitions = (0..transition_size).map(transition).collect::<Result<_>>()?;
        Ok(Self { symbols, input_count, is_weighted, index, transitions })
    }

    /// Builds the states that the start reaches.
    fn walk(&self, bytes: &Bytes<'_>, file: &Decoded) -> Result<FstBuilder> {
        let Self { symbols, index, transitions, .. } = self;
        let nowhere = || bytes.damaged("an arc leads nowhere");
        let owned = index.iter().zip(0u32..).filter(|((input, _), _)| *input != NO_SYMBOL);
        let owned = owned.filter_map(|(&(input, target), place)| {
            Some((place.checked_sub(1 + u32::from(input))?, (input, target)))
        });
        let entries_of = Adjacency::new(index.len(), owned);
        let is_flag = Vec::from_iter(symbols.iter().map(|&symbol| file.symbols.is_flag(symbol)));
        let filed_under =
            |input: u16| if is_flag.get(usize::from(input)) == Some(&true) { 0 } else { input };
        // Both tables in one row: the places of the transition table follow those of the index.
        let place_of = |target: u32| match target.checked_sub(TRANSITIONS) {
            Some(place) => {
                ((place as usize) < transitions.len()).then(|| index.len() + place as usize)
            }
            None => ((target as usize) < index.len()).then_some(target as usize),
        };
        let mut states = vec![None; index.len() + transitions.len()];
        let mut places = vec![place_of(0).ok_or_else(nowhere)?];
        states[0] = Some(StateId::START);
        let (mut builder, mut source) = (FstBuilder::new(), StateId::START);
        let (mut runs, mut arcs_left) = (Vec::new(), transitions.len());
        while let Some(&place) = places.get(source.index()) {
            let final_weight = if let Some(place) = place.checked_sub(index.len()) {
                runs.push((None, place + 1));
                let Transition { input, output, target, weight } = transitions[place];
                ((input, output, target) == (NO_SYMBOL, NO_SYMBOL, 1)).then_some(weight)
            } else {
                for &(input, target) in entries_of.get(place as u32) {
                    let first = place_of(target).and_then(|place| place.checked_sub(index.len()));
                    runs.push((Some(input), first.ok_or_else(nowhere)?));
                }
                let (input, target) = index[place];
                let weight = if self.is_weighted { target } else { 0 };
                (input == NO_SYMBOL && target != NO_TARGET).then_some(weight)
            };
            let weight_of = |bits| single_weight(bits, bytes);
            if let Some(weight) = final_weight.map(weight_of).transpose()?.flatten() {
                builder.set_final(source, weight);
            }
            for (input, first) in runs.drain(..) {
                let belongs = |arc: &&Transition| {
                    arc.input != NO_SYMBOL && input.is_none_or(|own| own == filed_under(arc.input))
                };
                for arc in transitions[first..].iter().take_while(belongs) {
                    arcs_left =
                        arcs_left.checked_sub(1).ok_or_else(|| bytes.damaged("states overlap"))?;
                    let symbol = |number: u16| {
                        let symbol = symbols.get(usize::from(number)).copied();
                        symbol.ok_or_else(|| bytes.damaged("a symbol has no name"))
                    };
                    let pair = Pair::new(symbol(arc.input)?, symbol(arc.output)?);
                    let place = place_of(arc.target).ok_or_else(nowhere)?;
                    let target = *states[place].get_or_insert_with(|| {
                        places.push(place);
                        builder.add_state()
                    });
                    let weight: Option<Weight> = weight_of(arc.weight)?;
                    weight.into_iter().for_each(|it| builder.add_arc(source, pair, it, target));
                }
            }
            TooLarge::check(builder.size(), file.limit)?;
            source.0 += 1;
        }
        Ok(builder)
    }
}
