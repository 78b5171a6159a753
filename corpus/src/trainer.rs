//! Learning a model from CoNLL-U treebanks.

use oblik_runtime::{Analyzer, Diagnostic};
use unicode_normalization::UnicodeNormalization;

use crate::context::{Accuracy, Gold, Model, Treebank};
use crate::error::{Error, Outcome};
use crate::event::Event;
use crate::format::Tags;
use crate::input::{Column, Contents, Lines, Source, TreebankLine, trim};
use crate::options::{InputKind, Options};
use crate::setup::Setup;
use crate::warnings::{Concern, Warnings};

/// Treebanks whose words a grammar has analysed, to learn a [`Model`] from.
pub struct Trainer<'a> {
    treebank: Treebank<'a>,
}

impl<'a> Trainer<'a> {
    /// Reads CoNLL-U `sources`, and looks their words up as `options` say. It fails if their tags
    /// and lemmas are not those of the grammar.
    pub fn new<'s>(
        analyzer: &'a Analyzer,
        mut options: Options,
        sources: impl IntoIterator<Item = Source<'s>>,
        observer: impl Fn(Event) + Sync,
    ) -> Result<Self, Error> {
        (options.context, options.model) = (false, None);
        let (setup, mut treebank) = (Setup::new(analyzer, options)?, Treebank::new(analyzer));
        let (mut lookup, mut warnings) =
            (setup.lookup_of_all(InputKind::Conllu), Warnings::default());
        let (mut files, mut documents) = (0, 0);
        setup.for_each_block(sources.into_iter().collect(), &observer, |block| -> Outcome {
            files += usize::from(block.begins_file);
            if let Contents::Long(piece) = block.contents {
                if piece.is_first {
                    warnings.report(Concern::LongToken, block, 0..block.length, &observer);
                }
                return Ok(());
            }
            lookup.set_decoding(block.decoding);
            for line in Lines::new(block.bytes(), false).map(|line| trim(block, line)) {
                if line.is_empty() {
                    treebank.end_sentence((files == 1).then_some(documents));
                } else if block.bytes()[line.clone()].starts_with(b"# newdoc") {
                    documents += 1;
                } else if let TreebankLine::Word(row) = TreebankLine::parse(block, line)? {
                    let bytes = |column| &block.bytes()[row.cell(column)];
                    let [lemma, upos, xpos, feats] =
                        [Column::Lemma, Column::Upos, Column::Xpos, Column::Feats].map(|column| {
                            let text: String =
                                block.decoding.to_string(bytes(column)).nfc().collect();
                            if text == "_" { String::new() } else { text }
                        });
                    let token =
                        lookup.analyze_within(bytes(Column::Form), setup.options.max_token_length);
                    treebank.add_word(
                        &token,
                        &Gold { lemma, tags: Tags { upos, xpos, feats, json: Vec::new() } },
                    );
                    if let Some(concern) = Concern::of(&token) {
                        warnings.report(concern, block, row.cell(Column::Form), &observer);
                    }
                }
            }
            if block.ends_file {
                treebank.end_sentence((files == 1).then_some(documents));
            }
            Ok(())
        })?;
        treebank.check()?;
        if !treebank.shares_tags {
            let warning = Diagnostic::warning(
                "the grammar or the treebank gives no UPOS, so little but lemmas can be learnt",
            );
            observer(Event::Warning(
                warning.with_help("say what the grammar's tags mean, as with `--tags apertium`"),
            ));
        }
        Ok(Self { treebank })
    }

    /// Learns a model, and tells `observer` of its progress. The same input gives the same model.
    pub fn learn(&self, observer: impl Fn(Event)) -> Model {
        self.treebank.learn(|done, total| observer(Event::Learnt { done, total }))
    }

    /// Measures how well a model does on text that it has not seen. The documents of the first
    /// source, or runs of 20 sentences, are dealt into `folds` parts (two at least), and each is
    /// ranked by a model of all other sentences. Further sources are only learnt from.
    pub fn cross_validate(&self, folds: usize, observer: impl Fn(Event)) -> Accuracy {
        self.treebank
            .cross_validate(folds.max(2), |done, total| observer(Event::Learnt { done, total }))
    }
}
