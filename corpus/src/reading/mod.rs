//! An analysis as lemmas and tags, for every format. The grammar's symbols say what is a tag.

mod parts;
mod splitter;
mod symbols;

pub use parts::{Part, Reading};
pub use splitter::Splitter;
pub use symbols::tag_name;
