//! `oblik weigh`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use oblik_authoring::{Scheme, weigh};
use oblik_cli::internal::{Failure, Outcome, report};
use oblik_codegen::Diagnostic;

use crate::folders;
use crate::grammar_flags::GrammarArgs;

#[derive(Clone, Copy, ValueEnum)]
enum SchemeName {
    /// Each part of a compound has its weight
    Tokens,
    /// So does each part, and each border has a penalty
    TokensAndPenalty,
    /// Each border has a penalty, and only the last part has a weight
    Penalty,
}

/// Write weights from a corpus into a lexc or morpheme grammar
#[derive(Args)]
#[command(after_help = "Example:\n  oblik weigh -g nouns.lexc counts.tsv -o weighted.lexc")]
pub struct Weigh {
    /// Frequency lists (form, count and maybe analysis) or .conllu files
    #[arg(required = true, value_name = "CORPUS")]
    corpora: Vec<PathBuf>,
    /// A file for one lexc file [default: standard output], else a folder
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// What the parts of a compound cost
    #[arg(long, value_enum, default_value = "tokens")]
    scheme: SchemeName,
    /// The symbol between the parts of a compound, or the sublexicon or group that divides them
    #[arg(long, value_name = "NAME", default_value = "#", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    border: String,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Weigh {
    pub fn run(self) -> Outcome {
        let scheme = match self.scheme {
            SchemeName::Tokens => Scheme::Tokens,
            SchemeName::TokensAndPenalty => Scheme::TokensAndPenalty,
            SchemeName::Penalty => Scheme::Penalty,
        };
        let target = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let weighing = self.grammar.with_compiler(|compiler| {
            weigh(compiler, &self.grammar.paths, &self.corpora, scheme, &self.border)
        })?;
        match (&weighing.files[..], target) {
            ([(_, contents)], _) if !target.is_some_and(Path::is_dir) => {
                target.map_or(Ok(()), |file| self.refuse_source(file))?;
                folders::deliver(target, contents)?;
            }
            (files, Some(folder)) => self.write_folder(folder, files)?,
            (_, None) => {
                let error = Diagnostic::error("this grammar has several files");
                return Err(Failure::Usage(error.with_help("name a folder for them with `-o`")));
            }
        }
        report::say(format_args!(
            "counted {:.0} of {:.0} tokens; corpus size {:.0}; border penalty {:.4}",
            weighing.counted_tokens, weighing.tokens, weighing.corpus_size, weighing.penalty
        ));
        Ok(())
    }

    fn write_folder(&self, folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Outcome {
        files.iter().try_for_each(|(name, _)| self.refuse_source(&folder.join(name)))?;
        for (name, contents) in files {
            folders::write(&folder.join(name), contents)?;
        }
        Ok(())
    }

    /// A copy inside a grammar's folder would be read as part of that grammar, so that fails too.
    fn refuse_source(&self, output: &Path) -> Outcome {
        let absolute = std::path::absolute(output).unwrap_or_else(|_| output.to_owned());
        let Some(existing) = absolute.ancestors().find_map(|path| path.canonicalize().ok()) else {
            return Ok(());
        };
        let mut inputs = self.grammar.paths.iter().chain(&self.corpora);
        match inputs
            .find(|input| input.canonicalize().is_ok_and(|input| existing.starts_with(input)))
        {
            Some(input) => Err(Failure::Usage(
                Diagnostic::error(format!("the output would change the input {}", input.display()))
                    .with_help("name another place with `-o`"),
            )),
            None => Ok(()),
        }
    }
}
