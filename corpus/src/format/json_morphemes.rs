//! The members of an analysis that come from its morphemes.
//!
//! They are most of the text of JSON. What depends only on a morpheme's kind is written once.

use oblik_runtime::{Analysis, Morpheme};

use super::json_text::{escape, escape_first, write_features, write_span};
use crate::token::Token;

/// A kind of morpheme in JSON.
struct Kind {
    /// The member `features`, and the end of the object.
    features: Box<[u8]>,
    label: Box<[u8]>,
    is_guess: bool,
    is_root: bool,
    root_lemma: Option<Box<[u8]>>,
}

impl Kind {
    #[cold]
    fn of(morpheme: Morpheme<'_>) -> Box<Self> {
        let escaped = |text: &[u8]| {
            let mut out = Vec::new();
            escape(text, &mut out);
            out.into_boxed_slice()
        };
        let (kind, mut features) = (morpheme.kind(), Vec::new());
        write_features(morpheme.features(), &mut features);
        features.push(b'}');
        Box::new(Self {
            features: features.into(),
            label: escaped(kind.label),
            is_guess: kind.is_guess,
            is_root: kind.is_root,
            root_lemma: kind.root_lemma.map(escaped),
        })
    }
}

#[derive(Default)]
pub struct MorphemeWriter {
    /// By their numbers, those that have come.
    kinds: Vec<Option<Box<Kind>>>,
    /// The token's text, and spare bytes.
    text: Vec<u8>,
}

impl MorphemeWriter {
    pub fn begin_token(&mut self, token: &Token<'_>) {
        self.text.clear();
        self.text.extend_from_slice(token.text);
        self.text.extend_from_slice(&[0; 16]);
    }

    #[inline(always)]
    fn kind<'k>(kinds: &'k mut Vec<Option<Box<Kind>>>, morpheme: Morpheme<'_>) -> &'k Kind {
        if kinds.len() <= morpheme.kind_number() {
            kinds.resize_with(morpheme.kind_number() + 1, || None);
        }
        kinds[morpheme.kind_number()].get_or_insert_with(|| Kind::of(morpheme))
    }

    /// Writes `lemma` and `root_lemma`, and says whether a morpheme was guessed.
    #[inline]
    pub fn write_lemmas(&mut self, analysis: Analysis<'_>, out: &mut Vec<u8>) -> bool {
        let (mut morphemes, mut root, mut is_guess) = (analysis.cut_into_morphemes(), None, false);
        out.extend_from_slice(b"\"lemma\":\"");
        for morpheme in &mut morphemes {
            let kind = Self::kind(&mut self.kinds, morpheme);
            root = if kind.is_root { Some((out.len(), morpheme.kind_number())) } else { root };
            is_guess |= kind.is_guess;
            escape_first(morpheme.lemma_onward(), out);
        }
        write_rest(morphemes.rest(), out);
        if let Some((start, kind)) = root {
            let end = out.len();
            out.extend_from_slice(b"\",\"root_lemma\":\"");
            match self.kinds[kind].as_ref().and_then(|kind| kind.root_lemma.as_ref()) {
                Some(own) => out.extend_from_slice(own),
                None => out.extend_from_within(start..end),
            }
        }
        out.extend_from_slice(b"\",");
        is_guess
    }

    /// Writes `morphemes` and `analysis`, after a comma.
    #[inline]
    pub fn write_morphemes(
        &mut self,
        token: &Token<'_>,
        analysis: Analysis<'_>,
        out: &mut Vec<u8>,
    ) {
        out.extend_from_slice(b",\"morphemes\":[");
        for morpheme in analysis.cut_into_morphemes() {
            let (span, form) = token.spans(analysis, morpheme);
            out.extend_from_slice(b"{\"form\":\"");
            escape_first((&self.text[form.start..], form.len()), out);
            out.push(b'"');
            write_span(span.start as u64, span.end as u64, out);
            out.extend_from_slice(&Self::kind(&mut self.kinds, morpheme).features);
            out.push(b',');
        }
        out.pop_if(|last| *last == b',');
        out.extend_from_slice(b"],\"analysis\":\"");
        let mut morphemes = analysis.cut_into_morphemes();
        for morpheme in &mut morphemes {
            escape_first(morpheme.lemma_onward(), out);
            out.extend_from_slice(&Self::kind(&mut self.kinds, morpheme).label);
        }
        write_rest(morphemes.rest(), out);
        out.push(b'"');
    }
}

/// Seldom does any text follow the last morpheme.
#[inline(always)]
fn write_rest(text: &[u8], out: &mut Vec<u8>) {
    if !text.is_empty() {
        escape(text, out);
    }
}
