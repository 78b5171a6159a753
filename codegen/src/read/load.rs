//! Picks the reader for each path, and joins what the readers give.

use std::path::{Path, PathBuf};

use super::entries::EntryMarks;
use super::{att, lexc, morphemes, sfst, twolc};
use crate::fst::{Symbol, TooLarge};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::TableKind;
use crate::two_level::Pairing;

/// What a path holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Content {
    Lexicon(Language),
    TwoLevelRules,
    /// A table that maps tags to GOLD.
    Tags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Language {
    Morphemes,
    Lexc,
    Sfst,
    SfstBinary,
    SfstText,
    Att,
    Machine,
}

impl Content {
    fn of(path: &Path) -> Result<Self> {
        if std::fs::metadata(path).map_err(|error| Diagnostic::io("read", path, &error))?.is_dir() {
            return Ok(Self::Lexicon(Language::Morphemes));
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Ok(match extension.as_str() {
            "lexc" => Self::Lexicon(Language::Lexc),
            "fst" => Self::Lexicon(Language::Sfst),
            "a" => Self::Lexicon(Language::SfstBinary),
            "txt" if sfst::is_text_form(path) => Self::Lexicon(Language::SfstText),
            "att" => Self::Lexicon(Language::Att),
            "oblik" => Self::Lexicon(Language::Machine),
            "twol" | "twolc" => Self::TwoLevelRules,
            _ if TableKind::of(path).is_some() => Self::Tags,
            _ => {
                let help = "name a grammar folder, or a .lexc, .twol, .twolc, .fst, .a, .att or .oblik file";
                let error = Diagnostic::error("cannot tell what kind of grammar this is");
                return Err(error.at(Place::file(path)).with_help(help));
            }
        })
    }
}

impl Compiler {
    /// Reads a grammar: a folder of morpheme tables, lexc files, an SFST program or binary, or
    /// AT&T text, and any two-level rule files, which apply in order.
    pub fn load(&mut self, paths: &[impl AsRef<Path>]) -> Result<Grammar> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        self.with_deep_stack(|compiler| load(compiler, &paths, &mut EntryMarks::default()))
    }

    /// As [`load`](Self::load), but each entry ends in a marker of its own. Also gives those.
    #[doc(hidden)]
    pub fn load_marked(&mut self, paths: &[PathBuf]) -> Result<(Grammar, Vec<Symbol>)> {
        let mut marks = EntryMarks { is_on: true, markers: Vec::new() };
        let grammar = self.with_deep_stack(|compiler| load(compiler, paths, &mut marks))?;
        Ok((grammar, marks.markers))
    }

    /// Says whether the two-level rules among `paths` turn `lexical` into `surface`, and why.
    /// The paths are those of [`load`](Self::load); no lexicon is needed or read.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let rules = folder.path().join("gradation.twol");
    /// std::fs::write(&rules, r#"Alphabet k u k:v ; Rules "weak k" k:v <=> u _ u ;"#)?;
    /// let pairing = oblik_codegen::Compiler::default().explain_pairing(&[rules], "puku", "puku")?;
    /// assert!(!pairing.is_allowed());
    /// assert!(pairing.to_string().contains(r#"position 3: "weak k""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(hidden)]
    pub fn explain_pairing(
        &mut self,
        paths: &[impl AsRef<Path>],
        lexical: &str,
        surface: &str,
    ) -> Result<Pairing> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        self.with_deep_stack(|compiler| {
            let mut files = Vec::new();
            for path in rule_files(compiler, &paths)? {
                let source = compiler.read_source(&path)?;
                files.push(twolc::read(compiler, &source)?);
            }
            compiler.stop_on_errors()?;
            if files.is_empty() {
                return Err(Diagnostic::error("there are no two-level rules to explain")
                    .with_help("name their source, as in `-g rules.twol`"));
            }
            Pairing::find(compiler, &files, lexical, surface)
        })
    }
}

fn load(compiler: &mut Compiler, paths: &[PathBuf], marks: &mut EntryMarks) -> Result<Grammar> {
    let mut lexicons = Vec::new();
    let mut tag_tables = Vec::new();
    for path in paths {
        compiler.track(path);
        match Content::of(path)? {
            Content::Lexicon(language) => lexicons.push((language, path.clone())),
            Content::TwoLevelRules => {}
            Content::Tags => tag_tables.push(path.clone()),
        }
    }
    let mut grammar = read_lexicon(compiler, &lexicons, marks)?;
    let rule_files = rule_files(compiler, paths)?;
    twolc::apply(compiler, &mut grammar, &rule_files)?;
    crate::gold::read_tags(compiler, &tag_tables, &mut grammar)?;
    compiler.stop_on_errors()?;
    Ok(grammar)
}

/// The files of two-level rules, in order: those in a grammar folder, then those that are named.
fn rule_files(compiler: &mut Compiler, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (mut found, mut named) = (Vec::new(), Vec::new());
    for path in paths {
        match Content::of(path)? {
            Content::Lexicon(Language::Morphemes) => {
                found.extend(morphemes::two_level_files(compiler, path)?)
            }
            Content::TwoLevelRules => named.push(path.clone()),
            _ => {}
        }
    }
    let named_files: Vec<_> = named.iter().flat_map(|path| path.canonicalize()).collect();
    found.retain(|path| !path.canonicalize().is_ok_and(|file| named_files.contains(&file)));
    Ok([found, named].concat())
}

fn read_lexicon(
    compiler: &mut Compiler,
    lexicons: &[(Language, PathBuf)],
    marks: &mut EntryMarks,
) -> Result<Grammar> {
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
        Language::Morphemes => morphemes::read(compiler, path, marks),
        Language::Lexc => {
            let paths: Vec<PathBuf> = lexicons.iter().map(|(_, path)| path.clone()).collect();
            lexc::read(compiler, &paths, marks)
        }
        Language::Att => compiler.step("reading AT&T text", |compiler| {
            let grammar = att::read(&compiler.read_source(path)?, compiler.options.invert)?;
            TooLarge::check(grammar.lexicon.size(), compiler.limits().max_automaton_size)
                .map_err(|large| Diagnostic::from(large).at(Place::file(path)))?;
            Ok(grammar)
        }),
        Language::Machine => {
            let analyzer = oblik_runtime::Analyzer::from_bytes(&compiler.read_bytes(path)?)
                .map_err(|error| {
                    Diagnostic::error(format!("cannot open {}: {error}", path.display()))
                })?;
            Grammar::of_analyzer(&analyzer)
        }
        Language::Sfst => sfst::read_program(compiler, path),
        Language::SfstBinary => sfst::read_binary(compiler, path),
        Language::SfstText => sfst::read_text(compiler, path),
    }
}
