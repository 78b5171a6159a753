//! `oblik prompt`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use oblik_codegen::{Diagnostic, Purpose};
use oblik_runtime::Worker;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::lookup::LookupArgs;
use crate::{lines, output, report};

const HISTORY_LINES: usize = 1000;

/// Analyse and generate at an interactive prompt (as fst-mor)
///
/// An empty line switches between analysis and generation, and `q` or Ctrl-D quits.
#[derive(Args)]
#[command(after_help = "Example:\n  oblik prompt -g words.lexc --history ~/.oblik_history")]
pub struct Prompt {
    /// Start with generation
    #[arg(long)]
    generate: bool,
    /// Keep the history in this file from one run to the next
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Prompt {
    pub fn run(self) -> Outcome {
        self.grammar.refuse_to_overwrite(self.history.as_deref())?;
        let analyzer = self.grammar.analyzer(Purpose::Everything)?;
        let mut worker = analyzer.worker().with_settings(self.lookup.settings());
        let unreadable = |error| Diagnostic::error(format!("cannot read the input: {error}"));
        let unusable = |error| Diagnostic::error(format!("cannot use the history file: {error}"));
        let config = Config::builder().max_history_size(HISTORY_LINES).map_err(unreadable)?;
        let mut editor = DefaultEditor::with_config(config.build()).map_err(unreadable)?;
        if let Some(file) = self.history.as_ref().filter(|file| file.exists()) {
            editor.load_history(file).map_err(unusable)?;
        }
        if std::io::IsTerminal::is_terminal(&std::io::stdin()) {
            report::say("An empty line switches between analysis and generation; q quits.");
        }
        let mut generates = self.generate;
        loop {
            let line = match editor.readline(if generates { "generate> " } else { "analyze> " }) {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(()),
                Err(error) => return Err(unreadable(error).into()),
            };
            match line.trim_end_matches(['\r', '\n']) {
                "q" => return Ok(()),
                "" => generates = !generates,
                _ if generates && !analyzer.can_generate() => {
                    report::print(&Diagnostic::error("this machine only analyses"));
                }
                input => {
                    editor.add_history_entry(input).map_err(unusable)?;
                    if let Some(file) = &self.history {
                        editor.append_history(file).map_err(unusable)?;
                    }
                    answer(&mut worker, input, generates)?;
                }
            }
        }
    }
}

fn answer(worker: &mut Worker<'_>, input: &str, generates: bool) -> Outcome {
    let mut out = Vec::new();
    let is_truncated = if generates {
        let forms = worker.generate(input);
        // A form comes once for each of its analyses, which are not shown here.
        let mut seen = std::collections::HashSet::new();
        for form in forms.iter().filter(|form| seen.insert(form.text().to_string())) {
            lines::write_result(&mut out, form.text(), form.weight());
        }
        forms.is_truncated()
    } else {
        let analyses = worker.analyze(input);
        for analysis in analyses.iter() {
            lines::write_result(&mut out, analysis.text(), analysis.weight());
        }
        analyses.is_truncated()
    };
    if out.is_empty() {
        let _ = writeln!(out, "no result for {input}");
    }
    output::print(out)?;
    if is_truncated {
        report::print(&lines::truncation_warning(input));
    }
    Ok(())
}
