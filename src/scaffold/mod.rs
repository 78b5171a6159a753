//! What `oblik new` writes: the starter grammar, and a Cargo project around a grammar.

mod origin;
mod project;

pub use origin::Origin;
pub use project::Project;
