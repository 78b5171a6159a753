//! The results for one lexical unit of Apertium's stream, gathered from several spellings.

use std::ops::Range;

use oblik_runtime::{Analyses, Analyzer, Forms, Settings};

use super::apertium::write_reading;
use super::distinct::Distinct;
use crate::reading::Splitter;
use crate::stream::{Recasing, escape};

pub struct Unit {
    splitter: Splitter,
    settings: Settings,
    /// What is escaped in a lemma beside the reserved characters.
    also: &'static [u8],
    bytes: Vec<u8>,
    /// Each result's weight, and its place in `bytes` with a slash before it.
    results: Vec<(f64, Range<usize>)>,
    distinct: Distinct,
    pub is_known: bool,
    pub is_truncated: bool,
}

impl Unit {
    pub fn new(analyzer: &Analyzer, settings: Settings) -> Self {
        Self {
            splitter: Splitter::new(analyzer),
            settings,
            also: if analyzer.has_morphemes() { b"*+#" } else { b"" },
            bytes: Vec::new(),
            results: Vec::new(),
            distinct: Distinct::default(),
            is_known: false,
            is_truncated: false,
        }
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.results.clear();
        (self.is_known, self.is_truncated) = (false, false);
    }

    pub fn is_empty(&self) -> bool {
        self.results.is_empty()
    }

    pub fn add_analyses(&mut self, analyses: Analyses<'_>, recasing: Recasing) {
        self.is_truncated |= analyses.is_truncated();
        for analysis in analyses.iter() {
            let (start, mut recasing) = (self.bytes.len(), recasing);
            self.bytes.push(b'/');
            write_reading(self.splitter.split(analysis), &mut self.bytes, |text, out| {
                recasing.apply(text, |piece| escape(piece, self.also, out));
            });
            self.bytes.extend_from_slice(if analysis.is_guess() { b"<guess>" } else { b"" });
            self.is_known |= !analysis.is_guess();
            self.results.push((analysis.weight(), start..self.bytes.len()));
        }
    }

    /// Guesses count only while there is nothing else.
    pub fn add_forms(&mut self, forms: Forms<'_>, recasing: Recasing) {
        self.is_truncated |= forms.is_truncated();
        for form in forms.iter() {
            if form.is_guess() && self.is_known {
                continue;
            } else if !form.is_guess() && !std::mem::replace(&mut self.is_known, true) {
                self.results.clear();
            }
            let (start, mut recasing) = (self.bytes.len(), recasing);
            self.bytes.push(b'/');
            form.text().for_each_piece(|text| {
                recasing.apply(text, |piece| escape(piece, b"", &mut self.bytes));
            });
            self.results.push((form.weight(), start..self.bytes.len()));
        }
    }

    /// Writes each result after a slash, once and best first, and counts them.
    pub fn write_results(&mut self, out: &mut Vec<u8>) -> usize {
        self.results.sort_by(|one, other| one.0.total_cmp(&other.0));
        let best = self.results.first().map_or(0.0, |result| result.0);
        let ceiling = best + self.settings.beam.map_or(f64::INFINITY, |beam| beam + 1e-9);
        self.distinct.clear();
        let mut count = 0;
        for (weight, range) in &self.results {
            if *weight > ceiling || Some(count) == self.settings.best {
                break;
            }
            let start = out.len();
            out.extend_from_slice(&self.bytes[range.clone()]);
            count += usize::from(self.distinct.keep(start, out));
        }
        count
    }

    /// Writes the whole unit of `word`, and counts its analyses.
    pub fn write(&mut self, word: &[u8], out: &mut Vec<u8>) -> usize {
        out.push(b'^');
        escape(word, b"", out);
        let count = self.write_results(out);
        if count == 0 {
            out.extend_from_slice(b"/*");
            escape(word, b"", out);
        }
        out.push(b'$');
        count
    }
}
