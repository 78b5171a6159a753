//! What the code's action numbers emit. `Actions` in the runtime describes the layout.

use foldhash::HashMap;
use oblik_runtime::internal::code::MOST_READ;

use super::plan::{Plan, Step};
use super::trees::{Branch, arms};
use crate::machine::Dfst;

struct Lister<'a> {
    dfst: &'a Dfst,
    plan: &'a Plan,
    /// For each action, where its emissions begin.
    starts: Vec<u32>,
    emissions: Vec<u32>,
    known: HashMap<Vec<u32>, u32>,
}

impl Lister<'_> {
    /// Adds the actions of the tree below `state`. `path` was emitted since the last jump.
    fn list(&mut self, state: u32, path: &[u32]) {
        let shape = self.plan.trees.shape_of[state as usize];
        for (arm, &(_, branch)) in arms(self.dfst, state).iter().zip(&self.plan.trees.shapes[shape])
        {
            let mut path = [path, &[arm.emits]].concat();
            if let Step::Jump(_) = self.plan.step(shape, branch) {
                let start =
                    self.known.entry(std::mem::take(&mut path)).or_insert_with_key(|path| {
                        self.emissions.extend(path);
                        (self.emissions.len() - path.len()) as u32
                    });
                self.starts.push(*start);
            }
            if let Branch::Inner(_) = branch {
                self.list(arm.target, &path);
            }
        }
    }
}

pub(super) fn table(dfst: &Dfst, plan: &Plan) -> Vec<u32> {
    let mut lister =
        Lister { dfst, plan, starts: Vec::new(), emissions: Vec::new(), known: HashMap::default() };
    let mut table = vec![0];
    for label in &plan.labels {
        if label.is_root {
            table.push((plan.labels.len() + lister.starts.len()) as u32);
            lister.list(label.state, &[]);
        } else {
            table.push(0);
        }
    }
    let offset = (table.len() + lister.starts.len()) as u32;
    table.extend(lister.starts.iter().map(|start| offset + start));
    table.extend(lister.emissions.iter().chain(&[0; MOST_READ]));
    table
}
