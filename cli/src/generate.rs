//! The `generate` command.

use std::ops::Deref;

use clap::{Args, ValueEnum};
use oblik_corpus::internal::{Advisor, FormsFormat, Setup, generate_all, generate_stream};
use oblik_corpus::{Diagnostic, InputKind};
use oblik_runtime::Analyzer;

use crate::failure::{Failure, Outcome};
use crate::flags::{InputArgs, LookupArgs};
use crate::output;
use crate::progress::Progress;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Requests {
    /// An analysis a line
    Words,
    /// Apertium's stream, which is written too, as by `lt-proc -g`
    Apertium,
}

/// Generate the surface forms of analyses, given one a line
#[derive(Args)]
pub struct Generate {
    /// What the input holds
    #[arg(short = 'i', long = "input", value_enum, value_name = "KIND", default_value = "words")]
    kind: Requests,
    /// The output format [default: readable]
    #[arg(short, long, value_enum)]
    format: Option<FormsFormat>,
    /// For Apertium's stream: write forms in the lexicon's case
    #[arg(long)]
    dictionary_case: bool,
    /// Taken as by `lt-proc`; a NUL in Apertium's stream is always answered at once
    #[arg(short = 'z', long)]
    null_flush: bool,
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
        options.dictionary_case = self.dictionary_case;
        let fault = match self.kind {
            Requests::Apertium => {
                options.input = InputKind::Apertium;
                self.format.map(|_| "`--input apertium` writes the stream, and takes no `--format`")
            }
            Requests::Words => {
                self.null_flush.then_some("`--null-flush` goes with `--input apertium`")
            }
        };
        if let Some(fault) = fault {
            return Err(Failure::Usage(Diagnostic::error(fault)));
        }
        let format = self.format.unwrap_or(FormsFormat::Readable);
        let sources = self.input.check(&mut options)?;
        let analyzer = load()?;
        let (setup, progress) = (Setup::new(&analyzer, options)?, Progress::of(&sources));
        let (output, observer) = (&mut output::unbuffered()?, &|event| progress.show(event));
        if self.kind == Requests::Apertium {
            return Ok(generate_stream(&setup, sources, output, observer)?);
        }
        Ok(generate_all(&setup, sources, output, observer, format, advisor_of(&analyzer))?)
    }
}
