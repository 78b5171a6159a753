//! JSON Lines: an object for each token.

use oblik_runtime::{Analysis, Analyzer};

use super::formatter::{Extras, Formatter, Position};
use super::json_text::{escape, hexadecimal, write_features, write_list, write_string, write_text};
use super::numbers::{write_integer, write_short_weight};
use super::tags::TagMapper;
use crate::reading::Splitter;
use crate::token::Token;

pub struct Json<'a> {
    mapper: TagMapper<'a>,
    splitter: Splitter,
    lemma: Vec<u8>,
    has_morphemes: bool,
    /// By its number, the member `features` of each kind of morpheme that has come.
    features: Vec<Vec<u8>>,
    extras: Extras,
}

impl<'a> Json<'a> {
    pub fn new(analyzer: &'a Analyzer, extras: Extras) -> Self {
        Self {
            mapper: TagMapper::new(analyzer),
            splitter: Splitter::new(analyzer),
            lemma: Vec::new(),
            has_morphemes: analyzer.has_morphemes(),
            features: Vec::new(),
            extras,
        }
    }

    fn analysis(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        out.push(b'{');
        let lemma = analysis.lemma();
        if let Some(lemma) = lemma {
            out.extend_from_slice(b"\"lemma\":");
            if self.has_morphemes {
                write_text(lemma, out);
            } else {
                self.lemma.clear();
                self.splitter.write_lemma(analysis, &mut self.lemma);
                write_string(&self.lemma, out);
            }
            if let Some(root_lemma) = analysis.root_lemma() {
                out.extend_from_slice(b",\"root_lemma\":");
                write_text(root_lemma, out);
            }
            out.push(b',');
        }
        out.extend_from_slice(b"\"weight\":");
        write_short_weight(analysis.weight(), out);
        let guess = if analysis.is_guess() { ",\"guess\":true" } else { ",\"guess\":false" };
        out.extend_from_slice(guess.as_bytes());
        if lemma.is_some() {
            out.extend_from_slice(&self.mapper.tags(analysis.features()).json);
        }
        if self.has_morphemes {
            out.extend_from_slice(b",\"morphemes\":");
            write_list(analysis.morphemes(), out, |morpheme, out| {
                let (span, form) = token.locate(analysis, morpheme);
                out.extend_from_slice(b"{\"form\":");
                write_string(form, out);
                write_span(span.start as u64, span.end as u64, out);
                self.features.resize(self.features.len().max(morpheme.kind() + 1), Vec::new());
                let features = &mut self.features[morpheme.kind()];
                if features.is_empty() {
                    write_features(morpheme.features(), features);
                }
                out.extend_from_slice(features);
                out.push(b'}');
            });
        } else if lemma.is_some() {
            write_features(analysis.features(), out);
        }
        out.extend_from_slice(b",\"analysis\":");
        write_text(analysis.text(), out);
        out.push(b'}');
    }
}

impl Formatter for Json<'_> {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["{\"token\":\"", "\",\"analyses\":[]"]
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        escape(text, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"token\":");
        write_string(token.text, out);
        if token.is_malformed() {
            out.extend_from_slice(b",\"bytes\":\"");
            out.extend(token.raw.iter().flat_map(|&byte| hexadecimal(byte)));
            out.push(b'"');
        }
        out.extend_from_slice(b",\"analyses\":");
        write_list(token.analyses.iter(), out, |analysis, out| self.analysis(token, analysis, out));
        if token.analyses.is_truncated() {
            out.extend_from_slice(b",\"truncated\":true");
        }
    }

    fn place(&mut self, _: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        if self.extras.spans {
            write_span(position.span.start, position.span.end, out);
            if position.starts_sentence {
                out.extend_from_slice(b",\"sentence_start\":true");
            }
            if self.extras.files {
                out.extend_from_slice(b",\"file\":");
                write_string(position.file.as_bytes(), out);
            }
        }
        if let Some((_, columns)) = position.columns.split_first() {
            out.extend_from_slice(b",\"columns\":");
            write_list(columns.split(|&byte| byte == b'\t'), out, write_string);
        }
        out.extend_from_slice(b"}\n");
    }

    fn gap(&mut self, text: &[u8], position: &Position<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"gap\":");
        write_string(text, out);
        self.place(0, position, out);
    }

    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"markup\":");
        write_string(line, out);
        out.extend_from_slice(b"}\n");
    }
}

#[inline]
fn write_span(start: u64, end: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"start\":");
    write_integer(start, out);
    out.extend_from_slice(b",\"end\":");
    write_integer(end, out);
}
