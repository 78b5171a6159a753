//! The results for one lexical unit of Apertium's stream, gathered from several spellings.

use std::ops::Range;

use oblik_runtime::{Analyses, Analysis, Analyzer, Forms, Settings};

use super::apertium::write_reading;
use super::distinct::Distinct;
use crate::reading::Splitter;
use crate::stream::{ReadingOrder, Recasing, escape, is_reserved};

/// An analysis or a form.
struct Entry {
    weight: f64,
    /// Its place in `Unit::bytes`, with a slash before it.
    range: Range<usize>,
    symbol_count: usize,
}

pub struct Unit<'a> {
    order: Option<ReadingOrder<'a>>,
    splitter: Splitter,
    /// Then most analyses are in the stream's notation as they stand.
    has_angled_tags: bool,
    settings: Settings,
    /// What is escaped in a lemma beside the reserved characters.
    also: &'static [u8],
    bytes: Vec<u8>,
    results: Vec<Entry>,
    distinct: Distinct,
    pub is_known: bool,
    pub is_truncated: bool,
}

impl<'a> Unit<'a> {
    pub fn new(analyzer: &'a Analyzer, settings: Settings) -> Self {
        Self {
            order: ReadingOrder::of(analyzer),
            splitter: Splitter::new(analyzer),
            has_angled_tags: !analyzer.has_morphemes()
                && analyzer.tags().is_some_and(|mut tags| tags.all(|tag| tag.starts_with('<'))),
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
            if !(self.has_angled_tags && copy(analysis, recasing, &mut self.bytes)) {
                write_reading(self.splitter.split(analysis), &mut self.bytes, |text, out| {
                    recasing.apply(text, |piece| escape(piece, self.also, out));
                });
            }
            self.bytes.extend_from_slice(if analysis.is_guess() { b"<guess>" } else { b"" });
            self.is_known |= !analysis.is_guess();
            self.add(analysis.weight(), start);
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
            self.add(form.weight(), start);
        }
    }

    fn add(&mut self, weight: f64, start: usize) {
        self.results.push(Entry { weight, range: start..self.bytes.len(), symbol_count: 0 });
    }

    fn sort(&mut self) {
        let Self { results, bytes, order, .. } = self;
        let Some(order) = order.as_ref().filter(|_| results.len() > 1) else {
            return results.sort_by(|one, other| one.weight.total_cmp(&other.weight));
        };
        let text = |result: &Entry| &bytes[result.range.clone()];
        results.iter_mut().for_each(|it| it.symbol_count = ReadingOrder::length(text(it)));
        results.sort_by(|one, other| {
            let by_size =
                one.weight.total_cmp(&other.weight).then(one.symbol_count.cmp(&other.symbol_count));
            by_size.then_with(|| order.compare(text(one), text(other)))
        });
    }

    /// Writes each result after a slash, once and best first, and counts them.
    pub fn write_results(&mut self, out: &mut Vec<u8>) -> usize {
        self.sort();
        let best = self.results.first().map_or(0.0, |result| result.weight);
        let ceiling = best + self.settings.beam.map_or(f64::INFINITY, |beam| beam + 1e-9);
        self.distinct.clear();
        let mut count = 0;
        for Entry { weight, range, .. } in &self.results {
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

/// Writes an analysis as it is, unless it needs a new case or has reserved signs outside its tags.
#[inline]
fn copy(analysis: Analysis<'_>, recasing: Recasing, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    analysis.text().write_to(out);
    let (mut is_in_tag, mut is_faulty, mut before) = (false, recasing != Recasing::default(), 0);
    for &byte in &out[start..] {
        let is_due = byte == if is_in_tag { b'>' } else { b'<' };
        is_faulty |= (is_reserved(byte) & !is_due) | (is_due & (before == b'<'));
        (is_in_tag, before) = (is_in_tag ^ is_due, byte);
    }
    if is_faulty || is_in_tag {
        out.truncate(start);
    }
    !(is_faulty || is_in_tag)
}
