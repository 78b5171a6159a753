//! The forms of a lemma in a grammar with tags: the paths that have nothing else but tags.

use foldhash::HashMap;
use oblik_codegen::internal::{
    Annotations, Ontology, Pair, Product, Result, Side, StateId, Symbol, SymbolKind,
};
use oblik_codegen::{Compiler, Grammar, Limits};
use oblik_runtime::Guesses;
use oblik_runtime::internal::concepts_of;

use super::forms::{Category, Feature, Found};
use crate::inspect::{Sides, list};

pub(super) struct Tagged {
    grammar: Grammar,
    tags: HashMap<Symbol, Feature>,
}

impl Tagged {
    pub fn new(grammar: &Grammar) -> Result<Self> {
        let grammar =
            grammar.with_input(Side::Upper, Limits::default().max_automaton_size)?.into_owned();
        let (gold, mut tags) = (Ontology::gold(), HashMap::default());
        for symbol in grammar.lexicon.pairs().into_iter().map(|pair| pair.upper) {
            let name = grammar.symbols.name(symbol);
            let is_marked = matches!(grammar.symbols.kind(symbol), SymbolKind::Text(_))
                && name.contains(|it: char| it.is_ascii_punctuation());
            if is_marked || grammar.annotations.tags.iter().any(|(tag, _)| *tag == name) {
                tags.entry(symbol).or_insert_with(|| feature(&name, &grammar.annotations, &gold));
            }
        }
        Ok(Self { grammar, tags })
    }

    pub fn forms(&self, lemma: &str, most: usize) -> Result<Found> {
        let Grammar { lexicon, symbols, alphabet, .. } = &self.grammar;
        let limit = Limits::default().max_automaton_size;
        let paths = Product::explore((StateId::START, 0), limit, |(state, at), product| {
            let rest = &lemma[at..];
            if let Some(weight) = lexicon.final_weight(state).filter(|_| rest.is_empty()) {
                product.accept(weight);
            }
            for arc in lexicon.arcs(state) {
                let mut pair = arc.pair;
                if pair.upper == Symbol::IDENTITY {
                    let next = rest.chars().next().map(Symbol::from);
                    pair = next.filter(|it| !alphabet.contains(it)).map_or(pair, Pair::identity);
                }
                let name =
                    if symbols.is_flag(pair.upper) { "".into() } else { symbols.name(pair.upper) };
                if rest.starts_with(&*name) && !pair.upper.is_open() {
                    product.arc(pair, arc.weight, (arc.target, at + name.len()));
                } else if self.tags.contains_key(&pair.upper) {
                    product.arc(pair, arc.weight, (arc.target, at));
                }
            }
        })?;
        let own = Grammar::new(symbols.clone(), paths);
        let used = own.lexicon.pairs().into_iter().filter_map(|pair| self.tags.get(&pair.upper));
        let used: Vec<&Feature> = used.collect();
        let mut mappings = list(&mut Compiler::default(), &own, Sides::Both, Guesses::Never)?;
        let mut found = Found::default();
        for mapping in mappings.by_ref().take(most) {
            let mapping = mapping?;
            found.forms.push((mapping.surface().to_owned(), tags_in(mapping.analysis(), &used)));
        }
        found.is_truncated = mappings.next().is_some();
        Ok(found)
    }
}

/// With no table of tags, `+Pl` and `<gen>` are taken for the glosses that they look like.
fn feature(tag: &str, annotations: &Annotations, gold: &Ontology) -> Feature {
    let concept = |id: u32| &annotations.concepts[id as usize];
    let lineage: Vec<&str> = match annotations.tags.iter().find(|(own, _)| own == tag) {
        Some((_, ids)) => std::iter::successors(ids.first().copied(), |&id| concept(id).parent)
            .map(|id| &*concept(id).name)
            .collect(),
        None => {
            let gloss = tag.trim_matches(|it: char| it.is_ascii_punctuation()).to_uppercase();
            concepts_of(&gloss).iter().take(1).flat_map(|name| gold.lineage(name)).collect()
        }
    };
    let category = Category::of(|name| lineage.contains(&name));
    let category = category.filter(|&it| it != Category::PartOfSpeech).unwrap_or(Category::Other);
    Feature::new(category, lineage.first().unwrap_or(&""), tag)
}

/// By longest match. The first tag after the lemma is taken for the part of speech.
fn tags_in(mut analysis: &str, known: &[&Feature]) -> Vec<Feature> {
    let (mut found, mut end_of_lemma) = (Vec::<Feature>::new(), 0);
    while let Some(next) = analysis.chars().next() {
        let matching = known.iter().filter(|tag| analysis.starts_with(&tag.label));
        let tag = matching.max_by_key(|tag| tag.label.len());
        analysis = &analysis[tag.map_or(next.len_utf8(), |tag| tag.label.len())..];
        match tag {
            Some(&tag) => found.push(tag.clone()),
            None => end_of_lemma = found.len(),
        }
    }
    if let Some(first) = found.get_mut(end_of_lemma).filter(|it| it.category < Category::Number) {
        first.category = Category::PartOfSpeech;
    }
    found
}
