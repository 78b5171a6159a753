//! `oblik train`.

use std::path::PathBuf;

use clap::{Args, value_parser};
use oblik_cli::internal::{InputArgs, LookupArgs, Outcome, Progress, output};
use oblik_codegen::Purpose;
use oblik_corpus::internal::percent;
use oblik_corpus::{Accuracy, Case, Trainer};

use crate::folders;
use crate::grammar_flags::{GrammarArgs, refuse_to_overwrite};

const EXAMPLES: &str = "\
Examples:
  oblik train -g my-grammar treebank.conllu -o my-grammar/context.model
  oblik train -g kaz.lexc -g kaz.twol --tags apertium kk.conllu -o kaz.model
  oblik train -g my-grammar treebank.conllu --folds 5";

/// Learn from CoNLL-U treebanks which analysis a word has in context
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Train {
    /// The model to write. As context.model in a grammar's folder, it is that grammar's own
    #[arg(short, long, value_name = "MODEL", required_unless_present = "folds")]
    output: Option<PathBuf>,
    /// Print the accuracy by cross-validation over N parts of the first treebank's documents
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(2..=100))]
    folds: Option<u16>,
    /// Which letter cases to try
    #[arg(long, value_enum, default_value = "fold")]
    case: Case,
    /// Also try the spellings of this set, as `analyze` will
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    relax: Vec<String>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Train {
    pub fn run(self) -> Outcome {
        let mut options = self.lookup.options();
        (options.case, options.relax) = (Some(self.case), self.relax);
        let sources = self.input.check(&mut options)?;
        let is_model = |path: &&PathBuf| path.extension().is_some_and(|it| it == "model");
        let inputs = self.grammar.paths.iter().filter(|path| !is_model(path));
        refuse_to_overwrite(self.output.as_deref(), inputs.chain(self.input.paths()))?;
        let analyzer = self.grammar.analyzer(Purpose::Analysis)?;
        let reading = Progress::of(&sources);
        let trainer = Trainer::new(&analyzer, options, sources, |event| reading.show(event))?;
        drop(reading);
        if let Some(folds) = self.folds {
            let progress = Progress::of_learning();
            let accuracy = trainer.cross_validate(folds.into(), |event| progress.show(event));
            drop(progress);
            output::print(table_of(accuracy))?;
        }
        if let Some(path) = &self.output {
            let progress = Progress::of_learning();
            let model = trainer.learn(|event| progress.show(event));
            drop(progress);
            folders::deliver(Some(path), &model.to_bytes())?;
        }
        Ok(())
    }
}

fn table_of(Accuracy { words, lemma, upos, xpos, feats, .. }: Accuracy) -> String {
    let shares = [("lemma", lemma), ("UPOS", upos), ("XPOS", xpos), ("features", feats)];
    let rows = shares.map(|(name, count)| format!("{name:<10}{:>7.2}%\n", percent(count, words)));
    format!("{:<10}{words:>8}\n{}", "words", rows.concat())
}
