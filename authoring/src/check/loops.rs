//! Finds the loops that read nothing, and their places in the sources.

use foldhash::{HashMap, HashSet};
use oblik_codegen::internal::{
    Arc, Flag, FlagOperator, FlagTable, Fst, FstBuilder, Link, Pair, Side, StateId, Symbol,
    SymbolKind, Weight, list, negative_loop_error,
};
use oblik_codegen::{Compiler, Diagnostic, Grammar, Severity};

use super::components::cycles_through;

/// The rules and flags of a grammar make many copies of each loop, so more are tried than shown.
const MOST_TRIED: usize = 200;
const MOST_WARNINGS: usize = 5;
/// How many of a loop's other places are shown, and how many of its symbols.
const MOST_NOTES: usize = 3;
const MOST_SYMBOLS: usize = 20;
/// The size up to which flag diacritics are compiled away, to see which loops they allow.
const LARGEST_WITHOUT_FLAGS: usize = 2_000_000;

pub(super) fn check(compiler: &mut Compiler, grammar: &Grammar, links: &[Link]) {
    let search = Search { grammar, links };
    for fst in std::iter::once(&grammar.lexicon).chain(&grammar.guesser) {
        let may_be_negative = |side| search.negative(fst, side).is_some();
        if search.endless(fst).next().is_none() && !SIDES.into_iter().any(may_be_negative) {
            continue;
        }
        let flagless =
            FlagTable::new(&grammar.symbols).eliminate_within(fst, LARGEST_WITHOUT_FLAGS);
        let exact = flagless.as_deref().unwrap_or(fst);
        // Where the flags stay, a loop that tests one may well be closed.
        let is_open = |pair: &Pair| !pair.sides().into_iter().any(|symbol| search.is_test(symbol));
        let certain = exact.flat_map_pairs(|pair| Some(pair).filter(is_open));
        for side in SIDES {
            let Some(cycle) = search.negative(&certain, side) else { continue };
            let error =
                search.place(negative_loop_error(&cycle, side, grammar), &cycle, Some(side));
            if side == Side::Lower {
                return compiler.report(error);
            }
            // Compiling warns that the machine will only analyse.
            compiler.report(error.with_severity(Severity::Note));
        }
        let mut shown = HashSet::default();
        let warnings =
            search.endless(&certain).take(MOST_TRIED).map(|cycle| search.warning(&cycle));
        let is_new = |it: &Diagnostic| shown.insert((it.file().map(ToOwned::to_owned), it.line()));
        warnings.filter(is_new).take(MOST_WARNINGS).for_each(|warning| compiler.report(warning));
    }
}

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

struct Search<'a> {
    grammar: &'a Grammar,
    links: &'a [Link],
}

impl Search<'_> {
    fn is_test(&self, symbol: Symbol) -> bool {
        use FlagOperator::{Disallow, Require, Unify};
        let kind = self.grammar.symbols.kind(symbol);
        matches!(kind, SymbolKind::Flag(Flag { operator: Disallow | Require | Unify, .. }))
    }

    fn negative(&self, fst: &Fst, side: Side) -> Option<Vec<Arc>> {
        fst.find_negative_cycle(|arc| !self.grammar.is_read(arc.pair.side(side)))
    }

    /// The loops that give a word infinitely many analyses.
    fn endless(&self, fst: &Fst) -> impl Iterator<Item = Vec<Arc>> {
        let reads_nothing = |arc: &Arc| !self.grammar.is_read(arc.pair.lower);
        cycles_through(fst, reads_nothing, |arc| self.grammar.is_read(arc.pair.upper))
    }

    fn analysis(&self, arcs: &[Arc]) -> String {
        arcs.iter().map(|arc| self.grammar.output_text(arc.pair.upper)).collect()
    }

    fn warning(&self, cycle: &[Arc]) -> Diagnostic {
        let text = self.analysis(&cycle[..cycle.len().min(MOST_SYMBOLS)]);
        let message = format!("a loop reads no surface text and writes `{text}`");
        let help = "the words that reach it have infinitely many analyses; \
                    give it some surface text, or break it";
        self.place(Diagnostic::warning(message).with_help(help), cycle, None)
    }

    /// Points at a cycle of links that writes what `cycle` writes. That is to be a negative one if
    /// `cycle` is negative, on the side that is given.
    fn place(&self, mut found: Diagnostic, cycle: &[Arc], negative: Option<Side>) -> Diagnostic {
        let twice = self.analysis(cycle).repeat(2);
        let fits = |link: &&Link| twice.contains(&link.analysis);
        let all: Vec<&Link> = self.links.iter().filter(fits).collect();
        let bare: Vec<&Link> = all.iter().copied().filter(|link| link.lacks_surface).collect();
        let Some(links) = [bare, all].iter().find_map(|it| cycle_of(it, negative.is_some())) else {
            return found;
        };
        let mut origins: Vec<_> = links.iter().map(|link| &*link.origin).collect();
        origins.dedup();
        let mut names: Vec<&str> = origins.iter().filter_map(|(name, _)| name.as_deref()).collect();
        names.sort_unstable();
        names.dedup();
        if !names.is_empty() {
            let help = found.help().unwrap_or_default();
            let help = format!("the loop is in {}; {help}", list(names.into_iter()));
            found = found.with_help(help);
        }
        let others = origins[1..].iter().filter(|other| other.1 != origins[0].1).take(MOST_NOTES);
        others.fold(found.at(origins[0].1.clone()), |found, (_, place)| {
            found.with_note("the loop goes on here", place.clone())
        })
    }
}

/// A cycle that weighs less than nothing, or else one that writes something.
fn cycle_of<'a>(links: &[&'a Link], is_negative: bool) -> Option<Vec<&'a Link>> {
    // Each link ends in a state of its own, which has its number.
    let (mut builder, mut states) = (FstBuilder::with_states(links.len()), HashMap::default());
    for (own, link) in (0..).map(StateId).zip(links) {
        let [from, to] =
            link.ends.map(|node| *states.entry(node).or_insert_with(|| builder.add_state()));
        builder.add_epsilon(from, Weight::from_millionths(link.millionths), own);
        builder.add_epsilon(own, Weight::ZERO, to);
    }
    let (graph, link_of) = (builder.finish(), |arc: &Arc| links.get(arc.target.index()).copied());
    let writes = |arc: &Arc| link_of(arc).is_some_and(|link| !link.analysis.is_empty());
    let cycle = if is_negative {
        graph.find_negative_cycle(|_| true)
    } else {
        cycles_through(&graph, |_| true, writes).next()
    }?;
    let mut cycle: Vec<&Link> = cycle.iter().filter_map(link_of).collect();
    if is_negative {
        let lightest = (0..cycle.len()).min_by_key(|&index| cycle[index].millionths)?;
        cycle.rotate_left(lightest);
    }
    Some(cycle)
}
