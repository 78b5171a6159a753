//! Which inputs can come first and second from each state.

use oblik_runtime::internal::layout::lookahead_bit;

use super::nfa::{END, Nfa};
use crate::fst::Adjacency;

/// For each state, the bits of its first input in the low half and of its second in the high.
/// After the end of the token comes the end again.
pub(super) fn of_states(nfa: &Nfa, class_of: impl Fn(u16) -> u16) -> Vec<u64> {
    let states = 0..nfa.state_count() as u32;
    let empty_arcs = states.clone().flat_map(|state| {
        nfa.arcs(state)
            .iter()
            .rev()
            .take_while(|arc| arc.input > END)
            .map(move |arc| (arc.target, state))
    });
    let empty_sources = Adjacency::new(nfa.state_count(), empty_arcs);
    let gather = |bits_of: &dyn Fn(u16, u32) -> u32| {
        let own = |state| {
            nfa.arcs(state)
                .iter()
                .filter(|arc| arc.input <= END)
                .fold(0, |bits, arc| bits | bits_of(arc.input, arc.target))
        };
        let mut masks: Vec<u32> = states.clone().map(own).collect();
        let mut pending: Vec<u32> = states.clone().collect();
        while let Some(state) = pending.pop() {
            for &source in empty_sources.get(state) {
                if masks[state as usize] & !masks[source as usize] != 0 {
                    masks[source as usize] |= masks[state as usize];
                    pending.push(source);
                }
            }
        }
        masks
    };
    let first = gather(&|input, _| lookahead_bit(class_of(input)));
    let second = gather(&|input, target| {
        if input == END { lookahead_bit(class_of(END)) } else { first[target as usize] }
    });
    first
        .iter()
        .zip(second)
        .map(|(&first, second)| u64::from(first) | u64::from(second) << 32)
        .collect()
}
