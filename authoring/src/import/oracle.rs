//! Asks the grammar about forms, with no guessing.

use oblik_runtime::{Analyzer, Guesses, Settings, Tagset, Worker};

use super::tags::{Tag, agree};

pub(super) struct Oracle<'a> {
    worker: Worker<'a>,
    tagsets: Vec<Tagset<'a>>,
}

impl<'a> Oracle<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        let mut settings = Settings::default();
        settings.guesses = Guesses::Never;
        let tagsets = ["ud", "msd"].iter().filter_map(|name| analyzer.tagset(name)).collect();
        Self { worker: analyzer.worker().with_settings(settings), tagsets }
    }

    pub fn knows(&mut self, form: &str) -> bool {
        !self.worker.analyze(form).is_empty()
    }

    /// Whether `form` has an analysis with this lemma that agrees with `tags`.
    pub fn analyses_as(&mut self, form: &str, lemma: &str, tags: &[Tag]) -> bool {
        self.worker.analyze(form).iter().any(|analysis| {
            let pairs = self.tagsets.iter().flat_map(|tagset| tagset.map(analysis.features()));
            analysis.lemma().is_some_and(|found| found == lemma)
                && (tags.is_empty()
                    || agree(
                        tags,
                        &pairs.map(|(key, value)| Tag::new(key, value)).collect::<Vec<_>>(),
                    ))
        })
    }
}
