//! The `generate` command.

use std::ops::Deref;

use clap::Args;
use oblik_corpus::internal::{Advisor, FormsFormat, Setup, generate_all};
use oblik_runtime::Analyzer;

use crate::failure::Outcome;
use crate::flags::{InputArgs, LookupArgs};
use crate::output;
use crate::progress::Progress;

/// Generate the surface forms of analyses, given one a line
#[derive(Args)]
pub struct Generate {
    /// The output format
    #[arg(short, long, value_enum, default_value = "readable")]
    format: FormsFormat,
    /// Answer an empty line too, as flookup, hfst-lookup and fst-infl do
    #[arg(long)]
    answer_empty_lines: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    lookup: LookupArgs,
}

impl Generate {
    /// `load` gives the analyser, once the flags and the files are known to be in order.
    pub fn run<A: Deref<Target = Analyzer>>(
        self,
        load: impl FnOnce() -> Outcome<A>,
        advisor_of: fn(&Analyzer) -> Option<Advisor<'_>>,
    ) -> Outcome {
        let mut options = self.lookup.options();
        options.answer_empty_lines = self.answer_empty_lines;
        let sources = self.input.check(&mut options)?;
        let analyzer = load()?;
        let (setup, progress) = (Setup::new(&analyzer, options)?, Progress::of(&sources));
        let (output, observer) = (&mut output::unbuffered()?, &|event| progress.show(event));
        Ok(generate_all(&setup, sources, output, observer, self.format, advisor_of(&analyzer))?)
    }
}
