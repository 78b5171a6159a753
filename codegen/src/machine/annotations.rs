//! Packs a grammar's concepts into bit-vectors, and its annotations into tables.

use encoding_rs::{Encoding, UTF_8};
use foldhash::HashMap;
use oblik_runtime::internal::layout::{
    AliasRecord, MorphemeRecord, Run, Section, Summary, TagsetRecord, TokenizingRecord, Traits,
    kind,
};

use super::image::Sections;
use super::sections::section_words;
use crate::fst::{Symbol, SymbolKind};
use crate::grammar::{Annotations, ConceptId, Grammar, Morpheme};
use crate::session::{Diagnostic, Limits, Result};

/// A record in an output has three bytes for its index.
const MOST_RECORDS: usize = 1 << 24;

/// One bit for each concept that a morpheme or a tag states.
pub(crate) struct Vectors {
    pub bit_count: usize,
    /// Each concept's name, and the bits of it and all below it.
    pub masks: Vec<(String, Vec<u64>)>,
    bits: Vec<Option<usize>>,
}

impl Vectors {
    fn new(annotations: &Annotations) -> Self {
        let mut is_stated = vec![false; annotations.concepts.len()];
        let of_morphemes = annotations.morphemes.iter().flat_map(|morpheme| &morpheme.features);
        for &concept in
            of_morphemes.chain(annotations.tags.iter().flat_map(|(_, concepts)| concepts))
        {
            is_stated[concept as usize] = true;
        }
        let mut numbers = 0usize..;
        let bits: Vec<_> =
            is_stated.iter().map(|&stated| if stated { numbers.next() } else { None }).collect();
        let bit_count = numbers.start;
        let empty = vec![0u64; bit_count.div_ceil(64).max(1)];
        let mut masks: Vec<_> = annotations
            .concepts
            .iter()
            .map(|concept| (concept.name.clone(), empty.clone()))
            .collect();
        for (concept, bit) in (0..).zip(&bits).filter_map(|(concept, bit)| Some((concept, (*bit)?)))
        {
            let lineage = std::iter::successors(Some(concept), |&child: &ConceptId| {
                annotations.concepts[child as usize].parent
            });
            for ancestor in lineage.take(masks.len()) {
                masks[ancestor as usize].1[bit / 64] |= 1 << (bit % 64);
            }
        }
        Self { bit_count, masks, bits }
    }

    fn of(&self, concepts: &[ConceptId]) -> Vec<u64> {
        let mut vector = vec![0; self.bit_count.div_ceil(64).max(1)];
        for bit in concepts.iter().filter_map(|&concept| self.bits[concept as usize]) {
            vector[bit / 64] |= 1 << (bit % 64);
        }
        vector
    }

    fn mask(&self, name: &str) -> Vec<u64> {
        self.masks
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, mask)| mask.clone())
            .unwrap_or_default()
    }
}

#[derive(Default)]
struct Pools {
    strings: Vec<u8>,
    known_strings: HashMap<String, Run>,
    lists: Vec<u32>,
}

impl Pools {
    fn string(&mut self, text: &str) -> Run {
        *self.known_strings.entry(text.to_owned()).or_insert_with(|| {
            let run = Run { start: self.strings.len() as u32, length: text.len() as u32 };
            // The extra byte gives even the empty string a start of its own.
            self.strings.extend(text.bytes().chain([0]));
            run
        })
    }

    fn list(&mut self, items: &[u32]) -> Run {
        self.lists.extend_from_slice(items);
        Run { start: (self.lists.len() - items.len()) as u32, length: items.len() as u32 }
    }
}

pub(super) struct AnnotationTables {
    pub summary: Summary,
    tokenizing: TokenizingRecord,
    pub vectors: Vectors,
    /// The record that stands for each tag in an analysis.
    pub tags: HashMap<Symbol, u32>,
    pools: Pools,
    concepts: Vec<Run>,
    morphemes: Vec<MorphemeRecord>,
    morpheme_vectors: Vec<u64>,
    aliases: Vec<AliasRecord>,
    tagset_rows: Vec<TagsetRecord>,
}

impl AnnotationTables {
    pub fn new(grammar: &Grammar, encodings: &[&'static Encoding], limits: Limits) -> Result<Self> {
        let annotations = &grammar.annotations;
        let kind = match (annotations.morphemes.is_empty(), annotations.tags.is_empty()) {
            (false, _) => kind::MORPHEMES,
            (true, false) => kind::TAGGED,
            (true, true) => kind::PLAIN,
        };
        let vectors = Vectors::new(annotations);
        let mut pools = Pools::default();
        for encoding in encodings.iter().chain([&UTF_8]) {
            pools.string(encoding.name());
        }
        let tags = tags_of(grammar);
        let names = tags.iter().map(|&(tag, _)| pools.string(&grammar.symbols.name(tag)));
        let names = Vec::from_iter(names.flat_map(|run| [run.start, run.length]));
        let tokenizing = TokenizingRecord {
            letters: pools.string(&grammar.letters),
            tags: pools.list(&names),
            sections: pools.list(&section_words(grammar, limits.max_automaton_size)?),
        };
        let alias = |(name, concepts): &(String, Vec<_>)| AliasRecord {
            name: pools.string(name),
            concepts: pools.list(concepts),
        };
        let mut tables = Self {
            summary: Summary { kind, vector_bits: vectors.bit_count as u32, ..Summary::default() },
            aliases: annotations.aliases.iter().map(alias).collect(),
            concepts: annotations
                .concepts
                .iter()
                .map(|concept| pools.string(&concept.name))
                .collect(),
            tagset_rows: tagset_rows(annotations, &mut pools),
            tokenizing,
            vectors,
            pools,
            tags: HashMap::default(),
            morphemes: Vec::new(),
            morpheme_vectors: Vec::new(),
        };
        let masks = ["Root", "Stem", "DerivationalMorpheme", "PartOfSpeechProperty"]
            .map(|name| tables.vectors.mask(name));
        for (morpheme, index) in annotations.morphemes.iter().zip(0..) {
            tables.add_record(morpheme, &annotations.boundary_text(index), &masks);
        }
        if kind == kind::TAGGED {
            for (tag, concepts) in tags {
                tables.add_tag(tag, &grammar.symbols.name(tag), concepts, &masks);
            }
        }
        if tables.morphemes.len() > MOST_RECORDS {
            return Err(Diagnostic::error(format!(
                "the grammar has more than {MOST_RECORDS} kinds of morpheme"
            ))
            .with_help("give fewer rows a `root_lemma` of their own"));
        }
        Ok(tables)
    }

    fn add_tag(
        &mut self,
        symbol: Symbol,
        tag: &str,
        concepts: &[ConceptId],
        masks: &[Vec<u64>; 4],
    ) {
        self.tags.insert(symbol, self.morphemes.len() as u32);
        self.add_record(
            &Morpheme { features: concepts.to_vec(), ..Morpheme::default() },
            tag,
            masks,
        );
    }

    fn add_record(&mut self, morpheme: &Morpheme, label: &str, masks: &[Vec<u64>; 4]) {
        let vector = self.vectors.of(&morpheme.features);
        let [root, stem, derivation, part_of_speech] = masks
            .each_ref()
            .map(|mask| mask.iter().zip(&vector).any(|(mask, word)| mask & word != 0));
        let is_tag = self.summary.kind == kind::TAGGED;
        let mut traits = Traits::empty();
        traits.set(Traits::GUESS, morpheme.guess);
        traits.set(Traits::ROOT, root && !is_tag);
        traits.set(Traits::HAS_ROOT_LEMMA, morpheme.root_lemma.is_some());
        traits.set(Traits::PART_OF_SPEECH, part_of_speech);
        traits.set(Traits::HEAD, part_of_speech && (root || stem || derivation));
        self.morpheme_vectors.extend(vector);
        self.morphemes.push(MorphemeRecord {
            concepts: self.pools.list(&morpheme.features),
            label: self.pools.string(label),
            root_lemma: self.pools.string(morpheme.root_lemma.as_deref().unwrap_or_default()),
            traits: traits.bits(),
        });
    }

    pub fn encoding_name(&self, encoding: &'static Encoding) -> Run {
        self.pools.known_strings[encoding.name()]
    }

    pub fn store(&self, sections: &mut Sections) {
        let masks: Vec<u64> =
            self.vectors.masks.iter().flat_map(|(_, mask)| mask).copied().collect();
        sections.set(Section::Strings as usize, &self.pools.strings);
        sections.set(Section::Lists as usize, &self.pools.lists);
        sections.set(Section::Concepts as usize, &self.concepts);
        sections.set(Section::Masks as usize, &masks);
        sections.set(Section::Morphemes as usize, &self.morphemes);
        sections.set(Section::Vectors as usize, &self.morpheme_vectors);
        sections.set(Section::Aliases as usize, &self.aliases);
        sections.set(Section::TagsetRows as usize, &self.tagset_rows);
        sections.set(Section::Tokenizing as usize, &[self.tokenizing]);
    }
}

/// The symbols that are tags, each with what the table of tags says about it.
fn tags_of(grammar: &Grammar) -> Vec<(Symbol, &[ConceptId])> {
    let listed = &grammar.annotations.tags;
    let features: HashMap<&str, &[ConceptId]> =
        listed.iter().map(|(tag, concepts)| (&**tag, &**concepts)).collect();
    let long = grammar.symbols.interned().filter_map(|symbol| {
        let SymbolKind::Text(tag) = grammar.symbols.kind(symbol) else { return None };
        // A tag that the table lacks is still no part of the lemma, but `lj` and `k'` are.
        let unlisted =
            tag.contains(|it: char| it.is_ascii_punctuation() && it != '\'').then_some(&[][..]);
        Some((symbol, features.get(tag).copied().or(unlisted)?))
    });
    let short = listed.iter().filter_map(|(tag, concepts)| {
        Some((grammar.symbols.find(tag).filter(|it| it.as_char().is_some())?, &**concepts))
    });
    long.chain(short).collect()
}

fn tagset_rows(annotations: &Annotations, pools: &mut Pools) -> Vec<TagsetRecord> {
    let mut records = Vec::new();
    for (name, rows) in &annotations.tagsets {
        let mut rows: Vec<_> = rows.iter().collect();
        // Universal Dependencies sorts features without regard to case.
        rows.sort_by_cached_key(|row| (row.key.to_lowercase(), row.key.clone()));
        records.extend(rows.into_iter().map(|row| TagsetRecord {
            tagset: pools.string(name),
            key: pools.string(&row.key),
            value: pools.string(&row.value),
            required: pools.list(&row.required),
            forbidden: pools.list(&row.forbidden),
        }));
    }
    records
}
