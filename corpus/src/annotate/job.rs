//! All that one run is to do.

use crate::format::{Extras, Format};
use crate::input::{Input, Reader, Source};
use crate::options::InputKind;
use crate::setup::Setup;
use crate::stream::Cutter;
use crate::text::Tokenizer;
use crate::token::Lookup;

pub(super) struct Job<'a> {
    pub setup: &'a Setup<'a>,
    pub input: Input<'a>,
    pub kind: InputKind,
    pub extras: Extras,
    /// Whether the output keeps a treebank's other lines and columns, and needs whole sentences.
    pub is_conllu: bool,
    pub nul_ends_lines: bool,
}

impl<'a> Job<'a> {
    pub fn new(setup: &'a Setup<'a>, input: Input<'a>, source_count: usize) -> Self {
        let Setup { options, format, .. } = setup;
        let is_text = options.input == InputKind::Text;
        let extras = Extras {
            spans: is_text,
            files: is_text && source_count > 1,
            gaps: options.gaps || *format == Format::Apertium,
            columns: options.input == InputKind::Vertical,
        };
        let is_conllu = *format == Format::Conllu;
        let nul_ends_lines = options.null_flush;
        Self { setup, input, kind: options.input, extras, is_conllu, nul_ends_lines }
    }

    /// Whether sentences and words get their numbers as they are written.
    pub fn is_numbered(&self) -> bool {
        self.is_conllu && self.kind != InputKind::Conllu
    }

    /// CoNLL-U holds one analysis, so no others are listed unless they are to be counted
    /// or ranked.
    pub fn lookup(&self) -> Lookup<'a> {
        let mut settings = self.setup.options.settings;
        if self.setup.model.is_some() {
            settings.best = None;
        } else if self.is_conllu && !self.setup.options.statistics {
            settings.best = Some(1);
        }
        self.setup.lookup_with(self.kind, settings)
    }

    pub fn reader(&self, sources: Vec<Source<'a>>) -> Reader<'a> {
        match self.kind {
            InputKind::Apertium => {
                Reader::of_stream(self.input, sources, Cutter::new(Some(self.setup.matcher())))
            }
            _ => Reader::new(self.input, sources, self.nul_ends_lines, self.tokenizer()),
        }
    }

    pub fn tokenizer(&self) -> Option<Tokenizer<'a>> {
        (self.kind == InputKind::Text).then(|| self.setup.tokenizer())
    }
}
