//! What a grammar says about its morphemes and tags, in GOLD's terms.

/// An index into [`Annotations::concepts`].
pub type ConceptId = u32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Concept {
    pub name: String,
    pub parent: Option<ConceptId>,
}

/// What a boundary symbol says about the morpheme that it ends.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Morpheme {
    /// In the order that they are shown.
    pub features: Vec<ConceptId>,
    pub root_lemma: Option<String>,
    pub guess: bool,
}

/// A row of a mapping to another tag set. For each key, the first row that matches wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TagsetRow {
    pub required: Vec<ConceptId>,
    pub forbidden: Vec<ConceptId>,
    pub key: String,
    /// Empty if the key is to be left out.
    pub value: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Annotations {
    /// The concepts that the grammar mentions, and all their ancestors.
    pub concepts: Vec<Concept>,
    pub aliases: Vec<(String, Vec<ConceptId>)>,
    pub morphemes: Vec<Morpheme>,
    /// What the tags of a lexc, SFST or AT&T grammar mean.
    pub tags: Vec<(String, Vec<ConceptId>)>,
    /// Mappings by name: `ud`, `msd`.
    pub tagsets: Vec<(String, Vec<TagsetRow>)>,
}

impl Annotations {
    /// How a boundary reads in a plain analysis: `[Root,CommonNoun]`, with `?` first for a guess.
    pub fn boundary_text(&self, morpheme: u32) -> String {
        let morpheme = &self.morphemes[morpheme as usize];
        let names: Vec<&str> =
            morpheme.features.iter().map(|&id| self.concepts[id as usize].name.as_str()).collect();
        format!("[{}{}]", if morpheme.guess { "?" } else { "" }, names.join(","))
    }
}
