//! `oblik new`.

use std::path::PathBuf;

use clap::Args;
use oblik_cli::internal::{Outcome, report};

use crate::folders;
use crate::scaffold::{Origin, Project};

const EXAMPLES: &str = "\
Examples:
  oblik new my-grammar && oblik test -g my-grammar
  oblik new hr --crate --croatian && cd hr && cargo build --release";

/// Make a small working grammar, with tests
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct New {
    /// The folder to make
    folder: PathBuf,
    /// Start from the sources of the bundled Croatian grammar
    #[arg(long)]
    croatian: bool,
    /// Put the grammar in a Cargo project, which builds an analyser for that language alone
    #[arg(long = "crate")]
    is_crate: bool,
    /// For --crate: a checkout of Oblik, its unpacked packages, or its git URL with an optional #REVISION [default: where this command came from]
    #[arg(long, value_name = "PATH|URL", requires = "is_crate")]
    oblik_from: Option<String>,
}

impl New {
    pub fn run(self) -> Outcome {
        let (files, word) = if self.croatian {
            (&folders::CROATIAN, "pročitamo")
        } else {
            (&folders::STARTER, "cities")
        };
        folders::require_empty(&self.folder)?;
        let folder = self.folder.display();
        if self.is_crate {
            let origin =
                self.oblik_from.as_deref().map_or_else(Origin::of_command, Origin::named)?;
            let (project, grammar) = (Project::new(&self.folder, origin), Project::GRAMMAR);
            folders::unpack(files, &self.folder.join(grammar))?;
            project.write(&self.folder)?;
            report::say(format_args!(
                "Made a Cargo project in {folder}. Try:\n  cd {folder}\n  oblik test -g {grammar}\n  \
                 cargo build --release\n  echo {word} | target/release/{} analyze",
                project.command
            ));
            return Ok(());
        }
        folders::unpack(files, &self.folder)?;
        report::say(format_args!(
            "Made a grammar in {folder}. Try:\n  echo {word} | oblik analyze -g {folder}\n  oblik test -g {folder}"
        ));
        Ok(())
    }
}
