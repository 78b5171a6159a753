//! Features as people ask for them: in any notation that an analysis is written in.

use crate::view::Annotations;
use crate::{Analyzer, Features, Tagset, leipzig};

/// Each costs a generation, so a long request gets only a few.
const MOST_READINGS: usize = 8;
/// No word has so many.
const MOST_FEATURES: usize = 500;

type Adder = fn(&mut Selection, &str, &Annotations<'_>) -> bool;

/// What a word's features must hold.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    concepts: Vec<u32>,
    /// A tag set, one of its keys, and the value that it must have.
    tags: Vec<(&'static str, String, String)>,
}

impl Selection {
    /// The ways to divide a request into a lemma and features, with the longest lemma first.
    pub fn read<'t>(request: &'t str, analyzer: &Analyzer) -> Vec<(&'t str, Self)> {
        Self::readings(request, &Annotations::of(&analyzer.image))
    }

    /// Whether a word of the analyser that this was read for has the features.
    pub fn holds(&self, features: Features<'_>, analyzer: &Analyzer) -> bool {
        self.holds_in(features, &Annotations::of(&analyzer.image))
    }

    pub(crate) fn readings<'t>(request: &'t str, known: &Annotations<'_>) -> Vec<(&'t str, Self)> {
        // Of a unit in Apertium's stream, the first analysis counts.
        let unit = request.strip_prefix('^').and_then(|it| it.strip_suffix('$'));
        let reading = unit.and_then(|unit| unit.split('/').find(|part| part.ends_with('>')));
        let mut text = reading.unwrap_or(request);
        let (mut readings, mut selection) = (Vec::new(), Self::default());
        loop {
            let (before, last) = (selection.clone(), last_name(text));
            // The grammar's own names never end a lemma.
            let is_own = last.is_some_and(|(_, name)| known.resolve(name, &mut selection.concepts));
            let rest = match last {
                Some((rest, name)) if is_own || selection.add(name, known) => Some(rest),
                // As in `bank-DAT.SG`.
                _ => (text.rsplit_once(['-', '.']))
                    .filter(|(rest, name)| !rest.is_empty() && selection.add_concepts(name, known))
                    .map(|(rest, _)| rest),
            };
            if !is_own && (rest.is_none() || readings.len() < MOST_READINGS) {
                readings.push((text, before));
            }
            let Some(rest) = rest.filter(|_| selection.len() < MOST_FEATURES) else { break };
            text = rest.trim_end();
        }
        // Constraint Grammar has the lemma in quotes.
        let quoted = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        let lemma = quoted.filter(|it| !it.is_empty() && text.len() < request.len());
        readings.extend(lemma.map(|lemma| (lemma, selection)));
        if readings.is_empty() {
            readings.push((request, Self::default()));
        }
        readings
    }

    fn len(&self) -> usize {
        self.concepts.len() + self.tags.len()
    }

    fn add(&mut self, name: &str, known: &Annotations<'_>) -> bool {
        // Streams mark weights and guesses among the tags.
        if name == "guess" || name.starts_with("W:") {
            return true;
        }
        let mut all = |names: std::str::Split<'_, char>, add: Adder| {
            let mut longer = self.clone();
            let is_known = names.into_iter().all(|name| add(&mut longer, name, known));
            is_known.then(|| *self = longer).is_some()
        };
        all(name.split(','), Self::add_concepts)
            || all(name.split('|'), Self::add_universal)
            || all(name.split('|'), Self::add_positional)
    }

    /// Concepts, aliases and Leipzig glosses, as in `1PL.PRS`.
    fn add_concepts(&mut self, name: &str, known: &Annotations<'_>) -> bool {
        let mut found = Vec::new();
        let is_known = known.resolve(name, &mut found)
            || leipzig::parts(name).all(|part| {
                known.resolve(part, &mut found)
                    || leipzig::concepts_of(part)
                        .iter()
                        .rev()
                        .any(|it| known.resolve(it, &mut found))
            });
        self.concepts.extend(found.into_iter().filter(|_| is_known));
        is_known
    }

    /// `Case=Dat` or `NOUN`.
    fn add_universal(&mut self, name: &str, known: &Annotations<'_>) -> bool {
        let (key, value) = name.split_once('=').unwrap_or(("upos", name));
        self.add_tag("ud", key, value, known)
    }

    /// A MULTEXT-East tag or its beginning. A `-` leaves a position open.
    fn add_positional(&mut self, tag: &str, known: &Annotations<'_>) -> bool {
        let mut values = tag.split_inclusive(|_| true).enumerate();
        tag.starts_with(char::is_uppercase)
            && values.all(|(at, it)| it == "-" || self.add_tag("msd", &at.to_string(), it, known))
    }

    fn add_tag(&mut self, set: &'static str, key: &str, value: &str, known: &Annotations) -> bool {
        let is_known = Tagset::find(*known, set).is_some_and(|tagset| tagset.gives(key, value));
        self.tags.extend(is_known.then(|| (set, key.to_owned(), value.to_owned())));
        is_known
    }

    pub(crate) fn holds_in(&self, features: Features<'_>, known: &Annotations<'_>) -> bool {
        let has_tag = |(set, key, value): &(&str, String, String)| {
            let mut tagset = Tagset::find(*known, set).into_iter();
            tagset.any(|tagset| tagset.map(features).any(|pair| pair == (key, value)))
        };
        self.concepts.iter().all(|&concept| features.is(known.concept(concept)))
            && self.tags.iter().all(has_tag)
    }
}

/// Splits `banka Dat`, `banka+Dat` or `banka<Dat>` before the name.
fn last_name(text: &str) -> Option<(&str, &str)> {
    let split = match text.strip_suffix('>') {
        Some(open) => open.rsplit_once('<'),
        None => text.rsplit_once(|it: char| it.is_whitespace() || it == '+'),
    };
    split.filter(|(rest, _)| !rest.is_empty())
}
