//! `oblik compile`.

use std::path::PathBuf;

use clap::Args;
use oblik_cli::internal::Outcome;
use oblik_codegen::Purpose;

use crate::grammar_flags::GrammarArgs;

/// Store a grammar's machine, for both directions, in a .oblik file
#[derive(Args)]
#[command(after_help = "Example:\n  oblik compile -g kaz.lexc -g kaz.twol -o kaz.oblik")]
pub struct Compile {
    /// The file to write
    #[arg(short, long, value_name = "FILE.oblik")]
    output: PathBuf,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Compile {
    pub fn run(self) -> Outcome {
        self.grammar.convert(Some(&self.output), |compiler, grammar| {
            Ok(compiler.compile(&grammar, Purpose::Everything)?.to_bytes())
        })
    }
}
