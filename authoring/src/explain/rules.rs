//! Finds the lexicon's strings that two-level rules could have turned into a word, and asks why not.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt::Write;
use std::path::PathBuf;

use foldhash::HashMap;
use oblik_codegen::internal::{
    BOUNDARY_NAME, FlagTable, Fst, Pair, Pairing, Result, StateId, SymbolKind,
};
use oblik_codegen::{Compiler, Diagnostic, Grammar};

/// Each costs a compilation of the rules.
const MOST_SHOWN: usize = 3;
const MOST_WAYS: u8 = 8;
const MOST_STEPS: usize = 1_000_000;

/// What the symbols of the lexicon can become, whatever their context.
#[derive(Default)]
struct Spellings {
    /// A symbol that is not here stays as it is.
    by_lexical: BTreeMap<String, BTreeSet<String>>,
    insertions: BTreeSet<String>,
}

impl Spellings {
    /// Follows them with the pairs of one more file.
    fn then(mut self, pairs: &[[String; 2]]) -> Self {
        let surfaces = |lexical: &String| -> BTreeSet<String> {
            let own = pairs.iter().filter(|[upper, _]| upper == lexical).map(|[_, it]| it.clone());
            Some(BTreeSet::from_iter(own))
                .filter(|it| !it.is_empty() && !lexical.is_empty())
                .unwrap_or_else(|| [lexical.clone()].into())
        };
        for [lexical, _] in pairs.iter().filter(|[lexical, _]| !lexical.is_empty()) {
            self.by_lexical.entry(lexical.clone()).or_insert_with(|| [lexical.clone()].into());
        }
        for known in self.by_lexical.values_mut().chain([&mut self.insertions]) {
            *known = known.iter().flat_map(surfaces).collect();
        }
        self.insertions.extend(pairs.iter().filter(|it| it[0].is_empty()).map(|it| it[1].clone()));
        self.insertions.remove("");
        self
    }
}

/// A lexicon as its two-level rules see it.
struct Underlying {
    grammar: Grammar,
    lexicon: Fst,
    spellings: Spellings,
    names_boundary: bool,
}

#[derive(Clone, Copy)]
struct Step {
    state: StateId,
    position: usize,
    pair: Pair,
    before: Option<usize>,
}

impl Underlying {
    /// `None` if there are no rules. It takes a compiler of its own, so as to repeat no warnings.
    fn load(quiet: &mut Compiler, paths: &[PathBuf]) -> Result<Option<Self>> {
        let files = quiet.feasible_pairs(paths)?;
        if files.is_empty() {
            return Ok(None);
        }
        let grammar = quiet.load_without_rules(paths)?;
        let flags = FlagTable::new(&grammar.symbols);
        let lexicon = flags.eliminate(&grammar.lexicon, quiet.limits().budget).into_owned();
        let spellings = files.iter().fold(Spellings::default(), |so_far, pairs| so_far.then(pairs));
        let names_boundary = spellings.by_lexical.contains_key(BOUNDARY_NAME);
        Ok(Some(Self { grammar, lexicon, spellings, names_boundary }))
    }

    /// The analysis and the lexical string of each path that `spellings` can turn into `word`,
    /// those with the fewest changes first.
    fn sources(&self, word: &str, spellings: &Spellings) -> Vec<(String, String)> {
        let start = Step { state: StateId::START, position: 0, pair: Pair::EPSILON, before: None };
        let (mut steps, mut pending) = (vec![start], VecDeque::from([0]));
        let (mut ways, mut found) = (HashMap::default(), Vec::new());
        while let Some(index) = pending.pop_front().filter(|_| steps.len() < MOST_STEPS) {
            let Step { state, position, .. } = steps[index];
            let count = ways.entry((state, position)).or_insert(0);
            if *count == MOST_WAYS {
                continue;
            }
            *count += 1;
            if position == word.len() && self.lexicon.is_final(state) {
                found.extend(Some(self.spell(&steps, index)).filter(|it| !found.contains(it)));
            }
            let mut follow = |pair, state, surface: &str, is_change| {
                if word[position..].starts_with(surface) {
                    if is_change {
                        pending.push_back(steps.len())
                    } else {
                        pending.push_front(steps.len())
                    }
                    let position = position + surface.len();
                    steps.push(Step { state, position, pair, before: Some(index) });
                }
            };
            for arc in self.lexicon.arcs(state) {
                let lexical = self.grammar.output_text(arc.pair.lower);
                match spellings.by_lexical.get(&*lexical) {
                    // An archiphoneme has no plain spelling, so none of its spellings is a change.
                    Some(all) => all.iter().for_each(|it| {
                        follow(arc.pair, arc.target, it, *it != lexical && all.contains(&*lexical))
                    }),
                    None => follow(arc.pair, arc.target, &lexical, false),
                }
            }
            spellings.insertions.iter().for_each(|it| follow(Pair::EPSILON, state, it, true));
        }
        found
    }

    fn spell(&self, steps: &[Step], last: usize) -> (String, String) {
        let backwards = std::iter::successors(Some(steps[last]), |it| Some(steps[it.before?]));
        let (mut analysis, mut lexical) = (String::new(), String::new());
        for Step { pair, .. } in backwards.collect::<Vec<_>>().into_iter().rev() {
            analysis += &self.grammar.output_text(pair.upper);
            lexical += &self.grammar.output_text(pair.lower);
            let is_boundary =
                matches!(self.grammar.symbols.kind(pair.upper), SymbolKind::Boundary(_));
            lexical += if is_boundary && self.names_boundary { BOUNDARY_NAME } else { "" };
        }
        (analysis, lexical)
    }
}

fn quiet_copy(compiler: &Compiler) -> Compiler {
    let mut options = compiler.options.clone();
    options.deny_warnings = false;
    Compiler::new(options)
}

/// A report on the rules that keep the lexicon's strings from becoming `word`; empty if none do.
pub(super) fn blocking_rules(compiler: &Compiler, paths: &[PathBuf], word: &str) -> Result<String> {
    let (quiet, mut report) = (&mut quiet_copy(compiler), String::new());
    let Some(underlying) = Underlying::load(quiet, paths)? else { return Ok(report) };
    let mut sources = underlying.sources(word, &underlying.spellings);
    let mut seen = BTreeSet::new();
    sources.retain(|(_, lexical)| seen.insert(lexical.clone()));
    for (analysis, lexical) in sources.into_iter().take(MOST_SHOWN) {
        let pairing = quiet.explain_pairing(paths, &lexical, word)?;
        if !pairing.is_allowed() {
            let _ = write!(
                report,
                "\nThe lexicon has {analysis}, but this spelling of it is {pairing}"
            );
        }
    }
    Ok(report)
}

/// Whether the two-level rules among `paths` turn `lexical` into `surface`, and why. Where they
/// look for the ends of morphemes and `lexical` shows none, it gets those that the lexicon gives it.
pub fn explain_pairing(
    compiler: &mut Compiler,
    paths: &[PathBuf],
    lexical: &str,
    surface: &str,
) -> Result<Pairing> {
    let quiet = &mut quiet_copy(compiler);
    let pairs = quiet.feasible_pairs(paths).unwrap_or_default();
    if !lexical.contains(BOUNDARY_NAME) && pairs.iter().flatten().any(|[it, _]| it == BOUNDARY_NAME)
    {
        let underlying = Underlying::load(quiet, paths).ok().flatten();
        let sources = underlying.map(|it| it.sources(lexical, &Spellings::default()));
        let divided: BTreeSet<String> = sources.into_iter().flatten().map(|(_, it)| it).collect();
        let mut pairings = Vec::new();
        for lexical in divided.iter().take(MOST_SHOWN) {
            pairings.push(quiet.explain_pairing(paths, lexical, surface)?);
        }
        if let Some(best) = pairings.into_iter().min_by_key(|pairing| !pairing.is_allowed()) {
            return Ok(best);
        }
        compiler.report(
            Diagnostic::warning(format!(
                "the rules look for morpheme boundaries, and `{lexical}` has none"
            ))
            .with_help(format!("write {BOUNDARY_NAME} after each morpheme")),
        );
    }
    compiler.explain_pairing(paths, lexical, surface)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_that_blocks_a_word_is_named() {
        let folder = crate::fixtures::folder(&[
            ("main.rules", "main := roots . endings;"),
            ("roots.csv", "form\nbank"),
            ("endings.csv", "form\na\ni"),
            ("rules.twol", "Alphabet a b c i k n k:c ; Rules \"softening\" k:c <=> _ @>@ i ;"),
        ]);
        let (compiler, paths) = (&mut Compiler::default(), [folder.path().to_owned()]);
        for (word, is_blocked) in [("banki", true), ("banca", true), ("banku", false)] {
            let report = blocking_rules(compiler, &paths, word).unwrap();
            assert_eq!(report.contains("\"softening\""), is_blocked, "{report}");
        }
        for (surface, is_allowed) in [("banci", true), ("banki", false)] {
            let pairing = explain_pairing(compiler, &paths, "banki", surface).unwrap();
            assert_eq!(pairing.is_allowed(), is_allowed, "{pairing}");
        }
    }
}
