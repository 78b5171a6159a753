//! Tokens and sentences of text in memory, one by one.

use crate::sentence::{Sentences, TextReader};
use crate::setup::Setup;
use crate::token::{Lookup, Token};

/// One thread's buffers. Its results are borrowed, and last until its next call.
pub struct Worker<'a> {
    setup: &'a Setup<'a>,
    lookup: Lookup<'a>,
    /// Made when it is first needed.
    reader: Option<TextReader<'a>>,
}

impl<'a> Worker<'a> {
    pub(crate) fn new(setup: &'a Setup<'a>) -> Self {
        Self { setup, lookup: setup.lookup(setup.options.input), reader: None }
    }

    /// Looks up one token as the options' kind of input would: with its accents composed, and
    /// with its case folded if they say so.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1.oblik"))).unwrap();
    /// use oblik_corpus::{Annotator, Case, Options};
    ///
    /// let mut options = Options::default();
    /// options.case = Some(Case::Fold);
    /// let annotator = Annotator::new(&analyzer, options)?;
    /// let mut worker = annotator.worker();
    /// assert_eq!(worker.lookup("BANCI").analyses().first().unwrap().lemma().unwrap(), "banka");
    /// # Ok::<(), oblik_corpus::Error>(())
    /// ```
    #[inline]
    pub fn lookup<'w>(&'w mut self, token: &'w str) -> Token<'w> {
        self.lookup.set_decoding(&self.setup.decodings.utf8);
        self.lookup.analyze_within(token.as_bytes(), self.setup.options.max_token_length)
    }

    /// As [`lookup`](Self::lookup), for bytes in the options' encodings.
    pub fn lookup_bytes<'w>(&'w mut self, token: &'w [u8]) -> Token<'w> {
        self.lookup.set_decoding(&self.setup.decodings.declared);
        self.lookup.analyze_within(token, self.setup.options.max_token_length)
    }

    /// Says which tokens [`lookup`](Self::lookup) will get next, up to 512. It changes no result,
    /// but lets the machine read them side by side.
    pub fn prefetch<'t>(&mut self, tokens: impl IntoIterator<Item = &'t str>) {
        self.lookup.set_decoding(&self.setup.decodings.utf8);
        self.lookup.prefetch(tokens.into_iter().map(str::as_bytes).collect());
    }

    /// Divides running text into sentences and tokens, as `--input text` does, and ranks in
    /// context if the options say so.
    ///
    /// ```
    /// # let analyzer = oblik_runtime::Analyzer::from_bytes(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1.oblik"))).unwrap();
    /// let annotator = oblik_corpus::Annotator::new(&analyzer, Default::default())?;
    /// let mut worker = annotator.worker();
    /// let mut known = Vec::new();
    /// let mut sentences = worker.sentences("Banka radi. Radim u banci.");
    /// while let Some(mut sentence) = sentences.next_sentence() {
    ///     while let Some(token) = sentence.next_token() {
    ///         known.extend(token.is_known().then(|| token.span()));
    ///     }
    /// }
    /// assert_eq!(known, [0..5, 20..25]);
    /// # Ok::<(), oblik_corpus::Error>(())
    /// ```
    pub fn sentences<'w>(&'w mut self, text: &'w str) -> Sentences<'w, 'a> {
        let setup = self.setup;
        self.reader().read(text.as_bytes().into(), 0, &setup.decodings.utf8)
    }

    /// As [`sentences`](Self::sentences), for bytes in the options' encodings, or in the one that
    /// their byte-order mark names. Spans count those bytes, except in ISO-2022-JP.
    pub fn sentences_in_bytes<'w>(&'w mut self, bytes: &'w [u8]) -> Sentences<'w, 'a> {
        let (text, mark_length, decoding) = self.setup.decodings.decode(bytes);
        self.reader().read(text, mark_length, decoding)
    }

    fn reader(&mut self) -> &mut TextReader<'a> {
        self.reader.get_or_insert_with(|| TextReader::new(self.setup))
    }
}
