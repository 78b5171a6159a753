//! A machine with options that have been checked: what every kind of run starts from.

use encoding_rs::Encoding;
use oblik_runtime::internal::stored_model;
use oblik_runtime::{Analyzer, Diagnostic, Guesses, Settings};

use crate::context::{Model, Ranker};
use crate::error::{Error, Outcome};
use crate::event::Observer;
use crate::format::Format;
use crate::input::{Block, Decodings, Input, Reader, Source};
use crate::options::{InputKind, Options};
use crate::stream::Matcher;
use crate::text::{TextOptions, Tokenizer};
use crate::token::{Case, Leniency, Lookup, Rule, rules_of};

pub struct Setup<'a> {
    pub analyzer: &'a Analyzer,
    pub options: Options,
    pub format: Format,
    pub output_encoding: &'static Encoding,
    pub decodings: Decodings,
    /// For ranking in context.
    pub model: Option<Model>,
    rules: Vec<Rule>,
}

impl<'a> Setup<'a> {
    pub fn new(analyzer: &'a Analyzer, options: Options) -> Outcome<Self> {
        options.check()?;
        if options.input == InputKind::Apertium && !analyzer.encodings().any(|name| name == "UTF-8")
        {
            let error = Diagnostic::error(
                "this machine does not read UTF-8, which Apertium's stream is in",
            );
            return Err(error.with_help("compile it with `--machine-encoding utf-8`").into());
        }
        let setup = Self {
            analyzer,
            format: options.chosen_format(),
            output_encoding: options.encoding_of_output()?,
            decodings: Decodings::new(&options.encodings_of_input()?, analyzer),
            model: model_of(analyzer, &options)?,
            rules: rules_of(analyzer, &options.relax).map_err(Error::Options)?,
            options,
        };
        if let Some(mut ranker) = setup.ranker() {
            let leniency = Leniency { case: Case::Fold, typography: false };
            let reading = (&setup.decodings.utf8, &[][..]);
            ranker.check_fit(&mut Lookup::new(analyzer, Settings::default(), leniency, reading))?;
        }
        Ok(setup)
    }

    /// One thread's means to analyse the tokens of this kind of input.
    pub fn lookup(&self, kind: InputKind) -> Lookup<'_> {
        self.lookup_with(kind, self.options.settings)
    }

    /// The same, but it keeps more than the best few, to choose among them.
    pub fn lookup_of_all(&self, kind: InputKind) -> Lookup<'_> {
        let mut settings = self.options.settings;
        settings.best = None;
        self.lookup_with(kind, settings)
    }

    /// How many analyses are kept once they are ranked.
    pub fn best(&self) -> usize {
        self.options.settings.best.unwrap_or(usize::MAX)
    }

    pub fn ranker(&self) -> Option<Ranker<'_>> {
        Some(Ranker::new(self.model.as_ref()?, self.analyzer, self.options.max_token_length))
    }

    pub fn lookup_with(&self, kind: InputKind, settings: Settings) -> Lookup<'_> {
        self.lookup_relaxed(kind, settings, &self.rules)
    }

    fn lookup_relaxed<'s>(
        &'s self,
        kind: InputKind,
        settings: Settings,
        rules: &'s [Rule],
    ) -> Lookup<'s> {
        let usual_case = if kind == InputKind::Words { Case::Exact } else { Case::Fold };
        let case = self.options.case.unwrap_or(usual_case);
        let leniency = Leniency { case, typography: kind == InputKind::Text };
        Lookup::new(self.analyzer, settings, leniency, (&self.decodings.declared, rules))
    }

    pub fn tokenizer(&self) -> Tokenizer<'_> {
        let options = TextOptions {
            nul_ends_lines: self.options.null_flush,
            lines_are_sentences: self.options.sentence_per_line,
            max_token_length: self.options.max_token_length,
        };
        // Tokens and sentences must not depend on which analyses are asked for.
        let mut settings = Settings::default();
        settings.guesses = Guesses::Never;
        Tokenizer::new(self.analyzer, self.lookup_relaxed(InputKind::Text, settings, &[]), options)
    }

    /// One thread's means to find the words in Apertium's stream.
    pub(crate) fn matcher(&self) -> Matcher<'_> {
        let worker = self.analyzer.worker().with_settings(self.options.settings);
        let entry = self.decodings.utf8.charsets[0].entry.unwrap_or_default();
        Matcher::new(self.analyzer, worker, entry, self.options.case != Some(Case::Exact))
    }

    pub(crate) fn check_generation(&self) -> Outcome {
        if self.analyzer.can_generate() {
            return Ok(());
        }
        let error = Diagnostic::error("this machine was compiled for analysis only");
        Err(error.with_help("make it again with `oblik compile`").into())
    }

    pub fn input<'s>(&'s self, observer: Observer<'s>) -> Input<'s> {
        Input {
            decodings: &self.decodings,
            max_token_length: self.options.max_token_length,
            keeps_stretches: self.model.is_some(),
            observer,
        }
    }

    /// Calls `take` with each block of whole lines, on this thread.
    pub fn for_each_block<'s, E: From<Error>>(
        &'s self,
        sources: Vec<Source<'s>>,
        observer: Observer<'s>,
        mut take: impl FnMut(&Block<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut reader = Reader::new(self.input(observer), sources, false, None);
        let mut block = Block::new(&self.decodings.declared);
        while reader.next(&mut block).map_err(Error::Input)? {
            take(&block)?;
        }
        Ok(())
    }
}

fn model_of(analyzer: &Analyzer, options: &Options) -> Outcome<Option<Model>> {
    if options.model.is_some() || !options.context {
        return Ok(options.model.clone());
    }
    match stored_model(analyzer) {
        [] => {
            Err(Diagnostic::error("this grammar has no model of its own to rank in context with")
                .with_help("make one with `oblik train`, and name it with `--model`")
                .into())
        }
        bytes => Ok(Some(Model::from_bytes(bytes)?)),
    }
}
