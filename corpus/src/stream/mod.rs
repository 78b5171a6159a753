//! Apertium's stream as input: its escapes and blanks, and the words in it as `lt-proc` finds them.

mod cut;
mod letters;
mod matcher;
mod order;
mod syntax;

pub use cut::{Cut, Cutter};
pub use letters::Recasing;
pub use matcher::{Found, Matcher};
pub use order::ReadingOrder;
pub use syntax::{Fault, Text, blank_end, escape, is_reserved};
