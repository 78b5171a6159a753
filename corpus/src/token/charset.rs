//! Reading characters in the encodings of the input.

use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8};
use oblik_runtime::Analyzer;

/// Reads the value of a flag that names an encoding.
pub fn parse_label(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected an encoding such as utf-8, utf-16le, windows-1250 or shift_jis")
}

/// An encoding in which ASCII stands for itself.
pub struct Charset {
    pub encoding: &'static Encoding,
    /// The machine's entry for it, if there is one.
    pub entry: Option<usize>,
    /// What each byte above ASCII is on its own.
    singles: OnceLock<Vec<Option<char>>>,
    /// What each such byte is with a second one.
    pairs: OnceLock<Vec<Option<char>>>,
}

impl Charset {
    fn new(encoding: &'static Encoding, analyzer: &Analyzer) -> Self {
        let entry = analyzer.encodings().position(|name| name == encoding.name());
        Self { encoding, entry, singles: OnceLock::new(), pairs: OnceLock::new() }
    }

    /// The character that `bytes` begin with and its length, unless they are malformed.
    #[inline]
    pub fn first_char(&self, bytes: &[u8]) -> Option<(char, usize)> {
        match *bytes {
            [] => None,
            [byte @ ..0x80, ..] => Some((byte as char, 1)),
            _ if self.encoding != UTF_8 => self.first_legacy_char(bytes),
            [lead @ 0xc2..0xe0, trail @ 0x80..0xc0, ..] => {
                Some((char::from_u32(u32::from(lead & 0x1f) << 6 | u32::from(trail & 0x3f))?, 2))
            }
            [lead, ..] => {
                let sequence = bytes.get(..if lead < 0xf0 { 3 } else { 4 })?;
                Some((std::str::from_utf8(sequence).ok()?.chars().next()?, sequence.len()))
            }
        }
    }

    fn first_legacy_char(&self, bytes: &[u8]) -> Option<(char, usize)> {
        let decode = |bytes: &[u8]| {
            self.encoding.decode_without_bom_handling_and_without_replacement(bytes)?.chars().next()
        };
        let lead = usize::from(bytes[0] & 0x7f);
        let singles = self.singles.get_or_init(|| (0x80..=0xff).map(|b| decode(&[b])).collect());
        if singles[lead].is_some() || self.encoding.is_single_byte() {
            return singles[lead].map(|character| (character, 1));
        }
        let pairs = self
            .pairs
            .get_or_init(|| (0x8000..=u16::MAX).map(|pair| decode(&pair.to_be_bytes())).collect());
        match pairs[lead << 8 | usize::from(*bytes.get(1)?)] {
            Some(character) => Some((character, 2)),
            None => (3..=4).find_map(|length| Some((decode(bytes.get(..length)?)?, length))),
        }
    }

    /// Each character with its offset. A malformed byte is `None`.
    pub fn chars<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = (usize, Option<char>)> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let (offset, found) = (next, self.first_char(bytes.get(next..)?));
            next += found.map_or(1, |(_, length)| length);
            (offset < bytes.len()).then_some((offset, found.map(|(character, _)| character)))
        })
    }

    /// Whether what was read is a sign of another encoding: malformed, or a C1 control.
    #[inline]
    pub fn is_fault(&self, character: Option<char>) -> bool {
        character.is_none_or(|c| matches!(c, '\u{80}'..='\u{9f}') && self.encoding != UTF_8)
    }

    pub fn faults(&self, bytes: &[u8]) -> usize {
        self.chars(bytes).filter(|&(_, character)| self.is_fault(character)).count()
    }
}

/// The encodings that the words of one input may be in.
pub struct Decoding {
    /// Never empty. UTF-8 comes first, as other text seldom passes for it.
    pub charsets: Vec<Charset>,
    /// The file is in UTF-16, and was transcoded to UTF-8 as it was read.
    pub is_utf16: bool,
}

impl Decoding {
    /// With no `encodings`, those of the machine.
    pub fn new(encodings: &[&'static Encoding], analyzer: &Analyzer) -> Self {
        let mut encodings = encodings.to_vec();
        if encodings.is_empty() {
            encodings.extend(analyzer.encodings().flat_map(parse_label));
        }
        encodings.retain(|encoding| encoding.is_ascii_compatible());
        if encodings.is_empty() {
            encodings.push(UTF_8);
        }
        encodings.sort_by_key(|&encoding| encoding != UTF_8);
        let charsets = encodings.iter().map(|encoding| Charset::new(encoding, analyzer)).collect();
        Self { charsets, is_utf16: false }
    }

    pub fn of_utf16(analyzer: &Analyzer) -> Self {
        Self { is_utf16: true, ..Self::new(&[UTF_8], analyzer) }
    }

    #[inline]
    pub fn reads_utf8(&self) -> bool {
        self.charsets[0].encoding == UTF_8
    }

    /// How many bytes of the file these were.
    #[inline]
    pub fn length_in_file(&self, bytes: &[u8]) -> usize {
        if !self.is_utf16 {
            return bytes.len();
        }
        let width = |&byte: &u8| match byte {
            0x80..0xc0 => 0,
            0xf0.. => 4,
            _ => 2,
        };
        bytes.iter().map(width).sum()
    }

    /// The encodings, for a message.
    pub fn names(&self) -> String {
        self.charsets.iter().map(|charset| charset.encoding.name()).collect::<Vec<_>>().join(" or ")
    }

    pub fn to_string(&self, bytes: &[u8]) -> String {
        String::from_utf8_lossy(self.to_utf8(bytes, &mut String::new())).into_owned()
    }

    /// The charset in which `bytes` look best; the first among equals.
    pub fn likeliest(&self, bytes: &[u8]) -> &Charset {
        let first = &self.charsets[0];
        if self.charsets.len() == 1 || (self.reads_utf8() && first.faults(bytes) == 0) {
            return first;
        }
        let symbols = |charset: &Charset| {
            charset.chars(bytes).filter(|(_, c)| !c.is_some_and(char::is_alphabetic)).count()
        };
        let badness = |charset: &&Charset| (charset.faults(bytes), symbols(charset));
        self.charsets.iter().min_by_key(badness).unwrap_or(first)
    }

    /// `bytes` in UTF-8, with U+FFFD for what is malformed. `buffer` is used if they must change.
    #[inline]
    pub fn to_utf8<'a>(&self, bytes: &'a [u8], buffer: &'a mut String) -> &'a [u8] {
        if bytes.is_ascii() || (self.reads_utf8() && std::str::from_utf8(bytes).is_ok()) {
            return bytes;
        }
        buffer.clear();
        let characters = self.likeliest(bytes).chars(bytes);
        buffer.extend(characters.map(|(_, c)| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
        buffer.as_bytes()
    }
}
