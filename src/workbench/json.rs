//! The JSON that the page reads. Its shapes are declared in `page/api.js`.

use std::fmt::Display;

use oblik_codegen::{Diagnostic, Severity};
use oblik_corpus::internal::{write_json_list, write_json_string};

#[derive(Clone)]
pub struct Json(pub Vec<u8>);

impl Json {
    pub fn text(text: impl Display) -> Self {
        let mut out = Vec::new();
        write_json_string(text.to_string().as_bytes(), &mut out);
        Self(out)
    }

    /// A finite number, or a truth value.
    pub fn plain(value: impl Display) -> Self {
        Self(value.to_string().into_bytes())
    }

    pub fn or_null(value: Option<Self>) -> Self {
        value.unwrap_or_else(|| Self::plain("null"))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut out = Vec::new();
        write_json_list(items.into_iter(), &mut out, |item, out| out.extend(item.0));
        Self(out)
    }

    pub fn texts(items: impl IntoIterator<Item = impl Display>) -> Self {
        Self::list(items.into_iter().map(Self::text))
    }

    pub fn object<const N: usize>(members: [(&str, Self); N]) -> Self {
        let members = members.map(|(key, value)| [Self::text(key).0, value.0].join(&b':'));
        Self([&b"{"[..], &members.join(&b','), b"}"].concat())
    }

    pub fn diagnostics(diagnostics: &[Diagnostic]) -> Self {
        Self::list(diagnostics.iter().map(|diagnostic| {
            let severity = match diagnostic.severity() {
                Severity::Error => "error",
                Severity::Warning => "warning",
                _ => "note",
            };
            let report = diagnostic.to_string();
            let details = report.lines().skip(diagnostic.message().lines().count());
            Self::object([
                ("severity", Self::text(severity)),
                ("message", Self::text(diagnostic.message())),
                ("details", Self::text(Vec::from_iter(details).join("\n"))),
            ])
        }))
    }
}
