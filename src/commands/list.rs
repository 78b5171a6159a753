//! `oblik list`.

use std::io::{BufWriter, Write};

use clap::{Args, ValueEnum};
use oblik_authoring::{Sides, list};
use oblik_cli::internal::{Failure, Guess, Outcome, report};

use crate::grammar_flags::GrammarArgs;

const DEFAULT_LIMIT: usize = 100;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Show {
    /// The surface form, a tab and the analysis
    Both,
    /// Each surface form once
    Surface,
    /// Each analysis once
    Analysis,
    /// Both sides symbol by symbol, as in `fo:eo:et<N>:<>`
    Aligned,
}

const EXAMPLES: &str = "\
Examples:
  oblik list -g morph.fst -n 20
  oblik list -g words.lexc -g rules.twol --all --show surface > forms.txt";

/// List a grammar's forms and analyses, shortest first
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct List {
    /// The most lines to print [default: 100]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Print every line, which for some grammars never ends
    #[arg(long, conflicts_with = "limit")]
    all: bool,
    /// What to print of each mapping
    #[arg(long, value_enum, value_name = "WHAT", default_value = "both")]
    show: Show,
    /// Which guessed forms to list
    #[arg(long, value_enum, value_name = "WHEN", default_value = "never")]
    guess: Guess,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl List {
    pub fn run(self) -> Outcome {
        let sides = match self.show {
            Show::Surface => Sides::Surface,
            Show::Analysis => Sides::Analysis,
            Show::Both | Show::Aligned => Sides::Both,
        };
        let mut mappings = self
            .grammar
            .with_grammar(|compiler, grammar| list(compiler, &grammar, sides, self.guess.into()))?;
        let limit = self.limit.unwrap_or(if self.all { usize::MAX } else { DEFAULT_LIMIT });
        let mut out = BufWriter::new(std::io::stdout().lock());
        for mapping in mappings.by_ref().take(limit) {
            let mapping = mapping?;
            match self.show {
                Show::Both => writeln!(out, "{}\t{}", mapping.surface(), mapping.analysis()),
                Show::Surface | Show::Analysis => writeln!(out, "{}", mapping.surface()),
                Show::Aligned => writeln!(out, "{}", mapping.aligned()),
            }
            .map_err(Failure::of_output)?;
        }
        out.flush().map_err(Failure::of_output)?;
        if self.limit.is_none() && mappings.next().is_some() {
            report::say(format_args!("stopped after {limit}; for more, pass `-n N` or `--all`"));
        }
        Ok(())
    }
}
