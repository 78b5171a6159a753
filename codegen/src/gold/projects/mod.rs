//! The tags that Apertium's and GiellaLT's grammars share, with their meanings in GOLD.

use crate::fst::Symbols;
use crate::session::{Diagnostic, Result, Source};

/// The rows that go before those of the default mapping to Universal Dependencies.
pub(super) fn ud() -> Source {
    Source::new("ud.tsv", include_str!("ud.tsv"))
}

pub(super) fn concepts() -> Source {
    Source::new("concepts.toml", include_str!("concepts.toml"))
}

/// A project's tables of tags. Where two have one tag, the first holds.
pub(super) fn tables(project: &str, symbols: &Symbols) -> Result<Vec<Source>> {
    match project {
        "apertium" => {
            // The Turkic grammars have tags of their own, and another sense for some, such as `<aor>`.
            let is_turkic = ["<gna_perf>", "<gpr_past>", "<prc_impf>", "<gna_cond>"]
                .iter()
                .any(|tag| symbols.find(tag).is_some());
            let turkic = Source::new("apertium-turkic.tsv", include_str!("apertium-turkic.tsv"));
            let common = Source::new("apertium.tsv", include_str!("apertium.tsv"));
            Ok(is_turkic.then_some(turkic).into_iter().chain([common]).collect())
        }
        "giella" => Ok(vec![Source::new("giella.tsv", include_str!("giella.tsv"))]),
        _ => {
            Err(Diagnostic::error(format!("there is no built-in table of tags named `{project}`"))
                .with_help("name `apertium` or `giella`, or give a table of your own with `-g`"))
        }
    }
}
