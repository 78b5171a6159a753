//! The tree of concepts, with a grammar's additions and aliases.

use foldhash::{HashMap, HashSet};
use oblik_runtime::internal::{concepts_of, parts_of_gloss};

use super::glossed::GLOSSED;
use super::settings::{Setting, Settings};
use crate::grammar::{Concept, ConceptId};
use crate::session::{Compiler, Diagnostic, Result, nearest};
use crate::table::is_blank;

const GOLD: &str = include_str!("concepts.txt");

/// A concept of the whole ontology. It gets a [`ConceptId`] only once a grammar uses it, as each
/// of those costs bits in the feature vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(usize);

#[derive(Debug)]
struct Node {
    name: String,
    parent: Option<Class>,
    used_as: Option<ConceptId>,
}

/// The names that a grammar can give as features.
#[derive(Debug, Default)]
pub struct Ontology {
    nodes: Vec<Node>,
    /// What each concept's name and each alias stands for.
    meanings: HashMap<String, Vec<Class>>,
    aliases: Vec<String>,
    /// The names that the grammar defines. They win over glosses, also before their turn.
    own: HashSet<String>,
    used: Vec<Concept>,
}

impl Ontology {
    /// GOLD alone.
    pub fn gold() -> Self {
        let mut ontology = Self::default();
        let mut parent = ontology.add("Thing", None);
        let lines = GOLD.lines().filter(|line| !line.starts_with('#'));
        for word in lines.flat_map(str::split_whitespace) {
            match word.strip_suffix(':') {
                Some(name) => parent = ontology.meanings[name][0],
                None => drop(ontology.add(word, Some(parent))),
            }
        }
        ontology
    }

    /// GOLD with the concepts of glosses, and the concepts and aliases of `settings`, whose faults are reported.
    pub fn new(compiler: &mut Compiler, settings: &Settings) -> Self {
        let mut ontology = Self::gold();
        let own = settings.concepts.iter().chain(&settings.aliases);
        ontology.own = own.map(|setting| setting.key.clone()).collect();
        for (name, parent, _) in GLOSSED {
            if !ontology.own.contains(name) {
                ontology.add(name, Some(ontology.meanings[parent][0]));
            }
        }
        let concepts = settings.concepts.iter().map(|setting| (setting, false));
        let mut waiting: Vec<_> =
            concepts.chain(settings.aliases.iter().map(|setting| (setting, true))).collect();
        // Definitions come in any order, so each round takes those whose names are known by now.
        for _ in 0..compiler.limits().max_nesting {
            let before = waiting.len();
            waiting.retain(|&(setting, is_alias)| {
                let is_ready = names(&setting.value).all(|name| ontology.meaning(name).is_some());
                if is_ready && let Err(error) = ontology.define(setting, is_alias) {
                    compiler.report(error.at(setting.key_place.clone()));
                }
                !is_ready
            });
            if waiting.len() == before {
                break;
            }
        }
        for (setting, _) in &waiting {
            let is_waiting = |name: &str| waiting.iter().any(|(other, _)| other.key == name);
            let error = match names(&setting.value).find(|name| ontology.meaning(name).is_none()) {
                Some(name) if !is_waiting(name) => ontology.unknown(name),
                _ => {
                    Diagnostic::error(format!("`{}` does not lead to a GOLD concept", setting.key))
                        .with_help(
                            "break the circle of names; for a long chain, raise `--max-nesting`",
                        )
                }
            };
            compiler.report(error.at(setting.value_place.clone()));
        }
        // Each use of a faulty name would only repeat its error.
        for (setting, _) in waiting {
            ontology.meanings.entry(setting.key.clone()).or_default();
        }
        ontology
    }

    fn add(&mut self, name: &str, parent: Option<Class>) -> Class {
        let class = Class(self.nodes.len());
        self.nodes.push(Node { name: name.to_owned(), parent, used_as: None });
        self.meanings.insert(name.to_owned(), vec![class]);
        class
    }

    /// The concept of this name and its ancestors, nearest first.
    pub fn lineage(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        let first = self.meanings.get(name).and_then(|classes| classes.first().copied());
        std::iter::successors(first, |class| self.nodes[class.0].parent)
            .map(|class| self.nodes[class.0].name.as_str())
    }

    pub fn knows(&self, name: &str) -> bool {
        self.meanings.contains_key(name)
    }

    /// Whether the grammar's settings define this name.
    pub fn is_own(&self, name: &str) -> bool {
        self.own.contains(name)
    }

    /// What a name stands for, or several that are joined as in the gloss `3SG.PST`.
    fn meaning(&self, name: &str) -> Option<Vec<Class>> {
        let single = |name: &str| match self.meanings.get(name) {
            None if !self.is_own(name) => {
                let concepts = concepts_of(name);
                let own = concepts.iter().find(|concept| self.is_own(concept));
                self.meanings.get(*own.or(concepts.first())?)
            }
            found => found,
        };
        if self.knows(name) || self.is_own(name) {
            return single(name).cloned();
        }
        let parts: Vec<_> = parts_of_gloss(name).map(single).collect::<Option<_>>()?;
        Some(parts.into_iter().flatten().copied().collect())
    }

    /// Whether some feature in the list is one of `concepts`, or is under one.
    pub fn has_any(&self, list: &str, concepts: &[&str]) -> bool {
        let lineage =
            |class| std::iter::successors(Some(class), |it: &Class| self.nodes[it.0].parent);
        let classes = names(list).filter_map(|name| self.meaning(name)).flatten();
        classes.flat_map(lineage).any(|class| concepts.contains(&&*self.nodes[class.0].name))
    }

    /// Whether the list is made of features alone.
    pub fn understands(&self, list: &str) -> bool {
        names(list).next().is_some() && names(list).all(|name| self.meaning(name).is_some())
    }

    /// Every concept with its parent, each after its parent.
    pub fn concepts(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.nodes.iter().map(|node| (&*node.name, node.parent.map(|it| &*self.nodes[it.0].name)))
    }

    /// Every alias with its concepts.
    pub fn aliases(&self) -> impl Iterator<Item = (&str, Vec<&str>)> {
        let name = |class: &Class| &*self.nodes[class.0].name;
        self.aliases.iter().map(move |it| (&**it, self.meanings[it].iter().map(name).collect()))
    }

    fn define(&mut self, setting: &Setting, is_alias: bool) -> Result<()> {
        let name = &setting.key;
        let is_reserved = |character| is_separator(character) || "[]!?=".contains(character);
        if name.is_empty() || name.contains(is_reserved) {
            return Err(Diagnostic::error(format!("`{name}` cannot be the name of a feature"))
                .with_help("leave out spaces and the characters , [ ] ! ? ="));
        }
        let meaning = self.resolve(&setting.value)?;
        if let Some(old) = self.meanings.get(name) {
            let parent = old.first().and_then(|class| self.nodes[class.0].parent);
            let says_the_same =
                if is_alias { *old == meaning } else { parent.as_slice() == meaning };
            if says_the_same {
                return Ok(());
            }
            let under = parent.map(|parent| format!(", under {}", self.nodes[parent.0].name));
            let message = format!("`{name}` is a concept already{}", under.unwrap_or_default());
            return Err(
                Diagnostic::error(message).with_help("use it as it is, or pick another name")
            );
        }
        match meaning[..] {
            _ if is_alias => {
                self.aliases.push(name.clone());
                self.meanings.insert(name.clone(), meaning);
            }
            [parent] => drop(self.add(name, Some(parent))),
            _ => {
                self.meanings.insert(name.clone(), Vec::new());
                return Err(Diagnostic::error(format!("`{name}` needs exactly one parent"))
                    .with_help("a name for several features belongs under [aliases]"));
            }
        }
        Ok(())
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("unknown concept `{name}`"));
        let define = "add it to grammar.toml under [concepts] or [aliases]; `oblik concepts` lists the names";
        let gloss = name.to_uppercase();
        if let Some(classes) = self.meaning(&gloss) {
            let names: Vec<&str> = classes.iter().map(|it| &*self.nodes[it.0].name).collect();
            let names = names.join(" ");
            return error
                .with_help(format!("did you mean `{gloss}`, for {names}? If not, {define}"));
        }
        // GOLD's names end in their category, which people tend to leave out: `Genitive`.
        let completes = |known: &&str| {
            let ending = known.split_at_checked(name.len());
            ending.is_some_and(|(start, ending)| {
                start.eq_ignore_ascii_case(name)
                    && ["", "Case", "Number", "Gender", "Tense", "Aspect", "Mood", "Voice"]
                        .contains(&ending)
            })
        };
        let known = || self.meanings.keys().map(String::as_str);
        // A few letters are a little like any long name.
        let is_short = name.len() <= 4;
        let alike = || nearest(name, known().filter(|it| !is_short || it.len() <= name.len() + 2));
        match known().filter(completes).min().or_else(alike) {
            Some(near) => error.with_help(format!("did you mean `{near}`? If not, {define}")),
            None => error.with_help(define),
        }
    }

    /// The concepts that a list of names and aliases stands for, in order and each once.
    pub fn resolve(&self, list: &str) -> Result<Vec<Class>> {
        let mut classes = Vec::new();
        for name in names(list) {
            for class in self.meaning(name).ok_or_else(|| self.unknown(name))? {
                if !classes.contains(&class) {
                    classes.push(class);
                }
            }
        }
        Ok(classes)
    }

    /// As [`resolve`](Self::resolve), for features that the grammar uses. All faults are returned.
    pub fn features(&mut self, list: &str) -> (Vec<ConceptId>, Vec<Diagnostic>) {
        let (mut features, mut errors) = (Vec::new(), Vec::new());
        for name in names(list) {
            match self.resolve(name) {
                Ok(classes) => {
                    for class in classes {
                        let feature = self.mark_used(class);
                        if !features.contains(&feature) {
                            features.push(feature);
                        }
                    }
                }
                Err(error) => errors.push(error),
            }
        }
        (features, errors)
    }

    fn mark_used(&mut self, class: Class) -> ConceptId {
        let lineage = std::iter::successors(Some(class), |class| self.nodes[class.0].parent);
        let lineage: Vec<Class> = lineage.collect();
        let mut parent = None;
        for class in lineage.into_iter().rev() {
            let node = &mut self.nodes[class.0];
            parent = Some(*node.used_as.get_or_insert_with(|| {
                self.used.push(Concept { name: node.name.clone(), parent });
                self.used.len() as ConceptId - 1
            }));
        }
        parent.unwrap_or_default()
    }

    /// The concept's number, if the grammar uses it or a concept under it.
    pub fn used_as(&self, class: Class) -> Option<ConceptId> {
        self.nodes[class.0].used_as
    }

    /// The used concepts, each after its parent.
    pub fn used(&self) -> &[Concept] {
        &self.used
    }

    /// The aliases that stand for used concepts, sorted.
    pub fn used_aliases(&self) -> Vec<(String, Vec<ConceptId>)> {
        let with_meaning = |alias: &String| {
            let used = self.meanings[alias].iter().map(|&class| self.used_as(class));
            Some((alias.clone(), used.collect::<Option<_>>()?))
        };
        let mut aliases: Vec<_> = self.aliases.iter().filter_map(with_meaning).collect();
        aliases.sort();
        aliases
    }
}

fn is_separator(character: char) -> bool {
    is_blank(character) || character == ','
}

/// The names in a list of features.
pub(super) fn names(list: &str) -> impl Iterator<Item = &str> {
    list.split(is_separator).filter(|name| !name.is_empty())
}
