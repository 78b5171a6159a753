//! The tables behind the records in an output.

use super::Concept;
use crate::image::Image;
use crate::image::layout::{
    AliasRecord, MorphemeRecord, RECORD_SIZE, Run, Section, Summary, TagsetRecord, Traits,
    find_record, kind,
};

#[derive(Clone, Copy)]
pub(crate) struct Annotations<'a> {
    pub summary: Summary,
    pub strings: &'a [u8],
    pub lists: &'a [u32],
    /// Their names.
    pub concepts: &'a [Run],
    masks: &'a [u64],
    morphemes: &'a [MorphemeRecord],
    vectors: &'a [u64],
    /// The 64-bit words in a vector.
    pub width: usize,
    pub aliases: &'a [AliasRecord],
    pub tagset_rows: &'a [TagsetRecord],
}

impl<'a> Annotations<'a> {
    pub fn of(image: &'a Image) -> Self {
        let summary: Summary =
            image.section(Section::Summary as usize).first().copied().unwrap_or_default();
        let vectors = image.section(Section::Vectors as usize);
        Self {
            summary,
            strings: image.section(Section::Strings as usize),
            lists: image.section(Section::Lists as usize),
            concepts: image.section(Section::Concepts as usize),
            masks: image.section(Section::Masks as usize),
            morphemes: image.section(Section::Morphemes as usize),
            vectors,
            width: (summary.vector_bits.div_ceil(64) as usize).min(vectors.len()).max(1),
            aliases: image.section(Section::Aliases as usize),
            tagset_rows: image.section(Section::TagsetRows as usize),
        }
    }

    #[inline]
    pub fn is_plain(&self) -> bool {
        self.summary.kind == kind::PLAIN
    }

    pub fn string(&self, run: Run) -> &'a str {
        std::str::from_utf8(run.of(self.strings)).unwrap_or_default()
    }

    #[inline]
    fn row(&self, table: &'a [u64], index: u32) -> &'a [u64] {
        let rest = table.get((index as usize).saturating_mul(self.width)..).unwrap_or_default();
        rest.get(..self.width).unwrap_or_default()
    }

    #[inline]
    pub fn concept(&self, index: u32) -> Concept<'a> {
        let name = self.concepts.get(index as usize).map_or(&[][..], |name| name.of(self.strings));
        Concept { name, mask: self.row(self.masks, index) }
    }

    #[inline]
    pub fn vector(&self, morpheme: u32) -> &'a [u64] {
        self.row(self.vectors, morpheme)
    }

    #[inline]
    pub fn morpheme(&self, index: u32) -> MorphemeRecord {
        self.morphemes.get(index as usize).copied().unwrap_or_default()
    }

    #[inline]
    pub fn traits(&self, morpheme: u32) -> Traits {
        Traits::from_bits_retain(self.morpheme(morpheme).traits)
    }

    /// Adds the concepts that a name or an alias stands for, and says whether it is known.
    pub fn resolve(&self, name: &str, concepts: &mut Vec<u32>) -> bool {
        let is_named = |run: &Run| run.of(self.strings) == name.as_bytes();
        if let Some(alias) = self.aliases.iter().find(|alias| is_named(&alias.name)) {
            concepts.extend_from_slice(alias.concepts.of(self.lists));
            return true;
        }
        self.concepts.iter().position(is_named).map(|index| concepts.push(index as u32)).is_some()
    }
}

/// A record in a raw output, with the text before it.
#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub text: &'a [u8],
    pub morpheme: u32,
    pub offset: usize,
    /// The raw output from this segment on.
    pub onward: &'a [u8],
}

/// Splits a raw output at its records. Text after the last record is left in `rest`.
#[derive(Clone)]
pub(super) struct Segments<'a> {
    pub rest: &'a [u8],
}

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Segment<'a>> {
        let onward = self.rest;
        let (text, marked) = onward.split_at(find_record(onward)?);
        let (record, rest) = marked.split_first_chunk::<RECORD_SIZE>()?;
        let record = u64::from_be_bytes(*record);
        self.rest = rest;
        Some(Segment {
            text,
            morpheme: (record >> 32) as u32 & 0xff_ffff,
            offset: record as u32 as usize,
            onward,
        })
    }
}
