//! Sorts a grammar's rows into lexemes, and finds the template that each follows.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use oblik_codegen::internal::{Annotations, ConceptId, MorphemeRow, Weight};

use super::text::common_prefix;

const CLOSED_CLASSES: [&str; 7] =
    ["Functor", "ProForm", "Determiner", "Quantifier", "Particle", "Auxiliary", "Copula"];

/// A row without its lexeme's stem.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TemplateRow {
    pub form: String,
    pub groups: String,
    pub features: String,
    /// `None` where it is the form.
    pub lemma: Option<String>,
    pub root_lemma: Option<String>,
    /// Above the lexeme's best row.
    pub weight: Weight,
}

/// The rows that give one lemma its stems: bank and banc.
pub(super) struct Lexeme<'a> {
    /// What all its rows begin with.
    pub stem: &'a str,
    pub lemma_part: &'a str,
    pub morphemes: Vec<u32>,
    pub template: Vec<TemplateRow>,
    /// Whether its part of speech takes no new words.
    pub is_closed: bool,
}

fn is_under(annotations: &Annotations, concept: ConceptId, ancestors: &[&str]) -> bool {
    std::iter::successors(Some(concept), |&it| annotations.concepts[it as usize].parent)
        .any(|it| ancestors.contains(&annotations.concepts[it as usize].name.as_str()))
}

/// For each kind of morpheme, whether it is a root. In a grammar that marks no roots, these are the
/// morphemes with a part of speech.
pub(super) fn roots(annotations: &Annotations) -> Vec<bool> {
    let having = |wanted: &[&str], unwanted: &[&str]| -> Vec<bool> {
        let has = |features: &[ConceptId], names| {
            features.iter().any(|&it| is_under(annotations, it, names))
        };
        annotations
            .morphemes
            .iter()
            .map(|it| has(&it.features, wanted) && !has(&it.features, unwanted))
            .collect()
    };
    Some(having(&["Root", "Stem"], &[]))
        .filter(|roots| roots.contains(&true))
        .unwrap_or_else(|| having(&["PartOfSpeechProperty"], &["Affix", "BoundMorpheme"]))
}

/// Rows are one lexeme if they agree in lemma part, part of speech and gender.
pub(super) fn lexemes<'a>(
    rows: &'a [MorphemeRow],
    annotations: &Annotations,
    is_root: &[bool],
) -> Vec<Lexeme<'a>> {
    let features = |row: &'a MorphemeRow| {
        row.morphemes.iter().flat_map(|&it| &annotations.morphemes[it as usize].features)
    };
    let is_inherent: Vec<bool> = (0..annotations.concepts.len() as ConceptId)
        .map(|concept| is_under(annotations, concept, &["PartOfSpeechProperty", "GenderProperty"]))
        .collect();
    let mut by_key = BTreeMap::<_, Vec<&MorphemeRow>>::new();
    for row in rows.iter().filter(|row| row.morphemes.iter().any(|&it| is_root[it as usize])) {
        let mut inherent: Vec<_> = features(row).filter(|&&it| is_inherent[it as usize]).collect();
        inherent.sort_unstable();
        inherent.dedup();
        by_key.entry((row.lemma.as_str(), inherent)).or_default().push(row);
    }

    // A group with no features that lists mostly known stems is a filter on them.
    let stems: HashSet<&str> = by_key.values().flatten().map(|row| row.form.as_str()).collect();
    let plain = || rows.iter().filter(|row| features(row).next().is_none());
    let mut balances = HashMap::<&str, isize>::default();
    for row in plain() {
        *balances.entry(&row.groups).or_default() +=
            if stems.contains(&*row.form) { 1 } else { -1 };
    }
    let mut filters = HashMap::<&str, Vec<&MorphemeRow>>::default();
    for row in plain().filter(|row| balances[&*row.groups] > 1) {
        filters.entry(&row.form).or_default().push(row);
    }

    let lexeme =
        |((lemma_part, inherent), mut rows): ((&'a str, Vec<&ConceptId>), Vec<&'a MorphemeRow>)| {
            let mut morphemes: Vec<u32> =
                rows.iter().flat_map(|row| row.morphemes.iter().copied()).collect();
            morphemes.retain(|&morpheme| is_root[morpheme as usize]);
            morphemes.sort_unstable();
            morphemes.dedup();
            let best = rows.iter().map(|row| row.weight).min()?;
            let filtering: Vec<_> =
                rows.iter().filter_map(|row| filters.get(&*row.form)).flatten().collect();
            rows.extend(filtering);
            let texts = rows
                .iter()
                .flat_map(|row| [&row.form, &row.lemma].into_iter().chain(&row.root_lemma));
            let stem = texts.fold(lemma_part, |stem, text| common_prefix(stem, text));
            let rest = |text: &String| text[stem.len()..].to_owned();
            let template_row = |row: &&MorphemeRow| TemplateRow {
                form: rest(&row.form),
                groups: row.groups.clone(),
                features: row.features.clone(),
                lemma: (row.lemma != row.form).then(|| rest(&row.lemma)),
                root_lemma: row.root_lemma.as_ref().map(rest),
                weight: (row.weight - best).max(Weight::ZERO),
            };
            let mut template: Vec<_> = rows.iter().map(template_row).collect();
            template.sort();
            template.dedup();
            let is_closed = inherent.iter().any(|&&it| is_under(annotations, it, &CLOSED_CLASSES));
            (!stem.is_empty()).then_some(Lexeme {
                stem,
                lemma_part,
                morphemes,
                template,
                is_closed,
            })
        };
    by_key.into_iter().filter_map(lexeme).collect()
}
