//! Chooses the spellings of a token, and runs the machine on them.

use oblik_runtime::internal::Strings;
use oblik_runtime::{Analyzer, Guesses, Settings, Spelling};

use super::analysed::Token;
use super::case::Case;
use super::charset::Decoding;
use super::relaxation::Rule;
use super::speller::{Probe, Speller};
use super::spellings::{Leniency, Spellings};

/// One thread's means to analyse tokens.
pub struct Lookup<'a> {
    guesses: Guesses,
    /// The machine's entry for tokens as they are written, if those may be tried first.
    direct_entry: Option<usize>,
    takes_all_as_written: bool,
    speller: Speller<'a>,
}

impl<'a> Lookup<'a> {
    pub fn new(
        analyzer: &'a Analyzer,
        settings: Settings,
        leniency: Leniency,
        (decoding, rules): (&'a Decoding, &'a [Rule]),
    ) -> Self {
        let mut lookup = Self {
            guesses: settings.guesses,
            direct_entry: None,
            takes_all_as_written: false,
            speller: Speller {
                worker: analyzer.worker().with_settings(settings),
                has_guesser: analyzer.has_morphemes() && settings.guesses != Guesses::Never,
                leniency,
                decoding,
                rules,
                spellings: Spellings::new(analyzer),
            },
        };
        lookup.set_decoding(decoding);
        lookup
    }

    #[inline]
    pub fn decoding(&self) -> &'a Decoding {
        self.speller.decoding
    }

    /// Says whether that is a change.
    pub fn set_decoding(&mut self, decoding: &'a Decoding) -> bool {
        self.direct_entry = decoding.charsets[0]
            .entry
            .filter(|_| self.guesses != Guesses::Always && self.speller.rules.is_empty());
        self.takes_all_as_written =
            decoding.reads_utf8() && self.speller.leniency.case == Case::Exact;
        let former = std::mem::replace(&mut self.speller.decoding, decoding);
        !std::ptr::eq(former, decoding)
    }

    /// Says which tokens are next.
    pub fn prefetch(&mut self, mut tokens: Vec<&[u8]>) {
        if self.direct_entry == Some(0) {
            if !self.takes_all_as_written {
                tokens.retain(|raw| self.speller.is_first_spelling(raw));
            }
            self.speller.worker.prefetch(&tokens);
        }
    }

    /// The analyses of a known token that was prefetched, if they are plain strings and no more.
    #[inline(always)]
    pub fn strings(&mut self, raw: &[u8]) -> Option<Strings<'_>> {
        let is_as_written = self.direct_entry == Some(0)
            && (self.takes_all_as_written || self.speller.is_first_spelling(raw));
        is_as_written.then_some(())?;
        self.speller.worker.analysis_strings(raw)
    }

    #[inline(always)]
    pub fn analyze<'s>(&'s mut self, raw: &'s [u8]) -> Token<'s> {
        let is_spelt = self.run(raw);
        self.token(raw, is_spelt)
    }

    /// As [`analyze`](Self::analyze), but a token of more than `longest` bytes is unknown.
    #[inline]
    pub fn analyze_within<'s>(&'s mut self, raw: &'s [u8], longest: usize) -> Token<'s> {
        let is_spelt = self.run_within(raw, longest);
        self.token(raw, is_spelt)
    }

    /// As [`analyze_within`](Self::analyze_within), with the analysis at `index` put first, and only
    /// `count` of them.
    pub fn analyze_led_by<'s>(
        &'s mut self,
        raw: &'s [u8],
        longest: usize,
        (index, count): (usize, usize),
    ) -> Token<'s> {
        let is_spelt = self.run_within(raw, longest);
        self.speller.worker.promote(index, count);
        self.token(raw, is_spelt)
    }

    /// Leaves the analyses in the worker, and says whether they are those of the speller's spellings.
    #[inline(always)]
    fn run(&mut self, raw: &[u8]) -> bool {
        let speller = &mut self.speller;
        if let Some(entry) = self.direct_entry
            && (self.takes_all_as_written || speller.is_first_spelling(raw))
        {
            // What the machine accepts is well formed, so only unknown tokens need a closer look.
            if speller.worker.try_lexicon(Spelling::new(raw, entry)) {
                return false;
            } else if speller.leniency.case == Case::Exact
                && is_normal(raw, speller.leniency)
                && (raw.is_ascii() || speller.decoding.charsets.len() == 1)
            {
                if speller.has_guesser {
                    speller.worker.try_guesser(Spelling::new(raw, entry));
                }
                return false;
            }
        }
        speller.analyze(raw);
        true
    }

    fn run_within(&mut self, raw: &[u8], longest: usize) -> bool {
        if raw.len() <= longest {
            return self.run(raw);
        }
        let Speller { spellings, decoding, .. } = &mut self.speller;
        spellings.read(raw, decoding.likeliest(raw));
        self.speller.analyze_spellings();
        true
    }

    #[inline(always)]
    fn token<'s>(&'s self, raw: &'s [u8], is_spelt: bool) -> Token<'s> {
        let Speller { worker, spellings, decoding, .. } = &self.speller;
        let spellings = is_spelt.then_some(spellings);
        let text = spellings.map_or(raw, |spellings| spellings.text.as_bytes());
        Token { raw, text, analyses: worker.last(), start: 0, spellings, decoding }
    }

    /// Matches `raw` against the lexicon without assembling any parse.
    pub fn probe(&mut self, raw: &[u8]) -> Probe {
        self.speller.probe(raw)
    }
}

/// Whether `raw` is surely UTF-8 that normalisation would leave alone.
#[inline]
fn is_normal(raw: &[u8], leniency: Leniency) -> bool {
    let is_composed =
        |text: &str| text.chars().all(is_inert) || unicode_normalization::is_nfc(text);
    !leniency.typography && (raw.is_ascii() || std::str::from_utf8(raw).is_ok_and(is_composed))
}

/// Whether it is a Latin, Cyrillic or Armenian character that neither changes nor joins another.
#[inline]
fn is_inert(character: char) -> bool {
    matches!(character, ..'\u{300}' | '\u{400}'..'\u{483}' | '\u{488}'..'\u{591}')
}

#[cfg(test)]
mod tests {
    use unicode_normalization::char::canonical_combining_class;
    use unicode_normalization::{IsNormalized, is_nfc_quick};

    use super::*;

    #[test]
    fn normalisation_leaves_inert_characters_alone() {
        for character in ('\0'..=char::MAX).filter(|&character| is_inert(character)) {
            assert_eq!(is_nfc_quick([character].into_iter()), IsNormalized::Yes, "{character:?}");
            assert_eq!(canonical_combining_class(character), 0, "{character:?}");
        }
    }
}
