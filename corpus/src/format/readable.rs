//! The default format, for people.

use oblik_runtime::{Analysis, Analyzer, Features};

use super::formatter::Formatter;
use super::numbers::write_short_weight;
use super::tags::TagMapper;
use crate::token::Token;

pub struct Readable<'a> {
    mapper: TagMapper<'a>,
    has_morphemes: bool,
}

impl<'a> Readable<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        Self { mapper: TagMapper::new(analyzer), has_morphemes: analyzer.has_morphemes() }
    }

    fn analysis(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        let form_of = |morpheme| match token.locate(analysis, morpheme).1 {
            [] => "∅".as_bytes(),
            form => form,
        };
        out.extend_from_slice(b"  ");
        if !self.has_morphemes {
            analysis.text().write_to(out);
        }
        let mut width = 0;
        for (index, form) in analysis.morphemes().map(form_of).enumerate() {
            out.extend_from_slice(if index > 0 { "·".as_bytes() } else { b"" });
            out.extend_from_slice(form);
            width = width.max(count_characters(form));
        }
        for (label, lemma) in
            [("  lemma ", analysis.lemma()), ("  root lemma ", analysis.root_lemma())]
        {
            if let Some(lemma) = lemma {
                out.extend_from_slice(label.as_bytes());
                lemma.write_to(out);
            }
        }
        let upos = &self.mapper.tags(analysis.features()).upos;
        if !upos.is_empty() {
            out.extend_from_slice(b"  ");
            out.extend_from_slice(upos.as_bytes());
        }
        Self::end_result(analysis.weight(), analysis.is_guess(), out);
        for morpheme in analysis.morphemes() {
            let form = form_of(morpheme);
            out.extend_from_slice(b"    ");
            out.extend_from_slice(form);
            if morpheme.features().concepts().next().is_some() {
                out.resize(out.len() + width - count_characters(form) + 1, b' ');
            }
            Self::features(morpheme.features(), out);
            out.push(b'\n');
        }
    }

    /// Writes each concept after a space.
    pub fn features(features: Features<'_>, out: &mut Vec<u8>) {
        for concept in features.concepts() {
            out.push(b' ');
            out.extend_from_slice(concept.name().as_bytes());
        }
    }

    pub fn end_result(weight: f64, is_guess: bool, out: &mut Vec<u8>) {
        if weight != 0.0 {
            out.extend_from_slice(b"  weight ");
            write_short_weight(weight, out);
        }
        out.extend_from_slice(if is_guess { b"  (guess)\n" } else { b"\n" });
    }
}

impl Formatter for Readable<'_> {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["", "\n  (unknown)\n\n"]
    }

    fn has_places(&self) -> bool {
        false
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(token.text);
        out.push(b'\n');
        for analysis in token.analyses.iter() {
            self.analysis(token, analysis, out);
        }
        out.extend_from_slice(if token.analyses.is_empty() { b"  (unknown)\n\n" } else { b"\n" });
    }
}

fn count_characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}
