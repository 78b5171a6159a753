//! The formulas: c = 1 + frequency, cs = Σ c, w = −ln(c / cs), and M = ln(cs + 1).

use foldhash::HashMap;
use oblik_codegen::internal::{EntrySummary, Weight};

use super::count::Counts;
use super::marked::Role;

/// What the parts of a compound cost. The last part has its own weight under each scheme.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Each part has its weight, and borders are free.
    #[default]
    Tokens,
    /// Each part has its weight, and each border the penalty.
    TokensAndPenalty,
    /// Each border has the penalty, and the parts before the last are free.
    Penalty,
}

pub(super) struct Estimate {
    /// `None` for an entry that only leads on, and keeps whatever weight it has.
    pub weights: Vec<Option<Weight>>,
    pub corpus_size: f64,
    pub penalty: f64,
}

pub(super) fn estimate(
    scheme: Scheme,
    entries: &[EntrySummary],
    roles: &[Role],
    counts: &Counts,
) -> Estimate {
    let all = || entries.iter().zip(roles).zip(&counts.by_entry);
    let (mut corpus_size, mut by_surface) = (0.0, HashMap::<&str, f64>::default());
    for ((entry, _), frequency) in
        all().filter(|((entry, role), _)| entry.is_token && role.in_simple_word)
    {
        corpus_size += 1.0 + frequency;
        if let Some(surface) = &entry.surface {
            *by_surface.entry(surface).or_default() += frequency;
        }
    }
    // Compounds are not trained on, so what occurs only in them is as frequent as its look-alikes.
    let borrowed = |surface: &str| {
        let known = [by_surface.get(surface), counts.by_form.get(surface)];
        known.into_iter().flatten().copied().fold(0.0, f64::max)
    };
    let penalty = if scheme == Scheme::Tokens { 0.0 } else { (corpus_size + 1.0_f64).ln() };
    let weigh = |((entry, role), &own): ((&EntrySummary, &Role), &f64)| {
        let frequency =
            if role.in_simple_word { own } else { entry.surface.as_deref().map_or(0.0, borrowed) };
        let is_free = !entry.is_token || scheme == Scheme::Penalty && role.in_early_part;
        let weight = if is_free { 0.0 } else { (corpus_size / (1.0 + frequency)).ln().max(0.0) };
        let weight = weight + if entry.is_border { penalty } else { 0.0 };
        Weight::from_f64(weight).filter(|_| entry.is_token || entry.is_border)
    };
    Estimate { weights: all().map(weigh).collect(), corpus_size, penalty }
}
