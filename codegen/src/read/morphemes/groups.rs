//! Turns the rows of morpheme tables into one acyclic machine for each group.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::columns::{
    FEATURES, FORM, GLOSS, GROUP, ROOT_LEMMA, checked_weight, form_and_lemma, group_name,
    group_names, groups_of,
};
use super::inventory::Inventory;
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, Weight, WordGraph};
use crate::gold::Settings;
use crate::grammar::{ConceptId, Morpheme};
use crate::read::entries::EntryMarks;
use crate::session::{Compiler, Diagnostic, Place};
use crate::table::{Row, Table};

/// After this many duplicates in a group, the rest are only counted.
const MOST_DUPLICATES_SHOWN: usize = 20;

pub(super) struct Group {
    pub fst: Fst,
    /// Where it is first named.
    pub place: Place,
}

pub(super) struct Groups(pub BTreeMap<String, Group>);

/// A row as a member of one group.
struct Entry {
    /// The beginning of its path, so that sorting seldom has to fetch the rest.
    key: u128,
    /// Its path, boundary included, in the group's `labels`.
    path: std::ops::Range<u32>,
    weight: Weight,
    table: u32,
    row: u32,
}

/// A group while its rows come in.
struct Draft<'a> {
    place: Place,
    features: Vec<ConceptId>,
    /// By the text of the `features` and `root_lemma` cells.
    boundaries: HashMap<(&'a str, &'a str), Symbol>,
    /// The paths of all entries, with each pair as its number.
    labels: Vec<u32>,
    numbers: HashMap<Pair, u32>,
    entries: Vec<Entry>,
}

struct Drafts<'a, 'b> {
    compiler: &'b mut Compiler,
    inventory: &'b mut Inventory,
    marks: &'b mut EntryMarks,
    drafts: Vec<Draft<'a>>,
    by_name: BTreeMap<String, usize>,
    /// By the text of the cell, so that each fault is reported once.
    features: HashMap<&'a str, Vec<ConceptId>>,
    upper: Vec<Symbol>,
    lower: Vec<Symbol>,
}

impl Groups {
    /// Faulty rows are reported and left out. `on_row` sees each row with its groups, as a cell,
    /// and with its boundary in each of them.
    pub fn build(
        compiler: &mut Compiler,
        settings: &Settings,
        tables: &[(Table, String)],
        inventory: &mut Inventory,
        marks: &mut EntryMarks,
        mut on_row: impl FnMut(Row, &str, &[Symbol]),
    ) -> Self {
        let mut drafts = Drafts {
            compiler,
            inventory,
            marks,
            drafts: Vec::new(),
            by_name: BTreeMap::new(),
            features: HashMap::default(),
            upper: Vec::new(),
            lower: Vec::new(),
        };
        for setting in &settings.groups {
            let group = drafts.named(&setting.key, || setting.key_place.clone());
            drafts.drafts[group].features =
                drafts.look_up(&setting.value, || setting.value_place.clone());
        }
        for (number, (table, default_group)) in tables.iter().enumerate() {
            drafts.add_table(number as u32, table, default_group, &mut on_row);
        }
        let Drafts { drafts, by_name, .. } = drafts;
        let mut drafts: Vec<Option<Draft>> = drafts.into_iter().map(Some).collect();
        let finished = by_name.into_iter().filter_map(|(name, index)| {
            let group = drafts[index].take()?.finish(compiler, &name, tables);
            Some((name, group))
        });
        Self(finished.collect())
    }
}

impl<'a> Drafts<'a, '_> {
    fn named(&mut self, name: &str, place: impl FnOnce() -> Place) -> usize {
        *self.by_name.entry(group_name(name)).or_insert_with(|| {
            self.drafts.push(Draft {
                place: place(),
                features: Vec::new(),
                boundaries: HashMap::default(),
                labels: Vec::new(),
                numbers: HashMap::default(),
                entries: Vec::new(),
            });
            self.drafts.len() - 1
        })
    }

    fn look_up(&mut self, list: &'a str, place: impl Fn() -> Place) -> Vec<ConceptId> {
        let features = self.features.entry(list).or_insert_with(|| {
            let (features, errors) = self.inventory.ontology.features(list);
            errors.into_iter().for_each(|error| self.compiler.report(error.at(place())));
            features
        });
        features.clone()
    }

    fn add_table(
        &mut self,
        number: u32,
        table: &'a Table,
        default_group: &str,
        on_row: &mut impl FnMut(Row, &str, &[Symbol]),
    ) {
        if !table.has_column(GROUP) || table.rows().len() == 0 {
            self.named(default_group, || Place::file(table.path()));
        }
        let mut groups_by_cell = HashMap::<&str, Vec<usize>>::default();
        let mut boundaries = Vec::new();
        for (index, row) in table.rows().enumerate() {
            let names = groups_of(row, default_group);
            let groups = groups_by_cell.entry(names).or_insert_with(|| {
                group_names(names).map(|name| self.named(name, || row.place(GROUP))).collect()
            });
            let weight = checked_weight(row).unwrap_or_else(|error| {
                self.compiler.report(error);
                Weight::ZERO
            });
            let mark = self.marks.next_label(&mut self.inventory.symbols);
            let (form, lemma) = form_and_lemma(row);
            for (symbols, text) in [(&mut self.lower, form), (&mut self.upper, lemma)] {
                symbols.clear();
                symbols.extend(text.chars().map(Symbol::from));
            }
            boundaries.clear();
            boundaries.extend(groups.iter().map(|&group| self.boundary(group, row)));
            on_row(row, names, &boundaries);
            for (&group, &boundary) in groups.iter().zip(&boundaries) {
                let Draft { labels, numbers, entries, .. } = &mut self.drafts[group];
                if !row.get(FORM).is_empty() {
                    let start = labels.len() as u32;
                    let end = Pair::new(boundary, Symbol::EPSILON);
                    for pair in Pair::align(&self.upper, &self.lower).chain(mark).chain([end]) {
                        let next = numbers.len() as u32;
                        labels.push(*numbers.entry(pair).or_insert(next));
                    }
                    let path = start..labels.len() as u32;
                    entries.push(Entry { key: 0, path, weight, table: number, row: index as u32 });
                }
            }
        }
    }

    fn boundary(&mut self, group: usize, row: Row<'a>) -> Symbol {
        let key @ (list, root_lemma) = (row.get(FEATURES), row.get(ROOT_LEMMA));
        if let Some(&boundary) = self.drafts[group].boundaries.get(&key) {
            return boundary;
        }
        let mut own = self.look_up(list, || row.place(FEATURES));
        let mut features = self.drafts[group].features.clone();
        own.retain(|feature| !features.contains(feature));
        features.extend(own);
        let concepts = self.inventory.ontology.used();
        let is_root = |&feature: &ConceptId| {
            std::iter::successors(Some(feature), |&it| concepts[it as usize].parent)
                .any(|it| concepts[it as usize].name == "Root")
        };
        let mut root_lemma = (!root_lemma.is_empty()).then(|| root_lemma.to_owned());
        if root_lemma.is_some() && !features.iter().any(is_root) {
            root_lemma = None;
            self.compiler.report(
                Diagnostic::warning("this root lemma is ignored, as the morpheme is no `Root`")
                    .at(row.place(ROOT_LEMMA))
                    .with_help("add `Root` to its features, or empty the cell"),
            );
        }
        let boundary = self.inventory.boundary(Morpheme { features, root_lemma, guess: false });
        self.drafts[group].boundaries.insert(key, boundary);
        boundary
    }
}

impl Draft<'_> {
    fn finish(mut self, compiler: &mut Compiler, name: &str, tables: &[(Table, String)]) -> Group {
        let path = |entry: &Entry| &self.labels[entry.path.start as usize..entry.path.end as usize];
        if self.numbers.len() <= usize::from(u16::MAX) {
            for entry in &mut self.entries {
                let first = path(entry).iter().chain(std::iter::repeat(&0)).take(8);
                entry.key = first.fold(0, |key, &label| key << 16 | u128::from(label));
            }
        }
        self.entries.sort_unstable_by(|left, right| {
            let rest = |entry: &Entry| (path(entry), entry.weight, entry.table, entry.row);
            left.key.cmp(&right.key).then_with(|| rest(left).cmp(&rest(right)))
        });
        let mut pairs = vec![Pair::EPSILON; self.numbers.len()];
        self.numbers.iter().for_each(|(&pair, &number)| pairs[number as usize] = pair);
        // A path ends in its boundary, which carries the weight of the lightest of its rows.
        let words = WordGraph::new(self.alike().filter_map(|alike| {
            let (&boundary, form) = path(&alike[0]).split_last()?;
            let form = form.iter().map(|&label| pairs[label as usize]);
            Some((form, (pairs[boundary as usize], alike[0].weight)))
        }));
        let (mut builder, end) = FstBuilder::with_end();
        words.copy_into(&mut builder, StateId::START, |builder, state, (boundary, weight)| {
            builder.add_arc(state, boundary, weight, end);
        });
        self.warn_of_duplicates(compiler, name, tables);
        Group { fst: builder.finish(), place: self.place }
    }

    fn path(&self, entry: &Entry) -> &[u32] {
        &self.labels[entry.path.start as usize..entry.path.end as usize]
    }

    /// The runs of entries with one path, once they are sorted.
    fn alike(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|left, right| self.path(left) == self.path(right))
    }

    fn warn_of_duplicates(&self, compiler: &mut Compiler, name: &str, tables: &[(Table, String)]) {
        let row = |entry: &Entry| tables[entry.table as usize].0.row(entry.row as usize);
        let mut duplicates = 0;
        for alike in self.alike().filter(|alike| alike.len() > 1) {
            // Rows that share only some of their groups are no duplicates, and rows that share
            // all are reported for the first.
            let mut seen = HashMap::default();
            for entry in alike {
                let mut groups: Vec<&str> = group_names(row(entry).get(GROUP)).collect();
                groups.sort_unstable();
                let is_first = groups.first().is_none_or(|first| group_name(first) == name);
                groups.retain(|group| *group != name);
                let Some(kept) =
                    seen.insert((groups, row(entry).get(GLOSS)), entry).filter(|_| is_first)
                else {
                    continue;
                };
                duplicates += 1;
                if duplicates <= MOST_DUPLICATES_SHOWN {
                    let note = "this row has the same form, lemma and features";
                    compiler.report(
                        Diagnostic::warning(format!("duplicate row in the group `{name}`"))
                            .at(row(entry).place(FORM))
                            .with_note(note, row(kept).place(FORM)),
                    );
                }
            }
        }
        if duplicates > MOST_DUPLICATES_SHOWN {
            let more = duplicates - MOST_DUPLICATES_SHOWN;
            let warning = Diagnostic::warning(format!("{more} more duplicate rows in `{name}`"));
            compiler.report(warning.at(self.place.clone()));
        }
    }
}
