//! The `analyze` command.

use std::io::IsTerminal;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use oblik_corpus::{Annotator, Case, Diagnostic, Format, InputKind, Model, Options, Source};
use oblik_runtime::Analyzer;

use crate::failure::{Failure, Outcome};
use crate::flags::{InputArgs, LookupArgs, parse_encoding};
use crate::progress::Progress;
use crate::{output, report};

/// Analyse words, running text or a treebank
#[derive(Args)]
pub struct Analyze {
    /// What the input holds
    #[arg(short = 'i', long = "input", value_enum, value_name = "KIND", default_value = "words")]
    kind: InputKind,
    /// The output format [default: conllu for a treebank, tsv for a vertical file, apertium for its
    /// stream, else readable]
    #[arg(short, long, value_enum)]
    format: Option<Format>,
    /// Which letter cases to try [default: exact for words, else fold]
    #[arg(long, value_enum)]
    case: Option<Case>,
    /// Put the analysis that best fits the sentence first, by the grammar's own model
    #[arg(long)]
    context: bool,
    /// The same, by a model from `oblik train`
    #[arg(long, value_name = "MODEL")]
    model: Option<PathBuf>,
    /// Also try the spellings of a set that the grammar defines; Croatian has `ascii`
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    relax: Vec<String>,
    /// The output's encoding
    #[arg(long, value_name = "LABEL", default_value = "utf-8", value_parser = parse_encoding)]
    output_encoding: String,
    /// For text: end a sentence at each line end
    #[arg(long)]
    sentence_per_line: bool,
    /// For text as JSON: also write the gaps between tokens
    #[arg(long)]
    gaps: bool,
    /// Answer an empty line too, as flookup, hfst-lookup and fst-infl do
    #[arg(long)]
    answer_empty_lines: bool,
    /// For Apertium's stream: keep the lexicon's case in lemmas, as `lt-proc -w`
    #[arg(long)]
    dictionary_case: bool,
    /// At each NUL byte, end the sentence, write a NUL and flush
    #[arg(short = 'z', long)]
    null_flush: bool,
    /// Report coverage, ambiguity, speed and the commonest unknown words
    #[arg(long)]
    stats: bool,
    /// How many threads to use [default: all cores]
    #[arg(short = 'j', long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Memory for each thread's cache of frequent tokens; 0 turns it off
    #[arg(long, value_name = "BYTES", default_value = "32M", value_parser = parse_size)]
    cache_size: usize,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    lookup: LookupArgs,
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let power = ["", "K", "M", "G"].iter().position(|name| name.eq_ignore_ascii_case(unit));
    let size = power.zip(digits.parse::<usize>().ok());
    size.and_then(|(power, number)| number.checked_mul(1 << (10 * power)))
        .ok_or("expected a number of bytes, such as 0, 500K or 64M")
}

fn read_model(path: &Path) -> Result<Model, Diagnostic> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Diagnostic::error(format!("cannot read {}: {cause}", path.display()))
    };
    let bytes = std::fs::read(path).map_err(|error| unreadable(&error))?;
    Model::from_bytes(&bytes).map_err(|error| {
        error.help().into_iter().fold(unreadable(&error.message()), Diagnostic::with_help)
    })
}

impl Analyze {
    /// All but the model, and the input.
    pub fn checked_options(&self) -> Outcome<(Options, Vec<Source<'static>>)> {
        let mut options = self.lookup.options();
        options.input = self.kind;
        options.format = self.format;
        options.case = self.case;
        options.context = self.context;
        options.relax.clone_from(&self.relax);
        options.output_encoding.clone_from(&self.output_encoding);
        options.sentence_per_line = self.sentence_per_line;
        options.gaps = self.gaps;
        options.answer_empty_lines = self.answer_empty_lines;
        options.dictionary_case = self.dictionary_case;
        options.null_flush = self.null_flush;
        options.statistics = self.stats;
        options.threads = self.threads.map(usize::from);
        options.cache_size = self.cache_size;
        let sources = self.input.check(&mut options)?;
        Ok((options, sources))
    }

    /// `load` gives the analyser, once the flags and the files are known to be in order.
    pub fn run<A: Deref<Target = Analyzer>>(self, load: impl FnOnce() -> Outcome<A>) -> Outcome {
        let (mut options, sources) = self.checked_options()?;
        if self.format == Some(Format::Bits) && std::io::stdout().is_terminal() {
            let fault = "`--format bits` is binary; send it to a file or a pipe";
            return Err(Failure::Usage(Diagnostic::error(fault)));
        }
        options.model = self.model.as_deref().map(read_model).transpose()?;
        let analyzer = load()?;
        let (annotator, progress) = (Annotator::new(&analyzer, options)?, Progress::of(&sources));
        let report =
            annotator.annotate_all(sources, output::unbuffered()?, |event| progress.show(event))?;
        drop(progress);
        report.statistics.into_iter().for_each(report::say);
        Ok(())
    }
}
