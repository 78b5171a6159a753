//! Packs a machine into the flat tables that the runtime reads.

use oblik_runtime::internal::layout::{
    Cell, Direction, EMPTY_CLASS, END_CLASS, Entry, FlagRecord, Link, MOST_LINKS, Part,
    UNUSED_CLASS,
};

use super::double_array::DoubleArray;
use super::emissions::{Emissions, Packed};
use super::image::Sections;
use super::nfa::{END, FLAG, Nfa};
use super::{Dfst, FlagTable, network};
use crate::fst::TooLarge;

pub(super) struct Tables {
    /// The machine's starts, as bases in `cells` or offsets in `network`.
    pub starts: Vec<u32>,
    pub state_count: usize,
    pub transition_count: usize,
    classes: Classes,
    cells: Vec<Cell>,
    links: Vec<Link>,
    network: Vec<u8>,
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
        sections.set(index(Part::Network), &self.network);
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
        self.0.get(input as usize).copied().unwrap_or(END_CLASS)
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
        network: Vec::new(),
        flags: Vec::new(),
    })
}

pub(super) fn of_nfa(
    nfa: &Nfa,
    emissions: &Emissions,
    flags: &FlagTable,
) -> Result<Tables, TooLarge> {
    TooLarge::check(nfa.arcs.len(), network::MOST_ARCS)?;
    let mut uses = vec![0usize; emissions.count()];
    let unflagged = nfa.arcs.iter().filter(|arc| arc.input != FLAG);
    unflagged.for_each(|arc| uses[arc.emission as usize] += 1);
    // The most used come first, where their places take the fewest bytes.
    let mut used = Vec::from_iter((0..uses.len() as u32).filter(|&it| uses[it as usize] > 0));
    used.sort_by_key(|&number| std::cmp::Reverse(uses[number as usize]));
    let (mut used_places, mut places) = (used.clone(), vec![0; uses.len()]);
    let packed = emissions.pack(used_places.iter_mut())?;
    used.into_iter().zip(used_places).for_each(|(number, place)| places[number as usize] = place);
    let (network, starts) = network::pack(nfa, &places);
    let has_flags = nfa.arcs.iter().any(|arc| arc.input == FLAG);
    Ok(Tables {
        starts,
        state_count: nfa.state_count(),
        transition_count: nfa.arcs.iter().filter(|arc| arc.input != END).count(),
        emissions: packed,
        classes: Classes::by_frequency(nfa.arcs.iter().map(|arc| arc.input)),
        cells: Vec::new(),
        links: Vec::new(),
        network,
        flags: if has_flags { flags.records.clone() } else { Vec::new() },
    })
}
