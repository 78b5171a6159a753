//! Turns sublexicons into one transducer.
//!
//! Each sublexicon's words first become a minimal acyclic machine. That leaves
//! little for the determinisation of the whole to do.

use std::collections::{BTreeMap, BTreeSet};

use super::lexicon::{END_OF_WORD, Exit, Lexicon, SublexiconId, Word};
use crate::fst::{Fst, FstBuilder, Pair, Room, StateId, Symbol, TooLarge, Weight, WordGraph};
use crate::read::xre::Relation;

/// Of entries that differ only in weight, the lightest is kept.
fn word_graph(words: &mut [Word], pairs: &[Pair]) -> WordGraph<Exit> {
    let form = |word: &Word| &pairs[word.pairs.clone()];
    words.sort_unstable_by(|left, right| (form(left), left.exit).cmp(&(form(right), right.exit)));
    let distinct = words.chunk_by(|left, right| {
        left.exit.continuation == right.exit.continuation && form(left) == form(right)
    });
    WordGraph::new(distinct.map(|alike| (form(&alike[0]).iter().copied(), alike[0].exit)))
}

pub(super) struct Built {
    pub relation: Relation,
    pub parts: BTreeMap<String, Fst>,
    /// The symbols that expressions exclude, but that are on no arc.
    pub forgotten: Vec<Symbol>,
}

pub(super) fn build(mut lexicon: Lexicon, root: SublexiconId) -> Result<Built, TooLarge> {
    let (limit, is_foma) = (lexicon.scope.calculus.limit, lexicon.is_foma());
    let alphabet = spell_out_expressions(&mut lexicon, root, limit)?;
    let entrance = |id: SublexiconId| StateId(id + 1);
    let continue_word = |builder: &mut FstBuilder, state, exit: Exit| match exit.continuation {
        END_OF_WORD => builder.set_final(state, exit.weight),
        next => builder.add_epsilon(state, exit.weight, entrance(next)),
    };
    let end_part =
        |builder: &mut FstBuilder, state, exit: Exit| builder.set_final(state, exit.weight);
    let mut whole = FstBuilder::with_states(lexicon.sublexicons.len() + 1);
    whole.add_epsilon(StateId::START, Weight::ZERO, entrance(root));
    let mut parts = BTreeMap::new();
    for (id, mut sublexicon) in lexicon.sublexicons.into_iter().enumerate() {
        if sublexicon.heading.is_none() {
            // In foma a word ends at a continuation that is not defined.
            if is_foma {
                whole.set_final(entrance(id as u32), Weight::ZERO);
            }
            continue;
        }
        let words = word_graph(&mut sublexicon.words, &lexicon.pairs);
        let copy = |builder: &mut FstBuilder, start, leave: &dyn Fn(&mut FstBuilder, _, _)| {
            words.copy_into(builder, start, leave);
            for (relation, exit) in &sublexicon.expressions {
                let end = builder.add_state();
                builder.splice(start, &relation.fst, end);
                leave(builder, end, *exit);
            }
        };
        let mut part = FstBuilder::new();
        copy(&mut part, StateId::START, &end_part);
        copy(&mut whole, entrance(id as u32), &continue_word);
        TooLarge::check(whole.size(), limit)?;
        parts.insert(sublexicon.name.to_owned(), part.finish());
    }
    drop(lexicon.pairs);
    let mut relation = Relation::new(whole.finish().optimize());
    relation.alphabet.retain(|&symbol| !lexicon.scope.calculus.symbols.name(symbol).is_empty());
    if is_foma {
        relation.alphabet.extend(&alphabet);
    }
    let reads_any = || relation.fst.all_arcs().iter().any(|arc| arc.pair.lower.is_open());
    let unused = alphabet.difference(&relation.alphabet).copied();
    let mut forgotten: Vec<Symbol> = unused.filter(|symbol| symbol.as_char().is_some()).collect();
    if !forgotten.is_empty() && !reads_any() {
        forgotten.clear();
    }
    Ok(Built { relation, parts, forgotten })
}

/// Makes `?` in each expression match the symbols of all other entries. Gives the symbols that
/// open symbols then leave out, which are none if no expression has a `?`.
fn spell_out_expressions(
    lexicon: &mut Lexicon,
    root: SublexiconId,
    limit: usize,
) -> Result<BTreeSet<Symbol>, TooLarge> {
    let mut expressions = lexicon.sublexicons.iter().flat_map(|each| &each.expressions);
    if !expressions.any(|(relation, _)| relation.fst.is_open()) {
        return Ok(BTreeSet::new());
    }
    let mut used = foldhash::HashSet::default();
    let mut is_useful = lexicon.useful(root);
    if lexicon.is_foma() {
        is_useful.fill(true);
    }
    for (sublexicon, _) in lexicon.sublexicons.iter().zip(&is_useful).filter(|(_, is)| **is) {
        used.extend(sublexicon.expressions.iter().flat_map(|(relation, _)| &relation.alphabet));
        for word in
            sublexicon.words.iter().filter(|word| is_useful[word.exit.continuation as usize])
        {
            used.extend(lexicon.pairs[word.pairs.clone()].iter().flat_map(|pair| pair.sides()));
        }
    }
    used.retain(|&symbol| !lexicon.scope.calculus.symbols.name(symbol).is_empty());
    let alphabet = BTreeSet::from_iter(used);
    let mut room = Room::new(limit);
    for (relation, _) in lexicon.sublexicons.iter_mut().flat_map(|each| &mut each.expressions) {
        if relation.fst.is_open() {
            lexicon.scope.calculus.extend(relation, &alphabet)?;
            room.take(relation.fst.size())?;
        }
    }
    Ok(alphabet)
}
