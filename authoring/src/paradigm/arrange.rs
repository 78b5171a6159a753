//! Lays forms out: number across, with gender where words agree in case, and all else down.

use std::collections::{BTreeMap, BTreeSet};

use super::forms::{Category, Feature};

/// The forms of one part of speech. Headings are Leipzig glosses, or a grammar's tags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParadigmTable {
    /// The features that all its forms have.
    pub title: String,
    /// The headings of the columns. Forms with no number are under an empty one.
    pub columns: Vec<String>,
    /// The rows.
    pub rows: Vec<ParadigmRow>,
}

/// A row of a [`ParadigmTable`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParadigmRow {
    /// The features of the row.
    pub heading: String,
    /// For each column, its forms, best first.
    pub cells: Vec<Vec<String>>,
}

type Form = (String, Vec<Feature>);

pub(super) fn tables(forms: Vec<Form>) -> Vec<ParadigmTable> {
    let mut classes = BTreeMap::<Vec<Feature>, Vec<Form>>::new();
    for form in forms {
        let class = form.1.iter().filter(|it| it.category == Category::PartOfSpeech);
        classes.entry(class.cloned().collect()).or_default().push(form);
    }
    let mut classes: Vec<_> = classes.into_iter().collect();
    classes.sort_by_key(|(class, _)| class.len());
    classes.into_iter().map(|(_, forms)| table(&forms)).collect()
}

fn heading<'a>(features: impl IntoIterator<Item = &'a Feature>) -> String {
    features.into_iter().map(|it| &*it.label).collect::<Vec<_>>().join(" ")
}

fn table(forms: &[Form]) -> ParadigmTable {
    let is_shared = |feature: &&Feature| forms.iter().all(|(_, own)| own.contains(feature));
    let shared: Vec<&Feature> = forms[0].1.iter().filter(is_shared).collect();
    let has = |own: &[Feature], category| own.iter().any(|it| it.category == category);
    let declines =
        forms.iter().all(|(_, own)| has(own, Category::Case) || !has(own, Category::Number));
    let is_across = |feature: &&Feature| {
        feature.category == Category::Number || declines && feature.category == Category::Gender
    };
    let mut rows = BTreeMap::<Vec<&Feature>, BTreeMap<Vec<&Feature>, Vec<String>>>::new();
    for (form, features) in forms {
        let own = features.iter().filter(|it| !shared.contains(it));
        let (mut across, down): (Vec<_>, Vec<_>) = own.partition(is_across);
        across.sort_by_key(|it| it.category != Category::Number);
        let cell = rows.entry(down).or_default().entry(across).or_default();
        if !cell.contains(form) {
            cell.push(form.clone());
        }
    }
    let columns: BTreeSet<&Vec<&Feature>> = rows.values().flat_map(BTreeMap::keys).collect();
    let mut sorted: Vec<_> = rows.iter().collect();
    // Plain forms come before those with further features.
    let is_other = |feature: &&Feature| feature.category == Category::Other;
    sorted.sort_by_cached_key(|(down, _)| Vec::from_iter(down.iter().copied().filter(is_other)));
    let row = |(down, cells): (&Vec<&Feature>, &BTreeMap<_, Vec<String>>)| ParadigmRow {
        heading: heading(down.iter().copied()),
        cells: columns.iter().map(|&it| cells.get(it).cloned().unwrap_or_default()).collect(),
    };
    ParadigmTable {
        title: heading(shared.iter().copied()),
        columns: columns.iter().map(|across| heading(across.iter().copied())).collect(),
        rows: sorted.into_iter().map(row).collect(),
    }
}
