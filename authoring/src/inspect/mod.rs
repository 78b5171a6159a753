//! Questions about a whole grammar: what it maps, and whether another maps the same.

mod compare;
mod list;
mod mapping;
mod paths;
mod synchronize;
#[cfg(test)]
mod tests;
mod undeterminised;

pub use compare::{Comparison, Difference, compare};
pub use list::{Sides, list};
pub use mapping::Mapping;
pub use undeterminised::{compile_for_generation, quick_analyzer};
