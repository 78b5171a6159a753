//! `oblik analyze`.

use std::io::Read;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use oblik_codegen::{Diagnostic, Purpose};

use crate::failure::Outcome;
use crate::format::*;
use crate::grammar::GrammarArgs;
use crate::lookup::LookupArgs;
use crate::token::*;
use crate::{output, report};
use oblik_runtime::Analyzer;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FormatName {
    Readable,
    Json,
    Tsv,
    Xerox,
    Hfst,
    Sfst,
}

/// Analyse tokens
#[derive(Args)]
pub struct Analyze {
    /// Files with a token a line [default: standard input]
    files: Vec<PathBuf>,
    /// The output format
    #[arg(long, value_enum, default_value = "readable")]
    format: FormatName,
    /// Letter case
    #[arg(long, value_enum, default_value = "exact")]
    case: Case,
    /// The kind of input
    #[arg(long, value_parser = ["words"])]
    input: Option<String>,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Analyze {
    pub fn run(self) -> Outcome {
        let analyzer = &*self.grammar.analyzer(Purpose::Analysis)?;
        match self.format {
            FormatName::Readable => self.write::<Readable>(analyzer),
            FormatName::Json => self.write::<Json>(analyzer),
            FormatName::Tsv => self.write::<Tsv>(analyzer),
            FormatName::Xerox => self.write::<Plain<Xerox>>(analyzer),
            FormatName::Hfst => self.write::<Plain<Hfst>>(analyzer),
            FormatName::Sfst => self.write::<Plain<Sfst>>(analyzer),
        }
    }

    fn write<'a, F: Format<'a>>(&self, analyzer: &'a Analyzer) -> Outcome {
        let decoding = Decoding::new(&[], analyzer);
        let leniency = Leniency { case: self.case, typography: false };
        let mut lookup = Lookup::new(analyzer, self.lookup.settings(), leniency, &decoding);
        let (mut format, mut out) = (F::new(analyzer, Extras::default()), Vec::new());
        format.begin_output(&mut out);
        for line in
            read_all(&self.files)?.split(|&byte| byte == b'\n').filter(|line| !line.is_empty())
        {
            let start = out.len();
            lookup.analyze(line, |token| {
                if token.analyses.is_truncated() {
                    report::print(&Diagnostic::warning(
                        "a token has more analyses than `--max-analyses`",
                    ));
                }
                format.token(token, &mut out);
            });
            format.place(start, &Position::default(), &mut out);
            if out.len() > 1 << 16 {
                output::print(&out)?;
                out.clear();
            }
        }
        output::print(&out)
    }
}

pub fn read_all(files: &[PathBuf]) -> Outcome<Vec<u8>> {
    let unreadable = |error| Diagnostic::error(format!("cannot read the input: {error}"));
    let mut bytes = Vec::new();
    for file in files {
        bytes.extend(std::fs::read(file).map_err(unreadable)?);
    }
    if files.is_empty() {
        std::io::stdin().read_to_end(&mut bytes).map_err(unreadable)?;
    }
    Ok(bytes)
}
