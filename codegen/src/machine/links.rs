//! Lays a deterministic machine's blocks out as the links that the runtime follows.

use oblik_runtime::internal::layout::{Link, emits};
use oblik_runtime::internal::links::{add_block, add_endings};

use super::dfst::Dfst;
use super::emissions::Emissions;
use super::nfa::END;

impl Dfst {
    /// Gives the blocks in use, one after another, and points the transitions at them. The first
    /// link is in no block. Emissions are still numbers.
    pub(super) fn link(&mut self, emissions: &Emissions) -> Vec<Link> {
        let (mut links, mut codes) = (vec![Link::default()], vec![[0; 2]; self.blocks.len()]);
        for transition in &mut self.transitions {
            let (ways, start) = (self.blocks.get(transition.emits), links.len());
            let is_end = transition.input == END;
            let code = &mut codes[transition.emits as usize][usize::from(is_end)];
            if *code == 0 && is_end {
                let describe = |number| (emissions.record(number), emissions.text(number));
                add_endings(&mut ways.to_vec(), describe, &mut links);
                *code = emits(start as u32, 0);
            } else if *code == 0 {
                *code = emits(start as u32, add_block(ways, Emissions::COPY, &mut links));
            }
            transition.emits = *code;
        }
        links
    }
}
