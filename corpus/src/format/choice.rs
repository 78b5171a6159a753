//! The formats by name.

use oblik_runtime::Analyzer;

use super::apertium::Apertium;
use super::bits::Bits;
use super::cg::Cg;
use super::conllu::Conllu;
use super::formatter::{Extras, Formatter};
use super::gloss::Gloss;
use super::json::Json;
use super::plain::{Hfst, Plain, Sfst, Xerox};
use super::readable::Readable;
use super::rows::Rows;
use super::table::Table;

/// How analyses are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// For people: morphemes, features and lemmas
    Readable,
    /// A JSON object for each token
    Json,
    /// A row for each analysis, with a header
    Tsv,
    /// CoNLL-U, with the best analysis
    Conllu,
    /// Constraint Grammar cohorts, for `vislcg3`
    Cg,
    /// Apertium's stream, as `lt-proc`
    Apertium,
    /// As `flookup`
    Xerox,
    /// As `hfst-lookup`
    Hfst,
    /// As `fst-infl`
    Sfst,
    /// Binary offsets and feature vectors
    Bits,
    /// The columns of tsv, quoted for spreadsheets
    Csv,
    /// Interlinear text with Leipzig glosses
    Gloss,
}

impl Format {
    #[doc(hidden)]
    pub fn formatter<'a>(self, analyzer: &'a Analyzer, extras: Extras) -> Box<dyn Formatter + 'a> {
        match self {
            Self::Readable => Box::new(Readable::new(analyzer)),
            Self::Json => Box::new(Json::new(analyzer, extras)),
            Self::Tsv => Box::new(Rows::new(Table::Tsv, analyzer, extras)),
            Self::Csv => Box::new(Rows::new(Table::Csv, analyzer, extras)),
            Self::Conllu => Box::new(Conllu::new(analyzer, extras)),
            Self::Cg => Box::new(Cg::new(analyzer)),
            Self::Apertium => Box::new(Apertium::new(analyzer, extras)),
            Self::Xerox => Box::new(Plain::<Xerox>::new(analyzer)),
            Self::Hfst => Box::new(Plain::<Hfst>::new(analyzer)),
            Self::Sfst => Box::new(Plain::<Sfst>::new(analyzer)),
            Self::Gloss => Box::new(Gloss::new(analyzer)),
            Self::Bits => Box::new(Bits::new(analyzer)),
        }
    }
}
