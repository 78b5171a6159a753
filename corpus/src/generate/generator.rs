//! Generates forms, and says why a request has none.

use foldhash::HashSet;
use oblik_runtime::{Analyzer, Diagnostic, Forms, Settings, Worker};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::requests::Remark;

/// A long input gets only so many warnings about unknown names.
const MOST_SLIPS: usize = 10;

/// Finds the unknown name in a request that has no forms. It may ask whether others have any.
pub type Advisor<'a> =
    Box<dyn FnMut(&str, &mut dyn FnMut(&str) -> bool) -> Option<Diagnostic> + Send + 'a>;

pub struct Generator<'a> {
    pub(super) worker: Worker<'a>,
    /// Naming a slip takes the compiler, which not every program has.
    advisor: Option<Advisor<'a>>,
    /// `None` if a slip is to be reported each time.
    reported: Option<HashSet<String>>,
}

impl<'a> Generator<'a> {
    /// With `repeats`, each request gets its remark; else each name does, and only the first few.
    pub fn new(
        analyzer: &'a Analyzer,
        settings: Settings,
        advisor: Option<Advisor<'a>>,
        repeats: bool,
    ) -> Self {
        let worker = analyzer.worker().with_settings(settings);
        Self { worker, advisor, reported: (!repeats).then(HashSet::default) }
    }

    /// Gives the forms to `take`. Accents are composed unless the grammar knows the request as it
    /// is written.
    pub fn generate(&mut self, request: &str, take: impl FnOnce(Forms<'_>)) -> Option<Remark> {
        let composed: String;
        let (mut request, mut forms) = (request, self.worker.generate(request));
        if forms.iter().all(|form| form.is_guess()) && !is_nfc(request) {
            composed = request.nfc().collect();
            (request, forms) = (&composed, self.worker.generate(&composed));
        }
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
        let slip =
            self.advisor.as_mut()?(request, &mut |start| !self.worker.generate(start).is_empty())?;
        let is_new = self.reported.as_mut().is_none_or(|it| it.insert(slip.message().to_owned()));
        is_new.then_some(Remark::Fault(slip))
    }
}
