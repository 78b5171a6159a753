//! Reading corpora: files become streams of bytes, and those become blocks of whole tokens.

mod block;
mod lines;
mod reader;
mod source;
mod transcode;
mod treebank;
mod vertical;

pub use block::{Block, Contents, LongPiece};
pub use lines::{Lines, may_need_trimming, trim};
pub use reader::Reader;
pub use treebank::{Column, TreebankLine};
pub use vertical::{is_markup, unescape_xml};

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};
use indicatif::{ProgressBar, ProgressStyle};
use oblik_codegen::Diagnostic;
use oblik_runtime::Analyzer;

use crate::token::Decoding;

struct InputFile {
    /// `None` for standard input.
    path: Option<PathBuf>,
    name: String,
    /// Known only for a regular file.
    size: Option<u64>,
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
    /// With no `paths`, standard input. With no `encodings`, those of the machine.
    pub fn find(
        paths: &[PathBuf],
        encodings: &[&'static Encoding],
        max_token_length: usize,
    ) -> Result<Self, Diagnostic> {
        let standard_input = [PathBuf::from("-")];
        let paths = if paths.is_empty() { &standard_input } else { paths };
        let list = paths.iter().map(|path| InputFile::find(path)).collect::<Result<_, _>>()?;
        Ok(Self { list, encodings: encodings.to_vec(), max_token_length })
    }

    /// For input that is only ever decoded, so that no machine has a say in its encoding.
    pub fn for_decoding(mut self) -> Input {
        if self.encodings.is_empty() {
            self.encodings.push(UTF_8);
        }
        self.for_analyzer(crate::embedded::analyzer())
    }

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
