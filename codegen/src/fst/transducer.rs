//! The transducer itself: a frozen graph over flat arrays.

use super::{Symbol, Weight};

/// A state of an [`Fst`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    pub const START: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One side of a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The analysis.
    Upper,
    /// The surface.
    Lower,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Upper => Self::Lower,
            Self::Lower => Self::Upper,
        }
    }
}

/// An arc's label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    pub upper: Symbol,
    pub lower: Symbol,
}

impl Pair {
    pub const EPSILON: Self = Self { upper: Symbol::EPSILON, lower: Symbol::EPSILON };

    pub fn new(upper: Symbol, lower: Symbol) -> Self {
        Self { upper, lower }
    }

    pub fn identity(symbol: Symbol) -> Self {
        Self::new(symbol, symbol)
    }

    pub fn side(self, side: Side) -> Symbol {
        match side {
            Side::Upper => self.upper,
            Side::Lower => self.lower,
        }
    }

    pub fn sides(self) -> [Symbol; 2] {
        [self.upper, self.lower]
    }

    pub fn map(self, mut replace: impl FnMut(Symbol) -> Symbol) -> Self {
        Self::new(replace(self.upper), replace(self.lower))
    }

    pub fn inverted(self) -> Self {
        Self::new(self.lower, self.upper)
    }

    pub fn is_open(self) -> bool {
        self.upper.is_open() || self.lower.is_open()
    }

    pub fn is_epsilon(self) -> bool {
        self == Self::EPSILON
    }

    /// Pairs two strings from the left, padding the shorter with epsilons.
    pub fn align<'a>(upper: &'a [Symbol], lower: &'a [Symbol]) -> impl Iterator<Item = Self> + 'a {
        let at =
            |side: &[Symbol], index: usize| side.get(index).copied().unwrap_or(Symbol::EPSILON);
        (0..upper.len().max(lower.len()))
            .map(move |index| Self::new(at(upper, index), at(lower, index)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arc {
    pub pair: Pair,
    pub weight: Weight,
    pub target: StateId,
}

/// A weighted transducer. It starts in state 0, and each state's arcs are sorted and distinct.
///
/// Two results of `minimize` are equal exactly when they have the same weighted labels on their
/// paths.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fst {
    /// State `s` owns `arcs[offsets[s]..offsets[s + 1]]`.
    pub(super) offsets: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    pub(super) finals: Vec<Option<Weight>>,
    pub(super) form: Form,
}

/// What is known of a machine, so that no pass need find it out again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Unknown,
    /// Every state leads to a final one.
    Live,
    Minimal,
}

impl Fst {
    pub fn is_minimal(&self) -> bool {
        self.form == Form::Minimal
    }

    pub(super) fn is_known_live(&self) -> bool {
        self.form == Form::Live || self.is_minimal() && !self.is_empty()
    }

    /// For an operation that knows whether its result has dead ends.
    pub(super) fn live_if(self, is_live: bool) -> Self {
        Self { form: if is_live { Form::Live } else { Form::Unknown }, ..self }
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// States plus arcs: what size limits count.
    pub fn size(&self) -> usize {
        self.state_count() + self.arc_count()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.finals.len() as u32).map(StateId)
    }

    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.arcs[self.offsets[state.index()] as usize..self.offsets[state.index() + 1] as usize]
    }

    pub fn all_arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// The arcs of `state` that have `upper` on their upper side.
    pub fn arcs_with_upper(&self, state: StateId, upper: Symbol) -> &[Arc] {
        let arcs = self.arcs(state);
        let rest = &arcs[arcs.partition_point(|arc| arc.pair.upper < upper)..];
        &rest[..rest.iter().take_while(|arc| arc.pair.upper == upper).count()]
    }

    /// The arcs of `state` that are labelled `pair`.
    pub fn arcs_with_pair(&self, state: StateId, pair: Pair) -> &[Arc] {
        let arcs = self.arcs(state);
        let rest = &arcs[arcs.partition_point(|arc| arc.pair < pair)..];
        &rest[..rest.iter().take_while(|arc| arc.pair == pair).count()]
    }

    pub fn final_weight(&self, state: StateId) -> Option<Weight> {
        self.finals[state.index()]
    }

    pub fn is_final(&self, state: StateId) -> bool {
        self.final_weight(state).is_some()
    }

    pub fn is_weighted(&self) -> bool {
        let weights =
            self.arcs.iter().map(|arc| arc.weight).chain(self.finals.iter().flatten().copied());
        weights.into_iter().any(|weight| weight != Weight::ZERO)
    }

    /// Whether some arc has an open symbol.
    pub fn is_open(&self) -> bool {
        self.arcs.iter().any(|arc| arc.pair.is_open())
    }

    /// The distinct labels other than ε:ε, sorted.
    pub fn pairs(&self) -> Vec<Pair> {
        let distinct: foldhash::HashSet<Pair> = self.arcs.iter().map(|arc| arc.pair).collect();
        let mut pairs: Vec<Pair> = distinct.into_iter().filter(|pair| !pair.is_epsilon()).collect();
        pairs.sort_unstable();
        pairs
    }
}
