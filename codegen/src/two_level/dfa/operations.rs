//! The regular operations, by product and subset constructions. Every result is minimal.

use std::borrow::Cow;
use std::hash::Hash;

use super::{Built, Class, Columns, DEAD, Dfa, START, State};
use crate::fst::TooLarge;

impl Dfa {
    pub fn union(&self, other: &Self, limit: usize) -> Built {
        self.product(other, limit, |left, right| left || right).map(Self::minimize)
    }

    pub fn union_all<'a>(
        parts: &[&'a Self],
        class_count: usize,
        limit: usize,
    ) -> Result<Cow<'a, Self>, TooLarge> {
        let joined = Self::join_all(parts, &|left, right| left.union(right, limit))?;
        Ok(joined.unwrap_or_else(|| Cow::Owned(Self::nothing(class_count))))
    }

    pub fn intersection(&self, other: &Self, limit: usize) -> Built {
        self.product(other, limit, |left, right| left && right).map(Self::minimize)
    }

    pub fn difference(&self, other: &Self, limit: usize) -> Built {
        self.product(other, limit, |left, right| left && !right).map(Self::minimize)
    }

    /// Runs both automata side by side, and accepts as `verdict` says. The result is not minimal.
    pub fn product(&self, other: &Self, limit: usize, verdict: fn(bool, bool) -> bool) -> Built {
        let (needs_left, needs_right) = (!verdict(false, true), !verdict(true, false));
        Self::explore(
            self.columns.refine(&other.columns),
            &[START, START],
            limit,
            |states, class, next| {
                let (left, right) = (self.step(states[0], class), other.step(states[1], class));
                next.extend([left, right]);
                match (left, right) {
                    (DEAD, DEAD) => false,
                    (DEAD, _) => !needs_left,
                    (_, DEAD) => !needs_right,
                    _ => true,
                }
            },
            |states| verdict(self.accepts(states[0]), other.accepts(states[1])),
        )
    }

    /// Joins `parts` by an associative operation, as a balanced tree so that few operands are large.
    pub fn join_all<'a>(
        parts: &[&'a Self],
        join: &impl Fn(&Self, &Self) -> Built,
    ) -> Result<Option<Cow<'a, Self>>, TooLarge> {
        if parts.len() < 2 {
            return Ok(parts.first().map(|&only| Cow::Borrowed(only)));
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let halves = Self::join_all(left, join)?.zip(Self::join_all(right, join)?);
        halves.map(|(left, right)| join(&left, &right).map(Cow::Owned)).transpose()
    }

    /// The subset construction for an automaton that is given by its moves.
    fn subsets<K: Copy + Ord + Hash>(
        columns: Columns,
        start: &[K],
        limit: usize,
        moves: impl Fn(K, Class, &mut Vec<K>),
        accepts: impl Fn(K) -> bool,
    ) -> Built {
        let step = |members: &[K], class, next: &mut Vec<K>| {
            members.iter().for_each(|&member| moves(member, class, next));
            next.sort_unstable();
            next.dedup();
            !next.is_empty()
        };
        let accepts = |members: &[K]| members.iter().any(|&member| accepts(member));
        Self::explore(columns, start, limit, step, accepts).map(Self::minimize)
    }

    /// The strings that are accepted from `state` on.
    pub fn starting_at(&self, state: State, limit: usize) -> Built {
        let moves =
            |state, class, next: &mut Vec<State>| next.extend(alive(self.step(state, class)));
        Self::subsets(self.columns.clone(), &[state], limit, moves, |state| self.accepts(state))
    }

    pub fn concat(&self, other: &Self, limit: usize) -> Built {
        // The states of `other` are numbered after this automaton's.
        let offset = self.state_count() as State;
        let start = [START, offset];
        Self::subsets(
            self.columns.refine(&other.columns),
            &start[..1 + usize::from(self.accepts(START))],
            limit,
            |state, class, next| match state.checked_sub(offset) {
                Some(state) => next.extend(alive(other.step(state, class)).map(|to| to + offset)),
                None => {
                    let target = self.step(state, class);
                    next.extend(alive(target));
                    next.extend(self.accepts(target).then_some(offset));
                }
            },
            |state| state.checked_sub(offset).is_some_and(|state| other.accepts(state)),
        )
    }

    /// From `least` to `most` repetitions, or with no upper bound.
    pub fn repeat(&self, least: usize, most: Option<usize>, limit: usize) -> Built {
        TooLarge::check_copies(most.unwrap_or(least), self.size(), limit)?;
        let optional =
            |dfa: &Self| dfa.union(&Self::empty_string(self.columns.class_count()), limit);
        let tail = match most {
            None => optional(&self.one_or_more(limit)?)?,
            Some(most) if most == least => return self.power(least, limit),
            Some(most) => optional(self)?.power(most - least, limit)?,
        };
        if least == 0 { Ok(tail) } else { self.power(least, limit)?.concat(&tail, limit) }
    }

    fn power(&self, count: usize, limit: usize) -> Built {
        match count {
            0 => Ok(Self::empty_string(self.columns.class_count())),
            1 => Ok(self.clone()),
            _ => {
                let half = self.power(count / 2, limit)?;
                let even = half.concat(&half, limit)?;
                if count.is_multiple_of(2) { Ok(even) } else { even.concat(self, limit) }
            }
        }
    }

    fn one_or_more(&self, limit: usize) -> Built {
        let moves = |state, class, next: &mut Vec<State>| {
            let target = self.step(state, class);
            next.extend(alive(target));
            next.extend(self.accepts(target).then_some(START));
        };
        Self::subsets(self.columns.clone(), &[START], limit, moves, |state| self.accepts(state))
    }

    /// Lets strings of `noise` stand anywhere, the ends included.
    pub fn ignoring(&self, noise: &Self, limit: usize) -> Built {
        // A state of this automaton, and one of `noise` that is `DEAD` between its strings.
        let moves = |(state, inside): (State, State), class, next: &mut Vec<(State, State)>| {
            if inside == DEAD {
                next.extend(alive(self.step(state, class)).map(|target| (target, DEAD)));
            }
            let target = noise.step(if inside == DEAD { START } else { inside }, class);
            if noise.accepts(target) {
                next.push((state, DEAD));
            }
            if target != DEAD && noise.has_arcs(target) {
                next.push((state, target));
            }
        };
        let accepts = |(state, inside)| inside == DEAD && self.accepts(state);
        Self::subsets(self.columns.refine(&noise.columns), &[(START, DEAD)], limit, moves, accepts)
    }

    /// Makes the automaton step over `classes`, which are sorted, as if they were not there.
    pub fn skipping(self, classes: &[Class], limit: usize) -> Built {
        if classes.is_empty() {
            return Ok(self);
        }
        let skips = |class| classes.binary_search(&class).is_ok();
        let columns = Columns::by_key(self.columns.class_count(), |class| {
            (self.columns.of(class), skips(class))
        });
        let moves = |state, class, next: &mut Vec<State>| {
            next.extend(alive(if skips(class) { state } else { self.step(state, class) }));
        };
        Self::subsets(columns, &[START], limit, moves, |state| self.accepts(state))
    }

    /// Replaces each class by every class that `sources` maps back to it, or by nothing at all if
    /// it is one of `erased`.
    pub fn substitute(
        &self,
        sources: impl Fn(Class) -> Vec<Class>,
        erased: &[Class],
        limit: usize,
    ) -> Built {
        let class_count = self.columns.class_count();
        let read_columns = |class| {
            let mut columns: Vec<usize> =
                sources(class).into_iter().map(|source| self.columns.of(source)).collect();
            columns.sort_unstable();
            columns.dedup();
            columns
        };
        let reads: Vec<Vec<usize>> = (0..class_count as Class).map(read_columns).collect();
        let close = |state: State, members: &mut Vec<State>| {
            let mut index = members.len();
            members.extend(alive(state));
            while let Some(&member) = members.get(index) {
                index += 1;
                for target in erased.iter().filter_map(|&class| alive(self.step(member, class))) {
                    if !members.contains(&target) {
                        members.push(target);
                    }
                }
            }
        };
        let mut start = Vec::new();
        close(START, &mut start);
        let moves = |state, class: Class, next: &mut Vec<State>| {
            reads[class as usize].iter().for_each(|&column| close(self.row(state)[column], next));
        };
        let columns = Columns::by_key(class_count, |class| &reads[class as usize]);
        Self::subsets(columns, &start, limit, moves, |state| self.accepts(state))
    }
}

fn alive(state: State) -> Option<State> {
    (state != DEAD).then_some(state)
}
