//! `oblik evaluate`.

use clap::{Args, ValueEnum};
use oblik_cli::internal::{InputArgs, LookupArgs, Outcome, Progress, output};
use oblik_codegen::{Diagnostic, Purpose};
use oblik_corpus::internal::{
    Column, Concern, Contents, Lines, Setup, TreebankLine, Warnings, trim,
};
use oblik_corpus::{Case, InputKind};

use crate::grammar_flags::GrammarArgs;
use crate::score::{Expected, Score};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ReportFormat {
    Readable,
    Json,
}

/// Score a grammar against a CoNLL-U treebank
#[derive(Args)]
#[command(after_help = "Example:\n  oblik evaluate -g morphemes/hr hr_set-ud-dev.conllu")]
pub struct Evaluate {
    /// The format of the report
    #[arg(short, long, value_enum, default_value = "readable")]
    format: ReportFormat,
    /// Which letter cases to try
    #[arg(long, value_enum, default_value = "fold")]
    case: Case,
    /// The features that a fully right analysis shares with the treebank, beside lemma and UPOS
    #[arg(
        long,
        value_name = "NAMES",
        value_delimiter = ',',
        default_value = "Case,Number,Gender,Person"
    )]
    features: Vec<String>,
    /// Also score numbers and punctuation, not only words of letters
    #[arg(long)]
    all_tokens: bool,
    /// How many of the commonest misses of each kind to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    misses: usize,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Evaluate {
    pub fn run(self) -> Outcome {
        let mut options = self.lookup.options();
        options.case = Some(self.case);
        let sources = self.input.check(&mut options)?;
        let analyzer = self.grammar.analyzer(Purpose::Analysis)?;
        let (setup, progress) = (Setup::new(&analyzer, options)?, Progress::of(&sources));
        let observer = &|event| progress.show(event);
        let mut lookup = setup.lookup(InputKind::Conllu);
        let (mut score, mut warnings) = (Score::new(&analyzer, self.features), Warnings::default());
        setup.for_each_block(sources, observer, |block| -> Outcome {
            if let Contents::Long(piece) = block.contents {
                if piece.is_first {
                    warnings.report(Concern::LongToken, block, 0..block.length, observer);
                }
                return Ok(());
            }
            lookup.set_decoding(block.decoding);
            let lines = Lines::new(block.bytes(), false).map(|line| trim(block, line));
            for line in lines.filter(|line| !line.is_empty()) {
                let TreebankLine::Word(row) = TreebankLine::parse(block, line)? else { continue };
                let cell = |column| &block.bytes()[row.cell(column)];
                let expected = Expected::new(|column| block.decoding.to_string(cell(column)));
                let concern = if cell(Column::Form).len() > setup.options.max_token_length {
                    Some(Concern::LongToken)
                } else {
                    let token = lookup.analyze(cell(Column::Form));
                    if self.all_tokens || expected.is_alphabetic() {
                        score.add(&expected, &token);
                    }
                    Concern::of(&token)
                };
                if let Some(concern) = concern {
                    warnings.report(concern, block, row.cell(Column::Form), observer);
                }
            }
            Ok(())
        })?;
        drop(progress);
        if score.is_empty() {
            let help = "give a CoNLL-U file; `--all-tokens` also scores numbers and punctuation";
            return Err(Diagnostic::error("the input has no words to score")
                .with_help(help)
                .into());
        }
        output::print(match self.format {
            ReportFormat::Readable => score.to_table(self.misses).into_bytes(),
            ReportFormat::Json => score.to_json(self.misses),
        })
    }
}
