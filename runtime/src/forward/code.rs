//! Runs a machine that is generated `match` code.
//!
//! The code reads a stretch of the token with the place in the code as its state, and then gives an
//! *exit*: from the highest bits down, the label at which to go on, an action of 12 bits, and 4 bits
//! for the bytes that it read. The action stands for all that those bytes emit. Label 0 ends the
//! token, and with action 0 the token is no word.

use std::hint::select_unpredictable;

use super::batch::{Batch, SEPARATOR};
use crate::hint::prefetch;
use crate::lattice::{MARGIN, Trail};

/// Follows a token, and is read as its last byte.
pub const END_MARK: u8 = SEPARATOR;
/// The most bytes that are read up to an exit.
pub const MOST_READ: usize = 12;
/// An exit's action is below this.
pub const MOST_ACTIONS: usize = 1 << 12;
const TEXT_SIZE: usize = 16;
/// Few stretches are longer.
const SHORT_STRETCH: usize = 4;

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
/// - for each action, its emission if it reads one byte, or else the index of its emissions;
/// - those, one for each byte, and [`MOST_READ`] spare ones.
///
/// Label 0 has a 0, which also serves as the action of a token that is no word.
type Actions<'a> = &'a [u32];

/// An action that is yet to be done.
struct Stretch {
    position: u32,
    /// In the [`Actions`].
    index: u32,
    read: u8,
}

/// A place in a token.
pub struct Cursor<'a> {
    /// With the end mark and [`TEXT_SIZE`] spare bytes after the token.
    bytes: &'a [u8],
    actions: Actions<'a>,
    stretches: &'a mut Vec<Stretch>,
    position: usize,
    end: usize,
    label: usize,
    last_action: u32,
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

    /// Moves on, and notes the action. Done at once, its cache misses would hold up the next jump.
    #[inline(always)]
    pub fn take(&mut self, exit: u64) {
        let Exit { label, action, read } = Exit::new(exit);
        let base = self.actions[std::mem::replace(&mut self.label, label)];
        let index = select_unpredictable(base != 0, base, self.last_action) + action as u32;
        prefetch(self.actions, index as usize);
        self.stretches.push(Stretch { position: self.position as u32, index, read: read as u8 });
        (self.position, self.last_action) = (self.position + read, index);
    }
}

/// Generated code and its data.
#[derive(Clone, Copy)]
pub(super) struct Generated<'a> {
    pub code: Code,
    pub actions: Actions<'a>,
}

#[derive(Default)]
pub(super) struct Buffers {
    stretches: Vec<Stretch>,
    /// For a token that is not in a batch, with room to spare.
    bytes: Vec<u8>,
    emitted: Vec<u32>,
}

impl Generated<'_> {
    /// Reads the tokens, which lie at rising places of `bytes`. A word leaves what it emits after
    /// each of its positions and its end, and any other token leaves 0 after its end.
    #[inline(always)]
    fn read(
        &self,
        start: u32,
        tokens: impl Iterator<Item = (usize, usize)>,
        bytes: &[u8],
        emitted: &mut [u32],
        stretches: &mut Vec<Stretch>,
    ) {
        let (actions, label) = (self.actions, start as usize);
        stretches.clear();
        for (position, end) in tokens {
            let earlier = stretches.len();
            let mut cursor =
                Cursor { bytes, actions, stretches, position, end, label, last_action: 0 };
            (self.code.run)(&mut cursor);
            if cursor.position != end + 1 {
                stretches.truncate(earlier);
                stretches.push(Stretch { position: end as u32, index: 0, read: 1 });
            }
        }
        for Stretch { index, read, .. } in &mut *stretches {
            *index = select_unpredictable(*read == 1, *index, actions[*index as usize]);
            prefetch(actions, *index as usize);
        }
        // Copies have a fixed size, and the next stretch overwrites what is too much.
        for &Stretch { position, index, read } in &*stretches {
            let emissions = &actions[index as usize..][..MOST_READ];
            let room = &mut emitted[position as usize + 1..][..MOST_READ];
            room[..SHORT_STRETCH].copy_from_slice(&emissions[..SHORT_STRETCH]);
            if usize::from(read) > SHORT_STRETCH {
                room.copy_from_slice(emissions);
            }
        }
    }

    /// Fills the trail as the lanes do. The tokens are read one after another, since stepping them
    /// in turn only makes the jumps harder to predict.
    #[inline(never)]
    pub fn scan_batch(&self, batch: &Batch, trail: &mut Trail, own: &mut Buffers) {
        let tokens = batch.tokens.iter().map(|token| (token.start as usize, token.end as usize));
        let bytes = &trail.bytes[MARGIN..];
        self.read(batch.start, tokens.clone(), bytes, &mut trail.emitted, &mut own.stretches);
        for (position, end) in tokens {
            for first in (position + 1..=end).step_by(TEXT_SIZE) {
                let marks = &mut trail.marks[MARGIN + first..][..TEXT_SIZE];
                let emitted = &trail.emitted[first..][..TEXT_SIZE];
                marks.iter_mut().zip(emitted).for_each(|(mark, &emitted)| *mark = emitted as u8);
            }
            trail.marks[MARGIN + position] = 0;
        }
    }

    /// Notes what is emitted at each position, and gives what the token's end emits.
    pub fn scan(
        &self,
        start: u32,
        token: &[u8],
        emitted: &mut [u32],
        marks: &mut [u8],
        own: &mut Buffers,
    ) -> Option<u32> {
        own.bytes.clear();
        own.bytes.extend_from_slice(token);
        own.bytes.extend_from_slice(&[END_MARK; TEXT_SIZE]);
        own.emitted.resize(own.emitted.len().max(own.bytes.len()), 0);
        let tokens = std::iter::once((0, token.len()));
        self.read(start, tokens, &own.bytes, &mut own.emitted, &mut own.stretches);
        let end = Some(own.emitted[token.len() + 1]).filter(|&end| end != 0)?;
        let slots = emitted[1..].iter_mut().zip(&mut marks[1..]);
        for (&found, (emitted, mark)) in own.emitted[1..=token.len()].iter().zip(slots) {
            (*emitted, *mark) = (found, found as u8);
        }
        Some(end)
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
