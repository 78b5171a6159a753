//! Borrowed views of results. They read raw outputs on demand, and make no strings.

mod analysis;
mod annotations;
mod concept;
mod features;
mod form;
mod gloss;
mod morpheme;
mod sections;
#[allow(missing_docs)]
mod strings;
mod tagset;
mod text;

pub use analysis::{Analyses, Analysis};
pub(crate) use annotations::Annotations;
pub use concept::Concept;
pub use features::Features;
pub(crate) use form::Input;
pub use form::{Form, Forms};
pub use gloss::TRANSLATIONS;
pub use morpheme::{Morpheme, Morphemes};
pub use sections::{SectionKind, SectionWalk};
pub use strings::{Padded, Strings, append_first};
pub use tagset::Tagset;
pub use text::Text;
