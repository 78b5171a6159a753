//! Annotates a corpus: each thread takes a block, renders its tokens, and writes them in turn.
//!
//! The output depends on the input alone, whatever the number of threads or the size of reads.

mod annotator;
mod encoder;
mod layouts;
mod order;
mod sink;
mod spans;
mod tally;
mod threads;
mod warnings;
mod words;

pub use layouts::Layout;
pub use tally::{Commonest, percent};
pub use threads::run;
pub use warnings::{Concern, Warnings};

use encoding_rs::Encoding;
use oblik_runtime::{Analyzer, Settings};

use crate::format::Extras;
use crate::input::Input;
use crate::text::{TextOptions, Tokenizer};
use crate::token::{Case, Leniency, Lookup};

/// All that a run is to do.
pub struct Job<'a> {
    pub analyzer: &'a Analyzer,
    pub input: &'a Input,
    pub layout: Layout,
    pub settings: Settings,
    pub case: Case,
    pub extras: Extras,
    pub output_encoding: &'static Encoding,
    pub is_json: bool,
    pub nul_ends_lines: bool,
    pub lines_are_sentences: bool,
    /// `None` for all cores.
    pub threads: Option<usize>,
    /// For each thread.
    pub cache_size: usize,
    pub shows_statistics: bool,
}

impl<'a> Job<'a> {
    fn lookup(&self) -> Lookup<'a> {
        let leniency = Leniency { case: self.case, typography: self.layout == Layout::Text };
        Lookup::new(self.analyzer, self.settings, leniency, &self.input.declared)
    }

    fn tokenizer(&self) -> Option<Tokenizer<'a>> {
        let options = TextOptions {
            nul_ends_lines: self.nul_ends_lines,
            lines_are_sentences: self.lines_are_sentences,
            max_token_length: self.input.max_token_length,
        };
        (self.layout == Layout::Text).then(|| Tokenizer::new(self.lookup(), options))
    }
}
