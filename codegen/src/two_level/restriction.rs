//! Generalised restriction (Yli-Jyrä and Koskenniemi, 2006), the one formula behind every rule.
//!
//! A rule forbids some centres in some contexts. Marking the centre's place makes a union of
//! contexts an ordinary union of languages; the rule is then the complement of the strings that
//! have a forbidden centre at the mark. Unmarking and complementing are one subset construction.

use super::dfa::{Built, Class, DEAD, Dfa, MARKER, START, State};

/// How far one possible violation has got, with its state in the context's automaton.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Progress {
    Before(State),
    /// Also holds the state in the centre's automaton.
    Within(State, State),
    After(State),
}

/// Forbids `u x v` whenever `centre` accepts `x` and `context` accepts `u`, the marker and `v`.
pub(super) struct Prohibition<'a> {
    pub centre: &'a Dfa,
    pub context: &'a Dfa,
}

impl Prohibition<'_> {
    /// The automaton of the strings that break the prohibition nowhere. With `variant_of`, it reads
    /// the marker as a variant of that class, which contexts cannot tell from the class itself.
    pub fn compile(&self, variant_of: Option<Class>, limit: usize) -> Built {
        let Self { centre, context } = *self;
        let columns = centre.columns().refine(context.columns());
        let is_certain: Vec<bool> = (0..context.state_count() as State)
            .map(|state| context.accepts_all_from(state))
            .collect();
        let settle = |found: &mut Vec<Progress>| {
            found.sort_unstable();
            found.dedup();
            !found.iter().any(|&one| matches!(one, Progress::After(at) if is_certain[at as usize]))
        };
        let mut start = Vec::new();
        self.reach(Progress::Before(START), &mut start);
        if !settle(&mut start) {
            return Ok(Dfa::nothing(columns.class_count()));
        }
        let step = |found: &[Progress], class: Class, next: &mut Vec<Progress>| {
            let Some(plain) = (if class == MARKER { variant_of } else { Some(class) }) else {
                return false;
            };
            for &progress in found {
                let moved = match progress {
                    Progress::Before(at) => Progress::Before(context.step(at, plain)),
                    Progress::Within(at, inside) => {
                        Progress::Within(at, centre.step(inside, class))
                    }
                    Progress::After(at) => Progress::After(context.step(at, plain)),
                };
                self.reach(moved, next);
            }
            settle(next)
        };
        let accepts = |found: &[Progress]| {
            !found.iter().any(|&one| matches!(one, Progress::After(at) if context.accepts(at)))
        };
        Dfa::explore(columns, &start, limit, step, accepts).map(Dfa::minimize)
    }

    /// Adds `progress`, and whatever follows from it before the next pair is read.
    fn reach(&self, progress: Progress, found: &mut Vec<Progress>) {
        match progress {
            Progress::Before(DEAD)
            | Progress::Within(DEAD, _)
            | Progress::Within(_, DEAD)
            | Progress::After(DEAD) => return,
            Progress::Before(at) => {
                self.reach(Progress::Within(self.context.step(at, MARKER), START), found);
            }
            Progress::Within(at, inside) if self.centre.accepts(inside) => {
                found.push(Progress::After(at));
                if !self.centre.has_arcs(inside) {
                    return;
                }
            }
            Progress::Within(..) | Progress::After(_) => {}
        }
        found.push(progress);
    }

    /// The first stretch of `classes` that is a forbidden centre in a forbidden context.
    pub fn first_breach(&self, classes: &[Class]) -> Option<std::ops::Range<usize>> {
        let mut before = START;
        for start in 0..=classes.len() {
            let after = self.context.step(before, MARKER);
            let (mut inside, mut end) = (START, start);
            while inside != DEAD && after != DEAD {
                if self.centre.accepts(inside)
                    && self.context.accepts(self.context.run(after, &classes[end..]))
                {
                    return Some(start..end);
                }
                inside = classes.get(end).map_or(DEAD, |&class| self.centre.step(inside, class));
                end += 1;
            }
            before = self.context.step(before, *classes.get(start)?);
        }
        None
    }
}
