//! `oblik import`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use oblik_authoring::{ImportFormat, Imported, grammar_files, import};
use oblik_cli::internal::{Failure, Outcome, output};
use oblik_codegen::Diagnostic;

use crate::folders;
use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  oblik import /usr/share/hunspell/hr_HR.dic -o hr-full    The bundled Croatian, at full size
  oblik import words.conllu -g my-grammar -o my-grammar    Add lemmas to a grammar's paradigms
  oblik import fin.unimorph -o finnish                     Make a new grammar from a list";

/// Write morpheme tables from a Hunspell dictionary, word forms or paradigms
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Import {
    /// A .dic file, or CoNLL-U, UniMorph or form-lemma-tag lists
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A new folder for the whole grammar, or the folder of `-g` to add to it
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// What the files are [default: told by their names and contents]
    #[arg(long, alias = "from")]
    format: Option<Format>,
    /// The weight of rows that are added to a grammar
    #[arg(long, default_value_t = 1.0, allow_negative_numbers = true)]
    weight: f64,
    #[command(flatten)]
    grammar: GrammarArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Hunspell,
    Conllu,
    /// Lemma, form, tags
    Unimorph,
    /// Form, lemma, tags
    Table,
}

impl Import {
    pub fn run(self) -> Outcome {
        let format = match self.format {
            None => ImportFormat::Guess,
            Some(Format::Hunspell) => ImportFormat::Hunspell,
            Some(Format::Conllu) => ImportFormat::Conllu,
            Some(Format::Unimorph) => ImportFormat::Unimorph,
            Some(Format::Table) => ImportFormat::Table,
        };
        // A dictionary has no tags, so it cannot make a grammar of its own.
        let has_dictionary = self.files.iter().any(|it| format.of(it) == ImportFormat::Hunspell);
        let wants_bundled = has_dictionary && self.grammar.paths.is_empty();
        let bundled = wants_bundled.then(folders::temporary_croatian).transpose()?;
        if wants_bundled {
            crate::own_grammar::note_bundled(false);
        }
        let base = match &self.grammar.paths[..] {
            [] => bundled.as_ref().map(|folder| folder.path()),
            [folder] if !folder.is_file() => Some(folder.as_path()),
            _ => {
                let error = Diagnostic::error("only a folder of morpheme tables can be added to");
                return Err(Failure::Usage(error.with_help("name one with `-g`")));
            }
        };
        let is_output = |base: &Path| base.canonicalize().ok() == self.output.canonicalize().ok();
        let to_copy = base.filter(|base| !is_output(base));
        if base.is_none() || to_copy.is_some() {
            folders::require_empty(&self.output)?;
        }
        let imported = self.grammar.with_compiler(|compiler| {
            let imported = import(compiler, &self.files, format, base, self.weight)?;
            if let Some(base) = to_copy {
                folders::copy(&grammar_files(compiler, base)?, base, &self.output)?;
            }
            Ok(imported)
        })?;
        self.deliver(&imported)
    }

    /// The table's and the report's paths. An earlier import of the same name is left alone.
    fn free_paths(&self) -> [PathBuf; 2] {
        let stem = self.files[0].file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.trim_start_matches(['.', '~']);
        let paths = |number| {
            let name = if number == 1 { stem.to_owned() } else { format!("{stem}-{number}") };
            [".tsv", "-unplaced.log"]
                .map(|end| self.output.join("imported").join(name.clone() + end))
        };
        let mut number = 1;
        while paths(number).iter().any(|path| path.exists()) {
            number += 1;
        }
        paths(number)
    }

    fn deliver(&self, imported: &Imported) -> Outcome {
        let Imported { placed, known, unplaced, incomplete, .. } = imported;
        let [table_path, report_path] = self.free_paths();
        let mut destination = &self.output;
        if let Some(table) = imported.table.as_ref().filter(|_| *placed > 0) {
            folders::write(&table_path, table.as_bytes())?;
            destination = &table_path;
        }
        for (name, text) in &imported.files {
            folders::write(&self.output.join(name), text.as_bytes())?;
        }
        let mut summary = format!(
            "{placed:>7} placed in {}\n{known:>7} known already\n{unplaced:>7} not placed\n",
            destination.display()
        );
        if *incomplete > 0 {
            summary +=
                &format!("{incomplete:>7} of those placed or known lack some of their forms\n");
        }
        if unplaced + incomplete > 0 {
            folders::write(&report_path, imported.report.as_bytes())?;
            summary += &format!("The reasons are in {}\n", report_path.display());
        }
        output::print(summary)
    }
}
