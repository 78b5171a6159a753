//! `oblik completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::failure::Outcome;
use crate::output;

/// Print a completion script for a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  oblik completions bash > ~/.local/share/bash-completion/completions/oblik"
)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::Cli::command(), "oblik", &mut script);
        output::print(script)
    }
}
