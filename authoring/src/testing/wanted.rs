//! What the analysis in a test asks of the grammar's analyses.

use oblik_codegen::internal::Result;
use oblik_runtime::{Analysis, Analyzer, Concept};

use super::case::Case;
use crate::vocabulary::{SEPARATORS, Vocabulary, is_plain_analysis};

pub(super) enum Wanted<'a> {
    Anything,
    Exactly(&'a str),
    Lemma(&'a str, Vec<Concept<'a>>),
}

impl<'a> Wanted<'a> {
    pub fn read(case: &'a Case, analyzer: &'a Analyzer, vocabulary: &Vocabulary) -> Result<Self> {
        let mut lemma = case.analysis.as_str();
        if lemma.is_empty() {
            return Ok(Self::Anything);
        }
        if !analyzer.has_morphemes() || is_plain_analysis(lemma) {
            return Ok(Self::Exactly(lemma));
        }
        let mut concepts = Vec::new();
        while let Some((rest, name)) = lemma.rsplit_once(SEPARATORS).filter(|it| !it.0.is_empty()) {
            if let Some(names) = vocabulary.meaning(name) {
                concepts.extend(names.into_iter().filter_map(|name| analyzer.concept(name)));
            } else if case.forms.iter().any(|(form, _)| form.contains(&lemma[rest.len()..][..1])) {
                // The lemma has several words, as its form has.
                break;
            } else {
                // With a slip in it, a forbidden analysis would never fail.
                return Err(vocabulary.unknown_feature(name));
            }
            lemma = rest.trim_end();
        }
        Ok(Self::Lemma(lemma, concepts))
    }

    pub fn matches(&self, analysis: &Analysis) -> bool {
        match self {
            Self::Anything => true,
            Self::Exactly(text) => analysis.text() == *text,
            Self::Lemma(lemma, concepts) => {
                analysis.lemma().is_some_and(|found| found == *lemma)
                    && concepts.iter().all(|&concept| analysis.features().is(concept))
            }
        }
    }
}
