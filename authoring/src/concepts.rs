//! The names that a grammar can use as features.

use std::path::Path;

use oblik_codegen::internal::{Annotations, Ontology, Result, Settings, default_ud_rows, nearest};
use oblik_codegen::{Compiler, Grammar};
use oblik_runtime::internal::{concepts_of, gloss_of, parts_of_gloss};

/// A concept, and the other names that it goes by.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ConceptEntry {
    /// Such as `GenitiveCase`.
    pub name: String,
    /// Its Leipzig gloss, or nothing.
    pub gloss: String,
    /// Its parent, and that one's, up to the top.
    pub ancestors: Vec<String>,
    /// The grammar's aliases and tags that stand for it, alone or with others.
    pub aliases: Vec<String>,
    /// Whether the grammar added it.
    pub is_own: bool,
}

/// GOLD's concepts, those of the Leipzig glosses, and a grammar's own.
pub struct Concepts(Vec<ConceptEntry>);

impl Concepts {
    /// With what a folder's `grammar.toml` adds. The rest of the grammar need not compile.
    pub fn of_folder(compiler: &mut Compiler, folder: &Path) -> Result<Self> {
        let settings = Settings::read(compiler, folder)?;
        let ontology = Ontology::new(compiler, &settings);
        compiler.stop_on_errors()?;
        Ok(Self::of_ontology(&ontology))
    }

    /// With the concepts and aliases that a loaded grammar uses.
    pub fn of_grammar(grammar: &Grammar) -> Self {
        let mut all =
            Self::of_ontology(&Ontology::new(&mut Compiler::default(), &Settings::default()));
        let Annotations { concepts, aliases, tags, .. } = &grammar.annotations;
        let name = |id: u32| &*concepts[id as usize].name;
        for concept in concepts {
            if all.0.iter().all(|known| known.name != concept.name) {
                all.add(&concept.name, concept.parent.map(name), true);
            }
        }
        for (alias, ids) in aliases.iter().chain(tags) {
            ids.iter().for_each(|&id| all.add_alias(alias, name(id)));
        }
        all
    }

    fn of_ontology(ontology: &Ontology) -> Self {
        let mut all = Self(Vec::new());
        ontology.concepts().for_each(|(name, parent)| all.add(name, parent, ontology.is_own(name)));
        for (alias, names) in ontology.aliases() {
            names.into_iter().for_each(|name| all.add_alias(alias, name));
        }
        all
    }

    fn add(&mut self, name: &str, parent: Option<&str>, is_own: bool) {
        let parent = self.0.iter().find(|known| Some(&*known.name) == parent);
        let ancestors = parent.iter().flat_map(|it| [&it.name].into_iter().chain(&it.ancestors));
        let (ancestors, gloss) =
            (ancestors.cloned().collect(), gloss_of(name).unwrap_or_default().into());
        self.0.push(ConceptEntry {
            name: name.into(),
            gloss,
            ancestors,
            aliases: Vec::new(),
            is_own,
        });
    }

    fn add_alias(&mut self, alias: &str, name: &str) {
        let named = self.0.iter_mut().filter(|known| known.name == name);
        named.for_each(|known| known.aliases.push(alias.to_owned()));
    }

    /// All of them, each followed by those under it.
    pub fn all(&self) -> Vec<&ConceptEntry> {
        let mut all: Vec<&ConceptEntry> = self.0.iter().collect();
        all.sort_by_cached_key(|it| Vec::from_iter(it.ancestors.iter().rev().chain([&it.name])));
        all
    }

    /// In any letter case: what `word` is a name, a gloss, an alias or a UD tag of; then what is
    /// right under those, and what has it in its name.
    pub fn matching(&self, word: &str) -> Vec<&ConceptEntry> {
        let word = word.split_whitespace().collect::<String>();
        let (lower, upper) = (word.to_lowercase(), word.to_uppercase());
        let is_word = |name: &str| name.to_lowercase() == lower;
        let glossed: Vec<_> = parts_of_gloss(&upper).map(concepts_of).collect();
        let is_gloss = glossed.iter().all(|concepts| !concepts.is_empty());
        let mut exact: Vec<&str> = glossed.concat().into_iter().filter(|_| is_gloss).collect();
        let is_tag = |key: &str, value: &str| {
            is_word(&format!("{key}={value}")) || key == "upos" && value == word
        };
        exact.extend(
            default_ud_rows().filter(|[_, key, value]| is_tag(key, value)).map(|row| row[0]),
        );
        let rank = |entry: &ConceptEntry| {
            if entry.aliases.iter().any(|alias| is_word(alias)) || is_word(&entry.name) {
                Some(0)
            } else if exact.contains(&&*entry.name) {
                Some(1)
            } else if entry.ancestors.first().is_some_and(|parent| is_word(parent)) {
                Some(2)
            } else {
                let at = entry.name.to_lowercase().find(&lower).filter(|_| lower.len() > 2)?;
                Some(3 + at.min(1))
            }
        };
        let mut found: Vec<_> = self.all().into_iter().filter(|it| rank(it).is_some()).collect();
        found.sort_by_cached_key(|it| rank(it));
        found
    }

    /// The name that a word with no match may be a slip for.
    pub fn nearest(&self, word: &str) -> Option<&str> {
        nearest(word, self.0.iter().map(|it| &*it.name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn concepts_are_found_by_any_of_their_names() {
        let settings = "[concepts]\nMirative = 'MoodProperty'\n[aliases]\nMany = 'PL'";
        let folder = crate::fixtures::folder(&[("grammar.toml", settings)]);
        let concepts = Concepts::of_folder(&mut Compiler::default(), folder.path()).unwrap();
        let names = |word| Vec::from_iter(concepts.matching(word).iter().map(|it| &*it.name));
        for word in ["many", "PL", "Number=Plur", "plural number"] {
            assert_eq!(names(word)[0], "PluralNumber", "{word}");
        }
        assert_eq!(names("1sg"), ["SingularNumber", "FirstPerson"]);
        assert!(names("MoodProperty").contains(&"Mirative"));
        let ablative = concepts.matching("ABL")[0];
        assert_eq!([&*ablative.gloss, &ablative.ancestors[0]], ["ABL", "CaseProperty"]);
        assert!(names("zzz").is_empty());
    }
}
