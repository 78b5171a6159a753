//! What the code's action numbers emit. `Actions` in the runtime describes the layout.

use foldhash::HashMap;
use oblik_runtime::internal::code::MOST_READ;

use super::plan::{Plan, Step};
use super::trees::{Branch, arms};
use crate::machine::Dfst;

struct Lister<'a> {
    dfst: &'a Dfst,
    plan: &'a Plan,
    /// For each action, its one emission, or where its several begin.
    actions: Vec<Action>,
    emissions: Vec<u32>,
    known: HashMap<Vec<u32>, usize>,
}

enum Action {
    One(u32),
    From(usize),
}

impl Lister<'_> {
    /// Adds the actions of the tree below `state`. `path` was emitted since the last jump.
    fn list(&mut self, state: u32, path: &[u32]) {
        let shape = self.plan.trees.shape_of[state as usize];
        for (arm, &(_, branch)) in arms(self.dfst, state).iter().zip(&self.plan.trees.shapes[shape])
        {
            let mut path = [path, &[arm.emits]].concat();
            if let Step::Jump(_) = self.plan.step(shape, branch) {
                self.add(std::mem::take(&mut path));
            }
            if let Branch::Inner(_) = branch {
                self.list(arm.target, &path);
            }
        }
    }

    fn add(&mut self, path: Vec<u32>) {
        self.actions.push(match path[..] {
            [emission] => Action::One(emission),
            _ => Action::From(*self.known.entry(path).or_insert_with_key(|path| {
                self.emissions.extend(path);
                self.emissions.len() - path.len()
            })),
        });
    }
}

pub(super) fn table(dfst: &Dfst, plan: &Plan) -> Vec<u32> {
    let mut lister = Lister {
        dfst,
        plan,
        actions: Vec::new(),
        emissions: Vec::new(),
        known: HashMap::default(),
    };
    let mut table = vec![0];
    for label in &plan.labels {
        if label.is_root {
            table.push((plan.labels.len() + lister.actions.len()) as u32);
            lister.list(label.state, &[]);
        } else {
            table.push(0);
        }
    }
    let offset = table.len() + lister.actions.len();
    table.extend(lister.actions.iter().map(|action| match *action {
        Action::One(emission) => emission,
        Action::From(start) => (offset + start) as u32,
    }));
    table.extend(lister.emissions.iter().chain(&[0; MOST_READ]));
    table
}
