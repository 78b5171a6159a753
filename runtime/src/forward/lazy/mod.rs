//! A machine that is not stored deterministic is determinised as it reads.
//!
//! Text visits few of the sets of states that a grammar allows: 200,000 German compounds take
//! 114,000 transitions of a machine that has millions. Each is worked out when it is first needed,
//! as the very cell and links that a stored machine would have. Lanes and the assembler thus know no
//! difference, but that tokens which get `stuck` in their lanes are read again, to add what they lack.

mod closures;
mod emissions;
mod flags;
mod format_1;
mod hypothesis;
mod lists;
mod network;
mod steps;
mod stuck;
mod subsets;
mod table;

use subsets::{DEAD, Subsets};
use table::Table;

use super::Tables;
use crate::hint::prefetch;
use crate::image::layout::{END_CLASS, Link, MOST_LINKS, UNUSED_CLASS, block_of, emits};
use crate::image::network::END;

/// Past this many times the stored machine's bytes, but within these bounds, all that was worked out
/// is forgotten before the next token. The upper bound leaves numbers for one token's links.
const GROWTH: usize = 100;
const ROOM: [usize; 2] = [64 << 20, 192 << 20];
/// What the end of a token emits if that is known to be no word: a block beyond all links.
const NO_WORD: u32 = emits(MOST_LINKS as u32 - 1, 0);

/// Where a token stands.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub base: u32,
    /// The base and the class of the cell that led here.
    from: (u32, u16),
}

/// Its methods give `None` if the file is damaged, or a token has too many hypotheses.
pub(super) struct Lazy {
    table: Table,
    subsets: Subsets,
    /// For a start of the stored machine, the state here and its opening.
    starts: Vec<(u32, (u32, u32))>,
    dead: u32,
    /// As they are stored, but none that a damaged file could confuse the table with.
    classes: [u16; 256],
    stuck: stuck::Stuck,
}

impl Lazy {
    pub fn new(tables: &Tables<'_>) -> Box<Self> {
        let (mut table, mut subsets) = (Table::new(), Subsets::new());
        let row = subsets.row(DEAD).expect("there is a dead state");
        // The first row has room for every class.
        let dead = table.base(DEAD, row, END_CLASS).expect("the table is empty");
        for class in 0..=UNUSED_CLASS {
            table.insert(row, class, if class == END_CLASS { (0, NO_WORD) } else { (dead, 0) });
        }
        let classes = tables.classes.map(|class| class.clamp(END_CLASS + 1, UNUSED_CLASS));
        Box::new(Self {
            table,
            subsets,
            starts: Vec::new(),
            dead,
            classes,
            stuck: Default::default(),
        })
    }

    pub fn is_full(&self, tables: &Tables<'_>) -> bool {
        let room = tables.network.len().saturating_mul(GROWTH).clamp(ROOM[0], ROOM[1]);
        self.table.size() + self.subsets.size() > room
    }

    /// The links and the emissions so far. They only grow.
    #[inline(always)]
    pub fn output(&self) -> (&[Link], &[u8]) {
        self.subsets.output()
    }

    /// The machine so far.
    pub fn as_tables<'a>(&'a self, stored: &Tables<'a>) -> Tables<'a> {
        let (links, emissions) = self.output();
        Tables { cells: &self.table.cells, links, emissions, ..*stored }
    }

    /// Begins a token in a state of the stored machine. Also gives the lattice's
    /// [`opening`](crate::lattice::Lattice::opening).
    pub fn begin(&mut self, tables: &Tables<'_>, stored: u32) -> Option<(Cursor, u32)> {
        self.subsets.renew_allowance();
        let (state, emits) = match self.starts.iter().find(|known| known.0 == stored) {
            Some(known) => known.1,
            None => {
                self.subsets.start(tables, stored).inspect(|&it| self.starts.push((stored, it)))?
            }
        };
        let base = self.base(state, END_CLASS)?;
        Some((Cursor { base, from: (0, END_CLASS) }, block_of(emits)))
    }

    fn base(&mut self, state: u32, class: u16) -> Option<u32> {
        self.table.base(state, self.subsets.row(state)?, class)
    }

    /// Reads the first of `rest`, or the token's end if that is empty, and gives what is emitted.
    #[inline(always)]
    fn step(&mut self, tables: &Tables<'_>, cursor: &mut Cursor, rest: &[u8]) -> Option<u32> {
        let class = self.class_of(rest.first());
        let (base, emits) = match self.table.get(cursor.base, class) {
            Some(known) => known,
            None => self.add(tables, cursor, rest)?,
        };
        *cursor = Cursor { base, from: (cursor.base, class) };
        Some(emits)
    }

    /// Moves the cursor to its state's latest base, and sees to it that the cell is there.
    #[inline(never)]
    fn add(&mut self, tables: &Tables<'_>, cursor: &mut Cursor, rest: &[u8]) -> Option<(u32, u32)> {
        let (state, class) = (self.table.owner(cursor.base), self.class_of(rest.first()));
        let mut base = self.base(state, class)?;
        if self.table.get(base, class).is_none() {
            let input = rest.first().map_or(END, |&byte| byte.into());
            let values = match self.subsets.step(tables, state, input)? {
                (_, 0) if input == END => (0, NO_WORD),
                (_, emits) if input == END => (0, emits),
                (target, emits) => (self.base(target, self.class_of(rest.get(1)))?, emits),
            };
            base = self.table.insert(self.subsets.row(state)?, class, values)?;
        }
        if std::mem::replace(&mut cursor.base, base) != base {
            self.table.redirect(cursor.from.0, cursor.from.1, base);
        }
        self.table.get(base, class)
    }

    /// Notes what is emitted at each position, and gives what the token's end emits.
    pub fn scan(
        &mut self,
        tables: &Tables<'_>,
        mut cursor: Cursor,
        token: &[u8],
        emitted: &mut [u32],
        marks: &mut [u8],
    ) -> Option<u32> {
        let slots = emitted[1..].iter_mut().zip(&mut marks[1..]);
        for (position, (emitted, mark)) in (0..token.len()).zip(slots) {
            *emitted = self.step(tables, &mut cursor, &token[position..])?;
            *mark = *emitted as u8;
            prefetch(self.output().0, block_of(*emitted) as usize);
        }
        self.step(tables, &mut cursor, &[])
    }

    pub fn prefixes(
        &mut self,
        tables: &Tables<'_>,
        stored: u32,
        text: &[u8],
        accepted: &mut Vec<usize>,
    ) -> Option<usize> {
        let mut cursor = self.begin(tables, stored)?.0;
        for position in 0..=text.len() {
            if self.step(tables, &mut cursor.clone(), &[])? != NO_WORD {
                accepted.push(position);
            }
            self.step(tables, &mut cursor, &text[position..])?;
            if cursor.base == self.dead {
                return Some(position);
            }
        }
        Some(text.len())
    }

    /// The class of a byte, or of the token's end.
    #[inline(always)]
    fn class_of(&self, byte: Option<&u8>) -> u16 {
        byte.map_or(END_CLASS, |&byte| self.classes[usize::from(byte)])
    }
}

/// A list that is to grow large. Room that is not used costs nothing, whereas each move to a larger
/// block faults all its pages in again.
fn roomy<T>() -> Vec<T> {
    Vec::with_capacity((8 << 20) / size_of::<T>())
}
