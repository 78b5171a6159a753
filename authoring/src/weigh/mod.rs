//! Estimates the weights of a grammar's entries from a corpus (Lindén and Pirinen, 2009).
//!
//! The grammar is compiled with a mark after each entry, so that the analyses of the corpus say
//! which entries they used. The counts become weights, which are written into the sources.

mod corpus;
mod count;
mod estimate;
mod marked;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

pub use estimate::Scheme;
use marked::Marked;
use oblik_codegen::internal::{EditableSources, LexcFiles, MorphemeFolder, Result};
use oblik_codegen::{Compiler, Diagnostic};

/// A grammar's sources with estimated weights, and what they were estimated from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Weighing {
    /// Each lexc file, or each file of the grammar's folder: its relative path and its contents.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// The tokens of the corpus.
    pub tokens: f64,
    /// Those that the grammar analyses without compounding, and as the corpus does.
    pub counted_tokens: f64,
    /// The summed counts of the entries, each with one added.
    pub corpus_size: f64,
    /// The weight of a compound's border.
    pub penalty: f64,
}

/// Weighs a lexc or morpheme grammar by frequency lists and CoNLL-U files. `border` is the
/// symbol between the parts of a compound, or the sublexicon or group that divides them.
///
/// ```
/// use oblik_authoring::{Scheme, weigh};
/// use oblik_codegen::Compiler;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let (words, counts) = (folder.path().join("words.lexc"), folder.path().join("counts.tsv"));
/// std::fs::write(&words, "LEXICON Root \n cat # ; dog # ;").unwrap();
/// std::fs::write(&counts, "cat\t2\n").unwrap();
/// let weighing = weigh(&mut Compiler::default(), &[words], &[counts], Scheme::Tokens, "#")?;
/// let text = String::from_utf8_lossy(&weighing.files[0].1);
/// assert!(text.contains("dog # \"weight: 1.386294\""));
/// # Ok::<(), oblik_codegen::Diagnostic>(())
/// ```
pub fn weigh(
    compiler: &mut Compiler,
    grammar: &[impl AsRef<Path>],
    corpora: &[impl AsRef<Path>],
    scheme: Scheme,
    border: &str,
) -> Result<Weighing> {
    if border.is_empty() {
        return Err(Diagnostic::error("the border has no name").with_help("the usual one is `#`"));
    }
    let paths: Vec<PathBuf> = grammar.iter().map(|path| path.as_ref().to_owned()).collect();
    let has_extension =
        |path: &&PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("lexc"));
    let lexc_files: Vec<PathBuf> = paths.iter().filter(has_extension).cloned().collect();
    let folder = paths.iter().find(|path| path.is_dir());
    if folder.is_none() && lexc_files.is_empty() {
        return Err(Diagnostic::error("weights are written into a grammar's sources")
            .with_help("name lexc files or a folder of morpheme tables with `-g`"));
    }
    let observations =
        compiler.step("reading the corpus", |compiler| corpus::read(compiler, corpora))?;
    let (loaded, marks) = compiler.load_marked(&paths)?;
    // This second reading would only repeat the warnings.
    let mut quiet = Compiler::new(compiler.options.clone());
    let sources = quiet.with_deep_stack(|quiet| -> Result<Box<dyn EditableSources + Send>> {
        Ok(match folder {
            Some(folder) => Box::new(MorphemeFolder::read(quiet, folder, border)?),
            None => Box::new(LexcFiles::read(quiet, &lexc_files, border)?),
        })
    })?;
    let entries = sources.entries();
    if entries.len() != marks.len() {
        return Err(Diagnostic::error("the grammar changed while it was being read"));
    }
    if scheme != Scheme::Tokens && !entries.iter().any(|entry| entry.is_border) {
        return Err(Diagnostic::error(format!(
            "no entry has the border `{border}`, so none can take the penalty"
        ))
        .with_help("name the symbol, sublexicon or group that divides compounds with `--border`"));
    }
    let marked = Marked::new(loaded, &marks, entries);
    let counts = compiler
        .step("counting entries", |it| count::count(&marked, &observations, it.limits()))?;
    if counts.counted_tokens == 0.0 {
        return Err(Diagnostic::error(
            "the grammar analyses no word of the corpus, other than as a compound",
        )
        .with_help("check the corpus's columns, and that simple words have no `--border`"));
    }
    let estimate = estimate::estimate(scheme, entries, &marked.roles, &counts);
    Ok(Weighing {
        files: sources.with_weights(&mut quiet, &estimate.weights)?,
        tokens: observations.iter().map(|observation| observation.count).sum(),
        counted_tokens: counts.counted_tokens,
        corpus_size: estimate.corpus_size,
        penalty: estimate.penalty,
    })
}
