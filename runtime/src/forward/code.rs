//! Runs a machine that is generated `match` code.
//!
//! The code reads a stretch of the token with the place in the code as its state, and then gives an
//! *exit*: from the highest bits down, the label at which to go on, an action of 12 bits, and 4 bits
//! for the bytes that it read. The action stands for all that those bytes emit. Label 0 ends the
//! token, and with action 0 the token is no word.

use wide::u8x16;

use super::batch::{Batch, SEPARATOR};
use crate::hint::prefetch;
use crate::image::layout::{Link, block_of};
use crate::lattice::{MARGIN, Trail};

/// Follows a token, and is read as its last byte.
pub const END_MARK: u8 = SEPARATOR;
/// The most bytes that are read up to an exit.
pub const MOST_READ: usize = 12;
/// An exit's action is below this.
pub const MOST_ACTIONS: usize = 1 << 12;
const TEXT_SIZE: usize = 16;

/// The next bytes to read.
pub type Text = [u8; TEXT_SIZE];

/// A machine's transitions as generated code.
#[derive(Clone, Copy)]
pub struct Code {
    /// Reads a token to its end.
    pub run: fn(&mut Cursor<'_>),
    /// Reads from a label up to an exit. The last argument is how many bytes the token has left.
    pub jump: fn(usize, &Text, usize) -> u64,
}

/// Where `text` first differs from `chain`, which is compared with it from `start` on. If nowhere,
/// this is at least where the chain ends.
#[inline]
pub fn first_difference<const N: usize>(text: &Text, start: usize, chain: [u8; N]) -> u32 {
    let mut padded = [0; TEXT_SIZE];
    padded[..N].copy_from_slice(&chain);
    let differences = u128::from_le_bytes(*text) >> (8 * start) ^ u128::from_le_bytes(padded);
    start as u32 + differences.trailing_zeros() / 8
}

struct Exit {
    label: usize,
    action: usize,
    read: usize,
}

impl Exit {
    #[inline(always)]
    fn new(exit: u64) -> Self {
        let (label, rest) = ((exit >> 16) as usize, exit as usize);
        Self { label, action: (rest >> 4) % MOST_ACTIONS, read: rest & 0xf }
    }
}

/// What actions emit, in three parts:
///
/// - for each label, the index that its actions count from, or 0 for that of the last action;
/// - for each action, the index of its emissions;
/// - those, one for each byte, and [`MOST_READ`] spare ones.
type Actions<'a> = &'a [u32];

/// A place in a token.
pub struct Cursor<'a> {
    /// With the end mark and [`TEXT_SIZE`] spare bytes after the token.
    bytes: &'a [u8],
    /// As a trail's, and with as much to spare.
    emitted: &'a mut [u32],
    actions: Actions<'a>,
    links: &'a [Link],
    position: usize,
    end: usize,
    label: usize,
    last_action: usize,
}

impl Cursor<'_> {
    /// Where in the code to go on, or 0.
    #[inline(always)]
    pub fn label(&self) -> usize {
        self.label
    }

    /// The next bytes.
    #[inline(always)]
    pub fn text(&self) -> &Text {
        self.bytes[self.position..].first_chunk().expect("spare bytes follow a token")
    }

    /// How many of them belong to the token.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.end - self.position
    }

    /// Does an exit's action, and moves on. The next jump waits for none of the loads here.
    #[inline(always)]
    pub fn take(&mut self, exit: u64) {
        let Exit { label, action, read } = Exit::new(exit);
        let own_base = self.actions[std::mem::replace(&mut self.label, label)] as usize;
        if action != 0 {
            self.last_action =
                std::hint::select_unpredictable(own_base != 0, own_base, self.last_action) + action;
            let emissions = &self.actions[self.actions[self.last_action] as usize..][..MOST_READ];
            self.emitted[self.position + 1..][..MOST_READ].copy_from_slice(emissions);
            prefetch(self.links, block_of(emissions[read - 1]) as usize);
            self.position += read;
        }
    }
}

/// Generated code and its data.
#[derive(Clone, Copy)]
pub(super) struct Generated<'a> {
    pub code: Code,
    pub actions: Actions<'a>,
    pub links: &'a [Link],
}

/// Room for a token that is not in a batch.
#[derive(Default)]
pub(super) struct Padded {
    bytes: Vec<u8>,
    emitted: Vec<u32>,
}

impl Generated<'_> {
    /// Leaves what the end emits, or 0, after the token's other emissions.
    #[inline(always)]
    fn read(&self, start: u32, bytes: &[u8], emitted: &mut [u32], position: usize, end: usize) {
        let Self { code, actions, links } = *self;
        let label = start as usize;
        let mut cursor =
            Cursor { bytes, emitted, actions, links, position, end, label, last_action: 0 };
        (code.run)(&mut cursor);
        let is_word = cursor.position == end + 1;
        emitted[end + 1] *= u32::from(is_word);
    }

    /// Fills the trail as the lanes do. The tokens are read one after another, since stepping them
    /// in turn makes the jumps harder to predict, but their links arrive side by side.
    #[inline(never)]
    pub fn scan_batch(&self, batch: &Batch, trail: &mut Trail) {
        let tokens = batch.tokens.iter().map(|token| (token.start as usize, token.end as usize));
        for (position, end) in tokens.clone() {
            self.read(batch.start, &trail.bytes[MARGIN..], &mut trail.emitted, position, end);
        }
        for (position, end) in tokens {
            trail.marks[MARGIN + position] = 0;
            for first in (position + 1..=end).step_by(TEXT_SIZE) {
                let emitted = &trail.emitted[first..][..TEXT_SIZE];
                let marks = u8x16::from_array(std::array::from_fn(|index| emitted[index] as u8));
                trail.marks[MARGIN + first..][..TEXT_SIZE].copy_from_slice(marks.as_array());
            }
        }
    }

    /// Notes what is emitted at each position, and gives what the token's end emits.
    pub fn scan(
        &self,
        start: u32,
        token: &[u8],
        emitted: &mut [u32],
        marks: &mut [u8],
        padded: &mut Padded,
    ) -> Option<u32> {
        padded.bytes.clear();
        padded.bytes.extend_from_slice(token);
        padded.bytes.extend_from_slice(&[END_MARK; TEXT_SIZE]);
        padded.emitted.resize(padded.emitted.len().max(padded.bytes.len()), 0);
        self.read(start, &padded.bytes, &mut padded.emitted, 0, token.len());
        let slots = emitted[1..].iter_mut().zip(&mut marks[1..]);
        for (&found, (emitted, mark)) in padded.emitted[1..=token.len()].iter().zip(slots) {
            (*emitted, *mark) = (found, found as u8);
        }
        Some(padded.emitted[token.len() + 1]).filter(|&end| end != 0)
    }

    /// Tries to end the text at each position of each stretch that the code reads.
    pub fn prefixes(&self, start: u32, text: &[u8], accepted: &mut Vec<usize>) -> usize {
        let (mut label, mut position) = (start as usize, 0);
        loop {
            let exit_within = |length: usize| {
                let (mut next, shown) = ([END_MARK; TEXT_SIZE], length.min(TEXT_SIZE));
                next[..shown].copy_from_slice(&text[position..][..shown]);
                Exit::new((self.code.jump)(label, &next, length))
            };
            let exit = exit_within(text.len() - position);
            // The positions that were reached, but for the one at which the next stretch begins.
            let reached = exit.read + usize::from(exit.action == 0);
            let words = (0..reached).filter(|&length| exit_within(length).action != 0);
            accepted.extend(words.map(|length| position + length));
            if exit.label == 0 {
                return position + reached - 1;
            }
            (label, position) = (exit.label, position + exit.read);
        }
    }
}
