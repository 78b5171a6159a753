//! Generates forms, and says why a request has none.

use foldhash::HashSet;
use oblik_authoring::Vocabulary;
use oblik_runtime::{Analyzer, Forms, Settings, Worker};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::requests::Remark;

/// A long input gets only so many warnings about unknown names.
const MOST_SLIPS: usize = 10;

pub struct Generator<'a> {
    analyzer: &'a Analyzer,
    worker: Worker<'a>,
    /// Made when a request first fails.
    vocabulary: Option<Vocabulary>,
    /// `None` if a slip is to be reported each time.
    reported: Option<HashSet<String>>,
}

impl<'a> Generator<'a> {
    /// With `repeats`, each request gets its remark; else each name does, and only the first few.
    pub fn new(analyzer: &'a Analyzer, settings: Settings, repeats: bool) -> Self {
        let worker = analyzer.worker().with_settings(settings);
        Self { analyzer, worker, vocabulary: None, reported: (!repeats).then(HashSet::default) }
    }

    /// Gives the forms to `take`. Accents are composed unless the grammar knows the request as it
    /// is written.
    pub fn generate(&mut self, request: &str, take: impl FnOnce(Forms<'_>)) -> Option<Remark> {
        let composed: String;
        let mut request = request;
        if !is_nfc(request) && self.worker.generate(request).iter().all(|form| form.is_guess()) {
            composed = request.nfc().collect();
            request = &composed;
        }
        let forms = self.worker.generate(request);
        take(forms);
        if forms.is_truncated() {
            return Some(Remark::Truncated);
        }
        if forms.is_empty() { self.slip_in(request) } else { None }
    }

    fn slip_in(&mut self, request: &str) -> Option<Remark> {
        if self.reported.as_ref().is_some_and(|reported| reported.len() == MOST_SLIPS) {
            return None;
        }
        // A machine that does not hold its grammar knows of no slips.
        let unpack = || Vocabulary::of(self.analyzer).unwrap_or_default();
        let vocabulary = self.vocabulary.get_or_insert_with(unpack);
        let slip = vocabulary.slip_in(request, |start| !self.worker.generate(start).is_empty())?;
        let is_new = self.reported.as_mut().is_none_or(|it| it.insert(slip.message().to_owned()));
        is_new.then_some(Remark::Fault(slip))
    }
}
