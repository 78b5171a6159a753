//! The stream of cohorts that Constraint Grammar's `vislcg3` reads.

use super::distinct::Distinct;
use super::escape::replace_bytes;
use super::formatter::Formatter;
use super::lemma_and_tags::{Part, for_each_part};
use super::numbers::write_short_weight;
use crate::token::Token;

#[derive(Default)]
pub struct Cg {
    distinct: Distinct,
    text: Vec<u8>,
    tags: Vec<u8>,
}

impl Cg {
    fn escape(text: &[u8], out: &mut Vec<u8>) {
        replace_bytes(text, out, |byte| match byte {
            b'"' => Some("\\\""),
            b'\\' => Some("\\\\"),
            ..b' ' => Some(" "),
            _ => None,
        });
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
        Self::escape(text, out);
    }

    fn token(&mut self, token: &Token<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"\"<");
        Self::escape(token.text, out);
        out.extend_from_slice(b">\"\n");
        self.distinct.clear();
        for analysis in token.analyses.iter() {
            let start = out.len();
            out.extend_from_slice(b"\t\"");
            self.tags.clear();
            for_each_part(analysis, &mut self.text, |part| match part {
                Part::Text(text) => Self::escape(text, out),
                Part::Tag(tag) => {
                    self.tags.push(b' ');
                    let is_special = |byte: u8| byte <= b' ' || byte == b'"' || byte == b'\\';
                    replace_bytes(tag, &mut self.tags, |byte| is_special(byte).then_some("_"));
                }
            });
            end_base_form(start, out);
            out.extend_from_slice(&self.tags);
            if self.distinct.keep(start, out) {
                out.extend_from_slice(if analysis.is_guess() { b" <guess> <W:" } else { b" <W:" });
                write_short_weight(analysis.weight(), out);
                out.extend_from_slice(b">\n");
            }
        }
        if token.analyses.is_empty() {
            let start = out.len();
            out.extend_from_slice(b"\t\"");
            Self::escape(token.text, out);
            end_base_form(start, out);
            out.extend_from_slice(b" ?\n");
        }
    }

    fn end_sentence(&mut self, out: &mut Vec<u8>) {
        out.push(b'\n');
    }

    fn flush(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(b"<STREAMCMD:FLUSH>\n\0");
    }
}

/// Closes the base form of the reading that begins at `start`. One in angle brackets would be
/// taken for a word form, and an empty one is refused, so both get an underscore.
fn end_base_form(start: usize, out: &mut Vec<u8>) {
    if let [] | [b'<', .., b'>'] = out[start + 2..] {
        out.push(b'_');
    }
    out.push(b'"');
}
