//! The flags that choose which results a lookup gives.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use oblik_corpus::Options;
use oblik_runtime::{Guesses, Settings};

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum Guess {
    /// Only for what the lexicon lacks
    #[default]
    Fallback,
    /// Beside the lexicon's results
    Always,
    /// Not at all
    Never,
}

impl From<Guess> for Guesses {
    fn from(guess: Guess) -> Self {
        match guess {
            Guess::Fallback => Self::Fallback,
            Guess::Always => Self::Always,
            Guess::Never => Self::Never,
        }
    }
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Results")]
pub struct LookupArgs {
    /// Give only the N best results
    #[arg(long, value_name = "N")]
    best: Option<NonZeroUsize>,
    /// Give only the results within weight W of the best
    #[arg(long, value_name = "W", value_parser = parse_beam)]
    beam: Option<f64>,
    /// When to guess
    #[arg(long, value_enum, value_name = "WHEN", default_value_t)]
    guess: Guess,
    /// The most results for one token; past it the best are given, with a warning
    #[arg(long, value_name = "N", default_value = "10000")]
    max_analyses: NonZeroUsize,
}

fn parse_beam(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&beam: &f64| beam >= 0.0).ok_or("expected a number of 0 or more")
}

impl LookupArgs {
    /// The default options, but for these flags.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.settings = self.settings();
        options
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.best = self.best.map(NonZeroUsize::get);
        settings.beam = self.beam;
        settings.guesses = self.guess.into();
        settings.max_analyses = self.max_analyses.get();
        settings
    }
}
