//! GiellaLT's test files: under `Tests`, named sets that map analyses to forms.
//!
//! They are read as events, as real files repeat keys, and `no` or `1.0` is a word there.

use std::path::Path;

use oblik_codegen::Diagnostic;
use oblik_codegen::internal::{Place, Result, Source};

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::{Marker, TScalarStyle};

use super::case::{Case, Direction, Expect};

const SHAPE: &str =
    "under `Tests:` come named sets, and under each, lines `analysis: [form, ~wrong]`";

struct Events<'a> {
    parser: Parser<std::str::Chars<'a>>,
    source: &'a Source,
    line_starts: Vec<usize>,
}

pub(super) fn read(source: &Source) -> Result<Vec<Case>> {
    let after_breaks = source.text.match_indices('\n').map(|(at, _)| at + 1);
    let line_starts = std::iter::once(0).chain(after_breaks).collect();
    let mut events = Events { parser: Parser::new_from_str(&source.text), source, line_starts };
    let (mut cases, mut depth, mut is_key) = (Vec::new(), 0, true);
    loop {
        match events.next()?.0 {
            Event::StreamEnd => break,
            Event::Scalar(key, ..) if depth == 1 && is_key && key == "Tests" => {
                events.sets(&mut cases)?
            }
            Event::Scalar(..) | Event::Alias(_) => is_key = depth != 1 || !is_key,
            Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
            Event::MappingEnd | Event::SequenceEnd => (depth, is_key) = (depth - 1, true),
            _ => {}
        }
    }
    if cases.is_empty() {
        return Err(Diagnostic::error("this file has no tests")
            .at(Place::file(&source.path))
            .with_help(SHAPE));
    }
    // As in GiellaLT's own runner.
    let only = match Path::new(source.path.file_stem().unwrap_or_default()).extension() {
        Some(word) if word == "ana" => Some(Direction::Analysis),
        Some(word) if word == "gen" => Some(Direction::Generation),
        _ => None,
    };
    Ok(cases.into_iter().map(|case| Case { only, ..case }).collect())
}

fn is_null(text: &str, style: TScalarStyle) -> bool {
    style == TScalarStyle::Plain && matches!(text, "" | "~")
}

impl Events<'_> {
    fn place(&self, marker: &Marker, length: usize) -> Place {
        let text = &self.source.text;
        let line =
            self.line_starts.get(marker.line().saturating_sub(1)).copied().unwrap_or(text.len());
        let start =
            text[line..].char_indices().nth(marker.col()).map_or(text.len(), |(at, _)| line + at);
        self.source.place(start..start + length)
    }

    fn next(&mut self) -> Result<(Event, Marker)> {
        self.parser.next_token().map_err(|error| {
            Diagnostic::error(format!("bad YAML: {}", error.info()))
                .at(self.place(error.marker(), 1))
        })
    }

    fn misplaced(&self, marker: &Marker) -> Diagnostic {
        Diagnostic::error("this is not where a test can have it")
            .at(self.place(marker, 1))
            .with_help(SHAPE)
    }

    /// Calls `value` for each key of the mapping that comes next, which may be left empty.
    fn mapping(
        &mut self,
        mut value: impl FnMut(&mut Self, String, Marker) -> Result<()>,
    ) -> Result<()> {
        match self.next()? {
            (Event::MappingStart(..), _) => {}
            (Event::Scalar(text, style, ..), _) if is_null(&text, style) => return Ok(()),
            (_, marker) => return Err(self.misplaced(&marker)),
        }
        loop {
            match self.next()? {
                (Event::MappingEnd, _) => return Ok(()),
                (Event::Scalar(key, ..), marker) => value(self, key, marker)?,
                (_, marker) => return Err(self.misplaced(&marker)),
            }
        }
    }

    fn sets(&mut self, cases: &mut Vec<Case>) -> Result<()> {
        self.mapping(|events, _, _| {
            events.mapping(|events, key, marker| {
                let forbidden = key.strip_prefix('~');
                let expectation = |form: String| match form.strip_prefix('~') {
                    Some(wrong) => (wrong.to_owned(), Expect::No),
                    None => (form, if forbidden.is_some() { Expect::No } else { Expect::Yes }),
                };
                let forms: Vec<_> = events.forms()?.into_iter().map(expectation).collect();
                cases.push(Case {
                    analysis: forbidden.unwrap_or(&key).trim().to_owned(),
                    is_exhaustive: forbidden.is_none(),
                    only: None,
                    forms,
                    place: events.place(&marker, key.len()),
                });
                Ok(())
            })
        })
    }

    fn forms(&mut self) -> Result<Vec<String>> {
        let (mut forms, mut is_in_list) = (Vec::new(), false);
        loop {
            match self.next()? {
                (Event::SequenceStart(..), _) if !is_in_list => is_in_list = true,
                (Event::SequenceEnd, _) => is_in_list = false,
                (Event::Scalar(text, style, ..), _) if is_null(&text, style) => {}
                (Event::Scalar(text, ..), _) => forms.push(text.trim().to_owned()),
                (_, marker) => return Err(self.misplaced(&marker)),
            }
            if !is_in_list {
                return Ok(forms);
            }
        }
    }
}
