//! From a token's bytes to its analyses, whatever its encoding, case and normal form.

mod case;
mod charset;
mod lookup;
mod spellings;

pub use case::Case;
pub use charset::{Charset, Decoding, parse_label};
pub use lookup::{Lookup, Token};
pub use spellings::Leniency;
