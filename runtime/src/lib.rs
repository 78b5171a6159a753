//! Runs the machines that `oblik-codegen` compiles.
//!
//! An [`Analyzer`] is an immutable machine that threads share. Each thread makes a [`Worker`],
//! which owns the buffers, and reads its results through borrowed views.
//!
//! ```
//! # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
//! let mut worker = analyzer.worker();
//! let analysis = worker.analyze("banci").first().unwrap();
//! assert_eq!(analysis.lemma().unwrap(), "banka");
//! assert!(analysis.features().is(analyzer.concept("CaseProperty").unwrap()));
//! ```

mod analyzer;
mod assemble;
mod attachments;
#[cfg(feature = "diagnostics")]
mod diagnostic;
mod embed;
mod engine;
mod forward;
mod generate;
mod hint;
mod image;
mod lattice;
mod leipzig;
mod selection;
mod settings;
mod view;
mod worker;

pub use analyzer::{Analyzer, Statistics};
#[cfg(feature = "diagnostics")]
pub use diagnostic::{Diagnostic, Severity};
pub use engine::Spelling;
pub use image::Error;
pub use settings::{Guesses, Settings};
pub use view::{
    Analyses, Analysis, Concept, Features, Form, Forms, Morpheme, SectionKind, SectionWalk, Tagset,
    Text,
};
pub use worker::{Prefixes, Worker};

/// What the compiler and its generated code share with this crate. It is not part of the API, and
/// the two crates must have the same version.
#[doc(hidden)]
pub mod internal {
    pub use bitflags;

    pub use crate::attachments::{stored_image, stored_model, stored_spelling_variants};
    #[cfg(feature = "diagnostics")]
    pub use crate::diagnostic::Place;
    pub use crate::embed::{Aligned, embedded, stored_grammar};
    pub use crate::forward::code;
    pub use crate::hint::prefetch;
    pub use crate::image::{container, layout, links, network};
    pub use crate::leipzig::{GLOSSES, concepts_of, gloss_of, parts as parts_of_gloss};
    pub use crate::selection::Selection;
    pub use crate::view::{Padded, Strings, TRANSLATIONS, append_first};
}
