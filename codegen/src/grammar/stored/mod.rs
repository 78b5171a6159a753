//! The grammar as machine images keep it, so that they can be exported, compared and recompiled.
//!
//! Everything is a LEB128 number, or a count and that many items. The transducers come apart from the
//! rest, range coded; format 1 has each in its place, as numbers.

mod range_coder;
mod transducers;

use std::collections::BTreeMap;

use oblik_runtime::Analyzer;
use oblik_runtime::internal::{stored_model, stored_spelling_variants};

use super::{Annotations, Concept, Filter, Grammar, Morpheme, Origin, Outline, Piece, TagsetRow};
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbol, SymbolKind, Symbols, Weight};
use crate::session::{Diagnostic, Result};

/// Parts are kept, smallest first, up to the lexicon's own size plus this.
const SPARE_PART_SIZE: usize = 50_000;

impl Grammar {
    /// The grammar that an embedded analyser or a `.oblik` file was compiled from.
    pub fn of_analyzer(analyzer: &Analyzer) -> Result<Self> {
        let mut grammar = Self::read_stored(analyzer, Reader::grammar)?;
        grammar.encodings = analyzer.encodings().map(str::to_owned).collect();
        grammar.letters = analyzer.letters().to_owned();
        grammar.model = stored_model(analyzer).to_owned();
        grammar.spelling_variants = stored_spelling_variants(analyzer).to_owned();
        Ok(grammar)
    }

    /// The same grammar's annotations and symbols, with a lexicon of just its labels. That is far
    /// quicker to read.
    #[doc(hidden)]
    pub fn labels_of_analyzer(analyzer: &Analyzer) -> Result<Self> {
        Self::read_stored(analyzer, Reader::labels)
    }

    fn read_stored<'a>(
        analyzer: &'a Analyzer,
        read: fn(Reader<'a>) -> Option<Self>,
    ) -> Result<Self> {
        let (version, bytes) = oblik_runtime::internal::stored_grammar(analyzer);
        read(Reader { version, bytes, symbols: Symbols::default(), fsts: None }).ok_or_else(|| {
            Diagnostic::error("this machine does not hold its grammar")
                .with_help("name the grammar's sources with `-g`")
        })
    }

    pub(crate) fn to_stored_bytes(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.annotations(&self.annotations);
        writer.list(&self.symbols.interned().collect::<Vec<_>>(), |writer, &symbol| {
            writer.definition(symbol, &self.symbols)
        });
        writer
            .list(&Vec::from_iter(&self.alphabet), |writer, symbol| writer.number(symbol.number()));
        let head = std::mem::take(&mut writer.bytes);
        writer.fst(&self.lexicon);
        writer.list(self.guesser.as_slice(), Writer::fst);
        let mut parts = Vec::from_iter(&self.parts);
        parts.sort_by_key(|(_, fst)| fst.size());
        let mut room = self.lexicon.size() + SPARE_PART_SIZE;
        parts.retain(|(_, fst)| room.checked_sub(fst.size()).map(|left| room = left).is_some());
        writer.named_fsts(&parts);
        writer.list(self.outline.as_slice(), Writer::outline);
        let Writer { bytes: rest, fsts } =
            std::mem::replace(&mut writer, Writer { bytes: head, fsts: Vec::new() });
        let (labels, in_lexicon) = (transducers::labels_of(&fsts), self.lexicon.pairs());
        writer.list(&labels, |writer, pair| {
            pair.sides().into_iter().for_each(|side| writer.number(side.number()));
            writer.number(in_lexicon.binary_search(pair).is_ok());
        });
        writer.blob(&transducers::write(&fsts, &labels));
        [writer.bytes, rest].concat()
    }
}

#[derive(Default)]
struct Writer<'g> {
    bytes: Vec<u8>,
    fsts: Vec<&'g Fst>,
}

impl<'g> Writer<'g> {
    fn number(&mut self, number: impl Into<u64>) {
        let mut number = number.into();
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn list<'t, T>(&mut self, items: &'t [T], mut write: impl FnMut(&mut Self, &'t T)) {
        self.number(items.len() as u64);
        items.iter().for_each(|item| write(self, item));
    }

    fn numbers(&mut self, numbers: &[u32]) {
        self.list(numbers, |writer, &number| writer.number(number));
    }

    fn text(&mut self, text: &str) {
        self.blob(text.as_bytes());
    }

    fn blob(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.bytes.extend_from_slice(bytes);
    }

    fn definition(&mut self, symbol: Symbol, symbols: &Symbols) {
        match symbols.kind(symbol) {
            SymbolKind::Marker => self.number(0u8),
            SymbolKind::Boundary(morpheme) => {
                self.number(1u8);
                self.number(morpheme);
            }
            SymbolKind::Class(ranges) => {
                self.number(2u8);
                self.list(ranges, |writer, &(low, high)| {
                    [low, high].into_iter().for_each(|end| writer.number(end))
                });
            }
            _ => {
                self.number(3u8);
                self.text(&symbols.name(symbol));
            }
        }
    }

    fn annotations(&mut self, annotations: &Annotations) {
        self.list(&annotations.concepts, |writer, concept| {
            writer.text(&concept.name);
            writer.numbers(concept.parent.as_slice());
        });
        for named in [&annotations.aliases, &annotations.tags] {
            self.list(named, |writer, (name, concepts)| {
                writer.text(name);
                writer.numbers(concepts);
            });
        }
        self.list(&annotations.morphemes, |writer, morpheme| {
            writer.numbers(&morpheme.features);
            writer.list(morpheme.root_lemma.as_slice(), |writer, lemma| writer.text(lemma));
            writer.number(morpheme.guess);
        });
        self.list(&annotations.tagsets, |writer, (name, rows)| {
            writer.text(name);
            writer.list(rows, |writer, row| {
                [&row.required, &row.forbidden]
                    .into_iter()
                    .for_each(|concepts| writer.numbers(concepts));
                [&row.key, &row.value].into_iter().for_each(|text| writer.text(text));
            });
        });
    }

    fn outline(&mut self, outline: &'g Outline) {
        let mut pieces = Vec::from_iter(&outline.pieces);
        pieces.sort_by_key(|(marker, _)| **marker);
        self.list(&pieces, |writer, &(marker, piece)| {
            writer.number(marker.number());
            match &piece.origin {
                Origin::Named(name) => {
                    writer.number(0u8);
                    writer.text(name);
                    writer.fst(&piece.fst);
                }
                Origin::Filtered(filter) => {
                    writer.number(1 + u8::from(filter.keeps_matches));
                    writer.fst(&filter.parses);
                    writer.fst(&filter.surfaces);
                }
            }
            writer.number(piece.is_guess);
        });
        self.named_fsts(&Vec::from_iter(&outline.rules));
        self.number(outline.bare_marker.number());
        self.number(outline.bare_boundary.number());
    }

    fn named_fsts(&mut self, fsts: &[(&String, &'g Fst)]) {
        self.list(fsts, |writer, &(name, fst)| {
            writer.text(name);
            writer.fst(fst);
        });
    }

    fn fst(&mut self, fst: &'g Fst) {
        self.fsts.push(fst);
    }
}

/// A pair, and whether the lexicon has it.
type Label = (Pair, bool);

/// Gives `None` for anything that the writer could not have written.
struct Reader<'a> {
    version: u16,
    bytes: &'a [u8],
    symbols: Symbols,
    fsts: Option<transducers::Reader<'a>>,
}

impl<'a> Reader<'a> {
    fn byte(&mut self) -> Option<u8> {
        self.bytes.split_off_first().copied()
    }

    fn number(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn below(&mut self, bound: usize) -> Option<u32> {
        self.number().filter(|&number| number < bound as u64)?.try_into().ok()
    }

    fn signed(&mut self) -> Option<i64> {
        self.number().map(transducers::from_zigzag)
    }

    /// Each item takes a byte at least, which bounds what a false count can allocate.
    fn count(&mut self) -> Option<u32> {
        self.below(self.bytes.len())
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.count()?).map(|_| read(self)).collect()
    }

    fn text(&mut self) -> Option<String> {
        String::from_utf8(self.blob()?.into()).ok()
    }

    fn blob(&mut self) -> Option<&'a [u8]> {
        let length = self.count()? as usize;
        self.bytes.split_off(..length)
    }

    fn character(&mut self) -> Option<char> {
        char::from_u32(self.number()?.try_into().ok()?)
    }

    fn symbol(&mut self) -> Option<Symbol> {
        let number = self.number()?.try_into().ok()?;
        self.symbols.by_number(number)
    }

    fn pair(&mut self) -> Option<Pair> {
        Some(Pair::new(self.symbol()?, self.symbol()?))
    }

    /// The annotations, the alphabet and the labels.
    fn head(&mut self) -> Option<(Annotations, Vec<Symbol>, Vec<Label>)> {
        let annotations = self.annotations()?;
        self.list(|reader| reader.definition(annotations.morphemes.len()))?;
        let alphabet = self.list(Self::symbol)?;
        let is_in_lexicon = |reader: &mut Self| Some(reader.version == 1 || reader.number()? != 0);
        let label = |reader: &mut Self| Some((reader.pair()?, is_in_lexicon(reader)?));
        Some((annotations, alphabet, self.list(label)?))
    }

    fn labels(mut self) -> Option<Grammar> {
        let (annotations, _, labels) = self.head()?;
        let lexicon = Fst::any_of(labels.iter().filter(|label| label.1).map(|label| label.0));
        Some(Grammar { annotations, ..Grammar::new(self.symbols, lexicon) })
    }

    fn grammar(mut self) -> Option<Grammar> {
        let (annotations, alphabet, labels) = self.head()?;
        let (alphabet, labels) =
            (alphabet.into_iter().collect(), Vec::from_iter(labels.iter().map(|label| label.0)));
        let lexicon = if self.version == 1 {
            self.format_1_states(&labels)?
        } else {
            let fsts = transducers::Reader::new(self.blob()?, labels);
            self.fsts.insert(fsts).next()?
        };
        let guesser = self.list(Self::fst)?.pop();
        let (parts, outline) = (self.named_fsts()?, self.list(Self::outline)?.pop());
        Some(Grammar {
            guesser,
            alphabet,
            annotations,
            parts,
            outline,
            ..Grammar::new(self.symbols, lexicon)
        })
    }

    fn definition(&mut self, morpheme_count: usize) -> Option<Symbol> {
        Some(match self.number()? {
            0 => self.symbols.marker(),
            1 => self.below(morpheme_count).map(|morpheme| self.symbols.boundary(morpheme))?,
            2 => self
                .list(|reader| Some((reader.character()?, reader.character()?)))
                .map(|ranges| self.symbols.class(&ranges))?,
            _ => self.text().map(|text| self.symbols.intern(&text))?,
        })
    }

    fn annotations(&mut self) -> Option<Annotations> {
        let count = self.count()? as usize;
        let concepts_of = |reader: &mut Self| reader.list(|reader| reader.below(count));
        let concept = |_| Some(Concept { name: self.text()?, parent: concepts_of(self)?.pop() });
        let concepts = (0..count).map(concept).collect::<Option<_>>()?;
        let named = |reader: &mut Self| Some((reader.text()?, concepts_of(reader)?));
        let (aliases, tags) = (self.list(named)?, self.list(named)?);
        let morphemes = self.list(|reader| {
            let (features, root_lemma) = (concepts_of(reader)?, reader.list(Self::text)?.pop());
            Some(Morpheme { features, root_lemma, guess: reader.number()? != 0 })
        })?;
        let row = |reader: &mut Self| {
            let (required, forbidden) = (concepts_of(reader)?, concepts_of(reader)?);
            Some(TagsetRow { required, forbidden, key: reader.text()?, value: reader.text()? })
        };
        let tagsets = self.list(|reader| Some((reader.text()?, reader.list(row)?)))?;
        Some(Annotations { concepts, aliases, morphemes, tags, tagsets })
    }

    fn outline(&mut self) -> Option<Outline> {
        let piece = |reader: &mut Self| {
            let marker = reader.symbol()?;
            let (origin, fst) = match reader.number()? {
                0 => (Origin::Named(reader.text()?), reader.fst()?),
                kind => {
                    let (parses, surfaces) = (reader.fst()?, reader.fst()?);
                    (
                        Origin::Filtered(Filter { parses, surfaces, keeps_matches: kind == 2 }),
                        Fst::nothing(),
                    )
                }
            };
            Some((marker, Piece { fst, origin, is_guess: reader.number()? != 0 }))
        };
        let (pieces, rules) = (self.list(piece)?.into_iter().collect(), self.named_fsts()?);
        Some(Outline { pieces, rules, bare_marker: self.symbol()?, bare_boundary: self.symbol()? })
    }

    fn named_fsts(&mut self) -> Option<BTreeMap<String, Fst>> {
        Some(self.list(|reader| Some((reader.text()?, reader.fst()?)))?.into_iter().collect())
    }

    fn fst(&mut self) -> Option<Fst> {
        match &mut self.fsts {
            Some(fsts) => fsts.next(),
            None => self.list(Self::pair).and_then(|pairs| self.format_1_states(&pairs)),
        }
    }

    fn format_1_states(&mut self, pairs: &[Pair]) -> Option<Fst> {
        let count = self.count()?;
        let mut builder = FstBuilder::with_states(count as usize);
        for state in (0..count).map(StateId) {
            for _ in 0..self.count()? {
                builder.set_final(state, Weight::from_millionths(self.signed()?));
            }
            for _ in 0..self.count()? {
                let label = self.below(2 * pairs.len())?;
                let weight =
                    Weight::from_millionths(if label & 1 == 1 { self.signed()? } else { 0 });
                let target = u32::try_from(self.signed()?.checked_add(state.0.into())?)
                    .ok()
                    .filter(|&target| target < count)?;
                builder.add_arc(state, pairs[label as usize >> 1], weight, StateId(target));
            }
        }
        Some(builder.finish())
    }
}
