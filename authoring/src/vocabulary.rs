//! The features and tags that a grammar's analyses can have, and slips in their names.

use std::collections::BTreeSet;

use oblik_codegen::internal::{Annotations, Result, SymbolKind, nearest};
use oblik_codegen::{Diagnostic, Grammar};
use oblik_runtime::Analyzer;
use oblik_runtime::internal::Selection;

/// What divides a lemma from its features, and those from each other.
pub(crate) fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == '+'
}

/// Each try is a generation, so a long line gets only a few.
const MOST_TRIES: usize = 8;

/// The names that a request to generate can use.
#[derive(Default)]
pub struct Vocabulary {
    annotations: Annotations,
    /// The multi-character symbols of the analyses.
    tags: BTreeSet<String>,
}

impl Vocabulary {
    /// Unpacks the symbols of the machine's grammar, so make it once, and only when it is needed.
    pub fn of(analyzer: &Analyzer) -> Result<Self> {
        let Grammar { annotations, lexicon, symbols, .. } = Grammar::labels_of_analyzer(analyzer)?;
        let tags = lexicon.pairs().into_iter().filter_map(|pair| match symbols.kind(pair.upper) {
            SymbolKind::Text(name) => Some(name.to_owned()),
            _ => None,
        });
        Ok(Self { annotations, tags: tags.collect() })
    }

    pub(crate) fn unknown_feature(&self, name: &str) -> Diagnostic {
        let Annotations { concepts, aliases, .. } = &self.annotations;
        let names = concepts.iter().map(|it| &*it.name).chain(aliases.iter().map(|it| &*it.0));
        suggesting(format!("no morpheme has the feature `{name}`"), nearest(name, names))
    }

    /// The unknown name in a request that has no forms, if that is the likely cause.
    /// `has_forms` is asked about beginnings of the request, to find where its lemma ends.
    pub fn slip_in(
        &self,
        request: &str,
        analyzer: &Analyzer,
        mut has_forms: impl FnMut(&str) -> bool,
    ) -> Option<Diagnostic> {
        if self.annotations.morphemes.is_empty() {
            return self.unknown_tag(request);
        }
        let is_unknown = |name: &str| {
            !name.is_empty()
                && Selection::read(&format!("x {name}"), analyzer).iter().all(|it| it.0 != "x")
        };
        let name = if is_plain_analysis(request) {
            let labels = request.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
            let mut names = labels.flat_map(|(label, _)| label.trim_start_matches('?').split(','));
            names.find(|name| is_unknown(name))?
        } else {
            let first = request.rsplit_once(is_separator);
            let cuts = std::iter::successors(first, |(before, _)| before.rsplit_once(is_separator));
            let mut suspects = cuts.filter(|(_, name)| is_unknown(name)).take(MOST_TRIES);
            suspects.find(|(before, _)| has_forms(before.trim_end()))?.1
        };
        Some(self.unknown_feature(name))
    }

    /// Looks at what is written like the grammar's own tags: `<n>`, or else `+N`.
    fn unknown_tag(&self, request: &str) -> Option<Diagnostic> {
        let tags = || self.tags.iter().map(String::as_str);
        let opener = ['<', '+'].into_iter().find(|&it| tags().any(|tag| tag.starts_with(it)))?;
        let name = request.match_indices(opener).find_map(|(start, _)| {
            let rest = &request[start..];
            let end = rest[1..].find([opener, '>', '#', ' ']).map_or(rest.len(), |end| end + 1);
            let is_closed = rest[end..].starts_with('>');
            let name = &rest[..end + usize::from(is_closed)];
            let is_tag = end > 1 && is_closed == (opener == '<');
            // A tag may go on past a sign that usually ends one, as `+Cmp#` does.
            let is_known = tags().any(|tag| tag.len() >= name.len() && rest.starts_with(tag));
            (is_tag && !is_known).then_some(name)
        })?;
        Some(suggesting(format!("`{name}` is no tag of the grammar"), nearest(name, tags())))
    }
}

/// Whether it is written as `bank[Root]a[Suffix]`, and not as a lemma and features.
pub(crate) fn is_plain_analysis(text: &str) -> bool {
    text.contains('[') && text.ends_with(']')
}

fn suggesting(message: String, near: Option<&str>) -> Diagnostic {
    let error = Diagnostic::error(message);
    match near {
        Some(near) => error.with_help(format!("did you mean `{near}`?")),
        None => error,
    }
}
