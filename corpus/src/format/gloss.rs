//! Words divided into morphemes, with their glosses. A token is one line of cells, two for each
//! analysis, which [`Interlinear`](super::interlinear::Interlinear) sets under each other.

use oblik_runtime::internal::gloss_of;
use oblik_runtime::{Analysis, Analyzer, Concept};

use super::formatter::Formatter;
use crate::token::Token;

pub struct Gloss<'a> {
    clitic: Option<Concept<'a>>,
}

impl<'a> Gloss<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        Self { clitic: analyzer.concept("Clitic") }
    }

    /// The divided word and its gloss, which have the same number of hyphens.
    fn lines(&self, token: &Token<'_>, analysis: Analysis<'_>) -> [String; 2] {
        let (mut word, mut glosses, mut follows_clitic) = (String::new(), String::new(), false);
        for morpheme in analysis.morphemes() {
            let written = String::from_utf8_lossy(token.locate(analysis, morpheme).1);
            let gloss = morpheme.gloss(&written);
            // A hyphen that is spelt serves as the boundary.
            let (form, gloss) = (written.trim_matches('-'), gloss.trim_matches('-'));
            if form.is_empty() && gloss.is_empty() {
                continue;
            }
            let is_clitic = self.clitic.is_some_and(|clitic| morpheme.features().is(clitic));
            let joint = if is_clitic || follows_clitic { "=" } else { "-" };
            let joint = if word.is_empty() { "" } else { joint };
            follows_clitic = is_clitic && word.is_empty();
            let is_parallel = gloss.matches('-').count() == form.matches('-').count();
            word.extend([joint, if form.is_empty() { "∅" } else { form }]);
            glosses.extend([
                joint,
                &if is_parallel { gloss.to_owned() } else { gloss.replace('-', ".") },
            ]);
        }
        if word.is_empty() {
            return [String::from_utf8_lossy(token.text).into_owned(), of_whole(analysis)];
        }
        [word, glosses]
    }
}

/// For a grammar with no morphemes: the lemma and its features, or else the analysis as it is.
fn of_whole(analysis: Analysis<'_>) -> String {
    let glosses = analysis.features().concepts().filter_map(|concept| gloss_of(concept.name()));
    match analysis.lemma().filter(|_| analysis.features().concepts().next().is_some()) {
        Some(lemma) => glosses.fold(lemma.to_string(), |before, gloss| before + "." + gloss),
        None => analysis.text().to_string(),
    }
}

impl Formatter for Gloss<'_> {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["", "\t?\n"]
    }

    fn has_places(&self) -> bool {
        false
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        let text = String::from_utf8_lossy(token.text);
        let mut pairs: Vec<[String; 2]> = Vec::new();
        for analysis in token.analyses.iter() {
            let mut pair = self.lines(token, analysis);
            pair[1].insert_str(0, if analysis.is_guess() { "?" } else { "" });
            pairs.extend(Some(pair).filter(|pair| !pairs.contains(pair)));
        }
        if !text.contains(char::is_alphanumeric) {
            pairs = vec![[text.to_string(), text.to_string()]];
        } else if pairs.is_empty() {
            pairs.push([text.into_owned(), "?".to_owned()]);
        }
        for (index, cell) in pairs.as_flattened().iter().enumerate() {
            out.extend((index > 0).then_some(b'\t'));
            self.long_text(cell.as_bytes(), out);
        }
        out.push(b'\n');
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        out.extend(text.iter().map(|&byte| byte.max(b' ')));
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(b'\n');
    }

    fn markup(&mut self, _: &[u8], out: &mut Vec<u8>) {
        self.end_sentence(out);
    }
}
