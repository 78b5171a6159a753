//! A token's analyses, copied out of a worker's buffers so that they last.

use std::ops::Range;

use oblik_corpus::internal::Splitter;
use oblik_corpus::{TagMapper, Token};
use oblik_runtime::{Analysis, Analyzer, Features};

/// A place in [`Records::strings`]. One that is empty stands for what the grammar does not give.
pub type Piece = Range<u32>;

/// Python's strings are made only of what is read, which is seldom all.
#[derive(Default)]
pub struct Records {
    pub strings: Vec<u8>,
    pub analyses: Vec<Record>,
    pub morphemes: Vec<MorphemeRecord>,
    pub is_truncated: bool,
}

#[derive(Default)]
pub struct Record {
    pub analysis: Piece,
    pub lemma: Piece,
    pub root_lemma: Piece,
    pub upos: Piece,
    pub xpos: Piece,
    pub feats: Piece,
    /// Names, divided by spaces.
    pub features: Piece,
    pub morphemes: Range<u32>,
    pub weight: f64,
    pub guess: bool,
}

pub struct MorphemeRecord {
    pub form: Piece,
    /// In characters of the token.
    pub span: Range<usize>,
    pub features: Piece,
}

impl Records {
    pub fn get(&self, piece: &Piece) -> &str {
        std::str::from_utf8(&self.strings[piece.start as usize..piece.end as usize])
            .unwrap_or_default()
    }

    pub fn add(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Piece {
        let start = self.strings.len() as u32;
        write(&mut self.strings);
        start..self.strings.len() as u32
    }

    pub fn add_text(&mut self, text: &str) -> Piece {
        self.add(|out| out.extend_from_slice(text.as_bytes()))
    }

    fn add_features(&mut self, features: Features<'_>) -> Piece {
        self.add(|out| {
            features.concepts().for_each(|it| out.extend(it.name().bytes().chain(*b" ")))
        })
    }
}

pub fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

pub struct Recorder<'a> {
    pub mapper: TagMapper<'a>,
    pub splitter: Splitter,
    /// Where a token is put together, so that its own buffers are no larger than it needs.
    strings: Vec<u8>,
}

impl<'a> Recorder<'a> {
    pub fn new(analyzer: &'a Analyzer) -> Self {
        Self {
            mapper: TagMapper::new(analyzer),
            splitter: Splitter::new(analyzer),
            strings: Vec::new(),
        }
    }

    pub fn record(&mut self, token: &Token<'_>) -> Records {
        self.strings.clear();
        let mut records = Records {
            strings: std::mem::take(&mut self.strings),
            analyses: Vec::with_capacity(token.analyses().len()),
            morphemes: Vec::new(),
            is_truncated: token.analyses().is_truncated(),
        };
        for analysis in token.analyses().iter() {
            let record = self.record_one(token, analysis, &mut records);
            records.analyses.push(record);
        }
        let exact = records.strings.clone();
        self.strings = std::mem::replace(&mut records.strings, exact);
        records
    }

    fn record_one(
        &mut self,
        token: &Token<'_>,
        analysis: Analysis<'_>,
        records: &mut Records,
    ) -> Record {
        let plain = Record {
            analysis: records.add(|out| analysis.text().write_to(out)),
            lemma: records.add(|out| self.splitter.write_lemma(analysis, out)),
            weight: analysis.weight(),
            ..Record::default()
        };
        // The grammar has neither morphemes nor a table of its tags.
        if analysis.lemma().is_none() {
            return plain;
        }
        let first = records.morphemes.len() as u32;
        for morpheme in analysis.morphemes() {
            let (span, form) = token.morpheme(analysis, morpheme);
            let [start, end] =
                [span.start, span.end].map(|at| count_characters(&token.bytes()[..at]));
            let (form, features) =
                (records.add_text(form), records.add_features(morpheme.features()));
            records.morphemes.push(MorphemeRecord { form, span: start..end, features });
        }
        let tags = self.mapper.tags(analysis.features());
        Record {
            root_lemma: records
                .add(|out| analysis.root_lemma().iter().for_each(|it| it.write_to(out))),
            upos: records.add_text(&tags.upos),
            xpos: records.add_text(&tags.xpos),
            feats: records.add_text(&tags.feats),
            features: records.add_features(analysis.features()),
            morphemes: first..records.morphemes.len() as u32,
            guess: analysis.is_guess(),
            ..plain
        }
    }
}
