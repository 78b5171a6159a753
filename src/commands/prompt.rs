//! `oblik prompt`.

use std::io::{ErrorKind, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use oblik_cli::internal::{LookupArgs, Outcome, output, report};
use oblik_codegen::{Diagnostic, Purpose};
use oblik_corpus::internal::{
    Extras, FormWriter, FormsFormat, Generator, Remark, as_warning, truncation_warning,
    write_weighted,
};
use oblik_corpus::{Annotator, Case, Format};
use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use crate::advice;
use crate::grammar_flags::{GrammarArgs, refuse_to_overwrite};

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
    /// Which letter cases to try
    #[arg(long, value_enum, default_value = "exact")]
    case: Case,
    /// How results are shown
    #[arg(short, long, value_enum, default_value = "plain")]
    format: Look,
    /// Keep the history in this file from one run to the next
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Look {
    /// A result a line, with any weight
    Plain,
    /// Morphemes, features and lemmas
    Readable,
}

impl Prompt {
    pub fn run(self) -> Outcome {
        refuse_to_overwrite(self.history.as_deref(), &self.grammar.paths)?;
        let analyzer = &*self.grammar.analyzer(Purpose::Everything)?;
        let mut options = self.lookup.options();
        options.max_token_length = usize::MAX;
        options.case = Some(self.case);
        let is_readable = self.format == Look::Readable;
        let mut readable = Format::Readable.formatter(analyzer, Extras::default());
        let mut readable_forms = FormWriter::new(FormsFormat::Readable, analyzer);
        let annotator = Annotator::new(analyzer, options)?;
        let mut worker = annotator.worker();
        let advisor = advice::advisor_of(analyzer);
        let mut generator = Generator::new(analyzer, self.lookup.settings(), advisor, true);
        let mut editor = Editor::open(self.history)?;
        let mut generates = self.generate;
        while let Some(text) = editor.read(if generates { "generate> " } else { "analyze> " })? {
            if text.is_empty() {
                generates = !generates;
            }
            // Pasted text may have several lines.
            for input in text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()) {
                if generates && !analyzer.can_generate() {
                    report::print(&Diagnostic::error("this machine only analyses"));
                    break;
                }
                editor.remember(input);
                let mut out = Vec::new();
                let remark = if generates {
                    generator.generate(input, |forms| {
                        if is_readable {
                            return readable_forms.write(input, forms, &mut out);
                        }
                        write_weighted(forms.iter().map(|it| (it.text(), it.weight())), &mut out);
                    })
                } else {
                    let token = worker.lookup(input);
                    let analyses = token.analyses();
                    if is_readable {
                        readable.token(&token, &mut out);
                    } else {
                        write_weighted(
                            analyses.iter().map(|it| (it.text(), it.weight())),
                            &mut out,
                        );
                    }
                    analyses.is_truncated().then_some(Remark::Truncated)
                };
                show(input, out, remark)?;
            }
        }
        Ok(())
    }
}

fn show(input: &str, results: Vec<u8>, remark: Option<Remark>) -> Outcome {
    output::print(if results.is_empty() {
        format!("no result for {input}\n").into()
    } else {
        results
    })?;
    match remark {
        Some(Remark::Truncated) => report::print(&truncation_warning(input)),
        Some(Remark::Fault(fault)) => report::print(&as_warning(fault.message(), &fault)),
        None => {}
    }
    Ok(())
}

struct Editor {
    lines: DefaultEditor,
    history: Option<PathBuf>,
}

fn unreadable(error: ReadlineError) -> Diagnostic {
    Diagnostic::error(format!("cannot read the input: {error}"))
}

impl Editor {
    fn open(history: Option<PathBuf>) -> Outcome<Self> {
        let mut config = Config::builder().max_history_size(HISTORY_LINES).map_err(unreadable)?;
        if std::io::stdin().is_terminal() {
            report::say("An empty line switches between analysis and generation; q quits.");
            // The prompt stays on the terminal when the results go to a file.
            config = config.behavior(Behavior::PreferTerm);
        }
        let mut lines = DefaultEditor::with_config(config.build()).map_err(unreadable)?;
        if let Some(file) = history.as_ref().filter(|file| file.exists()) {
            lines.load_history(file).map_err(|error| {
                Diagnostic::error(format!("cannot read {}: {error}", file.display()))
            })?;
        }
        Ok(Self { lines, history })
    }

    /// What was entered, without spaces around it, or `None` to quit.
    fn read(&mut self, prompt: &str) -> Outcome<Option<String>> {
        loop {
            match self.lines.readline(prompt) {
                Ok(text) => return Ok(Some(text.trim().to_owned()).filter(|text| text != "q")),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                    let warning = Diagnostic::warning("that was not UTF-8, and is left out");
                    report::print(&warning.with_help("set the terminal to UTF-8"));
                }
                Err(error) => return Err(unreadable(error).into()),
            }
        }
    }

    /// A history file that cannot be written is given up, and the session goes on.
    fn remember(&mut self, input: &str) {
        let added = self.lines.add_history_entry(input);
        let Some(file) = &self.history else { return };
        if let Err(error) = added.and_then(|_| self.lines.append_history(file)) {
            let message = format!("cannot keep the history in {}: {error}", file.display());
            report::print(&Diagnostic::warning(message));
            self.history = None;
        }
    }
}
