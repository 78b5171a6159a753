//! GOLD, the ontology that features come from, and what a grammar adds to it.

mod ontology;
mod projects;
mod settings;
mod tags;
mod tagsets;

pub use ontology::Ontology;
pub(crate) use settings::{Setting, Settings};
pub(crate) use tags::read_tags;
pub use tagsets::default_ud_rows;
pub(crate) use tagsets::finish_annotations;
