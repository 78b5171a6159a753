//! The cells and rows of the two kinds of table.

use super::escape::replace_bytes;
use super::formatter::LongLine;
use super::numbers::write_short_weight;

#[derive(Clone, Copy, PartialEq)]
pub enum Table {
    /// With escapes, for programs.
    Tsv,
    /// With quotes as in RFC 4180, for spreadsheets.
    Csv,
}

impl Table {
    #[inline]
    pub fn separator(self) -> u8 {
        if self == Self::Tsv { b'\t' } else { b',' }
    }

    #[inline]
    pub fn row_end(self) -> &'static [u8] {
        if self == Self::Tsv { b"\n" } else { b"\r\n" }
    }

    pub fn write_header(self, names: &str, out: &mut Vec<u8>) {
        // Without a byte-order mark, Excel takes the file to be in a local code page.
        out.extend_from_slice(if self == Self::Csv { "\u{feff}".as_bytes() } else { b"" });
        out.extend(names.bytes().map(|byte| if byte == b' ' { self.separator() } else { byte }));
        out.extend_from_slice(self.row_end());
    }

    #[inline]
    fn escape(self, text: &[u8], out: &mut Vec<u8>) {
        match self {
            Self::Csv => replace_bytes(text, out, |byte| (byte == b'"').then_some("\"\"")),
            Self::Tsv => replace_bytes(text, out, |byte| match byte {
                b'\t' => Some("\\t"),
                b'\n' => Some("\\n"),
                b'\r' => Some("\\r"),
                b'\\' => Some("\\\\"),
                _ => None,
            }),
        }
    }

    #[inline]
    pub fn write_value(self, text: &[u8], out: &mut Vec<u8>) {
        if self == Self::Tsv {
            return self.escape(text, out);
        }
        // Spreadsheets of many locales divide cells at semicolons.
        let quote = text.iter().any(|byte| b"\",;\t\r\n".contains(byte)).then_some(b'"');
        out.extend(quote);
        out.extend(is_like_formula(text).then_some(b'\''));
        self.escape(text, out);
        out.extend(quote);
    }

    /// Writes a cell and the separator after it.
    #[inline]
    pub fn write_cell(self, text: &[u8], out: &mut Vec<u8>) {
        self.write_value(text, out);
        out.push(self.separator());
    }

    /// Writes the cells `weight` and `guess`, and ends the row.
    #[inline]
    pub fn end_result(self, weight: f64, is_guess: bool, out: &mut Vec<u8>) {
        out.extend((self == Self::Csv && weight < 0.0).then_some(b'\''));
        write_short_weight(weight, out);
        out.push(self.separator());
        out.extend_from_slice(if is_guess { b"yes" } else { b"no" });
        out.extend_from_slice(self.row_end());
    }

    /// Ends a row whose first cell has been written with `count` empty ones.
    pub fn end_empty(self, count: usize, out: &mut Vec<u8>) {
        out.resize(out.len() + count, self.separator());
        out.extend_from_slice(self.row_end());
    }

    /// Writes a row of a long line and `count` empty cells.
    pub fn pass_through(self, line: &LongLine<'_>, count: usize, out: &mut Vec<u8>) {
        let around = match self {
            Self::Tsv => ["", ""],
            Self::Csv if is_like_formula(line.text) => ["\"'", "\""],
            Self::Csv => ["\"", "\""],
        };
        line.write(around, |text, out| self.escape(text, out), out);
        if line.is_last {
            self.end_empty(count, out);
        }
    }

    /// The rows in `bytes`, without their ends. The first may lack its beginning.
    pub fn rows(self, bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        memchr::memchr_iter(b'\n', bytes).filter_map(move |end| {
            let is_quoted = || memchr::memchr_iter(b'"', &bytes[end..]).count() % 2 == 1;
            let is_row_end = self == Self::Tsv || (bytes[..end].ends_with(b"\r") && !is_quoted());
            is_row_end.then(|| {
                &bytes[std::mem::replace(&mut start, end + 1)..end + 1 - self.row_end().len()]
            })
        })
    }
}

fn is_like_formula(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'=' | b'+' | b'-' | b'@', ..])
        || matches!(text, [b'\t' | b'\r', ..])
}
