//! The groups of flags that several commands share.

mod input;
mod lookup;

pub use input::{InputArgs, parse_encoding};
pub use lookup::{Guess, LookupArgs};
