//! Reading corpora: files become streams of bytes, and those become blocks of whole tokens.

mod blocks;
mod lines;
mod source;
mod transcode;
mod treebank;

pub use blocks::{Block, Contents, LongPiece, Reader};
pub use lines::{Lines, is_markup, trim, unescape_xml};
pub use treebank::{Column, TreebankLine};

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::{Encoding, UTF_8};
use indicatif::{ProgressBar, ProgressStyle};
use oblik_codegen::Diagnostic;
use oblik_runtime::Analyzer;

use crate::failure::{Failure, Outcome};
use crate::token::{Decoding, parse_label};

/// The flags that say what to read, shared by the commands that read corpora.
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

struct InputFile {
    /// `None` for standard input.
    path: Option<PathBuf>,
    name: String,
    /// Known only for a regular file.
    size: Option<u64>,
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
        let standard_input = [PathBuf::from("-")];
        let paths = if self.files.is_empty() { &standard_input } else { &self.files[..] };
        Ok(Files {
            list: paths.iter().map(|path| InputFile::find(path)).collect::<Result<_, _>>()?,
            encodings: self.encoding.clone(),
            max_token_length: self.max_token_length.get(),
        })
    }
}

impl InputFile {
    fn find(path: &Path) -> Result<Self, Diagnostic> {
        if path == Path::new("-") {
            return Ok(Self { path: None, name: "standard input".into(), size: None });
        }
        let name = path.display().to_string();
        let metadata = path.metadata().map_err(|error| {
            unreadable(&name, error).with_help("arguments name files; pipe words to standard input")
        })?;
        if metadata.is_dir() {
            let help = "name the files in it, or give a grammar's folder with `-g`";
            return Err(unreadable(&name, "it is a folder").with_help(help));
        }
        Ok(Self {
            path: Some(path.into()),
            name,
            size: metadata.is_file().then_some(metadata.len()),
        })
    }
}

fn unreadable(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {cause}"))
}

/// Files that exist.
pub struct Files {
    list: Vec<InputFile>,
    encodings: Vec<&'static Encoding>,
    max_token_length: usize,
}

impl Files {
    pub fn for_analyzer(self, analyzer: &Analyzer) -> Input {
        Input {
            declared: Decoding::new(&self.encodings, analyzer),
            utf8: Decoding::new(&[UTF_8], analyzer),
            utf16: Decoding::of_utf16(analyzer),
            max_token_length: self.max_token_length,
            progress: progress_bar(self.list.iter().map(|file| file.size).sum()),
            files: self.list,
            named_encoding: self.encodings.first().copied(),
        }
    }
}

/// Files, and the ways to decode them for one machine.
pub struct Input {
    files: Vec<InputFile>,
    named_encoding: Option<&'static Encoding>,
    /// For files with no byte-order mark.
    pub declared: Decoding,
    utf8: Decoding,
    utf16: Decoding,
    pub max_token_length: usize,
    pub progress: ProgressBar,
}

impl Input {
    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    /// Whether some input is a pipe or a terminal.
    pub fn may_pause(&self) -> bool {
        self.files.iter().any(|file| file.size.is_none())
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}

/// A bar would garble results that go to the terminal too.
fn progress_bar(size: Option<u64>) -> ProgressBar {
    let template = "{wide_bar} {bytes}/{total_bytes} {bytes_per_sec} {eta}";
    match size.filter(|_| std::io::stderr().is_terminal() && !std::io::stdout().is_terminal()) {
        Some(size) => ProgressBar::new(size)
            .with_style(ProgressStyle::with_template(template).expect("the template is valid")),
        None => ProgressBar::hidden(),
    }
}
