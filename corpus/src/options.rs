//! The choices of a run.

use encoding_rs::Encoding;
use oblik_runtime::{Diagnostic, Settings};

use crate::context::Model;
use crate::error::{Error, Outcome};
use crate::format::Format;
use crate::token::{Case, parse_label};

/// What the input holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum InputKind {
    /// A token a line
    Words,
    /// Running text, which is tokenised
    Text,
    /// A CoNLL-U treebank
    Conllu,
    /// A token a line with more columns after it, and XML structure lines
    #[cfg_attr(feature = "clap", value(alias = "vert"))]
    Vertical,
    /// Apertium's stream, with its escapes and superblanks, as `lt-proc` reads it
    Apertium,
}

/// The options of `oblik analyze`, with its defaults. Start from [`new`](Self::new) or the default,
/// and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What the input holds. The default is a token a line.
    pub input: InputKind,
    /// `None` for CoNLL-U from a treebank, a table from a vertical file, Apertium's stream from
    /// that, and else readable text.
    pub format: Option<Format>,
    /// `None` for the exact case in word lists, and folding elsewhere.
    pub case: Option<Case>,
    /// Which analyses a token gets.
    pub settings: Settings,
    /// Whether the analysis that best fits its sentence is put first. That takes `model`, or else
    /// the grammar's own.
    pub context: bool,
    /// A model to rank in context with, whatever `context` says.
    pub model: Option<Model>,
    /// Names of the grammar's sets of spelling variants, which are tried too.
    pub relax: Vec<String>,
    /// The input's encoding, such as `windows-1250`; several for mixed text, or none for the
    /// machine's own. A byte-order mark overrides it.
    pub encodings: Vec<String>,
    /// The output's encoding, `utf-8` by default.
    pub output_encoding: String,
    /// For running text: whether each line end ends a sentence.
    pub sentence_per_line: bool,
    /// For running text as JSON: whether the gaps between tokens are written too.
    pub gaps: bool,
    /// For a token a line: whether an empty line is a token too, and not the end of a sentence.
    pub answer_empty_lines: bool,
    /// For Apertium's stream: whether results keep the lexicon's case, and do not take the input's.
    pub dictionary_case: bool,
    /// Whether a NUL byte ends the sentence, and is answered with one.
    pub null_flush: bool,
    /// Whether to gather [`Statistics`](crate::Statistics), which costs some speed.
    pub statistics: bool,
    /// `None` for all cores. The output is the same for any number.
    pub threads: Option<usize>,
    /// The bytes of each thread's cache of frequent tokens, 32 MiB by default.
    pub cache_size: usize,
    /// The bytes of the longest token that is looked up, 100,000 by default.
    pub max_token_length: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            input: InputKind::Words,
            format: None,
            case: None,
            settings: Settings::default(),
            context: false,
            model: None,
            relax: Vec::new(),
            encodings: Vec::new(),
            output_encoding: "utf-8".into(),
            sentence_per_line: false,
            gaps: false,
            answer_empty_lines: false,
            dictionary_case: false,
            null_flush: false,
            statistics: false,
            threads: None,
            cache_size: 32 << 20,
            max_token_length: 100_000,
        }
    }
}

impl Options {
    /// The defaults, for this kind of input and this format.
    pub fn new(input: InputKind, format: Format) -> Self {
        Self { input, format: Some(format), ..Self::default() }
    }

    /// Says whether the options make sense, which is worth knowing before a long compilation.
    pub fn check(&self) -> Result<(), Error> {
        let (is_text, format) = (self.input == InputKind::Text, self.chosen_format());
        let is_transcoded = self.encoding_of_output()? != encoding_rs::UTF_8;
        let fault = if self.gaps && !(is_text && format == Format::Json) {
            "`--gaps` goes with `--input text --format json`"
        } else if self.sentence_per_line && !is_text {
            "`--sentence-per-line` goes with `--input text`"
        } else if self.answer_empty_lines && self.input != InputKind::Words {
            "`--answer-empty-lines` goes with `--input words`"
        } else if self.dictionary_case && self.input != InputKind::Apertium {
            "`--dictionary-case` goes with `--input apertium`"
        } else if self.input == InputKind::Apertium
            && self.encodings_of_input()? != [encoding_rs::UTF_8]
        {
            "Apertium's stream is in UTF-8, and takes no other `--encoding`"
        } else if self.input == InputKind::Apertium
            && (self.context || self.model.is_some() || !self.relax.is_empty())
        {
            "`--input apertium` answers as `lt-proc` does, and takes no `--context`, `--model` or `--relax`"
        } else if format == Format::Bits && is_transcoded {
            "`--format bits` is binary, and takes no `--output-encoding`"
        } else if self.max_token_length == 0 || self.threads == Some(0) {
            "`--max-token-length` and `--threads` are 1 or more"
        } else {
            return self.encodings_of_input().map(drop);
        };
        Err(Error::Options(Diagnostic::error(fault)))
    }

    pub(crate) fn chosen_format(&self) -> Format {
        self.format.unwrap_or(match self.input {
            InputKind::Conllu => Format::Conllu,
            InputKind::Vertical => Format::Tsv,
            InputKind::Apertium => Format::Apertium,
            InputKind::Words | InputKind::Text => Format::Readable,
        })
    }

    pub(crate) fn encoding_of_output(&self) -> Outcome<&'static Encoding> {
        encoding_of(&self.output_encoding)
    }

    pub(crate) fn encodings_of_input(&self) -> Outcome<Vec<&'static Encoding>> {
        if self.input == InputKind::Apertium && self.encodings.is_empty() {
            return Ok(vec![encoding_rs::UTF_8]);
        }
        let encodings: Vec<_> =
            self.encodings.iter().map(|label| encoding_of(label)).collect::<Outcome<_>>()?;
        if encodings.len() > 1
            && let Some(odd) = encodings.iter().find(|encoding| !encoding.is_ascii_compatible())
        {
            let message = format!("{} cannot be mixed with other encodings", odd.name());
            let help = "files with a byte-order mark are recognised whatever `--encoding` says";
            return Err(Error::Options(Diagnostic::error(message).with_help(help)));
        }
        Ok(encodings)
    }
}

fn encoding_of(label: &str) -> Outcome<&'static Encoding> {
    parse_label(label).map_err(|help| {
        Error::Options(Diagnostic::error(format!("unknown encoding `{label}`")).with_help(help))
    })
}
