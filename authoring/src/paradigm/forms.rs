//! Forms with their features, and how a morpheme grammar gives them.

use oblik_runtime::internal::gloss_of;
use oblik_runtime::{Analyzer, Concept, Settings};

/// The order that grammars of many languages list these in.
const CUSTOMARY: [&str; 21] = [
    "INF", "PRS", "PST", "FUT", "1", "2", "3", "M", "F", "N", "SG", "DU", "PL", "NOM", "ABS",
    "ERG", "GEN", "DAT", "ACC", "VOC", "LOC",
];

/// In the order that a row's heading names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Category {
    PartOfSpeech,
    Other,
    Person,
    Gender,
    Number,
    Case,
}

impl Category {
    /// By what a concept is under. `None` is for `Root`, `Suffix` and their like.
    pub fn of(is_under: impl Fn(&str) -> bool) -> Option<Self> {
        let named = [
            ("PartOfSpeechProperty", Self::PartOfSpeech),
            ("PersonProperty", Self::Person),
            ("GenderProperty", Self::Gender),
            ("NumberProperty", Self::Number),
            ("CaseProperty", Self::Case),
        ];
        let found = named.into_iter().find(|(name, _)| is_under(name));
        (!is_under("Morpheme")).then(|| found.map_or(Self::Other, |(_, category)| category))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Feature {
    pub category: Category,
    /// Its place within the category.
    rank: usize,
    pub label: String,
}

impl Feature {
    /// `concept` is its name in GOLD, if that is known.
    pub fn new(category: Category, concept: &str, label: &str) -> Self {
        let rank = CUSTOMARY.iter().position(|&it| gloss_of(concept) == Some(it));
        Self { category, rank: rank.unwrap_or(usize::MAX), label: label.to_owned() }
    }
}

#[derive(Default)]
pub(super) struct Found {
    /// Best first.
    pub forms: Vec<(String, Vec<Feature>)>,
    pub is_guess: bool,
    pub is_truncated: bool,
}

pub(super) fn of_morphemes(analyzer: &Analyzer, lemma: &str, most: usize) -> Found {
    let feature = |concept: Concept<'_>| {
        let category = Category::of(|name| {
            let holds = |above: Concept<'_>| {
                concept.mask().iter().zip(above.mask()).all(|(own, all)| own & !all == 0)
            };
            analyzer.concept(name).is_some_and(holds)
        })?;
        let name = concept.name();
        // Animacy is a gender to GOLD, but no column of a table.
        let category =
            if name.to_lowercase().contains("animate") { Category::Other } else { category };
        let label = gloss_of(name).filter(|_| category != Category::PartOfSpeech);
        Some(Feature::new(category, name, label.unwrap_or(name)))
    };
    let features: Vec<_> = analyzer.concepts().map(|it| (it.name(), feature(it))).collect();
    let mut settings = Settings::default();
    settings.max_analyses = most;
    let mut worker = analyzer.worker().with_settings(settings);
    let forms = worker.generate(lemma);
    let mut found = Found { is_truncated: forms.is_truncated(), ..Found::default() };
    for form in forms.iter() {
        let look_up =
            |it: Concept<'_>| features.iter().find(|(name, _)| *name == it.name())?.1.clone();
        let mut own: Vec<Feature> = form.features().concepts().filter_map(look_up).collect();
        own.sort();
        own.dedup();
        found.forms.push((form.text().to_string(), own));
        found.is_guess |= form.is_guess();
    }
    found
}
