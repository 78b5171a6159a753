//! `oblik new`.

use std::path::PathBuf;

use clap::Args;

use crate::failure::Outcome;
use crate::{folders, report};

/// Make a small working grammar, with tests
#[derive(Args)]
#[command(after_help = "Example:\n  oblik new my-grammar && oblik test -g my-grammar")]
pub struct New {
    /// The folder to make
    folder: PathBuf,
    /// Start from the sources of the bundled Croatian grammar
    #[arg(long)]
    croatian: bool,
}

impl New {
    pub fn run(self) -> Outcome {
        let (files, word) = if self.croatian {
            (&folders::CROATIAN, "pročitamo")
        } else {
            (&folders::STARTER, "cities")
        };
        folders::require_empty(&self.folder)?;
        folders::unpack(files, &self.folder)?;
        let folder = self.folder.display();
        report::say(format_args!(
            "Made a grammar in {folder}. Try:\n  echo {word} | oblik analyze -g {folder}\n  oblik test -g {folder}"
        ));
        Ok(())
    }
}
