//! Questions about a whole grammar: what it maps, and whether another maps the same.

mod compare;
mod list;
mod mapping;
mod paths;
mod plain;
mod synchronize;
#[cfg(test)]
mod tests;
mod undeterminised;

pub use compare::{Comparison, Difference};
pub use list::Sides;
pub use mapping::Mapping;
pub(crate) use plain::{plain_transducer, spelt_in_characters};
pub(crate) use undeterminised::quick_analyzer;
