//! The records of a machine image, as they lie in memory and in `.oblik` files. All numbers are
//! little-endian. `docs/file-format.md` describes the whole.

use bytemuck::{Pod, Zeroable};

pub const MAGIC: [u8; 6] = *b"OBLIK\0";
pub const VERSION: u16 = 2;

/// The sections that an image has once, by their numbers. One that an image lacks reads as empty,
/// so a new one takes the next number and needs no new version.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    Summary,
    Strings,
    Lists,
    Concepts,
    Masks,
    Morphemes,
    Vectors,
    Aliases,
    TagsetRows,
    /// The transducer over symbols, which only the compiler reads.
    Grammar,
    /// The CRC-32 of each page. The numbers before it are those of the [`Part`]s.
    Checksums = 24,
    /// One [`TokenizingRecord`]. Files of version 1 lack it.
    Tokenizing,
    /// The file of the grammar's own model for ranking in context.
    Model,
    /// Lines of text: a set's name, what is written, what is meant and a weight, divided by tabs.
    SpellingVariants,
}

/// The sections that an image has for each [`Direction`].
#[derive(Clone, Copy, Debug)]
pub enum Part {
    Entries,
    Classes,
    /// Empty unless the machine is deterministic.
    Cells,
    /// Empty unless the machine is deterministic.
    Links,
    /// The [`network`](super::network) of a machine that is not deterministic.
    Network,
    /// Empty unless an arc has one.
    Flags,
    Emissions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Analysis,
    Generation,
}

const SHARED_SECTIONS: usize = Section::Grammar as usize + 1;
const PARTS: usize = Part::Emissions as usize + 1;
const _: () = assert!(Section::Checksums as usize == SHARED_SECTIONS + 2 * PARTS);

impl Part {
    pub fn index(self, direction: Direction) -> usize {
        SHARED_SECTIONS + direction as usize * PARTS + self as usize
    }
}

/// Values of [`Summary::kind`]: what the records in an output stand for.
pub mod kind {
    pub const PLAIN: u32 = 0;
    pub const MORPHEMES: u32 = 1;
    pub const TAGGED: u32 = 2;
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Summary {
    pub kind: u32,
    pub vector_bits: u32,
    pub states: u64,
    pub transitions: u64,
    pub emissions: u64,
}

/// What splitting a text into words, and an analysis into lemma and tags, depends on.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TokenizingRecord {
    pub letters: Run,
    /// A list with the start and length of each tag's string.
    pub tags: Run,
    /// A list of states, with the start first. Each is a `SectionKind`, a number of arcs, and for
    /// each arc a character and its target's place in the list, by rising character.
    pub sections: Run,
}

/// A run of `Strings` or of `Lists`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Run {
    pub start: u32,
    pub length: u32,
}

impl Run {
    pub fn of<T>(self, pool: &[T]) -> &[T] {
        pool.get(self.start as usize..)
            .and_then(|rest| rest.get(..self.length as usize))
            .unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct MorphemeRecord {
    pub concepts: Run,
    /// How the morpheme's end, or the tag, reads in a plain analysis.
    pub label: Run,
    pub root_lemma: Run,
    pub traits: u32,
}

bitflags::bitflags! {
    /// The bits of [`MorphemeRecord::traits`].
    #[derive(Clone, Copy, Debug)]
    pub struct Traits: u32 {
        const GUESS = 1;
        const ROOT = 2;
        const HAS_ROOT_LEMMA = 4;
        const PART_OF_SPEECH = 8;
        /// Drops the features before it, if they hold a part of speech.
        const HEAD = 16;
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct AliasRecord {
    pub name: Run,
    pub concepts: Run,
}

/// Rows are sorted by tag set and key, and equal strings have equal runs.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct TagsetRecord {
    pub tagset: Run,
    pub key: Run,
    pub value: Run,
    pub required: Run,
    pub forbidden: Run,
}

/// The start states for one encoding. State 0 is none.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Entry {
    pub encoding: Run,
    pub lexicon: u32,
    pub guesser: u32,
}

/// Columns of the cell table that are no byte. Only format 1 has cells in the second.
pub const END_CLASS: u16 = 0;
pub const EMPTY_CLASS: u16 = 1;
/// The class of bytes that the machine never reads.
pub const UNUSED_CLASS: u16 = 258;

/// An entry of the double array: state `s` reads class `c` in cell `s + c`, if that has class `c`.
/// Its two values are the target and the [`emits`] code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Cell(u64);

impl Cell {
    pub const VACANT: Self = Self(0x1ff << 28);
    /// Has no class either. A lazy machine places no new row over it.
    pub const RESERVED: Self = Self(Self::VACANT.0 | 1);
    /// The first value is below this, and the second below twice this.
    pub const LIMIT: u32 = 1 << 27;

    #[inline(always)]
    pub fn new(class: u16, first: u32, second: u32) -> Self {
        Self(u64::from(first) << 37 | u64::from(class) << 28 | u64::from(second))
    }

    #[inline(always)]
    pub fn values_for(self, class: u16) -> Option<(u32, u32)> {
        let rest = self.0 ^ Self::new(class, 0, 0).0;
        (rest & Self::VACANT.0 == 0).then_some(((rest >> 37) as u32, rest as u32))
    }

    /// As [`values_for`](Self::values_for), with no branch. `probe` has the class and no values.
    #[inline(always)]
    pub fn values_or_zero(self, probe: Self) -> (u32, u32) {
        let rest = self.0 ^ probe.0;
        let rest = std::hint::select_unpredictable(rest & Self::VACANT.0 == 0, rest, 0);
        ((rest >> 37) as u32, rest as u32)
    }
}

/// This many hypotheses have a mark in what a transition [`emits`].
pub const MARKED: u32 = 3;
/// A deterministic machine has fewer links than this.
pub const MOST_LINKS: usize = (2 * Cell::LIMIT as usize) >> MARKED;

/// What a deterministic transition emits: the index of its block of links, and a bit for each of
/// the first hypotheses that only copies the byte and keeps its number. The assembler skips those.
pub const fn emits(block: u32, marks: u32) -> u32 {
    block << MARKED | marks
}

#[inline(always)]
pub fn block_of(emitted: u32) -> u32 {
    emitted >> MARKED
}

/// One way to reach a hypothesis. A block begins with the first link of each hypothesis, in order.
///
/// Links that end the token, or *endings*, come in groups that continue one hypothesis at one
/// position. They copy nothing, and a group has each text once, by weight, length and bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Link {
    /// The hypothesis that this one continues.
    pub source: u32,
    /// The place of an [`Emission`].
    pub emission: u32,
    /// The distance to another way to reach the same hypothesis, or 0. The first ending
    /// of a group has its [`group_header`] here.
    pub next: u32,
}

pub fn group_header(size: usize, is_last: bool) -> u32 {
    (size as u32) << 1 | u32::from(is_last)
}

/// What a link does: it reads some bytes, writes a text, and then maybe copies the last of those
/// bytes. In `Emissions`, this record follows its text. Its *place* is its offset less
/// [`TEXT_MARGIN`], and is a multiple of 8.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Emission {
    /// In millionths.
    pub weight: i64,
    pub length: u32,
    /// The length again, or 255 if it is more or the text has a boundary.
    pub plain_length: u8,
    /// 1 if the text holds records that need their offset.
    pub has_boundary: u8,
    pub reads: u8,
    /// 0 or 1.
    pub copies: u8,
}

impl Emission {
    /// The same for a text of this length.
    pub fn with_length(self, length: usize) -> Self {
        let plain = u8::try_from(length).ok().filter(|_| self.has_boundary == 0);
        Self { length: length as u32, plain_length: plain.unwrap_or(u8::MAX), ..self }
    }
}

/// The emission at this place reads and writes nothing.
pub const SILENT_PLACE: u32 = 0;
/// From format 2 on, the one here reads a byte and writes nothing, and the next one copies it.
pub const SKIP_PLACE: u32 = size_of::<Emission>() as u32;
pub const COPY_PLACE: u32 = 2 * SKIP_PLACE;

/// What `Emissions` begins with.
pub fn first_emissions() -> Vec<u8> {
    let mut bytes = vec![0; TEXT_MARGIN];
    for (reads, copies) in [(0, 0), (1, 0), (1, 1)] {
        append_emission(&[], Emission { reads, copies, ..Emission::default() }, &mut bytes);
    }
    bytes
}

/// Adds an emission to `bytes`, and gives its place.
pub fn append_emission(text: &[u8], emission: Emission, bytes: &mut Vec<u8>) -> u32 {
    let end = (bytes.len() + text.len()).next_multiple_of(8);
    bytes.resize(end - text.len(), 0);
    bytes.extend_from_slice(text);
    bytes.extend_from_slice(bytemuck::bytes_of(&emission.with_length(text.len())));
    (end - TEXT_MARGIN) as u32
}

/// `Emissions` has this many spare bytes at each end, so that short texts are copied at a fixed size.
pub const TEXT_MARGIN: usize = 64;

/// In an output, this byte, which UTF-8 lacks, begins a record: three bytes of morpheme index and
/// four of input offset, both big-endian so that outputs sort by them. In an emission, the offset
/// counts from the first byte that it reads.
pub const RECORD_MARK: u8 = 0xff;
pub const RECORD_SIZE: usize = 8;

/// Where the first record begins. A record is a word long, so whole words cover its mark.
#[inline(always)]
pub fn find_record(text: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xff;
    text.as_chunks::<RECORD_SIZE>().0.iter().enumerate().find_map(|(index, &word)| {
        let word = u64::from_le_bytes(word);
        // The lowest bit that is left is in the first byte that is all ones.
        let marks = (!word).wrapping_sub(ONES) & word & ONES << 7;
        (marks != 0).then(|| index * RECORD_SIZE + marks.trailing_zeros() as usize / 8)
    })
}

/// Adds `distance` to the offset of each record in `text`.
pub fn move_offsets(mut text: &mut [u8], distance: u32) {
    while let Some(start) = find_record(text)
        && let Some((record, rest)) = text[start..].split_first_chunk_mut::<RECORD_SIZE>()
    {
        *record = u64::from_be_bytes(*record).wrapping_add(distance.into()).to_be_bytes();
        text = rest;
    }
}

/// A flag diacritic. Values count from 1, and 0 is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct FlagRecord {
    /// The letter that names the operator.
    pub operator: u32,
    pub feature: u32,
    pub value: i32,
}

impl FlagRecord {
    /// The feature's new setting, unless the flag fails. A negative setting means "not this value".
    pub fn apply(self, setting: i32) -> Option<i32> {
        let Self { value, .. } = self;
        let holds = if value == 0 { setting != 0 } else { setting == value };
        match self.operator as u8 {
            b'P' => Some(value),
            b'N' => Some(value.wrapping_neg()),
            b'C' => Some(0),
            b'R' => holds.then_some(setting),
            b'D' => (!holds).then_some(setting),
            _ => (setting == value || (setting <= 0 && setting != value.wrapping_neg()))
                .then_some(value),
        }
    }
}
