//! The Oblik compiler: reads grammars, determinises them, and writes machines out.
//!
//! A build script calls [`build()`]. At run time, a [`Compiler`] loads a [`Grammar`] and compiles it to a
//! [`Machine`], or exports it.

mod build_script;
mod emit;
#[allow(missing_docs, reason = "public only through `internal`")]
mod fst;
#[allow(missing_docs, reason = "public only through `internal`")]
mod gold;
mod grammar;
mod machine;
#[allow(missing_docs, reason = "public only through `internal`")]
mod read;
mod session;
mod sfst_format;
#[allow(missing_docs, reason = "public only through `internal`")]
mod table;
mod two_level;

pub use build_script::{Build, build};
pub use emit::{DotOptions, Style};
pub use grammar::Grammar;
pub use machine::{Machine, Purpose};
pub use session::{
    Compiler, Diagnostic, Limits, Options, RuleMethod, Severity, Step, replace_file,
};

/// What `oblik-authoring` and the command need beyond the API. It may change in any release, as may
/// the hidden members of the public types.
#[doc(hidden)]
pub mod internal {
    pub use crate::emit::{plain_transducer, spelt_in_characters};
    #[cfg(feature = "testing")]
    pub use crate::fst::testing::NO_LIMIT;
    pub use crate::fst::{
        Adjacency, Arc, Flag, FlagOperator, Fst, FstBuilder, ListTable, Pair, Product, Side,
        Spellings, StateId, Symbol, SymbolKind, Symbols, TooLarge, Weight,
    };
    pub use crate::gold::{Ontology, Settings, default_ud_rows};
    pub use crate::grammar::{Annotations, ConceptId, Outline};
    pub use crate::machine::FlagTable;
    pub use crate::machine::negative_cycle::negative_loop_error;
    pub use crate::read::entries::{EditableSources, EntrySummary};
    pub use crate::read::lexc::edit::LexcFiles;
    pub use crate::read::morphemes::edit::MorphemeFolder;
    pub use crate::read::{MorphemeRow, morpheme_rows};
    pub use crate::session::{Link, Links, Place, Result, Source, list, nearest};
    pub use crate::table::{
        Layout, Row, Table, TableKind, TableWriter, entry_in, files_in, reads_back, whole_number,
    };
    pub use crate::two_level::{BOUNDARY_NAME, Pairing};
}
