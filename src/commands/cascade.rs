//! `oblik cascade`.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::lookup::LookupArgs;
use crate::{lines, output, report};

/// Analyse lines with grammars in a row, composed at run time (as fst-parse)
#[derive(Args)]
#[command(after_help = "Example:\n  oblik cascade -g words.fst --then phrases.fst sentences.txt")]
pub struct Cascade {
    /// Files with an input a line [default: standard input]
    files: Vec<PathBuf>,
    /// A grammar for the analyses of the one before; join its files as in PATH. Repeatable
    #[arg(long, value_name = "PATHS")]
    then: Vec<OsString>,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Cascade {
    pub fn run(self) -> Outcome {
        let mut cascade = self.grammar.with_grammar(|compiler, first| {
            let mut grammars = vec![first];
            for paths in &self.then {
                grammars.push(compiler.load(&Vec::from_iter(std::env::split_paths(paths)))?);
            }
            compiler.cascade(grammars)
        })?;
        let mut out = Vec::new();
        lines::for_each(&self.files, |line, _| {
            let text = String::from_utf8_lossy(lines::without_end(line));
            out.clear();
            cascade.analyze(&text, self.lookup.settings(), |analyses| {
                for analysis in analyses.iter() {
                    lines::write_result(&mut out, analysis.text(), analysis.weight());
                }
                if analyses.is_empty() {
                    let _ = writeln!(out, "no analysis for \"{text}\"");
                }
                if analyses.is_truncated() {
                    report::print(&lines::truncation_warning(&text));
                }
            })?;
            output::print(&out)
        })
    }
}
