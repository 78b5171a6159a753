//! The stream of cohorts that Constraint Grammar's `vislcg3` reads.

use oblik_runtime::Analyzer;

use super::distinct::Distinct;
use super::escape::replace_bytes;
use super::formatter::Formatter;
use super::numbers::write_short_weight;
use crate::reading::{Part, Reading, Splitter};
use crate::token::Token;

pub struct Cg {
    splitter: Splitter,
    distinct: Distinct,
    /// The readings of the present token, without their weights.
    readings: Vec<u8>,
}

impl Cg {
    pub fn new(analyzer: &Analyzer) -> Self {
        Self {
            splitter: Splitter::new(analyzer),
            distinct: Distinct::default(),
            readings: Vec::new(),
        }
    }
}

impl Formatter for Cg {
    fn around_long_token(&self) -> [&'static str; 2] {
        ["\"<", ">\"\n\t\"?\" ?\n"]
    }

    fn has_places(&self) -> bool {
        false
    }

    fn long_text(&self, text: &[u8], out: &mut Vec<u8>) {
        write_text(text, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"\"<");
        write_text(token.text, out);
        out.extend_from_slice(b">\"\n");
        self.distinct.clear();
        self.readings.clear();
        for analysis in token.analyses.iter() {
            let (start, mut first_end) = (self.readings.len(), None);
            for (depth, word) in self.splitter.split(analysis).words().rev().enumerate() {
                self.readings.resize(self.readings.len() + depth + 1, b'\t');
                write_word(word, &mut self.readings);
                first_end.get_or_insert(self.readings.len() - start);
                self.readings.push(b'\n');
            }
            if self.distinct.keep(start, &mut self.readings) {
                let (first, subreadings) = self.readings[start..].split_at(first_end.unwrap_or(0));
                out.extend_from_slice(first);
                out.extend_from_slice(if analysis.is_guess() { b" <guess> <W:" } else { b" <W:" });
                write_short_weight(analysis.weight(), out);
                out.push(b'>');
                out.extend_from_slice(subreadings);
            }
        }
        if token.analyses.is_empty() {
            out.push(b'\t');
            write_base_form([token.text], out);
            out.extend_from_slice(b" ?\n");
        }
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(b'\n');
    }

    /// `vislcg3` drops what follows a NUL on its line.
    fn flush(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(b"<STREAMCMD:FLUSH>\n\0\n");
    }
}

/// `vislcg3` undoes no escapes, so text stays as it is.
fn write_text(text: &[u8], out: &mut Vec<u8>) {
    replace_bytes(text, out, |byte| (byte < b' ').then_some(" "));
}

fn write_word(word: Reading<'_>, out: &mut Vec<u8>) {
    let texts =
        word.parts().filter_map(|part| if let Part::Text(it) = part { Some(it) } else { None });
    write_base_form(texts, out);
    for tag in word.tags() {
        out.push(b' ');
        let is_special = |byte: u8| byte <= b' ' || byte == b'"' || byte == b'\\';
        replace_bytes(tag, out, |byte| is_special(byte).then_some("_"));
    }
}

/// Changes only what `vislcg3` would not read as a base form.
fn write_base_form<'t>(pieces: impl IntoIterator<Item = &'t [u8]>, out: &mut Vec<u8>) {
    out.push(b'"');
    let start = out.len();
    pieces.into_iter().for_each(|piece| write_text(piece, out));
    let lemma = &out[start..];
    let ends_early = memchr::memchr(b'"', lemma).is_some_and(|quote| {
        String::from_utf8_lossy(&lemma[quote..]).contains(char::is_whitespace)
    });
    let hides_end = lemma.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    if ends_early || hides_end {
        replace_bytes(&out.split_off(start), out, |byte| match byte {
            b'"' => Some("\\\""),
            b'\\' => Some("\\\\"),
            _ => None,
        });
    }
    if let [] | [b'<', .., b'>'] = out[start..] {
        out.push(b'_');
    }
    out.push(b'"');
}
