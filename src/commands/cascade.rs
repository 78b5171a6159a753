//! `oblik cascade`.

use std::ffi::OsString;

use clap::Args;
use oblik_cli::internal::{InputArgs, LookupArgs, Outcome, Progress, output};
use oblik_corpus::internal::{LongLine, Remark, Responder, Setup, answer_all, write_weighted};
use oblik_corpus::{Error, Options};
use oblik_runtime::Settings;

use crate::bundled;
use crate::grammar_flags::GrammarArgs;

const AROUND_UNKNOWN: [&str; 2] = ["no analysis for \"", "\"\n"];

/// Analyse lines with grammars in a row, composed at run time (as fst-parse)
#[derive(Args)]
#[command(after_help = "Example:\n  oblik cascade -g words.fst --then phrases.fst sentences.txt")]
#[command(mut_arg("encoding", |flag| flag.help("The input's encoding [default: utf-8]")))]
pub struct Cascade {
    /// A grammar for the analyses of the one before; join its files as in PATH. Repeatable
    #[arg(long, value_name = "PATHS")]
    then: Vec<OsString>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Cascade {
    pub fn run(self) -> Outcome {
        let mut options = Options::default();
        let sources = self.input.check(&mut options)?;
        // The input is only ever decoded, so no machine has a say in its encoding.
        if options.encodings.is_empty() {
            options.encodings.push("utf-8".into());
        }
        let cascade = self.grammar.with_grammar(|compiler, first| {
            let mut grammars = vec![first];
            for paths in &self.then {
                grammars.push(compiler.load(&Vec::from_iter(std::env::split_paths(paths)))?);
            }
            oblik_authoring::Cascade::new(compiler, grammars)
        })?;
        let mut answers = Answers { cascade, settings: self.lookup.settings() };
        let (setup, progress) = (Setup::new(bundled::analyzer(), options)?, Progress::of(&sources));
        let output = &mut output::unbuffered()?;
        Ok(answer_all(&setup, sources, output, &|event| progress.show(event), &mut answers)?)
    }
}

struct Answers {
    cascade: oblik_authoring::Cascade,
    settings: Settings,
}

impl Responder for Answers {
    /// A grammar of sentences may well read their spaces.
    const TRIMS: bool = false;

    fn answer(&mut self, line: &str, out: &mut Vec<u8>) -> Result<Option<Remark>, Error> {
        Ok(self.cascade.analyze(line, self.settings, |analyses| {
            write_weighted(analyses.iter().map(|it| (it.text(), it.weight())), out);
            if analyses.is_empty() {
                out.extend(AROUND_UNKNOWN.join(line).bytes());
            }
            analyses.is_truncated().then_some(Remark::Truncated)
        })?)
    }

    fn pass_through(&mut self, line: LongLine<'_>, out: &mut Vec<u8>) {
        line.write(AROUND_UNKNOWN, |text, out| out.extend_from_slice(text), out);
    }
}
