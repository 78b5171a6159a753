//! The groups of flags that several commands share.

mod grammar;
mod input;
mod lookup;

pub use grammar::{GrammarArgs, refuse_to_overwrite};
pub use input::InputArgs;
pub use lookup::{Guess, LookupArgs};
