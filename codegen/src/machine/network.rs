//! Packs a machine that is not deterministic, as [`oblik_runtime::internal::network`] describes.

use oblik_runtime::internal::network::{Arc, Header, LONGEST_HEADER};

use super::nfa::{ByteArc, END, FLAG, Nfa};

/// With more, distances between states might not fit their four bytes.
pub(super) const MOST_ARCS: usize = 1 << 27;
/// Narrower targets bring states closer, which narrows more targets. Later rounds gain little.
const ROUNDS: usize = 2;

/// Gives the bytes and the starts' offsets. `places` has the place of each emission.
pub(super) fn pack(nfa: &Nfa, places: &[u32]) -> (Vec<u8>, Vec<u32>) {
    let value = |arc: &ByteArc| match arc.input {
        FLAG => arc.emission * Arc::UNIT,
        _ => places[arc.emission as usize],
    };
    let (states, mut bytes) = (0..nfa.state_count() as u32, Vec::new());
    let widest_header = |state| {
        let (arcs, mut counts) = (nfa.arcs(state), [0; 4]);
        arcs.iter().for_each(|arc| counts[usize::from(arc.input.saturating_sub(END - 1))] += 1);
        let value_width = Header::value_width_for(arcs.iter().map(value));
        let header = Header { counts, target_width: 4, value_width };
        bytes.clear();
        header.write(&mut bytes);
        (header, bytes.len())
    };
    let mut headers: Vec<(Header, usize)> = states.clone().map(widest_header).collect();
    let mut offsets = offsets_of(&headers);
    for _ in 0..ROUNDS {
        for ((header, _), state) in headers.iter_mut().zip(states.clone()) {
            let end = offsets[state as usize + 1];
            let width =
                |arc: &ByteArc| width_for(offsets[arc.target as usize].wrapping_sub(end) as i32);
            let onward = nfa.arcs(state).iter().filter(|arc| arc.input != END);
            header.target_width = onward.map(width).max().unwrap_or(0);
        }
        offsets = offsets_of(&headers);
    }
    // State 0 is none.
    let mut bytes = vec![0];
    for ((header, _), state) in headers.iter().zip(states) {
        let (arcs, end) = (nfa.arcs(state), offsets[state as usize + 1]);
        header.write(&mut bytes);
        bytes.extend(arcs.iter().filter_map(|arc| u8::try_from(arc.input).ok()));
        for arc in arcs {
            let target = if arc.input == END { end } else { offsets[arc.target as usize] };
            header.write_arc(Arc { target, value: value(arc) }, end, &mut bytes);
        }
    }
    bytes.extend([0; LONGEST_HEADER]);
    (bytes, nfa.starts.iter().map(|&start| offsets[start as usize]).collect())
}

/// Where each state begins, and then where the last ends.
fn offsets_of(headers: &[(Header, usize)]) -> Vec<u32> {
    let mut offset = 1;
    let ends = headers.iter().map(|(header, size)| {
        offset += (size + header.body_size()) as u32;
        offset
    });
    std::iter::once(1).chain(ends).collect()
}

/// The bytes that a signed distance takes.
fn width_for(distance: i32) -> u8 {
    if distance == 0 { 0 } else { ((distance ^ distance >> 31).max(1).ilog2() as u8 + 1) / 8 + 1 }
}
