//! A grammar's mappings, shortest first: an A* search guided by each state's distance to the end.

use std::collections::{BTreeMap, VecDeque};

use foldhash::{HashMap, HashSet};
use oblik_codegen::internal::{
    Adjacency, Fst, Pair, Result, Side, StateId, Symbol, Symbols, TooLarge, plain_transducer,
};
use oblik_codegen::{Compiler, Diagnostic, Grammar};
use oblik_runtime::Guesses;

use super::mapping::Mapping;

/// What [`list`] lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sides {
    /// Analyses with their surface forms.
    Both,
    /// Each surface form once, mapped to itself.
    Surface,
    /// Each analysis once, mapped to itself.
    Analysis,
}

/// Each mapping of the grammar once, those with the fewest pairs of symbols first. Flag
/// diacritics are obeyed. There may be no end to them, so take as many as are wanted.
///
/// ```
/// use oblik_authoring::{Sides, list};
/// use oblik_codegen::Compiler;
///
/// # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1");
/// let mut compiler = Compiler::default();
/// let grammar = compiler.load(&[folder])?;
/// for mapping in list(&mut compiler, &grammar, Sides::Both, oblik_runtime::Guesses::Never)?.take(10) {
///     let mapping = mapping?;
///     println!("{}\t{}", mapping.surface(), mapping.analysis());
/// }
/// # Ok::<(), oblik_codegen::Diagnostic>(())
/// ```
pub fn list(
    compiler: &mut Compiler,
    grammar: &Grammar,
    sides: Sides,
    guesses: Guesses,
) -> Result<impl Iterator<Item = Result<Mapping>> + use<>> {
    let (mut symbols, limit) = (Symbols::default(), compiler.limits().max_automaton_size);
    let plain = plain_transducer(grammar, guesses, &mut symbols, limit)?.unweighted();
    let fst = match sides {
        Sides::Both => plain,
        Sides::Surface => plain.project(Side::Lower),
        Sides::Analysis => plain.project(Side::Upper),
    };
    Ok(Search::new(fst.optimize(), symbols, limit))
}

/// The last pair of a path and the state that it leads to.
#[derive(Clone, Copy)]
struct Step {
    /// The index of the step before in `Search::taken`.
    previous: u32,
    pair: Pair,
    state: StateId,
}

struct Taken {
    step: Step,
    /// The numbers of the analysis and the surface so far.
    texts: [u32; 2],
}

struct Search {
    fst: Fst,
    symbols: Symbols,
    limit: usize,
    distances: Vec<u32>,
    /// Steps by the length of the shortest whole path through them. The newest is tried first.
    waiting: BTreeMap<u32, Vec<Step>>,
    waiting_count: usize,
    taken: Vec<Taken>,
    /// A trie that numbers texts, so that other alignments of the same texts are not followed.
    longer_texts: HashMap<(u32, Symbol), u32>,
    visited: HashSet<(StateId, [u32; 2])>,
    listed: HashSet<[u32; 2]>,
}

impl Search {
    fn new(fst: Fst, symbols: Symbols, limit: usize) -> Self {
        let distances = distances_to_end(&fst);
        let start = Step { previous: 0, pair: Pair::EPSILON, state: StateId::START };
        Self {
            waiting: BTreeMap::from_iter((!fst.is_empty()).then(|| (distances[0], vec![start]))),
            waiting_count: 1,
            taken: vec![Taken { step: start, texts: [0; 2] }],
            fst,
            symbols,
            limit,
            distances,
            longer_texts: HashMap::default(),
            visited: HashSet::default(),
            listed: HashSet::default(),
        }
    }

    fn extend_text(&mut self, text: u32, symbol: Symbol) -> u32 {
        let mut append = |text: u32, symbol: Symbol| {
            let next = self.longer_texts.len() as u32 + 1;
            *self.longer_texts.entry((text, symbol)).or_insert(next)
        };
        if symbol.is_open() || symbol.as_char().is_some() {
            return append(text, symbol);
        }
        self.symbols.name(symbol).chars().map(Symbol::from).fold(text, append)
    }

    fn last_path(&self) -> Mapping {
        let steps = std::iter::successors(self.taken.last(), |taken| {
            (taken.step.previous > 0).then(|| &self.taken[taken.step.previous as usize])
        });
        let mut pairs: Vec<Pair> = steps.map(|taken| taken.step.pair).collect();
        pairs.reverse();
        Mapping::new(&pairs, &self.symbols)
    }
}

impl Iterator for Search {
    type Item = Result<Mapping>;

    fn next(&mut self) -> Option<Result<Mapping>> {
        loop {
            let mut shortest = self.waiting.first_entry()?;
            let length = *shortest.key();
            let Some(step) = shortest.get_mut().pop() else {
                shortest.remove();
                continue;
            };
            self.waiting_count -= 1;
            let [upper, lower] = self.taken[step.previous as usize].texts;
            let texts = [
                self.extend_text(upper, step.pair.upper),
                self.extend_text(lower, step.pair.lower),
            ];
            if !self.visited.insert((step.state, texts)) {
                continue;
            }
            let size = self.waiting_count + self.taken.len() + self.longer_texts.len();
            if let Err(large) = TooLarge::check(size, self.limit) {
                self.waiting.clear();
                let help = "list fewer mappings, or raise `--max-automaton-size`";
                return Some(Err(Diagnostic::from(large).with_help(help)));
            }
            let previous = self.taken.len() as u32;
            self.taken.push(Taken { step, texts });
            let so_far = length - self.distances[step.state.index()];
            for arc in self.fst.arcs(step.state).iter().rev() {
                let through =
                    so_far + u32::from(!arc.pair.is_epsilon()) + self.distances[arc.target.index()];
                let next = Step { previous, pair: arc.pair, state: arc.target };
                self.waiting.entry(through).or_default().push(next);
                self.waiting_count += 1;
            }
            if self.fst.is_final(step.state) && self.listed.insert(texts) {
                return Some(Ok(self.last_path()));
            }
        }
    }
}

/// For each state of a trim machine, the fewest pairs on a way to a final state.
fn distances_to_end(fst: &Fst) -> Vec<u32> {
    let entering = fst.states().flat_map(|state| {
        fst.arcs(state).iter().map(move |arc| (arc.target.0, (state.0, arc.pair.is_epsilon())))
    });
    let entering = Adjacency::new(fst.state_count(), entering);
    let mut distances = vec![u32::MAX; fst.state_count()];
    let finals = fst.states().filter(|&state| fst.is_final(state));
    let mut queue: VecDeque<(u32, u32)> = finals.map(|state| (state.0, 0)).collect();
    while let Some((state, distance)) = queue.pop_front() {
        if distance < distances[state as usize] {
            distances[state as usize] = distance;
            for &(source, is_empty) in entering.get(state) {
                if is_empty {
                    queue.push_front((source, distance));
                } else {
                    queue.push_back((source, distance + 1));
                }
            }
        }
    }
    distances
}
