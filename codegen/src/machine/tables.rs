//! Packs a machine into the flat tables that the runtime reads.

use oblik_runtime::internal::layout::{
    ArcRecord, Cell, Direction, EMPTY_CLASS, END_CLASS, Entry, FlagRecord, Link, MOST_LINKS, Part,
    UNUSED_CLASS,
};

use super::double_array::DoubleArray;
use super::emissions::{Emissions, Packed};
use super::image::Sections;
use super::nfa::{ByteArc, END, FLAG, Nfa};
use super::{Dfst, FlagTable, lookahead};
use crate::fst::TooLarge;

pub(super) struct Tables {
    /// The machine's starts, as bases in `cells`.
    pub starts: Vec<u32>,
    pub state_count: usize,
    pub transition_count: usize,
    classes: Classes,
    cells: Vec<Cell>,
    links: Vec<Link>,
    arcs: Vec<ArcRecord>,
    flags: Vec<FlagRecord>,
    pub emissions: Packed,
}

impl Tables {
    pub fn store(self, direction: Direction, entries: &[Entry], sections: &mut Sections) {
        let index = |part: Part| part.index(direction);
        sections.set(index(Part::Entries), entries);
        sections.set(index(Part::Classes), &self.classes.0);
        sections.set(index(Part::Cells), &self.cells);
        sections.set(index(Part::Links), &self.links);
        sections.set(index(Part::Arcs), &self.arcs);
        sections.set(index(Part::Flags), &self.flags);
        sections.set(index(Part::Emissions), &self.emissions.bytes);
    }
}

/// The column of each byte. Frequent bytes come first, which keeps rows short.
struct Classes([u16; 256]);

impl Classes {
    fn by_frequency(inputs: impl Iterator<Item = u16>) -> Self {
        let mut counts = [0usize; 256];
        inputs.filter(|&input| input < END).for_each(|byte| counts[byte as usize] += 1);
        let mut bytes: Vec<usize> = (0..256).filter(|&byte| counts[byte] > 0).collect();
        bytes.sort_by_key(|&byte| std::cmp::Reverse(counts[byte]));
        let mut classes = [UNUSED_CLASS; 256];
        bytes.into_iter().zip(EMPTY_CLASS + 1..).for_each(|(byte, class)| classes[byte] = class);
        Self(classes)
    }

    fn of(&self, input: u16) -> u16 {
        match input {
            ..END => self.0[input as usize],
            END => END_CLASS,
            _ => EMPTY_CLASS,
        }
    }
}

/// Each state's base, and vacant cells for all rows.
fn place_rows<I: Iterator<Item = u16>>(
    count: usize,
    row: impl Fn(u32) -> I,
) -> Result<(Vec<u32>, Vec<Cell>), TooLarge> {
    let (mut array, mut classes) = (DoubleArray::default(), Vec::new());
    let place = |state| {
        classes.clear();
        classes.extend(row(state));
        classes.dedup();
        array.place(&classes)
    };
    let bases = (0..count as u32).map(place).collect();
    TooLarge::check(array.length.max(count), Cell::LIMIT as usize / 2)?;
    Ok((bases, vec![Cell::VACANT; array.length]))
}

pub(super) fn of_dfst(dfst: &mut Dfst, emissions: &Emissions) -> Result<Tables, TooLarge> {
    let mut links = dfst.link(emissions);
    TooLarge::check(links.len(), MOST_LINKS - 1)?;
    let classes = Classes::by_frequency(dfst.transitions.iter().map(|transition| transition.input));
    let row = |state| dfst.transitions(state).iter().map(|transition| classes.of(transition.input));
    let (bases, mut cells) = place_rows(dfst.state_count(), row)?;
    for (&base, state) in bases.iter().zip(0..) {
        for transition in dfst.transitions(state) {
            let class = classes.of(transition.input);
            let target = if class == END_CLASS { 0 } else { bases[transition.target as usize] };
            cells[base as usize + class as usize] = Cell::new(class, target, transition.emits);
        }
    }
    Ok(Tables {
        starts: dfst.starts.iter().map(|&start| bases[start as usize]).collect(),
        state_count: dfst.state_count() - 1,
        transition_count: dfst
            .transitions
            .iter()
            .filter(|transition| transition.input != END)
            .count(),
        emissions: emissions.pack(links.iter_mut().map(|link| &mut link.emission))?,
        classes,
        cells,
        links,
        arcs: Vec::new(),
        flags: Vec::new(),
    })
}

pub(super) fn of_nfa(
    nfa: &Nfa,
    emissions: &Emissions,
    flags: &FlagTable,
) -> Result<Tables, TooLarge> {
    TooLarge::check(nfa.arcs.len(), Cell::LIMIT as usize - 1)?;
    let classes = Classes::by_frequency(nfa.arcs.iter().map(|arc| arc.input));
    let (bases, mut cells) = place_rows(nfa.state_count(), |state| {
        nfa.arcs(state).iter().map(|arc| classes.of(arc.input))
    })?;
    let ahead = lookahead::of_states(nfa, |input| classes.of(input));
    let marked_base = |(&base, state): (&u32, u32)| {
        let has_empty_arcs = nfa.arcs(state).last().is_some_and(|arc| arc.input > END);
        if has_empty_arcs { base | ArcRecord::HAS_EMPTY_ARCS } else { base }
    };
    let targets: Vec<u32> = bases.iter().zip(0..).map(marked_base).collect();
    // Until they are packed, emissions are doubled as flags are, so that the two can be told apart.
    let record = |arc: &ByteArc| ArcRecord {
        target: targets[arc.target as usize],
        emission: arc.emission << 1 | if arc.input == FLAG { ArcRecord::IS_FLAG } else { 0 },
        ahead: ahead[arc.target as usize] | ArcRecord::HAS_SIBLING,
    };
    let (mut arcs, mut endings) = (Vec::with_capacity(nfa.arcs.len()), Vec::new());
    for (&base, state) in bases.iter().zip(0..) {
        for mut group in nfa
            .arcs(state)
            .chunk_by(|left, right| classes.of(left.input) == classes.of(right.input))
        {
            let class = classes.of(group[0].input);
            if class == END_CLASS {
                group.clone_into(&mut endings);
                emissions.order_endings(&mut endings, |arc| ((), arc.emission));
                group = &endings;
            }
            cells[base as usize + class as usize] =
                Cell::new(class, group.len() as u32, arcs.len() as u32);
            arcs.extend(group.iter().map(record));
            arcs.last_mut().into_iter().for_each(|last| last.ahead ^= ArcRecord::HAS_SIBLING);
        }
    }
    let has_flags = nfa.arcs.iter().any(|arc| arc.input == FLAG);
    let uses = arcs.iter_mut().map(|arc| &mut arc.emission);
    let uses = uses.filter(|emission| **emission & ArcRecord::IS_FLAG == 0).map(|emission| {
        *emission >>= 1;
        emission
    });
    Ok(Tables {
        starts: nfa.starts.iter().map(|&start| targets[start as usize]).collect(),
        state_count: nfa.state_count(),
        transition_count: nfa.arcs.iter().filter(|arc| arc.input != END).count(),
        emissions: emissions.pack(uses)?,
        classes,
        cells,
        links: Vec::new(),
        arcs,
        flags: if has_flags { flags.records.clone() } else { Vec::new() },
    })
}
