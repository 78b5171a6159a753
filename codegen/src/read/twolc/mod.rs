//! Reads two-level grammars in the language of `hfst-twolc`, and applies them to a lexicon.

mod checks;
mod expression;
mod lexer;
mod lower;
mod names;
mod pairs;
mod parser;
mod rules;
mod syntax;
#[cfg(test)]
mod tests;
mod variables;

use std::path::{Path, PathBuf};

use crate::fst::Symbols;
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result, Source};
use crate::two_level::{Pairing, RuleSet};

impl Compiler {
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
            for path in super::load::rule_files(compiler, &paths)? {
                let source = compiler.read_source(&path)?;
                files.push(read(compiler, &source)?);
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

/// Applies each file of rules in turn to the lower side of `grammar`.
pub(crate) fn apply(
    compiler: &mut Compiler,
    grammar: &mut Grammar,
    paths: &[PathBuf],
) -> Result<()> {
    for (index, path) in paths.iter().enumerate() {
        let source = compiler.read_source(path)?;
        compiler.step(format!("applying {}", path.display()), |compiler| {
            apply_source(compiler, grammar, &source, index + 1 == paths.len())
        })?;
    }
    Ok(())
}

fn apply_source(
    compiler: &mut Compiler,
    grammar: &mut Grammar,
    source: &Source,
    is_last: bool,
) -> Result<()> {
    let rules =
        compiler.step("compiling rules", |compiler| read(compiler, source)?.compile(compiler))?;
    let file = Place::file(&source.path);
    checks::check_lexicon(compiler, &rules, file.clone(), grammar, is_last);
    rules.apply(compiler, grammar).map_err(|error| error.at(file))
}

fn read(compiler: &mut Compiler, source: &Source) -> Result<RuleSet> {
    let mut symbols = Symbols::default();
    let tokens = lexer::tokens(source, &mut symbols)?;
    let file = parser::Parser::new(source, &tokens, compiler.limits()).file()?;
    lower::lower(compiler, source, &file, symbols)
}
