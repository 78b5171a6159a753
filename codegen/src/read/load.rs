//! Joins what the readers give for several paths into one grammar.

use std::path::{Path, PathBuf};

use super::entries::EntryMarks;
use super::readers::Role;
use super::{attachments, binary, directions, morphemes, steps, twolc};
use crate::fst::{Side, Symbol};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::two_level::Pairing;

impl Compiler {
    /// Reads a grammar: a folder of morpheme tables, lexc files, or one file in another language
    /// or a compiled form. Two-level rules, and any further scripts and expressions, apply to its
    /// surface side in order; then [`Options::filters`](crate::Options::filters) to its analyses.
    pub fn load(&mut self, paths: &[impl AsRef<Path>]) -> Result<Grammar> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        self.with_deep_stack(|compiler| load(compiler, &paths, &mut EntryMarks::default()))
    }

    /// Composes the options' filters with a grammar that [`load`](Self::load) did not give.
    #[doc(hidden)]
    pub fn filter(&mut self, mut grammar: Grammar) -> Result<Grammar> {
        self.with_deep_stack(|compiler| filter(compiler, &mut grammar)).map(|()| grammar)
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

    /// For each file of two-level rules among `paths`, its lexical and surface symbols in pairs.
    #[doc(hidden)]
    pub fn feasible_pairs(&mut self, paths: &[PathBuf]) -> Result<Vec<Vec<[String; 2]>>> {
        self.with_deep_stack(|compiler| {
            let mut files = Vec::new();
            for path in rule_files(compiler, paths)? {
                let source = compiler.read_source(&path)?;
                let alphabet = twolc::read(compiler, &source)?.alphabet;
                let name = |symbol| alphabet.symbols.name(symbol).into_owned();
                files.push(alphabet.pairs.iter().map(|it| it.pair.sides().map(name)).collect());
            }
            Ok(files)
        })
    }

    /// The lexicon among `paths`, before anything is applied to it.
    #[doc(hidden)]
    pub fn load_without_rules(&mut self, paths: &[PathBuf]) -> Result<Grammar> {
        let mut lexicons = Vec::new();
        for path in paths {
            match Role::of(path)? {
                Role::Tags | Role::TwoLevelRules => {}
                Role::Script(_) if !lexicons.is_empty() => {}
                role => lexicons.push((role, path.clone())),
            }
        }
        self.with_deep_stack(|it| read_lexicon(it, &lexicons, &mut EntryMarks::default()))
    }
}

fn load(compiler: &mut Compiler, paths: &[PathBuf], marks: &mut EntryMarks) -> Result<Grammar> {
    let mut tag_tables = Vec::new();
    for path in paths {
        compiler.track(path);
        if let Role::Tags = Role::of(path)? {
            tag_tables.push(path.clone());
        }
    }
    // Weighing sees each entry once, whatever its direction.
    let mut grammar = if compiler.options.directions && !marks.is_on {
        directions::build_both(compiler, |it| build(it, paths, &mut EntryMarks::default()))?
    } else {
        build(compiler, paths, marks)?
    };
    for path in paths {
        if let Role::Folder(_) | Role::Attachment = Role::of(path)? {
            attachments::attach(compiler, path, &mut grammar)?;
        }
    }
    crate::gold::read_tags(compiler, &tag_tables, &mut grammar)?;
    compiler.stop_on_errors()?;
    Ok(grammar)
}

fn build(compiler: &mut Compiler, paths: &[PathBuf], marks: &mut EntryMarks) -> Result<Grammar> {
    let (mut lexicons, mut named) = (Vec::new(), Vec::new());
    for path in paths {
        match Role::of(path)? {
            Role::Tags | Role::Attachment => {}
            role @ Role::TwoLevelRules => named.push((role, path.clone())),
            role @ Role::Script(_) if !lexicons.is_empty() => named.push((role, path.clone())),
            role => lexicons.push((role, path.clone())),
        }
    }
    let mut grammar = read_lexicon(compiler, &lexicons, marks)?;
    let mut found = rule_files(compiler, paths)?;
    found.retain(|path| named.iter().all(|(_, other)| other != path));
    let surface =
        Vec::from_iter(found.into_iter().map(|it| (Role::TwoLevelRules, it)).chain(named));
    for (index, (role, path)) in surface.iter().enumerate() {
        match role {
            Role::TwoLevelRules => {
                twolc::apply(compiler, &mut grammar, path, index + 1 == surface.len())?
            }
            _ => compose(compiler, &mut grammar, path, Side::Lower)?,
        }
    }
    filter(compiler, &mut grammar).map(|()| grammar)
}

fn filter(compiler: &mut Compiler, grammar: &mut Grammar) -> Result<()> {
    for path in compiler.options.filters.clone() {
        compose(compiler, grammar, &path, Side::Upper)?;
    }
    compiler.stop_on_errors()
}

/// A compiled step has its sides as a script sees them, as it was made for one.
fn compose(compiler: &mut Compiler, grammar: &mut Grammar, path: &Path, side: Side) -> Result<()> {
    let step = match Role::of(path)? {
        _ if binary::is_binary(path) => binary::nets(compiler, path)?.swap_remove(0).grammar,
        Role::TwoLevelRules | Role::Tags | Role::Attachment => {
            return Err(Diagnostic::error("this cannot be a filter")
                .at(Place::file(path))
                .with_help("name a script, a `.regex` file or a compiled transducer"));
        }
        role => read_lexicon(compiler, &[(role, path.to_owned())], &mut EntryMarks::default())?,
    };
    let limit = compiler.limits().max_automaton_size;
    let was_empty = grammar.lexicon.is_empty();
    compiler
        .step(format!("composing with {}", path.display()), |_| {
            steps::compose(grammar, &step, side, limit)
        })
        .map_err(|large| Diagnostic::from(large).at(Place::file(path)))?;
    if grammar.lexicon.is_empty() && !was_empty {
        let fix = match side {
            Side::Lower => "its upper side must match the grammar's surface forms",
            Side::Upper => "its lower side must match the grammar's analyses, tag by tag",
        };
        let warning = Diagnostic::warning("no word is left after this step");
        compiler.report(warning.at(Place::file(path)).with_help(fix));
    }
    Ok(())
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
        return Err(Diagnostic::error(format!("{path} and {other} are two grammars")).with_help(
            "only lexc files, or lexd files, join into one lexicon; scripts come after it",
        ));
    }
    match lexicons.first() {
        Some((Role::Grammar(read) | Role::Script(read), path)) => read(compiler, path),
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
