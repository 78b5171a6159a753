//! Joins what the readers give for several paths into one grammar.

use std::path::{Path, PathBuf};

use super::entries::EntryMarks;
use super::readers::Role;
use super::{morphemes, twolc};
use crate::fst::Symbol;
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Result};
use crate::two_level::Pairing;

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
        match Role::of(path)? {
            Role::TwoLevelRules => {}
            Role::Tags => tag_tables.push(path.clone()),
            role => lexicons.push((role, path.clone())),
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
        match Role::of(path)? {
            Role::Folder(_) => found.extend(morphemes::two_level_files(compiler, path)?),
            Role::TwoLevelRules => named.push(path.clone()),
            _ => {}
        }
    }
    let named_files: Vec<_> = named.iter().flat_map(|path| path.canonicalize()).collect();
    found.retain(|path| !path.canonicalize().is_ok_and(|file| named_files.contains(&file)));
    Ok([found, named].concat())
}

fn read_lexicon(
    compiler: &mut Compiler,
    lexicons: &[(Role, PathBuf)],
    marks: &mut EntryMarks,
) -> Result<Grammar> {
    if let [(first, path), others @ ..] = lexicons
        && let Some((_, other)) = others.iter().find(|(role, _)| !first.joins(*role))
    {
        let (path, other) = (path.display(), other.display());
        return Err(Diagnostic::error(format!("{path} and {other} are two grammars"))
            .with_help("only lexc files, or lexd files, join into one lexicon"));
    }
    match lexicons.first() {
        Some((Role::Grammar(read), path)) => read(compiler, path),
        Some((Role::Folder(read), path)) => read(compiler, path, marks),
        Some((Role::Entries(read), _)) => {
            read(compiler, &Vec::from_iter(lexicons.iter().map(|(_, path)| path.clone())), marks)
        }
        _ => Err(Diagnostic::error("no lexicon was given").with_help(
            "two-level rules and tag tables apply to a lexicon, as in \
             `-g words.lexc -g rules.twol`; for morpheme tables, name their folder",
        )),
    }
}
