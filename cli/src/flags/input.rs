//! The flags that say what to read.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use oblik_corpus::internal::parse_label;
use oblik_corpus::{Diagnostic, Options, Source};

use crate::failure::Outcome;

#[derive(Args, Clone, Debug)]
pub struct InputArgs {
    /// Files to read, plain or gzip; `-` is standard input [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The input's encoding, or several divided by commas for mixed text [default: the machine's]
    #[arg(short, long, value_name = "LABEL", value_delimiter = ',', value_parser = parse_encoding)]
    encoding: Vec<String>,
    /// Bytes of a token; a longer one is reported and passed through
    #[arg(long, value_name = "N", default_value = "100000", help_heading = "Limits")]
    max_token_length: NonZeroUsize,
}

pub fn parse_encoding(label: &str) -> Result<String, &'static str> {
    parse_label(label).map(|_| label.to_owned())
}

impl InputArgs {
    pub fn paths(&self) -> &[PathBuf] {
        &self.files
    }

    /// Adds these flags to `options`, and checks them and the files, which is worth doing before a
    /// long compilation.
    pub fn check(&self, options: &mut Options) -> Outcome<Vec<Source<'static>>> {
        options.encodings.clone_from(&self.encoding);
        options.max_token_length = self.max_token_length.get();
        options.check()?;
        if self.files.is_empty() {
            return Ok(vec![Source::stdin()]);
        }
        Ok(self.files.iter().map(|path| source_at(path)).collect::<Result<_, _>>()?)
    }
}

fn source_at(path: &Path) -> Result<Source<'static>, Diagnostic> {
    if path == Path::new("-") {
        return Ok(Source::stdin());
    }
    Source::file(path).map_err(|error| {
        error.with_help(match path.is_dir() {
            true => "name the files in it, or give a grammar's folder with `-g`",
            false => "arguments name files; pipe words to standard input",
        })
    })
}
