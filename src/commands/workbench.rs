//! `oblik workbench`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use oblik_cli::internal::{Outcome, report};
use oblik_codegen::Diagnostic;
use oblik_corpus::Source;

use crate::grammar_flags::GrammarArgs;
use crate::workbench::{self, Bench, Project};

const EXAMPLES: &str = "\
Examples:
  oblik workbench -g my-grammar
  oblik workbench -g words.lexc -g rules.twol --corpus news.txt";

/// Try a grammar in the browser, on a page that follows your edits
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Workbench {
    /// The port to listen on, at 127.0.0.1; 0 takes a free one
    #[arg(long, default_value_t = 7101)]
    port: u16,
    /// Running text, whose commonest unknown words are listed after each edit
    #[arg(long, value_name = "FILE")]
    corpus: Vec<PathBuf>,
    /// Tables, GiellaLT YAML files, or folders of them [default: the grammar's tests/]
    #[arg(long, value_name = "PATH")]
    tests: Vec<PathBuf>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Workbench {
    pub fn run(mut self) -> Outcome {
        self.grammar.default_to_own_folder();
        // A fault in a source is for the page to show; a slip in its name is not.
        for path in self.grammar.paths.iter().chain(&self.tests) {
            path.metadata().map_err(|error| Diagnostic::io("read", path, &error))?;
        }
        self.corpus.iter().try_for_each(|path| Source::file(path).map(drop))?;
        let project = Project { grammar: self.grammar, tests: self.tests, corpus: self.corpus };
        let bench = Arc::new(Bench::new(project));
        let address = workbench::listen(self.port, Arc::clone(&bench))?;
        report::say(format_args!("listening on http://{address}/"));
        workbench::follow(&bench)
    }
}
