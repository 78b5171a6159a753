//! `oblik compile`.

use std::path::PathBuf;

use clap::Args;
use oblik_codegen::Purpose;

use crate::failure::Outcome;
use crate::grammar::GrammarArgs;
use crate::output;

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
        self.grammar.refuse_to_overwrite(Some(&self.output))?;
        let machine = self
            .grammar
            .with_grammar(|compiler, grammar| compiler.compile(&grammar, Purpose::Everything))?;
        output::deliver(Some(&self.output), &machine.to_bytes())
    }
}
