//! Source files: the one place where a grammar's bytes become text.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Compiler, Diagnostic, Place, Result, work};

/// A range of bytes in a [`Source`]'s text.
pub type Span = std::ops::Range<usize>;

/// Excerpts are cut to this many bytes, as generated grammars can be one huge line.
const LONGEST_EXCERPT: usize = 2000;

/// The work that reading a file again counts as, besides its length.
const COST_OF_OPENING: usize = 1000;

/// A decoded file with no byte-order mark, whose lines end in `\n` alone.
#[derive(Debug)]
#[doc(hidden)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

#[doc(hidden)]
impl Source {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            // In a file with line feeds, a lone carriage return is a symbol and no line end.
            text = if text.contains('\n') {
                text.replace("\r\n", "\n")
            } else {
                text.replace('\r', "\n")
            };
        }
        Self { path: path.into(), text, line_starts: OnceLock::new() }
    }

    /// Decodes by the file's byte-order mark, else by `declared`, else as UTF-8.
    pub fn decode(
        path: impl Into<PathBuf>,
        bytes: &[u8],
        declared: Option<&'static Encoding>,
    ) -> Result<Self> {
        let (encoding, mark) = Encoding::for_bom(bytes)
            .unwrap_or_else(|| (declared.or_else(|| unmarked_utf16(bytes)).unwrap_or(UTF_8), 0));
        let bytes = &bytes[mark..];
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(bytes.len()));
        let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        let source = Self::new(path, text);
        if outcome == DecoderResult::InputEmpty {
            return Ok(source);
        }
        let end = source.text.len();
        Err(source
            .error(end..end, format!("this file is not valid {}", encoding.name()))
            .with_help(
                "save it as UTF-8, or name its encoding, as in `--grammar-encoding windows-1250`",
            ))
    }

    /// Where `part`, which is a slice of the text, stands in it.
    pub fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    pub fn place(&self, span: Span) -> Place {
        let starts = self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        });
        let start = self.text.floor_char_boundary(span.start);
        let line = starts.partition_point(|&line_start| line_start <= start);
        let line_start = starts[line - 1];
        let line_end = starts.get(line).map_or(self.text.len(), |next| next - 1);
        let shown_end = self.text.floor_char_boundary(line_end.min(line_start + LONGEST_EXCERPT));
        let excerpt = (start <= shown_end).then(|| {
            let end = self.text.floor_char_boundary(span.end.clamp(start, shown_end));
            (self.text[line_start..shown_end].to_owned(), start - line_start..end - line_start)
        });
        let column = self.text[line_start..start].chars().count() + 1;
        Place { excerpt, ..Place::cell(&self.path, line, column) }
    }

    /// For `map_err`: places an error at `span`, unless it has a place.
    pub fn blame<E: Into<Diagnostic>>(&self, span: Span) -> impl FnOnce(E) -> Diagnostic {
        move |error| error.into().at_with(|| self.place(span))
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.place(span))
    }

    pub fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.place(span))
    }
}

impl Compiler {
    #[doc(hidden)]
    pub fn read_bytes(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.track(path);
        let bytes = std::fs::read(path).map_err(|error| Diagnostic::io("read", path, &error))?;
        // Files that each include the next one twice must not earn what they cost.
        if self.read_files.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            work::allow_for_file(bytes.len());
        } else {
            work::spend(COST_OF_OPENING + bytes.len());
        }
        work::check()?;
        Ok(bytes)
    }

    /// Reads a grammar's source. The lines that the options drop are left empty.
    #[doc(hidden)]
    pub fn read_source(&mut self, path: &Path) -> Result<Source> {
        let mut source = self.read_whole_source(path)?;
        if self.drops(&source.text) {
            let lines =
                source.text.split('\n').map(|line| if self.drops(line) { "" } else { line });
            source.text = Vec::from_iter(lines).join("\n");
        }
        Ok(source)
    }

    /// Whether `text` holds a mark of [`Options::drop_lines`](super::Options::drop_lines).
    pub(crate) fn drops(&self, text: &str) -> bool {
        self.options.drop_lines.iter().any(|mark| text.contains(mark))
    }

    /// Reads a text file in the encoding that the options name.
    pub(crate) fn read_whole_source(&mut self, path: &Path) -> Result<Source> {
        let encoding = self.grammar_encoding()?;
        Source::decode(path, &self.read_bytes(path)?, encoding)
    }

    pub(crate) fn grammar_encoding(&self) -> Result<Option<&'static Encoding>> {
        self.options.grammar_encoding.as_deref().map(Self::encoding_for).transpose()
    }

    #[doc(hidden)]
    pub fn encoding_for(label: &str) -> Result<&'static Encoding> {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Diagnostic::error(format!("unknown encoding `{label}`"))
                .with_help("use a label such as utf-8, windows-1250, iso-8859-2 or shift_jis")
        })
    }
}

/// Grammars begin in ASCII, which UTF-16 pads with a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_line_ends_are_removed() {
        let utf16: Vec<u8> = "\u{feff}č\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&utf16[..], "\u{feff}č\r\nb".as_bytes(), "č\rb".as_bytes()] {
            assert_eq!(Source::decode("x", bytes, None).unwrap().text, "č\nb");
        }
    }

    #[test]
    fn a_bad_byte_is_reported_where_it_stands() {
        let error = Source::decode("x.lexc", b"ok\n\xc4\x8da\xe8b", None).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(2), Some(3)));
        assert!(error.to_string().contains("x.lexc:2:3"), "{error}");
    }

    #[test]
    fn a_place_far_into_a_line_keeps_its_column() {
        let source = Source::new("x", "(".repeat(9000));
        assert!(source.error(8000..8001, "deep").to_string().contains("x:1:8001"));
    }
}
