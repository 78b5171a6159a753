//! Output in another encoding than UTF-8.

use encoding_rs::{EncoderResult, Encoding, UTF_16BE, UTF_16LE};
use oblik_runtime::Diagnostic;

pub struct Encoder {
    encoding: &'static Encoding,
    is_json: bool,
    has_begun: bool,
    has_warned: bool,
    pub encoded: Vec<u8>,
}

impl Encoder {
    pub fn new(encoding: &'static Encoding, is_json: bool) -> Self {
        Self { encoding, is_json, has_begun: false, has_warned: false, encoded: Vec::new() }
    }

    /// Replaces `encoded` with whole characters of UTF-8 in the encoding. It gives a warning for
    /// the first character that has to be spelt out.
    pub fn encode(&mut self, utf8: &[u8]) -> Option<Diagnostic> {
        self.encoded.clear();
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let unmarked = utf8.strip_prefix("\u{feff}".as_bytes()).filter(|_| is_first);
        let text = String::from_utf8_lossy(unmarked.unwrap_or(utf8));
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let mark = is_first.then_some(0xfeff);
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            self.encoded.extend(mark.into_iter().chain(text.encode_utf16()).flat_map(bytes));
            return None;
        }
        let (mut encoder, mut rest, mut missing) = (self.encoding.new_encoder(), &*text, None);
        loop {
            let chunk = &mut [0; 4096];
            let (result, read, written) =
                encoder.encode_from_utf8_without_replacement(rest, chunk, true);
            self.encoded.extend_from_slice(&chunk[..written]);
            rest = &rest[read..];
            match result {
                EncoderResult::InputEmpty => break,
                EncoderResult::OutputFull => {}
                EncoderResult::Unmappable(character) if self.is_json => {
                    for unit in character.encode_utf16(&mut [0; 2]) {
                        self.encoded.extend(format!("\\u{unit:04x}").bytes());
                    }
                }
                EncoderResult::Unmappable(character) => {
                    missing.get_or_insert(character);
                    self.encoded.extend(format!("&#{};", u32::from(character)).bytes());
                }
            }
        }
        let character = missing.filter(|_| !std::mem::replace(&mut self.has_warned, true))?;
        let (name, number) = (self.encoding.name(), u32::from(character));
        let message = format!("{name} lacks {character:?}, which is written as `&#{number};`");
        Some(Diagnostic::warning(message).with_help("choose another `--output-encoding`"))
    }
}
