//! Whether two grammars map the same texts at the same weights.
//!
//! That is undecidable in general, so it goes in stages. Paths are compared first. A path that only
//! one grammar has is then looked up in the other under any alignment. If that finds no real
//! difference, both are brought to one alignment, which settles the matter unless it grows too big.

use oblik_codegen::internal::{
    Fst, Pair, Result, Side, Symbol, Symbols, TooLarge, Weight, plain_transducer,
    spelt_in_characters,
};
use oblik_codegen::{Compiler, Grammar};
use oblik_runtime::Guesses;

use super::mapping::Mapping;
use super::paths::{best_weight, differ, find_differing_path};
use super::synchronize::synchronize;

/// Differing paths to look up before bringing the grammars to one alignment.
const MOST_LOOKUPS: usize = 300;
/// Aligning never ends for some grammars, so it gets only this share of the size limit.
const ALIGNING_SHARE: usize = 4;

/// What [`compare`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Comparison {
    /// The same mappings, with the same alignment and weights.
    Identical,
    /// The same mappings and weights. The example is a path that shows their other alignment.
    Realigned(Difference),
    /// The example is a mapping that one grammar lacks, or weighs otherwise.
    Different(Difference),
    /// The example is a path that differs. No mapping was found to, but some may.
    Undecided(Difference),
}

/// An example that tells two grammars apart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The mapping or path.
    pub example: Mapping,
    /// Its weight in the first grammar and in the second, or `None` where it is missing.
    pub weights: [Option<f64>; 2],
}

/// Compares two grammars of any kind. Flag diacritics are obeyed, and weights that are within
/// 0.001 of each other count as equal.
///
/// ```
/// use oblik_authoring::{Comparison, compare};
/// use oblik_codegen::Compiler;
///
/// # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1");
/// let mut compiler = Compiler::default();
/// let (old, new) = (compiler.load(&[folder])?, compiler.load(&[folder])?);
/// let found = compare(&mut compiler, [&old, &new], oblik_runtime::Guesses::Always)?;
/// assert_eq!(found, Comparison::Identical);
/// # Ok::<(), oblik_codegen::Diagnostic>(())
/// ```
pub fn compare(
    compiler: &mut Compiler,
    grammars: [&Grammar; 2],
    guesses: Guesses,
) -> Result<Comparison> {
    let limit = compiler.limits().max_automaton_size;
    compiler.step("comparing", |_| {
        let (machines, symbols) = over_one_alphabet(grammars, guesses, limit)?;
        Ok(compare_machines(&machines, &symbols, limit)?)
    })
}

type Bounded<T> = std::result::Result<T, TooLarge>;

fn over_one_alphabet(
    grammars: [&Grammar; 2],
    guesses: Guesses,
    limit: usize,
) -> Bounded<([Fst; 2], Symbols)> {
    let mut symbols = Symbols::default();
    let mut harmonize = |grammar: &Grammar, other: &Grammar| {
        let fst = plain_transducer(grammar, guesses, &mut symbols, limit)?;
        let is_known = |name: &str| {
            grammar.symbols.find(name).is_some_and(|symbol| grammar.alphabet.contains(&symbol))
        };
        let names = other.alphabet.iter().map(|&symbol| other.symbols.name(symbol));
        let added: Vec<Symbol> =
            names.filter(|name| !is_known(name)).map(|name| symbols.intern(&name)).collect();
        fst.spell_out(&added, &symbols, limit)
    };
    let [first, second] = grammars;
    Ok(([harmonize(first, second)?, harmonize(second, first)?], symbols))
}

fn compare_machines(machines: &[Fst; 2], symbols: &Symbols, limit: usize) -> Bounded<Comparison> {
    let difference = |path: &[Pair], weights: [Option<Weight>; 2]| Difference {
        example: Mapping::new(path, symbols),
        weights: weights.map(|weight| weight.map(Weight::to_f64)),
    };
    if machines[0] == machines[1] {
        return Ok(Comparison::Identical);
    }
    let mut suspects = Vec::new();
    let search = find_differing_path(machines, limit, |path, weights| {
        suspects.push((path, weights));
        suspects.len() == MOST_LOOKUPS
    });
    let Some((path, weights)) = suspects.first() else {
        return search.map(|()| Comparison::Identical);
    };
    let first_path = difference(path, *weights);

    let spell = |fst: &Fst| spelt_in_characters(fst, symbols, |_| true, limit);
    let spelt = [spell(&machines[0])?, spell(&machines[1])?];
    for (path, _) in &suspects {
        let texts = spell(&Fst::path(path.iter().copied()))?;
        let weight_in = |fst: &Fst| weight_of(&texts, fst, limit);
        let weights = [weight_in(&spelt[0])?, weight_in(&spelt[1])?];
        if differ(weights) {
            return Ok(Comparison::Different(difference(path, weights)));
        }
    }

    let mut found = None;
    let search = (|| {
        let align = |fst| synchronize(fst, limit / ALIGNING_SHARE);
        find_differing_path(&[align(&spelt[0])?, align(&spelt[1])?], limit, |path, weights| {
            found = Some(difference(&path, weights));
            true
        })
    })();
    Ok(match (found, search) {
        (Some(mapping), _) => Comparison::Different(mapping),
        (None, Ok(())) => Comparison::Realigned(first_path),
        (None, Err(TooLarge { .. })) => Comparison::Undecided(first_path),
    })
}

/// The best weight at which `fst` maps the two sides of `path`, however it aligns them.
fn weight_of(path: &Fst, fst: &Fst, limit: usize) -> Bounded<Option<Weight>> {
    let [upper, lower] = [Side::Upper, Side::Lower]
        .map(|side| path.map_pairs(|pair| Pair::identity(pair.side(side))));
    let paths = upper.compose_in_every_order(fst, limit)?.compose_in_every_order(&lower, limit)?;
    best_weight(&paths, limit)
}
