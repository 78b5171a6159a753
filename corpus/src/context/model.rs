//! A model and its file, which docs/file-format.md lays out.

use std::fmt;
use std::sync::Arc;

use oblik_runtime::Diagnostic;

use super::hash::Hash;
use super::weights::{SLOTS, Weights};
use crate::format::write_leb128;

const MAGIC: &[u8; 4] = b"OBLM";
const VERSION: u8 = 1;

/// What `oblik train` learns: how to rank one grammar's analyses in context. A clone costs nothing.
#[derive(Clone)]
pub struct Model(pub(super) Arc<Learnt>);

pub(super) struct Learnt {
    /// Frequent words of the treebank, each with the tag of its right analysis. A grammar that does
    /// not give most of these is another grammar, and more words in its lexicon change none.
    pub samples: Vec<(String, Hash)>,
    pub weights: Weights,
}

impl Model {
    /// Checks and reads the contents of a model's file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Diagnostic> {
        let remake = "make it again with `oblik train`";
        let damaged = || Diagnostic::error("the model is damaged").with_help(remake);
        let Some(rest) = bytes.strip_prefix(MAGIC) else {
            return Err(Diagnostic::error("this is no model").with_help("`oblik train` makes one"));
        };
        let (&version, rest) = rest.split_first().ok_or_else(damaged)?;
        if version != VERSION {
            let message = format!("the model has format {version}, and this Oblik reads {VERSION}");
            return Err(
                Diagnostic::error(message).with_help(format!("use a newer Oblik, or {remake}"))
            );
        }
        let (stated, body) = rest.split_first_chunk().ok_or_else(damaged)?;
        let learnt = (*stated == checksum(body)).then(|| read_body(body)).flatten();
        learnt.map(|learnt| Self(Arc::new(learnt))).ok_or_else(damaged)
    }

    /// The contents of its file. The same training gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        write_leb128(self.0.samples.len() as u64, &mut body);
        for (word, tag) in &self.0.samples {
            write_leb128(word.len() as u64, &mut body);
            body.extend(word.bytes().chain(tag.to_le_bytes()));
        }
        let mut next = 0;
        for (slot, &weight) in self.0.weights.0.iter().enumerate().filter(|(_, it)| **it != 0) {
            write_leb128((slot - next) as u64, &mut body);
            body.extend(weight.to_le_bytes());
            next = slot + 1;
        }
        [&MAGIC[..], &[VERSION], &checksum(&body), &body].concat()
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Model").finish_non_exhaustive()
    }
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

fn read_body(mut bytes: &[u8]) -> Option<Learnt> {
    let mut samples = Vec::new();
    for _ in 0..read_number(&mut bytes)? {
        let length = read_number(&mut bytes)?;
        let word = std::str::from_utf8(bytes.split_off(..length)?).ok()?;
        samples
            .push((word.to_owned(), Hash::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?)));
    }
    let (mut weights, mut next) = (Weights::default(), 0);
    while !bytes.is_empty() {
        let slot = Some(next + read_number(&mut bytes)?).filter(|&slot| slot < SLOTS)?;
        weights.0[slot] = bytes.split_off_first()?.cast_signed();
        next = slot + 1;
    }
    Some(Learnt { samples, weights })
}

/// Unsigned LEB128, of up to four bytes.
fn read_number(bytes: &mut &[u8]) -> Option<usize> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = *bytes.split_off_first()?;
        number |= usize::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
