//! GOLD, the ontology that features come from, and what a grammar adds to it.

mod glossed;
mod ontology;
mod projects;
mod settings;
mod tags;
mod tagsets;
#[cfg(test)]
mod tests;

pub use ontology::Ontology;
pub use settings::Settings;
pub(crate) use tags::read_tags;
pub use tagsets::default_ud_rows;
pub(crate) use tagsets::finish_annotations;
