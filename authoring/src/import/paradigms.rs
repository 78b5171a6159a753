//! The paradigms that a grammar's own lemmas follow.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use oblik_codegen::Grammar;
use oblik_codegen::internal::MorphemeRow;

use super::inflect::{Inflector, Word};
use super::lexemes::{Lexeme, TemplateRow, lexemes, roots};
use super::text::{common_prefix, ending};

/// Rules may look at the end of a stem, so lexemes of one template are taken to inflect alike
/// only if they share this many last letters.
const CONTEXT: usize = 2;

/// What stands before and after a stem.
pub(super) type Affixes = (String, String);

/// The paradigms' numbers by their template, changing letters and lemma.
type Numbers<'a> = HashMap<(&'a [TemplateRow], &'a str, Affixes), usize>;

/// The forms that a template gives some stems.
pub(super) struct Inflection {
    /// Of all the lexeme's words, derived ones too, as indices into [`Paradigms::affixes`]. Sorted.
    pub forms: Vec<u32>,
    /// Those that have the paradigm's lemma.
    pub own_forms: Vec<u32>,
    /// The affixes of all the lexeme's lemmas.
    pub lemmas: Vec<u32>,
    /// A stem of the grammar that inflects so.
    pub example: String,
}

/// A way to make a lemma's rows.
pub(super) struct Paradigm {
    pub template: Vec<TemplateRow>,
    /// What rows have between the stem and the template: letters that two-level rules change.
    pub changing: String,
    /// The lemma's affixes.
    pub lemma: Affixes,
    inflections: Vec<Inflection>,
    /// The inflections of the stems with each ending, from the empty one up to the context's length.
    by_context: HashMap<String, BTreeSet<usize>>,
    pub is_closed: bool,
}

impl Paradigm {
    /// The inflections of the stems that end most like `stem`.
    pub fn inflections_for(&self, stem: &str) -> impl Iterator<Item = &Inflection> {
        let found = (0..=CONTEXT).rev().find_map(|count| self.by_context.get(ending(stem, count)));
        found.into_iter().flatten().map(|&index| &self.inflections[index])
    }

    fn add(&mut self, inflection: Inflection) {
        let known = self.inflections.iter().position(|known| known.forms == inflection.forms);
        for count in 0..=CONTEXT {
            let context = self.by_context.entry(ending(&inflection.example, count).to_owned());
            context.or_default().insert(known.unwrap_or(self.inflections.len()));
        }
        self.inflections.extend(known.is_none().then_some(inflection));
    }
}

#[derive(Default)]
pub(super) struct Paradigms {
    pub paradigms: Vec<Paradigm>,
    pub affixes: Vec<Affixes>,
    /// By the prefix and the suffix, with a NUL between them.
    affix_numbers: HashMap<String, u32>,
    /// By the suffix of their lemma.
    by_ending: HashMap<String, Vec<usize>>,
    /// The grammar's lemmas, each with its paradigms.
    pub examples: BTreeMap<String, Vec<usize>>,
}

impl Paradigms {
    pub fn of(grammar: &Grammar, rows: &[MorphemeRow]) -> Self {
        let is_root = roots(&grammar.annotations);
        let inflector = Inflector::new(grammar, rows, &is_root);
        let lexemes = lexemes(rows, &grammar.annotations, &is_root);
        let mut all = Self::default();
        let (mut numbers, mut seen) = (Numbers::default(), HashMap::default());
        for lexeme in &lexemes {
            let found = seen
                .entry((&lexeme.template, ending(lexeme.stem, CONTEXT)))
                .or_insert_with(|| all.learn(lexeme, &inflector.words(lexeme), &mut numbers));
            for &number in found.iter() {
                let Paradigm { lemma: (prefix, suffix), changing, .. } = &all.paradigms[number];
                if let Some(stem) = lexeme.stem.strip_suffix(changing) {
                    all.examples.entry([prefix, stem, suffix].concat()).or_default().push(number);
                }
            }
        }
        all
    }

    /// Adds how `lexeme` inflects to a paradigm for each of its lemmas, and gives their numbers.
    fn learn<'a>(
        &mut self,
        lexeme: &'a Lexeme,
        words: &BTreeSet<Word>,
        numbers: &mut Numbers<'a>,
    ) -> Vec<usize> {
        let stem = words.iter().fold(lexeme.stem, |stem, word| common_prefix(stem, &word.form));
        let (changing, mut found) = (&lexeme.stem[stem.len()..], Vec::new());
        if stem.is_empty() {
            return found;
        }
        for (lemma, inflection) in self.inflections(stem, words) {
            let next = self.paradigms.len();
            let number =
                *numbers.entry((&lexeme.template, changing, lemma.clone())).or_insert(next);
            if number == next {
                self.by_ending.entry(lemma.1.clone()).or_default().push(number);
                self.paradigms.push(Paradigm {
                    template: lexeme.template.clone(),
                    changing: changing.to_owned(),
                    lemma,
                    inflections: Vec::new(),
                    by_context: HashMap::default(),
                    is_closed: lexeme.is_closed,
                });
            }
            self.paradigms[number].add(inflection);
            found.push(number);
        }
        found
    }

    /// For each lemma among `words`, its affixes and its inflection.
    fn inflections(&mut self, stem: &str, words: &BTreeSet<Word>) -> Vec<(Affixes, Inflection)> {
        let mut by_lemma = BTreeMap::<u32, BTreeSet<u32>>::new();
        for word in words {
            let lemma = self.intern(&word.lemma_prefix, &word.lemma[stem.len()..]);
            by_lemma
                .entry(lemma)
                .or_default()
                .insert(self.intern(&word.form_prefix, &word.form[stem.len()..]));
        }
        let forms: BTreeSet<u32> = by_lemma.values().flatten().copied().collect();
        let inflection = |own_forms: &BTreeSet<u32>| Inflection {
            forms: forms.iter().copied().collect(),
            own_forms: own_forms.iter().copied().collect(),
            lemmas: by_lemma.keys().copied().collect(),
            example: stem.to_owned(),
        };
        by_lemma
            .iter()
            .map(|(&lemma, own)| (self.affixes[lemma as usize].clone(), inflection(own)))
            .collect()
    }

    fn intern(&mut self, prefix: &str, suffix: &str) -> u32 {
        *self.affix_numbers.entry([prefix, "\0", suffix].concat()).or_insert_with(|| {
            self.affixes.push((prefix.to_owned(), suffix.to_owned()));
            self.affixes.len() as u32 - 1
        })
    }

    /// The affixes that make `form` of `stem`, if some paradigm has them.
    pub fn affixes_of(&self, stem: &str, form: &str) -> Option<u32> {
        let mut splits =
            form.match_indices(stem).map(|(at, _)| [&form[..at], "\0", &form[at + stem.len()..]]);
        splits.find_map(|key| self.affix_numbers.get(&key.concat()).copied())
    }

    pub fn spell(&self, stem: &str, affixes: u32) -> String {
        let (prefix, suffix) = &self.affixes[affixes as usize];
        [prefix, stem, suffix].concat()
    }

    /// The paradigms whose lemmas have the shape of `lemma`, each with the stem that it leaves.
    pub fn candidates<'a>(&'a self, lemma: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
        let cuts = (1..=lemma.len()).filter(|&at| lemma.is_char_boundary(at));
        cuts.flat_map(move |at| {
            self.by_ending.get(&lemma[at..]).into_iter().flatten().filter_map(move |&number| {
                let stem = lemma[..at].strip_prefix(&self.paradigms[number].lemma.0)?;
                (!stem.is_empty()).then_some((number, stem))
            })
        })
    }
}
