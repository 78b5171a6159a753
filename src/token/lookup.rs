//! Chooses the spellings of a token, and runs the machine on them.

use std::ops::Range;

use oblik_runtime::{Analyses, Analysis, Analyzer, Guesses, Morpheme, Settings, Spelling, Worker};

use super::case::{self, Case, Variant};
use super::charset::{Charset, Decoding};
use super::spellings::{Leniency, Place, Spellings};

/// A token and what the grammar says of it.
pub struct Token<'a> {
    /// Its bytes in the input.
    pub raw: &'a [u8],
    /// The same in UTF-8.
    pub text: &'a [u8],
    pub analyses: Analyses<'a>,
    /// Whether `text` has U+FFFD for some bytes.
    pub is_malformed: bool,
    /// `None` if the machine read `text` itself.
    spellings: Option<&'a Spellings>,
    decoding: &'a Decoding,
}

impl<'a> Token<'a> {
    /// A morpheme's span in the token's bytes in the file, and its form as it is written.
    #[inline]
    pub fn locate(&self, analysis: Analysis<'_>, morpheme: Morpheme<'_>) -> (Range<usize>, &[u8]) {
        let span = morpheme.span();
        let [start, end] = [span.start, span.end].map(|offset| match self.spellings {
            Some(spellings) => spellings.trace(analysis.spelling(), offset),
            None => Place { raw: offset, text: offset },
        });
        let in_file = |offset| self.decoding.length_in_file(self.raw.get(..offset).unwrap_or(&[]));
        (in_file(start.raw)..in_file(end.raw), self.text.get(start.text..end.text).unwrap_or(&[]))
    }

    /// Whether its bytes are likely to be in another encoding than they were read in.
    #[inline]
    pub fn looks_misread(&self) -> bool {
        self.spellings.is_some_and(|spellings| spellings.looks_misread)
    }

    /// Whether an analysis is no guess.
    #[inline]
    pub fn is_known(&self) -> bool {
        self.analyses.iter().any(|analysis| !analysis.is_guess())
    }
}

/// How a stretch of text stands to the lexicon.
#[derive(Clone, Copy, Default)]
pub struct Probe {
    pub is_word: bool,
    /// Whether a word may begin with it.
    pub is_beginning: bool,
}

/// One thread's means to analyse tokens.
pub struct Lookup<'a> {
    /// Never guesses.
    lexicon: Worker<'a>,
    /// Guesses as the user asks.
    guesser: Worker<'a>,
    guesses: Guesses,
    has_guesser: bool,
    leniency: Leniency,
    decoding: &'a Decoding,
    /// The machine's entry for tokens as they are written, if those may be tried first.
    direct_entry: Option<usize>,
    takes_all_as_written: bool,
    spellings: Spellings,
}

impl<'a> Lookup<'a> {
    pub fn new(
        analyzer: &'a Analyzer,
        settings: Settings,
        leniency: Leniency,
        decoding: &'a Decoding,
    ) -> Self {
        let mut without_guesses = settings;
        without_guesses.guesses = Guesses::Never;
        let mut lookup = Self {
            lexicon: analyzer.worker().with_settings(without_guesses),
            guesser: analyzer.worker().with_settings(settings),
            guesses: settings.guesses,
            has_guesser: analyzer.has_morphemes() && settings.guesses != Guesses::Never,
            leniency,
            decoding,
            direct_entry: None,
            takes_all_as_written: false,
            spellings: Spellings::new(analyzer),
        };
        lookup.set_decoding(decoding);
        lookup
    }

    #[inline]
    pub fn decoding(&self) -> &'a Decoding {
        self.decoding
    }

    /// Says whether that is a change.
    pub fn set_decoding(&mut self, decoding: &'a Decoding) -> bool {
        self.direct_entry = decoding.charsets[0].entry.filter(|_| self.guesses != Guesses::Always);
        self.takes_all_as_written = decoding.reads_utf8() && self.leniency.case == Case::Exact;
        let former = std::mem::replace(&mut self.decoding, decoding);
        !std::ptr::eq(former, decoding)
    }

    /// Says which tokens are next.
    pub fn prefetch(&mut self, mut tokens: Vec<&[u8]>) {
        if self.direct_entry == Some(0) {
            if !self.takes_all_as_written {
                tokens.retain(|raw| self.is_first_spelling(raw));
            }
            self.lexicon.prefetch(&tokens);
        }
    }

    /// Gives the analyses of `raw` to `take`.
    #[inline(always)]
    pub fn analyze<T>(&mut self, raw: &[u8], take: impl FnOnce(&Token<'_>) -> T) -> T {
        let decoding = self.decoding;
        let mut token = None;
        if let Some(entry) = self.direct_entry
            && (self.takes_all_as_written || self.is_first_spelling(raw))
        {
            let spelling = [Spelling::new(raw, entry)];
            let mut analyses = self.lexicon.analyze_spellings(&spelling);
            // What the machine accepts is well formed, so only unknown tokens need a closer look.
            let mut is_settled = !analyses.is_empty();
            if !is_settled && self.leniency.case == Case::Exact && is_normal(raw, self.leniency) {
                is_settled = raw.is_ascii() || decoding.charsets.len() == 1;
                if is_settled && self.has_guesser {
                    analyses = guess(&mut self.guesser, &spelling);
                }
            }
            let (is_malformed, spellings) = (false, None);
            token = is_settled.then_some(Token {
                raw,
                text: raw,
                analyses,
                is_malformed,
                spellings,
                decoding,
            });
        }
        match token {
            Some(token) => take(&token),
            None => take(&self.analyze_with_care(raw)),
        }
    }

    /// Whether the token as it is written is the one spelling to try first.
    #[inline(never)]
    fn is_first_spelling(&self, raw: &[u8]) -> bool {
        let mut characters = self.decoding.charsets[0].chars(raw);
        (self.decoding.reads_utf8() || raw.is_ascii())
            && (self.leniency.case == Case::Exact
                || !characters.any(|(_, c)| c.is_some_and(case::is_capital)))
    }

    #[inline(never)]
    fn analyze_with_care<'s>(&'s mut self, raw: &'s [u8]) -> Token<'s> {
        let decoding = self.decoding;
        if !charsets_of(raw, decoding).iter().any(|charset| self.spell_known(raw, charset)) {
            self.spellings.read(raw, decoding.likeliest(raw));
            self.spellings.normalise(self.leniency);
            self.spellings.write(if self.has_guesser { self.first_variants() } else { &[] });
        }
        let Self { guesser, spellings, .. } = self;
        Token {
            raw,
            text: spellings.text.as_bytes(),
            analyses: spellings.lend(|list| guess(guesser, list)),
            is_malformed: spellings.is_malformed,
            spellings: Some(spellings),
            decoding,
        }
    }

    fn first_variants(&self) -> &'static [Variant] {
        let folds = self.leniency.case == Case::Fold && self.spellings.has_capital();
        if folds { case::LOWERED } else { &[Variant::AsWritten] }
    }

    /// Looks for spellings that the lexicon knows, from the most faithful on, and keeps them.
    fn spell_known(&mut self, raw: &[u8], charset: &Charset) -> bool {
        self.spellings.read(raw, charset);
        self.probe_variants(self.first_variants()).is_word
            || (self.spellings.normalise(self.leniency)
                && self.probe_variants(self.first_variants()).is_word)
            || (self.leniency.case == Case::Fold && self.probe_variants(case::LAST_RESORT).is_word)
    }

    fn probe_variants(&mut self, variants: &[Variant]) -> Probe {
        self.spellings.write(variants);
        let mut probe = Probe::default();
        for (bytes, entry) in self.spellings.iter() {
            let prefixes = self.lexicon.prefixes(Spelling::new(bytes, entry));
            probe.is_word |= prefixes.words.last() == Some(&bytes.len());
            probe.is_beginning |= prefixes.reach == bytes.len();
        }
        probe
    }

    /// Matches `raw` against the lexicon without assembling any parse.
    pub fn probe(&mut self, raw: &[u8]) -> Probe {
        let mut united = Probe::default();
        for charset in charsets_of(raw, self.decoding) {
            self.spellings.read(raw, charset);
            for is_normalised in [false, true] {
                if !is_normalised || self.spellings.normalise(self.leniency) {
                    let probe = self.probe_variants(self.first_variants());
                    united.is_word |= probe.is_word;
                    united.is_beginning |= probe.is_beginning;
                }
            }
        }
        united
    }
}

/// Keeps the worker's general code out of the path of known words.
#[inline(never)]
fn guess<'w>(guesser: &'w mut Worker<'_>, spellings: &[Spelling<'_>]) -> Analyses<'w> {
    guesser.analyze_spellings(spellings)
}

fn charsets_of<'d>(raw: &[u8], decoding: &'d Decoding) -> &'d [Charset] {
    if raw.is_ascii() { &decoding.charsets[..1] } else { &decoding.charsets }
}

/// Whether `raw` is surely UTF-8 that normalisation would leave alone.
#[inline]
fn is_normal(raw: &[u8], leniency: Leniency) -> bool {
    let is_composed = |text: &str| {
        raw.iter().all(|&byte| byte < 0xcc || byte & 0xfe == 0xd0)
            || unicode_normalization::is_nfc(text)
    };
    !leniency.typography && (raw.is_ascii() || std::str::from_utf8(raw).is_ok_and(is_composed))
}
