//! Chooses the spellings of a token, and runs the machine on them.

use oblik_runtime::{Analyses, Analyzer, Guesses, Settings, Spelling, Worker};

use super::analysed::Token;
use super::case::{self, Case, Variant};
use super::charset::{Charset, Decoding};
use super::spellings::{Leniency, Spellings};

/// The most mixtures of cases that are tried for a token.
const MOST_ATTEMPTS: usize = 200;

/// How a stretch of text stands to the lexicon.
#[derive(Clone, Copy, Default)]
pub struct Probe {
    pub is_word: bool,
    /// Whether a word may begin with it.
    pub is_beginning: bool,
}

/// One thread's means to analyse tokens.
pub struct Lookup<'a> {
    /// Reads tokens as they are written, and never guesses.
    lexicon: Worker<'a>,
    guesses: Guesses,
    /// The machine's entry for tokens as they are written, if those may be tried first.
    direct_entry: Option<usize>,
    takes_all_as_written: bool,
    /// Apart from `lexicon`, so that it is free while that one's results may still be returned.
    speller: Speller<'a>,
}

/// Finds the other spellings of a token.
struct Speller<'a> {
    /// Guesses as the user asks.
    worker: Worker<'a>,
    has_guesser: bool,
    leniency: Leniency,
    decoding: &'a Decoding,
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
            guesses: settings.guesses,
            direct_entry: None,
            takes_all_as_written: false,
            speller: Speller {
                worker: analyzer.worker().with_settings(settings),
                has_guesser: analyzer.has_morphemes() && settings.guesses != Guesses::Never,
                leniency,
                decoding,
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
        self.direct_entry = decoding.charsets[0].entry.filter(|_| self.guesses != Guesses::Always);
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
            self.lexicon.prefetch(&tokens);
        }
    }

    #[inline(always)]
    pub fn analyze<'s>(&'s mut self, raw: &'s [u8]) -> Token<'s> {
        let Self { lexicon, speller, .. } = self;
        let Speller { decoding, leniency, .. } = *speller;
        if let Some(entry) = self.direct_entry
            && (self.takes_all_as_written || speller.is_first_spelling(raw))
        {
            let spelling = [Spelling::new(raw, entry)];
            let analyses = lexicon.analyze_spellings(&spelling);
            let token = Token { raw, text: raw, analyses, start: 0, spellings: None, decoding };
            // What the machine accepts is well formed, so only unknown tokens need a closer look.
            if !analyses.is_empty() {
                return token;
            }
            if leniency.case == Case::Exact
                && is_normal(raw, leniency)
                && (raw.is_ascii() || decoding.charsets.len() == 1)
            {
                return match speller.has_guesser {
                    true => Token { analyses: guess(&mut speller.worker, &spelling), ..token },
                    false => token,
                };
            }
        }
        speller.analyze(raw)
    }

    /// As [`analyze`](Self::analyze), but a token of more than `longest` bytes is unknown.
    #[inline]
    pub fn analyze_within<'s>(&'s mut self, raw: &'s [u8], longest: usize) -> Token<'s> {
        if raw.len() <= longest {
            return self.analyze(raw);
        }
        let Speller { spellings, decoding, .. } = &mut self.speller;
        spellings.read(raw, decoding.likeliest(raw));
        self.speller.token(raw)
    }

    /// Matches `raw` against the lexicon without assembling any parse.
    pub fn probe(&mut self, raw: &[u8]) -> Probe {
        self.speller.probe(raw)
    }
}

impl Speller<'_> {
    /// Whether the token as it is written is the one spelling to try first.
    #[inline(never)]
    fn is_first_spelling(&self, raw: &[u8]) -> bool {
        let mut characters = self.decoding.charsets[0].chars(raw);
        (self.decoding.reads_utf8() || raw.is_ascii())
            && (self.leniency.case == Case::Exact
                || !characters.any(|(_, c)| c.is_some_and(case::is_capital)))
    }

    #[inline(never)]
    fn analyze<'s>(&'s mut self, raw: &'s [u8]) -> Token<'s> {
        let decoding = self.decoding;
        if !charsets_of(raw, decoding).iter().any(|charset| self.spell_known(raw, charset)) {
            self.spellings.read(raw, decoding.likeliest(raw));
            self.spellings.normalise(self.leniency);
            self.spellings.write(if self.has_guesser { self.first_variants() } else { &[] });
        }
        self.token(raw)
    }

    /// The token with the analyses of the spellings that were written for it.
    fn token<'s>(&'s mut self, raw: &'s [u8]) -> Token<'s> {
        let Self { worker, spellings, decoding, .. } = self;
        Token {
            raw,
            text: spellings.text.as_bytes(),
            analyses: spellings.lend(|list| guess(worker, list)),
            start: 0,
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

    fn probe(&mut self, raw: &[u8]) -> Probe {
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
