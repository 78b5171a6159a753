//! Folds arcs that read nothing into the arcs after them.
//!
//! Output thus waits for the next byte. Hypotheses stay together for as long as they can, and
//! every boundary in an emission lies just before the byte that it reads.

use super::emissions::Emissions;
use super::nfa::{ByteArc, EMPTY, END, FLAG, Nfa};

/// A state with more arcs than this is copied only into its one predecessor.
const CHEAP_ARCS: usize = 4;
/// Joining a long chain of outputs from the back costs its square, so texts stop growing here.
const LONGEST_TEXT: usize = 1024;
/// The same holds for a long chain of states that each add an arc.
const MOST_GROWTH: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Inlining {
    /// Leaves the empty arcs whose removal would multiply arcs.
    WhereCheap,
    /// Fails if an empty arc must stay, or if there would be more arcs than the budget.
    All { budget: usize },
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unseen,
    OnPath,
    Done,
}

impl Nfa {
    pub fn inline_empty_arcs(&self, emissions: &mut Emissions, inlining: Inlining) -> Option<Self> {
        let mut entering = vec![0u32; self.state_count()];
        let targets = self.arcs.iter().filter(|arc| arc.input != END).map(|arc| arc.target);
        targets
            .chain(self.starts.iter().copied())
            .for_each(|target| entering[target as usize] += 1);
        let mut result = Self {
            starts: self.starts.clone(),
            ranges: vec![(0, 0); self.state_count()],
            arcs: Vec::new(),
        };
        let mut progress = vec![Progress::Unseen; self.state_count()];
        let (mut path, mut arcs) = (Vec::new(), Vec::new());
        for root in 0..self.state_count() as u32 {
            if progress[root as usize] == Progress::Unseen {
                path.push((root, 0));
            }
            while let Some((state, next)) = path.last_mut() {
                let state = *state;
                progress[state as usize] = Progress::OnPath;
                let is_pending = |arc: &ByteArc| {
                    arc.input == EMPTY && progress[arc.target as usize] == Progress::Unseen
                };
                if let Some(skipped) = self.arcs(state)[*next..].iter().position(is_pending) {
                    *next += skipped;
                    let target = self.arcs(state)[*next].target;
                    path.push((target, 0));
                    continue;
                }
                for &arc in self.arcs(state) {
                    if arc.input <= END {
                        arcs.push(arc);
                        continue;
                    }
                    let after = result.arcs(arc.target);
                    let is_affordable = match inlining {
                        Inlining::All { budget } => {
                            result.arcs.len() + arcs.len() + after.len() <= budget
                        }
                        Inlining::WhereCheap => {
                            let has_room = result.arcs.len() < MOST_GROWTH * self.arcs.len();
                            after.len() <= CHEAP_ARCS
                                || (entering[arc.target as usize] == 1 && has_room)
                        }
                    };
                    let can_join = |next: &ByteArc| {
                        arc.emission == Emissions::SILENT
                            || (next.input != FLAG
                                && emissions.text(next.emission).len() < LONGEST_TEXT)
                    };
                    let is_done =
                        arc.input == EMPTY && progress[arc.target as usize] == Progress::Done;
                    if is_done && is_affordable && after.iter().all(can_join) {
                        let joined = |next: &ByteArc| ByteArc {
                            emission: emissions.join(arc.emission, next.emission),
                            ..*next
                        };
                        arcs.extend(after.iter().map(joined));
                    } else if matches!(inlining, Inlining::WhereCheap) {
                        arcs.push(arc);
                    } else {
                        return None;
                    }
                }
                result.set_arcs(state, &mut arcs);
                progress[state as usize] = Progress::Done;
                path.pop();
            }
        }
        Some(result.renumber())
    }
}
