//! Picks the reader for each path, and joins what the readers give.

use std::path::{Path, PathBuf};

use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::TableKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Language {
    Morphemes,
    Lexc,
    Twolc,
    Sfst,
    SfstBinary,
    SfstText,
    Att,
    Machine,
    /// A table that maps tags to GOLD.
    Tags,
}

impl Language {
    fn of(path: &Path) -> Result<Self> {
        if std::fs::metadata(path).map_err(|error| Diagnostic::io("read", path, &error))?.is_dir() {
            return Ok(Self::Morphemes);
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "lexc" => Ok(Self::Lexc),
            "twol" | "twolc" => Ok(Self::Twolc),
            "fst" => Ok(Self::Sfst),
            "a" => Ok(Self::SfstBinary),
            "txt" if super::sfst::is_text_form(path) => Ok(Self::SfstText),
            "att" => Ok(Self::Att),
            _ if TableKind::of(path).is_some() => Ok(Self::Tags),
            "oblik" => Ok(Self::Machine),
            _ => Err(Diagnostic::error("cannot tell what kind of grammar this is")
                .at(Place::file(path))
                .with_help("name a grammar folder, or a .lexc, .twol, .twolc, .fst, .a, .att or .oblik file")),
        }
    }
}

impl Compiler {
    /// Reads a grammar: a folder of morpheme tables, lexc files, an SFST program or binary, or
    /// AT&T text, and any two-level rule files, which apply in order.
    pub fn load(&mut self, paths: &[impl AsRef<Path>]) -> Result<Grammar> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        let grammar = self.with_deep_stack(|compiler| load(compiler, &paths))?;
        self.stop_on_errors()?;
        Ok(grammar)
    }
}

fn load(compiler: &mut Compiler, paths: &[PathBuf]) -> Result<Grammar> {
    let mut lexicons = Vec::new();
    let mut tag_tables = Vec::new();
    for path in paths {
        compiler.track(path);
        match Language::of(path)? {
            Language::Twolc => {}
            Language::Tags => tag_tables.push(path.clone()),
            language => lexicons.push((language, path.clone())),
        }
    }
    let mut grammar = read_lexicon(compiler, &lexicons)?;
    let rule_files = rule_files(compiler, paths)?;
    super::twolc::apply(compiler, &mut grammar, &rule_files)?;
    crate::gold::read_tags(compiler, &tag_tables, &mut grammar)?;
    Ok(grammar)
}

/// The files of two-level rules, in order: those in a grammar folder, then those that are named.
pub(super) fn rule_files(compiler: &mut Compiler, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (mut found, mut named) = (Vec::new(), Vec::new());
    for path in paths {
        match Language::of(path)? {
            Language::Morphemes => found.extend(super::morphemes::two_level_files(compiler, path)?),
            Language::Twolc => named.push(path.clone()),
            _ => {}
        }
    }
    let named_files: Vec<_> = named.iter().flat_map(|path| path.canonicalize()).collect();
    found.retain(|path| !path.canonicalize().is_ok_and(|file| named_files.contains(&file)));
    Ok([found, named].concat())
}

fn read_lexicon(compiler: &mut Compiler, lexicons: &[(Language, PathBuf)]) -> Result<Grammar> {
    let Some(((language, path), others)) = lexicons.split_first() else {
        return Err(Diagnostic::error("no lexicon was given")
            .with_help("two-level rules and tag tables apply to a lexicon, as in `-g words.lexc -g rules.twol`; \
             for morpheme tables, name their folder"));
    };
    if let Some((_, other)) =
        others.iter().find(|(other, _)| (*language, *other) != (Language::Lexc, Language::Lexc))
    {
        return Err(Diagnostic::error(format!(
            "{} and {} are two grammars",
            path.display(),
            other.display()
        ))
        .with_help("only lexc files join into one lexicon"));
    }
    match language {
        Language::Morphemes => super::morphemes::read(compiler, path),
        Language::Lexc => {
            let paths: Vec<PathBuf> = lexicons.iter().map(|(_, path)| path.clone()).collect();
            super::lexc::read(compiler, &paths)
        }
        Language::Att => compiler.step("reading AT&T text", |compiler| {
            super::att::read(&compiler.read_source(path)?, compiler.options.invert)
        }),
        Language::Machine => {
            let analyzer = oblik_runtime::Analyzer::from_bytes(&compiler.read_bytes(path)?)
                .map_err(|error| {
                    Diagnostic::error(format!("cannot open {}: {error}", path.display()))
                })?;
            Grammar::of_analyzer(&analyzer)
        }
        Language::Sfst => super::sfst::read_program(compiler, path),
        Language::SfstBinary => super::sfst::read_binary(compiler, path),
        Language::SfstText => super::sfst::read_text(compiler, path),
        _ => Err(Diagnostic::error("no reader for this language").at(Place::file(path))),
    }
}
