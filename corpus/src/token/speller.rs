//! Finds the spellings of a token that the machine is to read.

use oblik_runtime::{Spelling, Worker};

use super::case::{self, Case, Variant};
use super::charset::{Charset, Decoding};
use super::relaxation::{self, Rule};
use super::spellings::{Leniency, Spellings};

/// The most mixtures of cases, or sets of edits, that are tried for a token.
const MOST_ATTEMPTS: usize = 200;
/// A longer token is not relaxed.
const LONGEST_RELAXED: usize = 256;
/// A guesser knows endings, so a word to be guessed is relaxed only in its last letters.
const GUESSED_ENDING: usize = 4;

/// How a stretch of text stands to the lexicon.
#[derive(Clone, Copy, Default)]
pub struct Probe {
    pub is_word: bool,
    /// Whether a word may begin with it.
    pub is_beginning: bool,
}

pub(super) struct Speller<'a> {
    pub worker: Worker<'a>,
    pub has_guesser: bool,
    pub leniency: Leniency,
    pub decoding: &'a Decoding,
    pub rules: &'a [Rule],
    pub spellings: Spellings,
}

impl Speller<'_> {
    /// Whether the token as it is written is the one spelling to try first.
    #[inline(never)]
    pub fn is_first_spelling(&self, raw: &[u8]) -> bool {
        let is_exact = self.leniency.case == Case::Exact;
        // With no early exit, one loop of the simplest kind does for most words.
        let (high, capitals) = raw.iter().fold((0, false), |(high, capitals), byte| {
            (high | byte, capitals | byte.is_ascii_uppercase())
        });
        if high < 0x80 {
            return is_exact || !capitals;
        }
        let mut characters = self.decoding.charsets[0].chars(raw);
        self.decoding.reads_utf8()
            && (is_exact || !characters.any(|(_, c)| c.is_some_and(case::is_capital)))
    }

    /// Leaves the analyses in the worker.
    #[inline(never)]
    pub fn analyze(&mut self, raw: &[u8]) {
        let decoding = self.decoding;
        let is_known =
            charsets_of(raw, decoding).iter().any(|charset| self.spell_known(raw, charset));
        let relaxes = !self.rules.is_empty() && raw.len() <= LONGEST_RELAXED;
        if !is_known {
            self.spellings.read(raw, decoding.likeliest(raw));
            self.spellings.normalise(self.leniency);
            self.spellings.write(&[]);
        }
        let is_relaxed = relaxes
            && (self.add_relaxed(self.first_variants())
                || (!is_known
                    && self.leniency.case == Case::Fold
                    && self.add_relaxed(case::LAST_RESORT)));
        if !is_known && !is_relaxed && self.has_guesser {
            self.spellings.write(self.first_variants());
            if relaxes {
                self.add_relaxed_endings();
            }
        }
        self.analyze_spellings();
    }

    /// Analyses the spellings that were written for the token.
    #[inline(never)]
    pub fn analyze_spellings(&mut self) {
        self.spellings.lend(|list| {
            self.worker.analyze_spellings(list);
        });
    }

    /// Adds the words of the lexicon that the rules make of `variants`, and says whether there are any.
    fn add_relaxed(&mut self, variants: &[Variant]) -> bool {
        let (mut has_found, mut seen) = (false, Vec::new());
        for &variant in variants {
            let characters = self.spellings.characters(variant);
            let (sites, mut attempts) = (relaxation::sites(&characters, self.rules), 0);
            if sites.is_empty() || seen.contains(&characters) {
                continue;
            }
            relaxation::search(&sites, |edits| {
                attempts += 1;
                if !self.spellings.push(variant, edits) {
                    return (attempts < MOST_ATTEMPTS).then_some(characters.len());
                }
                let (bytes, entry) = self.spellings.iter().next_back()?;
                let prefixes = self.worker.prefixes(Spelling::new(bytes, entry));
                let is_word = prefixes.words.last() == Some(&bytes.len());
                let reach = self.spellings.characters_within(prefixes.reach);
                has_found |= is_word;
                if !is_word {
                    self.spellings.pop();
                }
                (attempts < MOST_ATTEMPTS).then_some(reach)
            });
            seen.push(characters);
        }
        has_found
    }

    fn add_relaxed_endings(&mut self) {
        for &variant in self.first_variants() {
            let characters = self.spellings.characters(variant);
            let sites = relaxation::sites(&characters, self.rules).into_iter();
            for edit in sites.filter(|(start, _)| start + GUESSED_ENDING >= characters.len()) {
                self.spellings.push(variant, &[edit]);
            }
        }
    }

    fn first_variants(&self) -> &'static [Variant] {
        let folds = self.leniency.case == Case::Fold && self.spellings.has_capital();
        if folds { case::LOWERED } else { &[Variant::AsWritten] }
    }

    /// Looks for spellings that the lexicon knows, from the most faithful on, and keeps them.
    fn spell_known(&mut self, raw: &[u8], charset: &Charset) -> bool {
        self.spellings.read(raw, charset);
        self.probe_first().is_word
            || (self.spellings.normalise(self.leniency) && self.probe_first().is_word)
            || (self.leniency.case == Case::Fold && self.probe_variants(case::LAST_RESORT).is_word)
    }

    /// Tries the first variants, and the lexicon's own mixtures of cases, such as `McDonald`.
    fn probe_first(&mut self) -> Probe {
        let folds = self.leniency.case == Case::Fold;
        let Some(capitals) = self.spellings.inner_capitals().filter(|_| folds) else {
            return self.probe_variants(self.first_variants());
        };
        let (mut variants, mut is_beginning, mut attempts) = (case::LOWERED.to_vec(), false, 0);
        case::search(capitals, |lowered| {
            self.spellings.write(&[Variant::Mixed(lowered)]);
            let (bytes, entry) = self.spellings.iter().next()?;
            let prefixes = self.worker.prefixes(Spelling::new(bytes, entry));
            is_beginning |= prefixes.reach == bytes.len();
            if prefixes.words.last() == Some(&bytes.len()) {
                variants.push(Variant::Mixed(lowered));
            }
            attempts += 1;
            (attempts < MOST_ATTEMPTS).then(|| self.spellings.characters_within(prefixes.reach))
        });
        if variants.len() > case::LOWERED.len() + case::MOST_MIXED {
            variants.truncate(case::LOWERED.len());
        }
        let probe = self.probe_variants(&variants);
        Probe { is_beginning: probe.is_beginning || is_beginning, ..probe }
    }

    fn probe_variants(&mut self, variants: &[Variant]) -> Probe {
        self.spellings.write(variants);
        let mut probe = Probe::default();
        for (bytes, entry) in self.spellings.iter() {
            let prefixes = self.worker.prefixes(Spelling::new(bytes, entry));
            probe.is_word |= prefixes.words.last() == Some(&bytes.len());
            probe.is_beginning |= prefixes.reach == bytes.len();
        }
        probe
    }

    pub fn probe(&mut self, raw: &[u8]) -> Probe {
        let mut united = Probe::default();
        for charset in charsets_of(raw, self.decoding) {
            self.spellings.read(raw, charset);
            for is_normalised in [false, true] {
                if !is_normalised || self.spellings.normalise(self.leniency) {
                    let probe = self.probe_first();
                    united.is_word |= probe.is_word;
                    united.is_beginning |= probe.is_beginning;
                }
            }
        }
        united
    }
}

fn charsets_of<'d>(raw: &[u8], decoding: &'d Decoding) -> &'d [Charset] {
    if raw.is_ascii() { &decoding.charsets[..1] } else { &decoding.charsets }
}
