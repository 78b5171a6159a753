//! From a token's bytes to its analyses, whatever its encoding, case and normal form.

mod ahead;
mod analysed;
mod cache;
mod case;
#[doc(hidden)]
mod charset;
mod entries;
mod key;
mod lookup;
mod pages;
mod relaxation;
mod speller;
mod spellings;

pub use ahead::Ahead;
pub use analysed::Token;
pub use cache::Cache;
pub use case::{Case, lower, upper};
pub use charset::{Charset, Decoding, parse_label};
pub use entries::{Entries, Place};
pub use key::{Key, LONGEST_KEY};
pub use lookup::Lookup;
pub use relaxation::{Rule, rules_of};
pub use speller::Probe;
pub use spellings::{Leniency, is_invisible};
