//! Grammars that are composed for each input, where composing them in advance would be too large.

use foldhash::HashMap;
use oblik_codegen::internal::{
    FlagTable, Fst, Pair, Product, Result, Side, Spellings, StateId, Symbol, Symbols, TooLarge,
};
use oblik_codegen::{Compiler, Grammar, Limits};
use oblik_runtime::{Analyses, Guesses, Settings};

use crate::inspect::quick_analyzer;

/// Grammars in a row, each of which analyses the analyses of the one before.
///
/// What passes between them is an automaton and no list, so a later grammar can pick from any
/// number of analyses.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let (words, phrases) = (folder.path().join("words.lexc"), folder.path().join("phrases.lexc"));
/// std::fs::write(&words, "LEXICON Root \n N:saw # ; V:saw # ;").unwrap();
/// std::fs::write(&phrases, "LEXICON Root \n NP:N # ;").unwrap();
/// let mut compiler = oblik_codegen::Compiler::default();
/// let grammars = vec![compiler.load(&[words])?, compiler.load(&[phrases])?];
/// let mut cascade = oblik_authoring::Cascade::new(&mut compiler, grammars)?;
/// let best = cascade.analyze("saw", Default::default(), |all| all.first().unwrap().text().to_string())?;
/// assert_eq!(best, "NP");
/// # Ok::<(), oblik_codegen::Diagnostic>(())
/// ```
pub struct Cascade {
    stages: Vec<Stage>,
    /// The multi-character symbols that the first grammar reads.
    spellings: Spellings,
    /// Its symbols are those between the stages, and its lexicon writes the latest results.
    results: Grammar,
    limits: Limits,
}

struct Stage {
    grammar: Grammar,
    /// The lexicon and then any guesser, with no flags, and with the surface on the upper side.
    transducers: Vec<Fst>,
    /// The open symbols and classes that they read, with the characters that each matches.
    classes: Vec<(Symbol, Vec<(char, char)>)>,
    /// The stage's own multi-character symbols by those between the stages, and the other way.
    inward: HashMap<Symbol, Symbol>,
    outward: HashMap<Symbol, Symbol>,
}

impl Cascade {
    /// Chains grammars in the order that they analyse. Their symbols meet by name.
    pub fn new(compiler: &mut Compiler, grammars: Vec<Grammar>) -> Result<Self> {
        let limit = compiler.limits().max_automaton_size;
        let mut shared = Symbols::default();
        let mut spellings = Spellings::default();
        let mut stages = Vec::new();
        for grammar in grammars {
            let stage = Stage::new(
                grammar.with_input(Side::Lower, limit)?.into_owned(),
                &mut shared,
                limit,
            )?;
            if stages.is_empty() {
                let rename = |pair: &Pair| Pair::identity(stage.shared_name(pair.lower));
                let pairs: Vec<Pair> = grammar.lexicon.pairs().iter().map(rename).collect();
                spellings = Spellings::of_side(&pairs, Side::Lower, &shared).unwrap_or_default();
            }
            stages.push(stage);
        }
        let results = Grammar::new(shared, Fst::nothing());
        Ok(Self { stages, spellings, results, limits: compiler.limits() })
    }

    /// Passes `text` through all the grammars, and gives `read` the last one's analyses.
    pub fn analyze<T>(
        &mut self,
        text: &str,
        settings: Settings,
        read: impl FnOnce(Analyses<'_>) -> T,
    ) -> Result<T> {
        let limit = self.limits.max_automaton_size;
        let mut strings = Fst::path(self.spellings.split(text).map(Pair::identity));
        for stage in &self.stages {
            strings = stage.apply(&strings, settings.guesses, limit)?;
        }
        self.results.lexicon = strings.map_pairs(|pair| Pair::new(pair.upper, Symbol::EPSILON));
        let writer = quick_analyzer(&self.results, self.limits)?;
        Ok(read(writer.worker().with_settings(settings).analyze("")))
    }
}

impl Stage {
    fn new(grammar: Grammar, shared: &mut Symbols, limit: usize) -> Result<Self> {
        let flags = FlagTable::new(&grammar.symbols);
        let mut transducers = Vec::new();
        for fst in std::iter::once(&grammar.lexicon).chain(&grammar.guesser) {
            transducers
                .push(flags.eliminate_within(fst, limit).ok_or(TooLarge { limit })?.invert());
        }
        let (mut inward, mut outward, mut classes) =
            (HashMap::default(), HashMap::default(), Vec::new());
        for own in grammar.symbols.interned().chain([Symbol::IDENTITY, Symbol::UNKNOWN]) {
            let name = shared.intern(&grammar.output_text(own));
            outward.insert(own, name);
            if grammar.is_open(own) {
                classes.push((own, grammar.characters_of(own)));
            } else if grammar.alphabet.contains(&own) {
                inward.insert(name, own);
            }
        }
        Ok(Self { grammar, transducers, classes, inward, outward })
    }

    fn shared_name(&self, own: Symbol) -> Symbol {
        self.outward.get(&own).copied().unwrap_or(own)
    }

    /// The stage's own symbols that match `symbol`.
    fn readers(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        let named = symbol.as_char().map(Symbol::from).or(self.inward.get(&symbol).copied());
        let matching = self.classes.iter().filter(move |(class, ranges)| match symbol.as_char() {
            Some(character) => ranges.iter().any(|&(low, high)| (low..=high).contains(&character)),
            None => class.is_open() && named.is_none(),
        });
        named.into_iter().chain(matching.map(|(class, _)| *class))
    }

    /// The analyses of all `strings`.
    fn apply(&self, strings: &Fst, guesses: Guesses, limit: usize) -> Result<Fst> {
        let mut analyses = self.run(&self.transducers[0], strings, limit)?;
        if let Some(guesser) = self.transducers.get(1)
            && (guesses == Guesses::Always || guesses == Guesses::Fallback && analyses.is_empty())
        {
            analyses = analyses.union(&self.run(guesser, strings, limit)?);
        }
        Ok(analyses.optimize())
    }

    /// Composition and projection in one, with each symbol renamed as it is read or written.
    fn run(&self, fst: &Fst, strings: &Fst, limit: usize) -> Result<Fst> {
        Ok(Product::explore((StateId::START, StateId::START), limit, |(place, state), product| {
            if let (Some(first), Some(second)) =
                (strings.final_weight(place), fst.final_weight(state))
            {
                product.accept(first + second);
            }
            for arc in fst.arcs_with_upper(state, Symbol::EPSILON) {
                product.arc(
                    Pair::identity(self.shared_name(arc.pair.lower)),
                    arc.weight,
                    (place, arc.target),
                );
            }
            for step in strings.arcs(place) {
                let read = step.pair.upper;
                if read.is_epsilon() {
                    product.arc(Pair::EPSILON, step.weight, (step.target, state));
                    continue;
                }
                for arc in self.readers(read).flat_map(|own| fst.arcs_with_upper(state, own)) {
                    let Pair { upper, lower } = arc.pair;
                    let copies =
                        upper == lower && upper != Symbol::UNKNOWN && self.grammar.is_open(upper);
                    let written = if copies { read } else { self.shared_name(lower) };
                    product.arc(
                        Pair::identity(written),
                        step.weight + arc.weight,
                        (step.target, arc.target),
                    );
                }
            }
        })?)
    }
}
