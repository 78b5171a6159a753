//! Finds the paradigm that fits an entry best.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::analogy::{Analogy, Shape};
use super::entry::{Entries, Entry};
use super::oracle::Oracle;
use super::paradigms::{Inflection, Paradigms};
use super::text::common_prefix;

/// What these are worth beside the logarithm of a paradigm's likelihood: the share of the entry's
/// forms that it gives, the share of its forms that some entry has, and the logarithm of their
/// number, by which a verb takes in the participles that are listed beside it.
const RECALL_WEIGHT: f64 = 30.0;
const PRECISION_WEIGHT: f64 = 12.0;
const REACH_WEIGHT: f64 = 3.0;
/// A list from a corpus lacks most forms, so the last two say little there.
const SPARSENESS: f64 = 0.15;
/// The likelihood above which a paradigm is typical of a lemma's ending.
const TYPICAL: f64 = 0.03;
/// Only this many paradigms, the best by the other measures, have their precision worked out.
const FINALISTS: usize = 24;

pub(super) struct Choice<'a> {
    pub paradigm: usize,
    pub inflection: &'a Inflection,
    pub lemma: &'a str,
    pub stem: &'a str,
    /// For each of the entry's forms, whether the paradigm gives it.
    pub matched: Vec<bool>,
    /// The share of the entry's forms that the paradigm gives.
    pub recall: f64,
    /// The share of the paradigm's forms that some entry has.
    pub precision: f64,
    /// Whether the grammar's lemmas that end like this one often have the paradigm.
    pub is_typical: bool,
    score: f64,
}

pub(super) struct Chooser<'a> {
    paradigms: &'a Paradigms,
    entries: &'a Entries,
    /// The forms and lemmas of all entries.
    attested: HashSet<&'a str>,
    analogy: Analogy,
    /// For each class, how often the grammar's lemma is the headword with one ending for another.
    /// A dictionary may well cite a word by another of its forms.
    citations: HashMap<&'a str, BTreeMap<(&'a str, &'a str), f64>>,
    /// The shapes of each paradigm's lemmas.
    shapes: HashSet<(usize, Shape)>,
    /// Whether an example's form has some tags: by paradigm, example, affixes and tag set.
    agreements: HashMap<(usize, &'a str, u32, u32), bool>,
}

impl<'a> Chooser<'a> {
    pub fn new(paradigms: &'a Paradigms, entries: &'a Entries) -> Self {
        let (mut analogy, mut shapes) = (Analogy::default(), HashSet::default());
        for (lemma, choices) in &paradigms.examples {
            analogy.vote(lemma, None, choices);
            shapes.extend(choices.iter().map(|&choice| (choice, Shape::of(lemma))));
        }
        let (mut attested, mut citations) =
            (HashSet::default(), HashMap::<_, BTreeMap<_, _>>::default());
        for entry in &entries.entries {
            let forms = || entry.forms.iter().map(|(form, _)| &**form);
            attested.extend(forms().chain([&*entry.lemma]));
            // What the grammar does with the entries that it has shows what their classes mean.
            let mut lemmas =
                std::iter::once(&*entry.lemma).chain(forms().filter(|_| entries.are_complete));
            if let Some((lemma, choices)) =
                lemmas.find_map(|it| paradigms.examples.get_key_value(it))
            {
                analogy.vote(lemma, Some(&entry.class), choices);
                let shared = common_prefix(lemma, &entry.lemma).len();
                let endings = (&entry.lemma[shared..], &lemma[shared..]);
                *citations.entry(&*entry.class).or_default().entry(endings).or_default() += 1.0;
            }
        }
        Self {
            paradigms,
            entries,
            attested,
            analogy,
            citations,
            shapes,
            agreements: HashMap::default(),
        }
    }

    /// The headword and the forms that may be the lemma instead, with their relative likelihoods.
    fn lemmas(&self, entry: &'a Entry) -> Vec<(&'a str, f64)> {
        let mut lemmas = vec![(&*entry.lemma, 1.0)];
        let Some(citations) = self.citations.get(&*entry.class) else { return lemmas };
        let as_they_are = 1.0 + citations.get(&("", "")).unwrap_or(&0.0);
        for (&(old, new), &count) in
            citations.iter().filter(|&(&(old, new), &count)| old != new && count > 1.0)
        {
            let Some(stem) = entry.lemma.strip_suffix(old) else { continue };
            let mut forms = entry.forms.iter().map(|(form, _)| &**form);
            lemmas.extend(
                forms
                    .find(|form| form.strip_prefix(stem) == Some(new))
                    .map(|it| (it, count / as_they_are)),
            );
        }
        lemmas
    }

    pub fn choose(&mut self, oracle: &mut Oracle, entry: &'a Entry) -> Option<Choice<'a>> {
        let mut choices = Vec::new();
        for (lemma, likelihood) in self.lemmas(entry) {
            self.add_choices(oracle, entry, lemma, likelihood.min(1.0), &mut choices);
        }
        choices.sort_by(|left, right| right.score.total_cmp(&left.score));
        let mut known = HashMap::default();
        let weight = if self.entries.are_complete { 1.0 } else { SPARSENESS };
        let finalists = choices.into_iter().filter(|choice| self.has_attested_root(choice));
        let finalists = finalists.take(FINALISTS).map(|mut choice| {
            let mut is_attested = |&affixes: &u32| {
                let look_up =
                    || self.attested.contains(&*self.paradigms.spell(choice.stem, affixes));
                *known.entry((choice.stem, affixes)).or_insert_with(look_up)
            };
            let Inflection { forms, own_forms, .. } = choice.inflection;
            let precision = share(forms.iter().map(&mut is_attested));
            choice.precision = precision.max(share(own_forms.iter().map(&mut is_attested)));
            let reach = (precision * forms.len() as f64).ln_1p();
            choice.score += weight * (PRECISION_WEIGHT * precision + REACH_WEIGHT * reach);
            choice
        });
        let mut best = finalists
            .reduce(|best, choice| if choice.score > best.score { choice } else { best })?;
        let affixes = self.affixes(entry, best.stem);
        best.matched = self.matches(oracle, &affixes, best.paradigm, best.inflection).collect();
        best.is_typical =
            self.analogy.evidence(best.lemma, None).likelihood(best.paradigm, 0.0) > TYPICAL;
        Some(best)
    }

    fn add_choices(
        &mut self,
        oracle: &mut Oracle,
        entry: &Entry,
        lemma: &'a str,
        likelihood: f64,
        choices: &mut Vec<Choice<'a>>,
    ) {
        let (paradigms, shape) = (self.paradigms, Shape::of(lemma));
        let mut candidates: Vec<_> = paradigms.candidates(lemma).collect();
        // With no tags to go by, an unknown word is no conjunction.
        candidates.retain(|&(number, _)| {
            !(self.entries.are_complete && paradigms.paradigms[number].is_closed)
        });
        if candidates.iter().any(|&(number, _)| self.shapes.contains(&(number, shape))) {
            candidates.retain(|&(number, _)| self.shapes.contains(&(number, shape)));
        }
        let first = choices.len();
        for same_stem in candidates.chunk_by(|left, right| left.1 == right.1) {
            let stem = same_stem[0].1;
            let affixes = self.affixes(entry, stem);
            if affixes.iter().all(Option::is_none) {
                continue;
            }
            for &(paradigm, _) in same_stem {
                for inflection in paradigms.paradigms[paradigm].inflections_for(stem) {
                    let recall = share(self.matches(oracle, &affixes, paradigm, inflection));
                    choices.extend((recall > 0.0).then(|| Choice {
                        paradigm,
                        inflection,
                        lemma,
                        stem,
                        matched: Vec::new(),
                        recall,
                        precision: 0.0,
                        is_typical: false,
                        score: RECALL_WEIGHT * recall,
                    }));
                }
            }
        }
        let evidence = self.analogy.evidence(lemma, Some(&entry.class));
        for choice in &mut choices[first..] {
            let default = 1.0 / paradigms.paradigms.len() as f64;
            choice.score += (likelihood * evidence.likelihood(choice.paradigm, default)).ln();
        }
    }

    /// The affixes of each of the entry's forms, with its tags.
    fn affixes(&self, entry: &Entry, stem: &str) -> Vec<Option<(u32, u32)>> {
        entry
            .forms
            .iter()
            .map(|(form, tags)| Some((self.paradigms.affixes_of(stem, form)?, *tags)))
            .collect()
    }

    /// For each form, whether the inflection has its affixes with its tags.
    fn matches(
        &mut self,
        oracle: &mut Oracle,
        forms: &[Option<(u32, u32)>],
        paradigm: usize,
        inflection: &'a Inflection,
    ) -> impl Iterator<Item = bool> {
        // A dictionary's entry may hold derived words too; a list gives them lemmas of their own.
        let given =
            if self.entries.are_complete { &inflection.forms } else { &inflection.own_forms };
        let example = inflection.example.as_str();
        forms.iter().map(move |form| {
            let Some((affixes, tags)) = form.filter(|form| given.binary_search(&form.0).is_ok())
            else {
                return false;
            };
            tags == 0
                || *self.agreements.entry((paradigm, example, affixes, tags)).or_insert_with(|| {
                    let (prefix, suffix) = &self.paradigms.paradigms[paradigm].lemma;
                    let (form, lemma) = (
                        self.paradigms.spell(example, affixes),
                        [prefix, example, suffix].concat(),
                    );
                    oracle.analyses_as(&form, &lemma, &self.entries.tag_sets[tags as usize])
                })
        })
    }

    /// A paradigm that derives the entry from another lemma must not invent that lemma.
    fn has_attested_root(&self, choice: &Choice) -> bool {
        let paradigm = &self.paradigms.paradigms[choice.paradigm];
        let mut roots = paradigm.template.iter().filter_map(|row| row.root_lemma.as_ref());
        roots.all(|rest| {
            let root = [choice.stem, &paradigm.changing, rest].concat();
            choice.lemma.ends_with(&root)
                || self.attested.contains(&*root)
                || self.paradigms.examples.contains_key(&root)
        })
    }
}

/// The share of `tests` that hold; 1 if there are none.
pub(super) fn share(tests: impl IntoIterator<Item = bool>) -> f64 {
    let (held, all) =
        tests.into_iter().fold((0, 0), |(held, all), test| (held + u32::from(test), all + 1));
    if all == 0 { 1.0 } else { f64::from(held) / f64::from(all) }
}
