//! Flag diacritics, and compiling them away.
//!
//! The transducer is multiplied by the settings of its features. A feature is forgotten wherever no
//! path tests it again, which keeps the product small for all but contrived grammars. If it grows
//! anyway, the flags stay, and are obeyed at run time.

use std::borrow::Cow;

use foldhash::HashMap;
use oblik_runtime::internal::layout::FlagRecord;

use crate::fst::{
    FlagOperator, Fst, ListTable, Pair, Product, StateId, Symbol, SymbolKind, Symbols,
};

/// Elimination is given up when the transducer grows by this factor, plus the slack.
const GROWTH: usize = 8;
const SLACK: usize = 500_000;
/// The most 64-bit words to spend on knowing which features matter in each state.
const MOST_LIVENESS_WORDS: usize = 1 << 25;

/// The flags among a grammar's symbols, with their features and values numbered.
#[doc(hidden)]
pub struct FlagTable {
    pub records: Vec<FlagRecord>,
    numbers: HashMap<Symbol, u32>,
    feature_count: usize,
}

#[doc(hidden)]
impl FlagTable {
    pub fn new(symbols: &Symbols) -> Self {
        let (mut features, mut values) = (HashMap::default(), HashMap::default());
        let number = |names: &mut HashMap<_, u32>, name| {
            let next = names.len() as u32;
            *names.entry(name).or_insert(next)
        };
        let (mut records, mut numbers) = (Vec::new(), HashMap::default());
        for symbol in symbols.interned() {
            let SymbolKind::Flag(flag) = symbols.kind(symbol) else { continue };
            let operator = match flag.operator {
                FlagOperator::Positive => b'P',
                FlagOperator::Negative => b'N',
                FlagOperator::Require => b'R',
                FlagOperator::Disallow => b'D',
                FlagOperator::Clear => b'C',
                FlagOperator::Unify => b'U',
            };
            let value = flag.value.map_or(0, |value| number(&mut values, value) as i32 + 1);
            numbers.insert(symbol, records.len() as u32);
            records.push(FlagRecord {
                operator: operator.into(),
                feature: number(&mut features, flag.feature),
                value,
            });
        }
        Self { records, numbers, feature_count: features.len() }
    }

    /// The numbers of the flags on an arc, in the order that they apply.
    pub fn flags_of(&self, pair: Pair) -> impl DoubleEndedIterator<Item = u32> + use<> {
        let number = |symbol: Symbol| self.numbers.get(&symbol).copied();
        [number(pair.lower), number(pair.upper).filter(|_| pair.upper != pair.lower)]
            .into_iter()
            .flatten()
    }

    pub fn without_flags(&self, pair: Pair) -> Pair {
        let keep =
            |symbol| if self.numbers.contains_key(&symbol) { Symbol::EPSILON } else { symbol };
        Pair::new(keep(pair.upper), keep(pair.lower))
    }

    fn records_of(&self, pair: Pair) -> impl DoubleEndedIterator<Item = FlagRecord> {
        self.flags_of(pair).map(|number| self.records[number as usize])
    }

    /// The same relation with no flags, or `fst` itself if that would cost too much.
    pub fn eliminate<'a>(&self, fst: &'a Fst, budget: usize) -> Cow<'a, Fst> {
        let limit = (fst.size() * GROWTH + SLACK).min(budget);
        self.eliminate_within(fst, limit).map_or(Cow::Borrowed(fst), |fst| match fst {
            Cow::Owned(product) => Cow::Owned(product.optimize()),
            unchanged => unchanged,
        })
    }

    /// The same relation with no flags, unless that is larger than `limit`.
    pub fn eliminate_within<'a>(&self, fst: &'a Fst, limit: usize) -> Option<Cow<'a, Fst>> {
        if self.records.is_empty()
            || fst.pairs().iter().all(|&pair| self.flags_of(pair).next().is_none())
        {
            return Some(Cow::Borrowed(fst));
        }
        let (live_sets, live_set_of) = self.live_features(fst)?;
        let mut memories = ListTable::<(u32, i32)>::default();
        let mut changes = HashMap::<(u32, Pair, u32), Option<u32>>::default();
        let start = (StateId::START, memories.intern(&[]).0);
        let mut is_too_large = false;
        let product = Product::explore(start, limit, |(state, memory), product| {
            is_too_large |= memories.item_count() / 4 > limit;
            if is_too_large {
                return;
            }
            if let Some(weight) = fst.final_weight(state) {
                product.accept(weight);
            }
            for arc in fst.arcs(state) {
                let (plain, live) = (self.without_flags(arc.pair), live_set_of[arc.target.index()]);
                let next =
                    if plain == arc.pair && (memory == 0 || live == live_set_of[state.index()]) {
                        Some(memory)
                    } else {
                        let flags = if plain == arc.pair { Pair::EPSILON } else { arc.pair };
                        *changes.entry((memory, flags, live)).or_insert_with(|| {
                            let settings =
                                self.apply(memories.get(memory), flags, live_sets.get(live))?;
                            Some(memories.intern(&settings).0)
                        })
                    };
                if let Some(next) = next {
                    product.arc(plain, arc.weight, (arc.target, next));
                }
            }
        });
        product.ok().filter(|_| !is_too_large).map(Cow::Owned)
    }

    /// The sorted settings after the flags of `pair`, cut down to the `live` features.
    fn apply(&self, settings: &[(u32, i32)], pair: Pair, live: &[u64]) -> Option<Vec<(u32, i32)>> {
        let mut settings = settings.to_vec();
        for flag in self.records_of(pair) {
            match settings.binary_search_by_key(&flag.feature, |set| set.0) {
                Ok(index) => settings[index].1 = flag.apply(settings[index].1)?,
                Err(index) => settings.insert(index, (flag.feature, flag.apply(0)?)),
            }
        }
        settings.retain(|&(feature, setting)| {
            setting != 0 && live[feature as usize / 64] >> (feature % 64) & 1 == 1
        });
        Some(settings)
    }

    /// The distinct sets of features that some path tests before it sets them, and each state's set.
    fn live_features(&self, fst: &Fst) -> Option<(ListTable<u64>, Vec<u32>)> {
        let width = self.feature_count.div_ceil(64);
        if width * fst.state_count() > MOST_LIVENESS_WORDS {
            return None;
        }
        let row = |state: StateId| state.index() * width..(state.index() + 1) * width;
        let predecessors = fst.predecessors();
        let mut live = vec![0u64; width * fst.state_count()];
        let mut queued = vec![true; fst.state_count()];
        let mut queue: std::collections::VecDeque<StateId> = fst.states().rev().collect();
        let (mut united, mut through) = (vec![0; width], vec![0; width]);
        while let Some(state) = queue.pop_front() {
            queued[state.index()] = false;
            united.fill(0);
            for arc in fst.arcs(state) {
                through.copy_from_slice(&live[row(arc.target)]);
                for flag in self.records_of(arc.pair).rev() {
                    let (word, bit) =
                        (&mut through[flag.feature as usize / 64], 1 << (flag.feature % 64));
                    *word = if matches!(flag.operator as u8, b'P' | b'N' | b'C') {
                        *word & !bit
                    } else {
                        *word | bit
                    };
                }
                united.iter_mut().zip(&through).for_each(|(word, more)| *word |= more);
            }
            if live[row(state)] != united {
                live[row(state)].copy_from_slice(&united);
                let sources = predecessors.get(state.0).iter();
                let new = sources
                    .filter(|&&source| !std::mem::replace(&mut queued[source as usize], true));
                queue.extend(new.map(|&source| StateId(source)));
            }
        }
        let mut sets = ListTable::default();
        let numbers = live.chunks(width).map(|set| sets.intern(set).0).collect();
        Some((sets, numbers))
    }
}
