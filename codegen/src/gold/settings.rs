//! `grammar.toml`.

use std::path::Path;

use encoding_rs::Encoding;
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use unicode_normalization::UnicodeNormalization;

use crate::session::{Compiler, Diagnostic, Place, Result, Source, nearest};
use crate::table::entry_in;

const FORMAT: &str = "1";
const KEYS: [&str; 7] =
    ["format", "encodings", "source_encoding", "concepts", "aliases", "groups", "columns"];

/// A line `key = "value"` of one of the sections.
#[derive(Clone, Debug)]
pub struct Setting {
    pub key: String,
    pub value: String,
    pub key_place: Place,
    pub value_place: Place,
}

/// What a folder's `grammar.toml` says; all empty if there is none.
#[derive(Debug, Default)]
pub struct Settings {
    /// What the machine reads.
    pub encodings: Vec<String>,
    /// The encoding of the tables and rules that are not in Unicode.
    pub source_encoding: Option<&'static Encoding>,
    pub concepts: Vec<Setting>,
    pub aliases: Vec<Setting>,
    pub groups: Vec<Setting>,
    pub columns: Vec<Setting>,
}

impl Settings {
    /// Fails on bad syntax or a later format, and reports lesser faults.
    pub fn read(compiler: &mut Compiler, folder: &Path) -> Result<Self> {
        let Some(path) = entry_in(folder, "grammar.toml") else { return Ok(Self::default()) };
        let own_encoding = declared_encoding(&compiler.read_bytes(&path)?);
        let source = compiler.read_unicode_or(&path, own_encoding)?;
        Self::parse(compiler, source)
    }

    pub(super) fn parse(compiler: &mut Compiler, source: Source) -> Result<Self> {
        let mut settings = Self::default();
        let document = DeTable::parse(&source.text)
            .map_err(|error| source.error(error.span().unwrap_or(0..0), error.message()))?;
        if let Some(format) = document.get_ref().get("format")
            && format.get_ref().as_integer().is_none_or(|number| number.as_str() != FORMAT)
        {
            return Err(source
                .error(format.span(), format!("this Oblik reads grammars of format {FORMAT} only"))
                .with_help("write `format = 1`, or use a newer Oblik"));
        }
        for (key, value) in document.get_ref() {
            let outcome = match key.get_ref().as_ref() {
                "format" => Ok(()),
                "encodings" => strings(&source, value).and_then(|labels| {
                    settings.encodings = labels;
                    settings
                        .encodings
                        .iter()
                        .try_for_each(|it| Compiler::encoding_for(it).map(drop))
                }),
                "source_encoding" => strings(&source, value)
                    .and_then(|labels| Compiler::encoding_for(&labels.join(" ")))
                    .map(|encoding| settings.source_encoding = Some(encoding)),
                "concepts" => section(&source, value, true).map(|read| settings.concepts = read),
                "aliases" => section(&source, value, true).map(|read| settings.aliases = read),
                "groups" => section(&source, value, true).map(|read| settings.groups = read),
                "columns" => section(&source, value, false).map(|read| settings.columns = read),
                unknown => Err(source
                    .error(key.span(), format!("unknown setting `{unknown}`"))
                    .with_help(match nearest(unknown, KEYS) {
                        Some(near) => format!("did you mean `{near}`?"),
                        None => format!("the settings are {}", KEYS.join(", ")),
                    })),
            };
            if let Err(error) = outcome {
                compiler.report(error.at(source.place(value.span())));
            }
        }
        Ok(settings)
    }
}

/// The `source_encoding` of a file that may itself be in that encoding.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let text = String::from_utf8_lossy(bytes);
    let line = text.lines().find(|line| line.trim_start().starts_with("source_encoding"))?;
    Compiler::encoding_for(line.split(['"', '\'']).nth(1)?).ok()
}

/// A string, or a list of them.
fn strings(source: &Source, value: &Spanned<DeValue>) -> Result<Vec<String>> {
    let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |items| &items[..]);
    let text = |item: &Spanned<DeValue>| match item.get_ref().as_str() {
        Some(text) => Ok(text.nfc().collect()),
        None => Err(source.error(item.span(), "expected text in quotes")),
    };
    items.iter().map(text).collect()
}

/// A section's lines in the file's order. A list is one value if `join`, else a line for each item.
fn section(source: &Source, value: &Spanned<DeValue>, join: bool) -> Result<Vec<Setting>> {
    let table = value.get_ref().as_table().ok_or_else(|| {
        Diagnostic::error("expected a section").with_help("write its name in brackets, on a line")
    })?;
    let mut lines: Vec<_> = table.iter().collect();
    lines.sort_by_key(|(key, _)| key.span().start);
    let mut settings = Vec::new();
    for (key, value) in lines {
        let items = strings(source, value)?;
        settings.extend(if join { vec![items.join(" ")] } else { items }.into_iter().map(|text| {
            Setting {
                key: key.get_ref().nfc().collect(),
                value: text,
                key_place: source.place(key.span()),
                value_place: source.place(value.span()),
            }
        }));
    }
    Ok(settings)
}
