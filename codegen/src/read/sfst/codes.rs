//! Character codes, as `\228` and `[a-z]` count them.

use encoding_rs::Encoding;

use crate::fst::Symbol;

/// Unicode's numbers, or the bytes of an 8-bit encoding.
#[derive(Clone, Debug)]
pub(super) struct Codes {
    by_byte: Option<Vec<char>>,
}

impl Codes {
    pub fn new(encoding: &'static Encoding) -> Self {
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        let decode = || encoding.decode_without_bom_handling(&bytes).0.chars().collect();
        Self { by_byte: encoding.is_single_byte().then(decode) }
    }

    /// Code 0 is the empty string.
    pub fn symbol(&self, code: u32) -> Option<Symbol> {
        match &self.by_byte {
            _ if code == 0 => Some(Symbol::EPSILON),
            Some(characters) => characters.get(code as usize).copied().map(Symbol::from),
            None => char::from_u32(code).map(Symbol::from),
        }
    }

    /// The code of a character, or of the empty string.
    pub fn code(&self, symbol: Symbol) -> u32 {
        let character = symbol.as_char().unwrap_or('\0');
        let byte = self.by_byte.iter().flatten().position(|&other| other == character);
        byte.map_or(character as u32, |byte| byte as u32)
    }
}
