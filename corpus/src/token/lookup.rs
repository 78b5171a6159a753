//! Chooses the spellings of a token, and runs the machine on them.

use oblik_runtime::{Analyzer, Guesses, Settings, Spelling, Worker};

use super::analysed::Token;
use super::case::Case;
use super::charset::Decoding;
use super::relaxation::Rule;
use super::speller::{Probe, Speller, guess};
use super::spellings::{Leniency, Spellings};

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

impl<'a> Lookup<'a> {
    pub fn new(
        analyzer: &'a Analyzer,
        settings: Settings,
        leniency: Leniency,
        (decoding, rules): (&'a Decoding, &'a [Rule]),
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

    /// As [`analyze_within`](Self::analyze_within), with the analysis at `index` put first, and only
    /// `count` of them.
    pub fn analyze_led_by<'s>(
        &'s mut self,
        raw: &'s [u8],
        longest: usize,
        (index, count): (usize, usize),
    ) -> Token<'s> {
        let token = self.analyze_within(raw, longest);
        let is_spelt = token.spellings.is_some();
        let is_guessed = !token.is_known() && self.speller.has_guesser;
        let Speller { worker, spellings, decoding, .. } = &mut self.speller;
        let worker = if is_spelt || is_guessed { worker } else { &mut self.lexicon };
        let spellings = is_spelt.then_some(&*spellings);
        let text = spellings.map_or(raw, |spellings| spellings.text.as_bytes());
        Token { raw, text, analyses: worker.promote(index, count), start: 0, spellings, decoding }
    }

    /// Matches `raw` against the lexicon without assembling any parse.
    pub fn probe(&mut self, raw: &[u8]) -> Probe {
        self.speller.probe(raw)
    }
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
