//! Morphemes as interlinear text glosses them.

use super::annotations::Annotations;
use crate::image::layout::{MorphemeRecord, Run};
use crate::leipzig;

/// The tag set that holds the `gloss` column. It is the last, and no file can have its name. A
/// key is a morpheme's part of the lemma and, where forms differ in meaning, a tab and the form.
pub const TRANSLATIONS: &str = "/gloss";

/// These say what a morpheme is, and not what it means.
const KINDS: [&str; 16] = [
    "Morpheme",
    "Affix",
    "Circumfix",
    "Infix",
    "Prefix",
    "Suffix",
    "BoundMorpheme",
    "DerivationalMorpheme",
    "InflectionalMorpheme",
    "Clitic",
    "Enclitic",
    "Proclitic",
    "Compound",
    "FreeMorpheme",
    "Root",
    "Stem",
];

impl<'a> Annotations<'a> {
    /// `lemma` is the morpheme's part of the lemma.
    pub(super) fn gloss(&self, morpheme: u32, lemma: &str, form: &str) -> String {
        let record = self.morpheme(morpheme);
        let stated = || record.concepts.of(self.lists).iter().copied();
        let name = |index: u32| self.concept(index).name();
        let is_lexical = stated().any(|index| matches!(name(index), "Root" | "Stem"));
        let is_class = |index: u32| self.is_under(index, "PartOfSpeechProperty");
        let mut shown: Vec<u32> = stated().filter(|&it| !KINDS.contains(&name(it))).collect();
        // Nor does how it is written.
        shown.retain(|&index| !self.is_under(index, "Object"));
        let is_bare = shown.iter().all(|&index| is_class(index));
        shown.retain(|&index| {
            !is_class(index) || !is_lexical && leipzig::gloss_of(name(index)).is_some()
        });

        // A suffix that derives a word means more than its features say.
        let derives = stated().any(|index| name(index) == "DerivationalMorpheme")
            && stated().any(is_class)
            && !shown.iter().any(|&index| is_class(index));
        let own = Some(lemma).filter(|it| !it.is_empty()).unwrap_or(form);
        let translation = self.translation(&record, &format!("{lemma}\t{form}"));
        let translation = translation.or_else(|| self.translation(&record, lemma));
        let word =
            translation.or((is_lexical || derives || is_bare && shown.is_empty()).then_some(own));
        let mut parts = Vec::from_iter(word.map(|it| it.replace(char::is_whitespace, ".")));
        let find = |category| shown.iter().position(|&index| self.is_under(index, category));
        // Person and number are written as one, as in `1PL`.
        let joined = find("PersonProperty").zip(find("NumberProperty"));
        for (at, &index) in shown.iter().enumerate() {
            let mut label = self.label(index).to_owned();
            match joined {
                Some((_, number)) if at == number => continue,
                Some((person, number)) if at == person => {
                    label.extend((label.len() > 1).then_some('.'));
                    label += self.label(shown[number]);
                }
                _ => {}
            }
            // The column may hold the whole gloss already.
            if !word.is_some_and(|word| word.split('.').any(|part| part == label)) {
                parts.push(label);
            }
        }
        parts.retain(|part| !part.is_empty());
        parts.join(".")
    }

    fn is_under(&self, concept: u32, ancestor: &str) -> bool {
        let is_named = |run: &Run| run.of(self.strings) == ancestor.as_bytes();
        self.concepts.iter().position(is_named).is_some_and(|ancestor| {
            let mut masks =
                self.concept(concept).mask().iter().zip(self.concept(ancestor as u32).mask());
            masks.all(|(own, all)| own & !all == 0)
        })
    }

    /// The Leipzig gloss, unless the grammar means something else by it; else its own name.
    fn label(&self, concept: u32) -> &'a str {
        let name = self.concept(concept).name();
        let is_free = |gloss: &&str| {
            let mut meaning = Vec::new();
            !self.resolve(gloss, &mut meaning) || meaning == [concept]
        };
        let aliases = self.aliases.iter().filter(|it| it.concepts.of(self.lists) == [concept]);
        let alias = || aliases.map(|it| self.string(it.name)).min_by_key(|it| it.len());
        leipzig::gloss_of(name).filter(is_free).or_else(alias).unwrap_or(name)
    }

    fn translation(&self, morpheme: &MorphemeRecord, key: &str) -> Option<&'a str> {
        let last = self.tagset_rows.last().filter(|it| self.string(it.tagset) == TRANSLATIONS)?;
        let lower = key.to_lowercase();
        let first = self.tagset_rows.partition_point(|row| {
            let own = self.string(row.key);
            row.tagset.start != last.tagset.start || (&*own.to_lowercase(), own) < (&*lower, key)
        });
        let mut rows = self.tagset_rows[first..].iter().take_while(|it| self.string(it.key) == key);
        let row =
            rows.find(|row| row.required.of(self.lists) == morpheme.concepts.of(self.lists))?;
        Some(self.string(row.value))
    }
}
