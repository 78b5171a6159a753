//! Text in, annotation out: encodings, tokens, sentences, letter case, threads and formats, for any
//! [`Analyzer`](oblik_runtime::Analyzer).
//!
//! An [`Annotator`] does what `oblik analyze` does, from a reader to a writer and on all cores. Its
//! [`Worker`]s give the sentences and tokens of a text in memory, or look up one token. Nothing is
//! printed: warnings, statistics and progress are values.
//!
//! ```
//! # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1.oblik"))).unwrap();
//! use oblik_corpus::{Annotator, Format, InputKind, Options};
//!
//! let annotator = Annotator::new(&analyzer, Options::new(InputKind::Text, Format::Conllu))?;
//! let mut output = Vec::new();
//! let report = annotator.annotate("Radim u banci.".as_bytes(), &mut output)?;
//! assert!(String::from_utf8_lossy(&output).contains("3\tbanci\tbanka\tNOUN"));
//! assert!(report.warnings.is_empty());
//! # Ok::<(), oblik_corpus::Error>(())
//! ```

mod annotate;
mod annotator;
mod context;
mod error;
mod event;
mod format;
#[doc(hidden)]
mod generate;
mod input;
mod options;
#[doc(hidden)]
mod reading;
#[doc(hidden)]
mod requests;
mod sentence;
#[doc(hidden)]
mod setup;
mod statistics;
mod stream;
mod text;
mod token;
mod trainer;
#[doc(hidden)]
mod warnings;
mod worker;

pub use annotator::{Annotator, Report};
pub use context::{Accuracy, Model};
pub use error::Error;
pub use event::Event;
pub use format::{Format, TagMapper, Tags};
pub use input::Source;
pub use oblik_runtime::Diagnostic;
pub use options::{InputKind, Options};
pub use sentence::{Sentence, Sentences};
pub use statistics::Statistics;
pub use token::{Case, Token};
pub use trainer::Trainer;
pub use worker::Worker;

/// What Oblik's own commands need beyond the API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::annotate::Encoder;
    pub use crate::event::Observer;
    pub use crate::format::{
        Extras, FormWriter, FormsFormat, LongLine, write_json_list, write_json_string,
        write_weighted,
    };
    pub use crate::generate::{Advisor, Generator, generate_all, generate_stream};
    pub use crate::input::{Column, Contents, Lines, LongPiece, TreebankLine, trim};
    pub use crate::reading::{Part, Reading, Splitter};
    pub use crate::requests::{
        Remark, Responder, answer_all, as_warning, truncation_warning, without_end,
    };
    pub use crate::setup::Setup;
    pub use crate::statistics::{Commonest, percent};
    pub use crate::token::{Charset, Decoding, parse_label};
    pub use crate::warnings::{Concern, Warnings};
}
