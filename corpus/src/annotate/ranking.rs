//! Chooses in context for a whole block, before its tokens are rendered.

use std::ops::Range;

use super::job::Job;
use crate::context::{Choice, Ranker};
use crate::input::{Block, Column, Step, TreebankLine, is_markup, trim, unescape_xml, walk};
use crate::options::InputKind;
use crate::statistics::Summary;
use crate::text::{Sentences, Tokenizer};
use crate::token::Lookup;

pub(super) struct Ranking<'a> {
    ranker: Ranker<'a>,
    /// For each token of the block, its offset and what was chosen; and the next to be rendered.
    choices: Vec<(usize, Choice)>,
    next: usize,
    /// By the number of a choice, where its output is in `outputs`.
    rendered: Vec<Option<(Range<u32>, Summary)>>,
    outputs: Vec<u8>,
    capacity: usize,
}

impl<'a> Ranking<'a> {
    pub fn new(job: &Job<'a>) -> Option<Self> {
        Some(Self {
            ranker: job.setup.ranker()?,
            choices: Vec::new(),
            next: 0,
            rendered: Vec::new(),
            outputs: Vec::new(),
            capacity: job.setup.options.cache_size.min(1 << 30),
        })
    }

    pub fn forget(&mut self) {
        self.ranker.forget();
        self.rendered.clear();
        self.outputs.clear();
    }

    pub fn rank_block(
        &mut self,
        job: &Job<'a>,
        (block, sentences): (&Block<'a>, Sentences),
        tokenizer: Option<&mut Tokenizer<'a>>,
        lookup: &mut Lookup<'a>,
    ) {
        if self.ranker.size() + self.outputs.len() > self.capacity {
            self.forget();
        }
        self.choices.clear();
        self.next = 0;
        // Each token's offset in the block, and its place in `text`.
        let (mut tokens, mut text) = (Vec::<(usize, Range<usize>)>::new(), Vec::new());
        let mut take = |step| match step {
            Step::Item(item) => {
                let Some(token) = token_in(job.kind, block, item) else { return };
                let (start, bytes) = (text.len(), &block.bytes()[token.clone()]);
                match job.kind {
                    InputKind::Vertical => unescape_xml(bytes, &mut text),
                    _ => text.extend_from_slice(bytes),
                }
                tokens.push((token.start, start..text.len()));
            }
            Step::End(..) if tokens.is_empty() => {}
            Step::End(..) => {
                let mut offsets = tokens.iter().map(|&(offset, _)| offset);
                let sentence = tokens.iter().map(|(_, place)| &text[place.clone()]);
                self.ranker
                    .rank(sentence, lookup, |it| self.choices.extend(offsets.next().zip(Some(it))));
                tokens.clear();
                text.clear();
            }
        };
        walk(block, block.length, sentences, (tokenizer, job.nul_ends_lines), &mut take);
        take(Step::End(block.length, sentences));
    }

    /// What was chosen for the token at `offset`. Offsets must not go back.
    #[inline]
    pub fn choice_at(&mut self, offset: usize) -> Option<Choice> {
        self.next += self.choices[self.next..].iter().take_while(|(own, _)| *own < offset).count();
        self.choices.get(self.next).filter(|(own, _)| *own == offset).map(|&(_, choice)| choice)
    }

    #[inline]
    pub fn output(&self, choice: Choice) -> Option<(&[u8], Summary)> {
        let (place, summary) = self.rendered.get(choice.number)?.as_ref()?;
        Some((&self.outputs[place.start as usize..place.end as usize], *summary))
    }

    pub fn keep_output(&mut self, choice: Choice, output: &[u8], summary: Summary) {
        let place = self.outputs.len()..self.outputs.len() + output.len();
        if place.end <= self.capacity {
            self.outputs.extend_from_slice(output);
            self.rendered.resize(self.rendered.len().max(choice.number + 1), None);
            self.rendered[choice.number] = Some((place.start as u32..place.end as u32, summary));
        }
    }
}

/// The token of a line, if it has one. A faulty line is reported when it is rendered.
fn token_in(kind: InputKind, block: &Block<'_>, item: Range<usize>) -> Option<Range<usize>> {
    let bytes = &block.bytes()[item.clone()];
    match kind {
        InputKind::Conllu => match TreebankLine::parse(block, item) {
            Ok(TreebankLine::Word(row)) => Some(row.cell(Column::Form)),
            _ => None,
        },
        InputKind::Vertical if is_markup(bytes) => None,
        InputKind::Vertical => {
            let length = memchr::memchr(b'\t', bytes).unwrap_or(bytes.len());
            Some(trim(block, item.start..item.start + length))
        }
        _ => Some(item),
    }
}
