//! From a token's analyses to what the ranking sees of them.

use foldhash::HashMap;
use oblik_runtime::{Analysis, Analyzer};

use super::hash::{self, Hash};
use super::tag::Tag;
use super::word::Reading;
use crate::format::{TagMapper, Tags};
use crate::reading::Splitter;
use crate::token::Token;

/// Of more analyses, only the lightest are looked at.
const MOST_READINGS: usize = 256;
/// Past this many tags the memory starts again, so that it stays small.
const MOST_TAGS: usize = 1 << 15;

pub struct Describer<'a> {
    mapper: TagMapper<'a>,
    splitter: Splitter,
    /// By the grammar's own tags.
    tags: HashMap<Vec<Hash>, Tag>,
    /// Kept for their buffers.
    readings: Vec<Reading>,
    lemma: Vec<u8>,
}

impl<'a> Describer<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        Self {
            mapper: TagMapper::new(analyzer),
            splitter: Splitter::new(analyzer),
            tags: HashMap::default(),
            readings: Vec::new(),
            lemma: Vec::new(),
        }
    }

    pub fn tags_of(&mut self, analysis: Analysis<'_>) -> &Tags {
        self.mapper.tags(analysis.features())
    }

    pub fn readings(&mut self, token: &Token<'_>) -> &[Reading] {
        if self.tags.len() > MOST_TAGS {
            self.tags.clear();
        }
        let count = token.analyses.len().min(MOST_READINGS);
        self.readings.resize_with(self.readings.len().max(count), Reading::default);
        let (mut spelling, mut spelling_index) = (String::new(), None);
        for (analysis, reading) in token.analyses.iter().zip(&mut self.readings[..count]) {
            let parts = self.splitter.split(analysis);
            self.lemma.clear();
            parts.write_lemma(&mut self.lemma);
            reading.lemma.clear();
            reading.lemma.push_str(&String::from_utf8_lossy(&self.lemma));
            reading.own_tags.clear();
            reading.own_tags.extend(parts.tags().map(hash::of_bytes));
            reading.tag = self.tags.get(&reading.own_tags).copied().unwrap_or_else(|| {
                let Tags { upos, xpos, feats, .. } = self.mapper.tags(analysis.features());
                let tag = Tag::new(upos, xpos, feats, &reading.own_tags);
                self.tags.insert(reading.own_tags.clone(), tag);
                tag
            });
            if spelling_index.replace(analysis.spelling()) != spelling_index {
                spelling = token.spelling_of(analysis).to_lowercase();
            }
            reading.spelling.clone_from(&spelling);
            (reading.weight, reading.is_guess) = (analysis.weight(), analysis.is_guess());
        }
        &self.readings[..count]
    }
}
