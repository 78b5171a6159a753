//! `oblik analyze`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use oblik_codegen::{Diagnostic, Purpose};

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::lookup::LookupArgs;
use crate::output;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Xerox,
    Hfst,
}

/// Analyse tokens
#[derive(Args)]
pub struct Analyze {
    /// Files with a token a line [default: standard input]
    files: Vec<PathBuf>,
    /// The output format
    #[arg(long, value_enum, default_value = "hfst")]
    format: Format,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Analyze {
    pub fn run(self) -> Outcome {
        let analyzer = self.grammar.analyzer(Purpose::Analysis)?;
        let mut worker = analyzer.worker().with_settings(self.lookup.settings());
        let unreadable = |error| Diagnostic::error(format!("cannot read the input: {error}"));
        let mut inputs: Vec<Box<dyn Read>> = Vec::new();
        for file in &self.files {
            inputs.push(Box::new(std::fs::File::open(file).map_err(unreadable)?));
        }
        if inputs.is_empty() {
            inputs.push(Box::new(std::io::stdin()));
        }
        let mut out = Vec::new();
        for line in inputs.into_iter().flat_map(|input| BufReader::new(input).split(b'\n')) {
            let token = line.map_err(unreadable)?;
            let analyses = worker.analyze(&token);
            for analysis in analyses.iter() {
                out.extend_from_slice(&token);
                out.push(b'\t');
                analysis.text().write_to(&mut out);
                if self.format == Format::Hfst {
                    let _ = write!(out, "\t{:.6}", analysis.weight());
                }
                out.push(b'\n');
            }
            if analyses.is_empty() {
                out.extend(match self.format {
                    Format::Xerox => [&token[..], b"\t+?\n"].concat(),
                    Format::Hfst => [&token[..], b"\t", &token, b"+?\tinf\n"].concat(),
                });
            }
            out.push(b'\n');
            if out.len() > 1 << 16 {
                output::print(&out)?;
                out.clear();
            }
        }
        output::print(&out)
    }
}
