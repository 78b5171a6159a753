//! The kinds of section in an lttoolbox dictionary, which say where its words may end.

/// Where a word of an lttoolbox dictionary may end. Of several kinds, the least counts.
// Machines store these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SectionKind {
    /// Before any character.
    Inconditional = 0,
    /// Before any character, and a blank is written after it.
    Postblank = 1,
    /// Before any character, and a blank is written before it.
    Preblank = 2,
    /// Only before a character that is no letter.
    Standard = 3,
}

/// A place in the words of a dictionary's special sections, which are those that are not standard.
#[derive(Clone, Copy, Debug)]
pub struct SectionWalk<'a> {
    pub(crate) states: &'a [u32],
    pub(crate) place: u32,
}

impl SectionWalk<'_> {
    /// The place after one more character, if a word of a special section goes on with it.
    #[inline]
    pub fn step(self, character: char) -> Option<Self> {
        let [_, count, rest @ ..] = self.states.get(self.place as usize..)? else { return None };
        let arcs = rest.as_chunks::<2>().0.get(..*count as usize)?;
        let found = arcs.binary_search_by_key(&character.into(), |[read, _]| *read).ok()?;
        Some(Self { place: arcs[found][1], ..self })
    }

    /// The kind of the word that ends here; standard if no special section has it.
    #[inline]
    pub fn kind(self) -> SectionKind {
        match self.states.get(self.place as usize) {
            Some(0) => SectionKind::Inconditional,
            Some(1) => SectionKind::Postblank,
            Some(2) => SectionKind::Preblank,
            _ => SectionKind::Standard,
        }
    }
}
