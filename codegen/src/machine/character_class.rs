//! Characters, and classes of them, as bytes.

use encoding_rs::{EncoderResult, Encoding, UTF_8};
use foldhash::HashMap;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::nfa::{ByteArc, Nfa};

/// The bytes of `text`, if the encoding has all its characters.
pub(super) fn encode(text: &str, encoding: &'static Encoding) -> Option<Vec<u8>> {
    if encoding == UTF_8 {
        return Some(text.into());
    }
    let mut bytes = Vec::with_capacity(4 * text.len() + 8);
    let (outcome, _) =
        encoding.new_encoder().encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true);
    // Some encoders take look-alikes, such as ¥ for a backslash, which would be false parses.
    let is_faithful = || encoding.decode_without_bom_handling(&bytes).0 == text;
    (outcome == EncoderResult::InputEmpty && is_faithful()).then_some(bytes)
}

/// Adds a minimal machine for the UTF-8 of one character in `ranges`, and gives its start.
pub(super) fn utf8_class(
    ranges: &[(char, char)],
    emission: u32,
    target: u32,
    nfa: &mut Nfa,
) -> u32 {
    let sequences: Vec<Utf8Sequence> =
        ranges.iter().flat_map(|&(low, high)| Utf8Sequences::new(low, high)).collect();
    ClassBuilder { emission, target, nfa, states: HashMap::default() }.state(&sequences, 0)
}

struct ClassBuilder<'a> {
    emission: u32,
    target: u32,
    nfa: &'a mut Nfa,
    states: HashMap<Vec<(u8, u8, u32)>, u32>,
}

impl ClassBuilder<'_> {
    /// The sequences agree in their first `depth` ranges; sorted, their next are equal or apart.
    fn state(&mut self, sequences: &[Utf8Sequence], depth: usize) -> u32 {
        let mut spans = Vec::new();
        for group in
            sequences.chunk_by(|left, right| left.as_slice()[depth] == right.as_slice()[depth])
        {
            let range = group[0].as_slice()[depth];
            let target = if group[0].len() == depth + 1 {
                self.target
            } else {
                self.state(group, depth + 1)
            };
            spans.push((range.start, range.end, target));
        }
        *self.states.entry(spans).or_insert_with_key(|spans| {
            let emission = self.emission;
            let arcs_of = |&(low, high, target): &(u8, u8, u32)| {
                (low..=high).map(move |byte| ByteArc { input: byte.into(), target, emission })
            };
            self.nfa.add_state(&mut spans.iter().flat_map(arcs_of).collect())
        })
    }
}
