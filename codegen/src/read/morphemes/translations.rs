//! The `gloss` column. It stays out of the transducer, so that it changes no analysis.

use std::collections::BTreeMap;

use oblik_runtime::internal::TRANSLATIONS;

use super::columns::{GLOSS, form_and_lemma};
use crate::fst::{Symbol, SymbolKind, Symbols};
use crate::grammar::{Annotations, TagsetRow};
use crate::table::Row;

/// Forms and their glosses, by the part of the lemma and the boundary.
#[derive(Default)]
pub(super) struct Translations(BTreeMap<(String, Symbol), Vec<(String, String)>>);

impl Translations {
    pub fn add(&mut self, row: Row, boundaries: &[Symbol]) {
        let (form, lemma) = form_and_lemma(row);
        for &boundary in boundaries.iter().filter(|_| !row.get(GLOSS).is_empty()) {
            let glosses = self.0.entry((lemma.to_owned(), boundary)).or_default();
            glosses.push((form.to_owned(), row.get(GLOSS).to_owned()));
        }
    }

    pub fn store(self, symbols: &Symbols, annotations: &mut Annotations) {
        let mut rows = Vec::new();
        for ((lemma, boundary), mut glosses) in self.0 {
            let SymbolKind::Boundary(morpheme) = symbols.kind(boundary) else { continue };
            let row = |key: String, value: String| TagsetRow {
                required: annotations.morphemes[morpheme as usize].features.clone(),
                forbidden: Vec::new(),
                key,
                value,
            };
            let general = joined(&glosses);
            glosses.sort_by(|left, right| left.0.cmp(&right.0));
            for alike in glosses.chunk_by(|left, right| left.0 == right.0) {
                let own = Some(joined(alike)).filter(|own| *own != general);
                rows.extend(own.map(|own| row(format!("{lemma}\t{}", alike[0].0), own)));
            }
            rows.push(row(lemma, general));
        }
        if !rows.is_empty() {
            annotations.tagsets.push((TRANSLATIONS.to_owned(), rows));
        }
    }
}

/// Homonyms have one analysis, so they share a gloss.
fn joined(glosses: &[(String, String)]) -> String {
    let mut seen = foldhash::HashSet::default();
    let distinct = glosses.iter().map(|(_, gloss)| &**gloss).filter(|gloss| seen.insert(*gloss));
    distinct.collect::<Vec<_>>().join("/")
}
