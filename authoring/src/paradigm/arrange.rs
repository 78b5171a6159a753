//! Lays forms out: number across, with gender unless there is person, and all else down.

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

fn table<'a>(forms: &'a [Form]) -> ParadigmTable {
    let is_shared = |feature: &&Feature| forms.iter().all(|(_, own)| own.contains(feature));
    let shared: Vec<&Feature> = forms[0].1.iter().filter(is_shared).collect();
    let has = |own: &[Feature], category| own.iter().any(|it| it.category == category);
    let has_person = forms.iter().any(|(_, own)| has(own, Category::Person));
    let is_across = |feature: &&Feature| {
        feature.category == Category::Number || !has_person && feature.category == Category::Gender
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
    // What tells case forms apart in one number only, such as animacy, comes after the case.
    let numbers = BTreeSet::from_iter(
        forms.iter().flat_map(|it| &it.1).filter(|it| it.category == Category::Number),
    );
    let is_minor = |feature: &Feature| {
        let with = || forms.iter().map(|(_, own)| own).filter(|own| own.contains(feature));
        with().all(|own| has(own, Category::Case))
            && numbers.iter().any(|number| !with().any(|own| own.contains(number)))
    };
    let others = BTreeSet::from_iter(
        rows.keys().flatten().copied().filter(|it| it.category == Category::Other),
    );
    let minor = BTreeSet::from_iter(others.into_iter().filter(|it| is_minor(it)));
    let in_parts = |down: &[&'a Feature]| {
        let (last, rest): (Vec<_>, Vec<_>) =
            down.iter().copied().partition(|it| minor.contains(it));
        let (first, middle): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|it| it.category == Category::Other);
        [first, middle, last]
    };
    let mut sorted: Vec<_> = rows.iter().map(|(down, cells)| (in_parts(down), cells)).collect();
    sorted.sort_by(|left, right| left.0.cmp(&right.0));
    let row = |(down, cells): ([Vec<&Feature>; 3], &BTreeMap<_, Vec<String>>)| ParadigmRow {
        heading: heading(down.concat()),
        cells: columns.iter().map(|&it| cells.get(it).cloned().unwrap_or_default()).collect(),
    };
    ParadigmTable {
        title: heading(shared.iter().copied()),
        columns: columns.iter().map(|across| heading(across.iter().copied())).collect(),
        rows: sorted.into_iter().map(row).collect(),
    }
}
