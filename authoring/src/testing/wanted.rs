//! What the analysis in a test asks of the grammar's analyses.

use oblik_codegen::internal::Result;
use oblik_runtime::internal::Selection;
use oblik_runtime::{Analysis, Analyzer};

use super::case::Case;
use crate::vocabulary::{Vocabulary, is_plain_analysis, is_separator};

pub(super) enum Wanted<'a> {
    Anything,
    Exactly(&'a str),
    /// The ways to read it as a lemma and features.
    Lemma(Vec<(&'a str, Selection)>, &'a Analyzer),
}

impl<'a> Wanted<'a> {
    pub fn read(case: &'a Case, analyzer: &'a Analyzer, vocabulary: &Vocabulary) -> Result<Self> {
        let text = case.analysis.as_str();
        if text.is_empty() {
            return Ok(Self::Anything);
        }
        if !analyzer.has_morphemes() || is_plain_analysis(text) {
            return Ok(Self::Exactly(text));
        }
        let readings = Selection::read(text, analyzer);
        let lemma = readings.last().map_or(text, |(lemma, _)| lemma);
        if let Some((rest, name)) = lemma.rsplit_once(is_separator).filter(|it| !it.0.is_empty()) {
            let separator = &lemma[rest.len()..lemma.len() - name.len()];
            // Unless the lemma has several words, as its form has, this is a slip. With one in
            // it, a forbidden analysis would never fail.
            if !case.forms.iter().any(|(form, _)| form.contains(separator)) {
                return Err(vocabulary.unknown_feature(name));
            }
        }
        Ok(Self::Lemma(readings, analyzer))
    }

    pub fn matches(&self, analysis: &Analysis) -> bool {
        match self {
            Self::Anything => true,
            Self::Exactly(text) => analysis.text() == *text,
            Self::Lemma(readings, analyzer) => readings.iter().any(|(lemma, selection)| {
                analysis.lemma().is_some_and(|found| found == *lemma)
                    && selection.holds(analysis.features(), analyzer)
            }),
        }
    }
}
