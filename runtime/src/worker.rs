//! One thread's buffers, and analysis with them.

use crate::assemble::Parses;
use crate::engine::Engine;
use crate::image::layout::Direction;
use crate::view::{Annotations, Strings};
use crate::{Analyses, Analyzer, Settings, Spelling};

/// How the lexicon matches the beginning of a text.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Prefixes<'w> {
    /// The lengths of the prefixes that are words, shortest first.
    pub words: &'w [usize],
    /// How many bytes the machine read before it was stuck.
    pub reach: usize,
}

/// Analyses and generates for one thread. Once its buffers have grown, it allocates no more.
///
/// Keep it for many tokens: a machine that is not stored deterministic is determinised in it as it
/// reads, in up to 64 MB, or 192 MB for a large grammar.
pub struct Worker<'a> {
    pub(crate) annotations: Annotations<'a>,
    analysis: Engine<'a>,
    pub(crate) generation: Engine<'a>,
    pub(crate) settings: Settings,
    pub(crate) parses: Parses,
    /// What the generator is to read.
    pub(crate) request: String,
    word_lengths: Vec<usize>,
}

impl Analyzer {
    /// Buffers for one thread, with the default [`Settings`].
    pub fn worker(&self) -> Worker<'_> {
        Worker::new(self)
    }
}

impl<'a> Worker<'a> {
    fn new(analyzer: &'a Analyzer) -> Self {
        Self {
            annotations: Annotations::of(&analyzer.image),
            analysis: Engine::new(analyzer.tables(Direction::Analysis)),
            generation: Engine::new(analyzer.tables(Direction::Generation)),
            settings: Settings::default(),
            parses: Parses::default(),
            request: String::new(),
            word_lengths: Vec::new(),
        }
    }

    /// Changes which results are returned.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let mut settings = oblik_runtime::Settings::default();
    /// settings.best = Some(1);
    /// let mut worker = analyzer.worker().with_settings(settings);
    /// assert_eq!(worker.analyze("banci").len(), 1);
    /// ```
    #[must_use]
    pub fn with_settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// The parses that span the whole token, best first. Any bytes are a legal token; they are
    /// read in the first of the machine's [encodings](Analyzer::encodings).
    #[inline]
    pub fn analyze(&mut self, token: impl AsRef<[u8]>) -> Analyses<'_> {
        self.analyze_spellings(&[Spelling::new(token.as_ref(), 0)])
    }

    /// Analyses several spellings as one token, such as its case variants. It guesses only if none
    /// is known, and at equal weights an earlier spelling comes first.
    ///
    /// ```
    /// # use oblik_runtime::Spelling;
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let mut worker = analyzer.worker();
    /// let analyses = worker.analyze_spellings(&[Spelling::new(b"Banka", 0), Spelling::new(b"banka", 0)]);
    /// assert_eq!(analyses.first().unwrap().spelling(), 1);
    /// ```
    #[inline(always)]
    pub fn analyze_spellings(&mut self, spellings: &[Spelling<'_>]) -> Analyses<'_> {
        self.analysis.run(spellings, &self.settings, &mut self.parses, |_| {});
        self.parses.finish(&self.settings);
        self.last()
    }

    /// What [`try_lexicon`](Self::try_lexicon) would find for a token that was prefetched, if that is
    /// plain strings and no more.
    #[doc(hidden)]
    #[inline(always)]
    pub fn analysis_strings(&mut self, token: &[u8]) -> Option<Strings<'_>> {
        self.annotations.is_plain().then_some(())?;
        self.analysis.strings(token, &self.settings, &mut self.parses)
    }

    /// Analyses with no guessing, and says whether there are any [`last`](Self::last) analyses.
    #[doc(hidden)]
    #[inline(always)]
    pub fn try_lexicon(&mut self, spelling: Spelling<'_>) -> bool {
        self.parses.clear();
        self.analysis.consult((spelling, 0), false, &self.settings, &mut self.parses);
        self.parses.finish(&self.settings);
        !self.parses.list.is_empty()
    }

    /// Goes on to guess, after [`try_lexicon`](Self::try_lexicon) has failed.
    #[doc(hidden)]
    pub fn try_guesser(&mut self, spelling: Spelling<'_>) {
        self.analysis.consult((spelling, 0), true, &self.settings, &mut self.parses);
        self.parses.finish(&self.settings);
    }

    /// The last call's analyses again.
    #[doc(hidden)]
    #[inline(always)]
    pub fn last(&self) -> Analyses<'_> {
        Analyses::new(&self.parses, &self.annotations)
    }

    /// Puts the one of those at `index` first, and keeps only `count` of them.
    #[doc(hidden)]
    pub fn promote(&mut self, index: usize, count: usize) {
        if let Some(leading) = self.parses.list.get_mut(..=index) {
            leading.rotate_right(1);
        }
        self.parses.list.truncate(count);
    }

    /// Says which tokens are next, up to 512. It changes no result, but they are then read
    /// together, which hides most of their cache misses. A few may be skipped.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let mut worker = analyzer.worker();
    /// let tokens = ["banka", "banci", "bank", "banka"].map(str::as_bytes);
    /// worker.prefetch(&tokens);
    /// assert_eq!(tokens.map(|token| worker.analyze(token).len()), [1, 2, 0, 1]);
    /// ```
    pub fn prefetch(&mut self, tokens: &[&[u8]]) {
        self.analysis.prefetch(tokens);
    }

    /// Finds the words that a text begins with, in one pass and with no guessing.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/v1.oblik"))).unwrap();
    /// let mut worker = analyzer.worker();
    /// assert_eq!(worker.prefixes(oblik_runtime::Spelling::new(b"bankar", 0)).words, [5]);
    /// ```
    pub fn prefixes(&mut self, text: Spelling<'_>) -> Prefixes<'_> {
        self.word_lengths.clear();
        let words = &mut self.word_lengths;
        let reach = self.analysis.prefixes(text, words);
        Prefixes { reach: reach.or(words.last().copied()).unwrap_or(0), words }
    }
}
