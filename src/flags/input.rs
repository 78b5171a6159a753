//! The flags that say what to read.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;
use oblik_codegen::Diagnostic;

use crate::failure::{Failure, Outcome};
use crate::input::Files;
use crate::token::parse_label;

#[derive(Args, Clone, Debug)]
pub struct InputArgs {
    /// Files to read, plain or gzip; `-` is standard input [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The input's encoding, or several divided by commas for mixed text [default: the machine's]
    #[arg(short, long, value_name = "LABEL", value_delimiter = ',', value_parser = parse_label)]
    encoding: Vec<&'static Encoding>,
    /// Bytes of a token; a longer one is reported and passed through
    #[arg(long, value_name = "N", default_value = "100000", help_heading = "Limits")]
    max_token_length: NonZeroUsize,
}

impl InputArgs {
    /// Checks the flags and the files, which is worth doing before a long compilation.
    pub fn check(&self) -> Outcome<Files> {
        if let [_, _, ..] = self.encoding[..]
            && let Some(odd) = self.encoding.iter().find(|encoding| !encoding.is_ascii_compatible())
        {
            let message = format!("{} cannot be mixed with other encodings", odd.name());
            let help = "files with a byte-order mark are recognised whatever `--encoding` says";
            return Err(Failure::Usage(Diagnostic::error(message).with_help(help)));
        }
        Ok(Files::find(&self.files, &self.encoding, self.max_token_length.get())?)
    }
}
