//! `oblik match`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use oblik_codegen::Purpose;
use oblik_runtime::{Guesses, Settings, Spelling, Worker};

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::{lines, output};

/// Replace each longest match in running text by its best analysis (as fst-match)
#[derive(Args)]
#[command(after_help = "Example:\n  oblik match -g numbers.fst text.txt")]
pub struct Match {
    /// Files of text [default: standard input]
    files: Vec<PathBuf>,
    /// The most bytes in one match
    #[arg(long, value_name = "N", default_value = "10000")]
    max_token_length: NonZeroUsize,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Match {
    pub fn run(self) -> Outcome {
        let analyzer = self.grammar.analyzer(Purpose::Analysis)?;
        let mut settings = Settings::default();
        (settings.best, settings.guesses) = (Some(1), Guesses::Never);
        let mut worker = analyzer.worker().with_settings(settings);
        let mut out = Vec::new();
        lines::for_each(&self.files, |line, has_more| {
            rewrite(&mut worker, line, self.max_token_length.get(), &mut out);
            if !has_more {
                output::print(&out)?;
                out.clear();
            }
            Ok(())
        })
    }
}

fn rewrite(worker: &mut Worker<'_>, mut text: &[u8], longest: usize, out: &mut Vec<u8>) {
    while let Some((&first, rest)) = text.split_first() {
        let window = Spelling::new(&text[..text.len().min(longest)], 0);
        let length = worker.prefixes(window).words.last().copied().filter(|&length| length > 0);
        match length.and_then(|length| Some((worker.analyze(&text[..length]).first()?, length))) {
            Some((analysis, length)) => {
                analysis.text().write_to(out);
                text = &text[length..];
            }
            // No UTF-8 word begins inside a character, so a byte at a time is safe.
            None => {
                out.push(first);
                text = rest;
            }
        }
    }
}
