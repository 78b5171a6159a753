//! Mappings from GOLD to other tag sets.

use super::{Annotations, Features};
use crate::image::layout::{Run, TagsetRecord};

/// A grammar's mapping from GOLD features to the keys and values of another tag set.
#[derive(Clone, Copy)]
pub struct Tagset<'a> {
    rows: &'a [TagsetRecord],
    annotations: Annotations<'a>,
}

impl<'a> Tagset<'a> {
    pub(crate) fn find(annotations: Annotations<'a>, name: &str) -> Option<Self> {
        let mut tagsets =
            annotations.tagset_rows.chunk_by(|left, right| left.tagset.start == right.tagset.start);
        tagsets
            .find(|rows| annotations.string(rows[0].tagset) == name)
            .map(|rows| Self { rows, annotations })
    }

    /// Whether some features map to this value.
    pub(crate) fn gives(&self, key: &str, value: &str) -> bool {
        let text = |run| self.annotations.string(run);
        self.rows.iter().any(|row| text(row.key) == key && text(row.value) == value)
    }

    /// The keys and values for these features, in the keys' alphabetical order.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let ud = analyzer.tagset("ud").unwrap();
    /// let mut worker = analyzer.worker();
    /// let features = worker.analyze("banka").first().unwrap().features();
    /// assert!(ud.map(features).any(|pair| pair == ("upos", "NOUN")));
    /// ```
    pub fn map(&self, features: Features<'_>) -> impl Iterator<Item = (&'a str, &'a str)> {
        let annotations = &self.annotations;
        let held = move |concepts: Run| {
            concepts
                .of(annotations.lists)
                .iter()
                .map(move |&index| features.is(annotations.concept(index)))
        };
        let matches = move |row: &&TagsetRecord| {
            held(row.required).all(|is| is) && !held(row.forbidden).any(|is| is)
        };
        self.rows
            .chunk_by(|left, right| left.key.start == right.key.start)
            .filter_map(move |rows| rows.iter().find(matches))
            .filter(|row| row.value.length > 0)
            .map(|row| (annotations.string(row.key), annotations.string(row.value)))
    }
}
