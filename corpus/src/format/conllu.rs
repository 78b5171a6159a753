//! CoNLL-U, with each token's best analysis.
//!
//! A token's line is written with no number. A treebank's own row supplies it, or else
//! [`Numbering`](super::Numbering) does, once the lines are in order.

use std::borrow::Cow;

use oblik_runtime::{Analysis, Analyzer};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::escape::replace_bytes;
use super::formatter::{Extras, Formatter, Position};
use super::numbers::write_integer;
use super::tags::TagMapper;
use crate::input::{Column, divides_sentences};
use crate::reading::Splitter;
use crate::token::Token;

const NO_SYNTAX: &[u8] = b"\t_\t_\t_\t";
const NO_ANALYSIS: &str = "\t_\t_\t_\t_\t_\t_\t_\t";
const OTHER_WORD: &str = "\t_\tX\t_\t_\t_\t_\t_\t";
/// The keys in MISC that an analysis may write, and that an earlier run may have left.
const OWN_KEYS: [&[u8]; 4] = [b"Analysis=", b"Guess=", b"RootLemma=", b"Segments="];

pub struct Conllu<'a> {
    mapper: TagMapper<'a>,
    splitter: Splitter,
    has_morphemes: bool,
    /// Then each word gets one, as Universal Dependencies demands.
    has_parts_of_speech: bool,
    has_spans: bool,
    buffer: Vec<u8>,
}

impl<'a> Conllu<'a> {
    pub fn new(analyzer: &'a Analyzer, extras: Extras) -> Self {
        Self {
            mapper: TagMapper::new(analyzer),
            splitter: Splitter::new(analyzer),
            has_morphemes: analyzer.has_morphemes(),
            has_parts_of_speech: analyzer.concept("PartOfSpeechProperty").is_some(),
            has_spans: extras.spans,
            buffer: Vec::new(),
        }
    }

    fn analysis(&mut self, token: &Token<'_>, analysis: Analysis<'_>, out: &mut Vec<u8>) {
        self.buffer.clear();
        self.splitter.write_lemma(analysis, &mut self.buffer);
        write_cell(&self.buffer, out);
        let tags = self.mapper.tags(analysis.features());
        let lacks_upos = tags.upos.is_empty() && self.has_parts_of_speech;
        for cell in
            [if lacks_upos { upos_by_shape(token) } else { &tags.upos }, &tags.xpos, &tags.feats]
        {
            write_cell(cell.as_bytes(), out);
        }
        out.extend_from_slice(NO_SYNTAX);
        if !self.has_morphemes {
            out.extend_from_slice(b"Analysis=");
            self.buffer.clear();
            analysis.text().write_to(&mut self.buffer);
            return escape_value(&self.buffer, out);
        }
        if analysis.is_guess() {
            out.extend_from_slice(b"Guess=Yes|");
        }
        if let Some(root_lemma) = analysis.root_lemma() {
            out.extend_from_slice(b"RootLemma=");
            self.buffer.clear();
            root_lemma.write_to(&mut self.buffer);
            escape_value(&self.buffer, out);
            out.push(b'|');
        }
        out.extend_from_slice(b"Segments=");
        let forms = analysis.morphemes().map(|morpheme| token.locate(analysis, morpheme).1);
        for (index, form) in forms.filter(|form| !form.is_empty()).enumerate() {
            out.extend_from_slice(if index > 0 { "·".as_bytes() } else { b"" });
            escape_value(form, out);
        }
    }
}

impl Formatter for Conllu<'_> {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["\t", if self.has_parts_of_speech { OTHER_WORD } else { NO_ANALYSIS }]
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        escape(text, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        write_cell(token.text, out);
        match token.analyses.first() {
            Some(analysis) => self.analysis(token, analysis, out),
            None if self.has_parts_of_speech => {
                for cell in ["", upos_by_shape(token), "", ""] {
                    write_cell(cell.as_bytes(), out);
                }
                out.extend_from_slice(NO_SYNTAX);
            }
            None => out.extend_from_slice(NO_ANALYSIS.as_bytes()),
        }
    }

    fn place(&mut self, _: usize, position: &Position<'_>, out: &mut Vec<u8>) {
        if position.is_joined {
            add_to_misc(b"SpaceAfter=No", out);
        }
        if self.has_spans {
            add_to_misc(b"Span=", out);
            write_integer(position.span.start, out);
            out.push(b':');
            write_integer(position.span.end, out);
        }
        end_line(out);
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(b'\n');
    }

    fn markup(&mut self, line: &[u8], out: &mut Vec<u8>) {
        if divides_sentences(line) {
            self.end_sentence(out);
        }
        if !line.starts_with(b"</") {
            out.extend_from_slice(b"# markup = ");
            escape(line, out);
            out.push(b'\n');
        }
    }

    fn begin_file(&mut self, name: &str, out: &mut Vec<u8>) {
        if self.has_spans {
            out.extend_from_slice(b"# newdoc id = ");
            escape(name.as_bytes(), out);
            out.push(b'\n');
        }
    }
}

/// For a token of which the grammar says nothing.
fn upos_by_shape(token: &Token<'_>) -> &'static str {
    let is_punctuation = |sign| {
        "!\"'(),-./:;?[]{}¡«·»¿、。「」！，：；？،؛؟।".contains(sign)
            || matches!(sign, '‐'..='‧' | '‹' | '›')
    };
    match token.text() {
        text if text.contains(char::is_alphanumeric) => "X",
        text if text.chars().all(|sign| text.starts_with(sign) && is_punctuation(sign)) => "PUNCT",
        _ => "SYM",
    }
}

/// `text` in NFC, which all of CoNLL-U is in.
#[inline]
pub fn composed(text: &[u8]) -> Cow<'_, [u8]> {
    let may_change = text.iter().any(|&byte| byte >= 0xcc);
    match may_change.then(|| std::str::from_utf8(text)) {
        Some(Ok(text)) if !is_nfc(text) => text.nfc().collect::<String>().into_bytes().into(),
        _ => text.into(),
    }
}

/// Writes a tab and a cell, which is never empty and has no space at either end.
#[inline]
fn write_cell(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'\t');
    let start = out.len();
    match text.last() {
        Some(b'!'..0x80) => escape(text, out),
        _ => escape(String::from_utf8_lossy(text).trim_end_matches(is_space).as_bytes(), out),
    }
    out.extend((out.len() == start).then_some(b'_'));
}

/// Keeps one character of each run of white space, and none that would begin a cell.
#[inline]
fn escape(text: &[u8], out: &mut Vec<u8>) {
    if text.iter().all(|byte| matches!(byte, b'!'..=0xc1 | 0xc3..=0xcb)) {
        return out.extend_from_slice(text);
    }
    let mut follows_space = matches!(out.last(), Some(b' ' | b'\t'));
    for character in String::from_utf8_lossy(&composed(text)).chars() {
        if !(std::mem::replace(&mut follows_space, is_space(character)) && follows_space) {
            let ends_line = character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
            let shown = if follows_space && ends_line { ' ' } else { character };
            out.extend(shown.encode_utf8(&mut [0; 4]).bytes());
        }
    }
}

/// As the validator of Universal Dependencies has it.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}

/// Completes the token that was written from `start` on with the other cells of its treebank row,
/// which `write_cell` appends.
pub fn complete_row(
    start: usize,
    spare: &mut Vec<u8>,
    out: &mut Vec<u8>,
    mut write_cell: impl FnMut(Column, &mut Vec<u8>),
) {
    let misc_start = memchr::memrchr(b'\t', &out[start..]).map_or(out.len(), |tab| start + tab + 1);
    spare.clear();
    spare.extend_from_slice(&out[misc_start..]);
    let own_length = spare.len();
    write_cell(Column::Misc, spare);
    out.truncate(misc_start - NO_SYNTAX.len() + 1);
    for column in [Column::Head, Column::Deprel, Column::Deps] {
        write_cell(column, out);
        out.push(b'\t');
    }
    let (own, earlier) = spare.split_at(own_length);
    let is_kept = |item: &&[u8]| *item != b"_" && !OWN_KEYS.iter().any(|key| item.starts_with(key));
    let items = earlier.split(|&byte| byte == b'|').filter(is_kept).chain([own]);
    items.filter(|item| !item.is_empty()).for_each(|item| add_to_misc(item, out));
    end_line(out);
}

#[inline]
fn add_to_misc(item: &[u8], out: &mut Vec<u8>) {
    if out.last().is_some_and(|&last| last != b'\t') {
        out.push(b'|');
    }
    out.extend_from_slice(item);
}

#[inline]
fn end_line(out: &mut Vec<u8>) {
    out.extend_from_slice(if out.last() == Some(&b'\t') { b"_\n" } else { b"\n" });
}

/// The escapes that Universal Dependencies uses in `SpacesAfter`.
fn escape_value(text: &[u8], out: &mut Vec<u8>) {
    replace_bytes(&composed(text), out, |byte| match byte {
        b' ' => Some("\\s"),
        b'\t' => Some("\\t"),
        b'\n' => Some("\\n"),
        b'\r' => Some("\\r"),
        b'|' => Some("\\p"),
        b'\\' => Some("\\\\"),
        _ => None,
    });
}
