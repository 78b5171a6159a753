//! JSON Lines: an object for each token.

use oblik_runtime::{Analysis, Analyzer};

use super::formatter::{Extras, Formatter, Position};
use super::json_morphemes::MorphemeWriter;
use super::json_text::{
    escape, hexadecimal, write_features, write_list, write_span, write_string, write_text,
};
use super::numbers::write_short_weight;
use super::tags::TagMapper;
use crate::reading::Splitter;
use crate::token::Token;

pub struct Json<'a> {
    mapper: TagMapper<'a>,
    splitter: Splitter,
    lemma: Vec<u8>,
    /// For a grammar that has them.
    morphemes: Option<MorphemeWriter>,
    extras: Extras,
}

impl<'a> Json<'a> {
    pub fn new(analyzer: &'a Analyzer, extras: Extras) -> Self {
        Self {
            mapper: TagMapper::new(analyzer),
            splitter: Splitter::new(analyzer),
            lemma: Vec::new(),
            morphemes: analyzer.has_morphemes().then(MorphemeWriter::default),
            extras,
        }
    }

    fn analysis(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        out.push(b'{');
        let has_lemma = analysis.lemma().is_some();
        let is_guess = match &mut self.morphemes {
            Some(morphemes) => morphemes.write_lemmas(analysis, out),
            None if has_lemma => self.write_lemmas(analysis, out),
            None => false,
        };
        out.extend_from_slice(b"\"weight\":");
        write_short_weight(analysis.weight(), out);
        match is_guess {
            true => out.extend_from_slice(b",\"guess\":true"),
            false => out.extend_from_slice(b",\"guess\":false"),
        }
        if has_lemma {
            out.extend_from_slice(&self.mapper.tags(analysis.features()).json);
        }
        if let Some(morphemes) = &mut self.morphemes {
            morphemes.write_morphemes(token, analysis, out);
        } else {
            if has_lemma {
                write_features(analysis.features(), out);
            }
            out.extend_from_slice(b",\"analysis\":");
            write_text(analysis.text(), out);
        }
        out.push(b'}');
    }

    /// For a grammar with a table of its tags. Says whether the analysis is a guess.
    fn write_lemmas(&mut self, analysis: Analysis<'_>, out: &mut Vec<u8>) -> bool {
        out.extend_from_slice(b"\"lemma\":");
        self.lemma.clear();
        self.splitter.write_lemma(analysis, &mut self.lemma);
        write_string(&self.lemma, out);
        if let Some(root_lemma) = analysis.root_lemma() {
            out.extend_from_slice(b",\"root_lemma\":");
            write_text(root_lemma, out);
        }
        out.push(b',');
        analysis.is_guess()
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
        self.morphemes.iter_mut().for_each(|morphemes| morphemes.begin_token(token));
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
