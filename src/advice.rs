//! Names the slip in a request to generate that has no forms.

use oblik_authoring::Vocabulary;
use oblik_corpus::internal::Advisor;
use oblik_runtime::Analyzer;

pub fn advisor_of(analyzer: &Analyzer) -> Option<Advisor<'_>> {
    // Made when a request first fails. A machine that does not hold its grammar knows of no slips.
    let mut vocabulary = None;
    Some(Box::new(move |request, has_forms| {
        let unpack = || Vocabulary::of(analyzer).unwrap_or_default();
        vocabulary.get_or_insert_with(unpack).slip_in(request, analyzer, has_forms)
    }))
}
