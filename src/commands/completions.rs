//! `oblik completions`.

use clap::{Args, Command};
use clap_complete::Shell;
use oblik_cli::internal::{Outcome, output};

/// Print a completion script for a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  oblik completions bash > ~/.local/share/bash-completion/completions/oblik"
)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "oblik", &mut script);
        output::print(script)
    }
}
