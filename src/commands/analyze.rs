//! `oblik analyze`.

use std::io::IsTerminal;

use clap::{Args, ValueEnum, value_parser};
use encoding_rs::{Encoding, UTF_8};
use oblik_codegen::{Diagnostic, Purpose};

use crate::annotate::{self, Job, Layout};
use crate::failure::{Failure, Outcome};
use crate::flags::{GrammarArgs, InputArgs, LookupArgs};
use crate::format::{
    Apertium, Bits, Cg, Conllu, Extras, Hfst, Json, Plain, Readable, Sfst, Tsv, Xerox,
};
use crate::token::{Case, parse_label};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FormatName {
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
}

const EXAMPLES: &str = "\
Examples:
  echo pročitamo | oblik analyze
  oblik analyze --input text --format conllu --stats news.txt.gz > news.conllu
  oblik analyze --input text --encoding utf-8,windows-1250 --format json old/*.txt
  oblik analyze -g kaz.lexc -g kaz.twol --format hfst words.txt";

/// Analyse words, running text or a treebank
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Analyze {
    /// What the input holds
    #[arg(short = 'i', long = "input", value_enum, value_name = "KIND", default_value = "words")]
    layout: Layout,
    /// The output format [default: conllu for a treebank, tsv for a vertical file, else readable]
    #[arg(short, long, value_enum)]
    format: Option<FormatName>,
    /// Which letter cases to try [default: exact for words, else fold]
    #[arg(long, value_enum)]
    case: Option<Case>,
    /// The output's encoding
    #[arg(long, value_name = "LABEL", default_value = "utf-8", value_parser = parse_label)]
    output_encoding: &'static Encoding,
    /// For text: end a sentence at each line end
    #[arg(long)]
    sentence_per_line: bool,
    /// For text as JSON: also write the gaps between tokens
    #[arg(long)]
    gaps: bool,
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
    #[command(flatten)]
    grammar: GrammarArgs,
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let power = ["", "K", "M", "G"].iter().position(|name| name.eq_ignore_ascii_case(unit));
    let size = power.zip(digits.parse::<usize>().ok());
    size.and_then(|(power, number)| number.checked_mul(1 << (10 * power)))
        .ok_or("expected a number of bytes, such as 0, 500K or 64M")
}

impl Analyze {
    fn format(&self) -> FormatName {
        self.format.unwrap_or(match self.layout {
            Layout::Conllu => FormatName::Conllu,
            Layout::Vertical => FormatName::Tsv,
            Layout::Words | Layout::Text => FormatName::Readable,
        })
    }

    fn check_usage(&self) -> Outcome {
        let (is_text, is_bits) = (self.layout == Layout::Text, self.format() == FormatName::Bits);
        let fault = if self.gaps && !(is_text && self.format() == FormatName::Json) {
            "`--gaps` goes with `--input text --format json`"
        } else if self.sentence_per_line && !is_text {
            "`--sentence-per-line` goes with `--input text`"
        } else if is_bits && self.output_encoding != UTF_8 {
            "`--format bits` is binary, and takes no `--output-encoding`"
        } else if is_bits && std::io::stdout().is_terminal() {
            "`--format bits` is binary; send it to a file or a pipe"
        } else {
            return Ok(());
        };
        Err(Failure::Usage(Diagnostic::error(fault)))
    }

    pub fn run(self) -> Outcome {
        self.check_usage()?;
        let (files, format) = (self.input.check()?, self.format());
        let analyzer = &*self.grammar.analyzer(Purpose::Analysis)?;
        let input = &files.for_analyzer(analyzer);
        let is_text = self.layout == Layout::Text;
        let usual_case = if self.layout == Layout::Words { Case::Exact } else { Case::Fold };
        let job = &Job {
            analyzer,
            input,
            layout: self.layout,
            settings: self.lookup.settings(),
            case: self.case.unwrap_or(usual_case),
            extras: Extras {
                spans: is_text,
                files: is_text && input.file_count() > 1,
                gaps: self.gaps || format == FormatName::Apertium,
            },
            output_encoding: self.output_encoding,
            is_json: format == FormatName::Json,
            nul_ends_lines: self.null_flush,
            lines_are_sentences: self.sentence_per_line,
            threads: self.threads.map(usize::from),
            cache_size: self.cache_size,
            shows_statistics: self.stats,
        };
        match format {
            FormatName::Readable => annotate::run::<Readable>(job),
            FormatName::Json => annotate::run::<Json>(job),
            FormatName::Tsv => annotate::run::<Tsv>(job),
            FormatName::Conllu => annotate::run::<Conllu>(job),
            FormatName::Cg => annotate::run::<Cg>(job),
            FormatName::Apertium => annotate::run::<Apertium>(job),
            FormatName::Xerox => annotate::run::<Plain<Xerox>>(job),
            FormatName::Hfst => annotate::run::<Plain<Hfst>>(job),
            FormatName::Sfst => annotate::run::<Plain<Sfst>>(job),
            FormatName::Bits => annotate::run::<Bits>(job),
        }
    }
}
