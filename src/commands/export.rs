//! `oblik export`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use oblik_cli::internal::{Failure, Guess, Outcome};
use oblik_codegen::{Diagnostic, DotOptions, Purpose, Style};

use crate::grammar_flags::GrammarArgs;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    /// A module for a crate that depends on oblik-runtime
    Rust,
    /// A Graphviz drawing
    Dot,
    /// AT&T text, for HFST and OpenFst
    Att,
    /// AT&T text, for foma's `read att`
    AttFoma,
    /// HFST's binary format, as hfst-lookup and its other tools read it
    Hfst,
    /// SFST's binary format, as fst-compiler writes it
    Sfst,
    /// SFST's text form, as fst-print writes it; name the file .txt to read it back
    SfstText,
}

const EXAMPLES: &str = "\
Examples:
  oblik export --to dot --word pročitamo | dot -Tsvg > word.svg
  oblik export -g my-grammar --to dot --only verb
  oblik export -g my-grammar --to hfst -o my.hfst";

/// Write a grammar out for other tools
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The format to write
    #[arg(long, value_enum)]
    to: Target,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// For dot: draw only this group, rule or sublexicon
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// For dot: draw only this word's paths
    #[arg(long)]
    word: Option<String>,
    /// For dot: draw even a graph that is too large to read
    #[arg(long)]
    all: bool,
    /// For rust: the code style
    #[arg(long, value_parser = ["auto", "match", "table"], default_value = "auto")]
    style: String,
    /// For formats with one transducer: how the guesser is joined to the lexicon
    #[arg(long, value_enum, value_name = "WHEN", default_value_t)]
    guess: Guess,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Export {
    pub fn run(self) -> Outcome {
        if self.to != Target::Dot && (self.only.is_some() || self.word.is_some() || self.all) {
            return Err(Failure::Usage(Diagnostic::error(
                "`--only`, `--word` and `--all` go with `--to dot`",
            )));
        }
        self.grammar.convert(self.output.as_deref(), |compiler, grammar| {
            Ok(match self.to {
                Target::Rust => {
                    let machine = compiler.compile(&grammar, Purpose::Everything)?;
                    compiler.export_rust(&machine, self.style.parse::<Style>()?).into()
                }
                Target::Dot => {
                    let mut options = DotOptions::default();
                    (options.only, options.word, options.all) =
                        (self.only.clone(), self.word.clone(), self.all);
                    compiler.export_dot(&grammar, &options)?.into()
                }
                Target::Att => compiler.export_att(&grammar, self.guess.into())?.into(),
                Target::AttFoma => compiler.export_att_foma(&grammar, self.guess.into())?.into(),
                Target::Hfst => compiler.export_hfst(&grammar, self.guess.into())?,
                Target::Sfst => compiler.export_sfst(&grammar, self.guess.into())?,
                Target::SfstText => compiler.export_sfst_text(&grammar, self.guess.into())?.into(),
            })
        })
    }
}
