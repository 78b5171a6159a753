//! The files that the workbench is about.

use std::path::PathBuf;

use oblik_codegen::{Compiler, Diagnostic};

use crate::grammar_flags::GrammarArgs;
use crate::own_grammar::tests_folder;

pub struct Project {
    pub grammar: GrammarArgs,
    pub tests: Vec<PathBuf>,
    pub corpus: Vec<PathBuf>,
}

impl Project {
    pub fn name(&self) -> String {
        let name = |path: &PathBuf| {
            let whole = path.canonicalize().unwrap_or_else(|_| path.clone());
            whole.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
        };
        match &self.grammar.paths[..] {
            [] => "the embedded grammar".to_owned(),
            paths => Vec::from_iter(paths.iter().map(name)).join(" + "),
        }
    }

    /// A compiler that changes no file.
    pub fn compiler(&self) -> Compiler {
        let mut options = self.grammar.options();
        options.write_to_memory = true;
        Compiler::new(options)
    }

    /// Where the tests are, or would be.
    pub fn test_paths(&self) -> Vec<PathBuf> {
        match self.grammar.paths.first() {
            Some(source) if self.tests.is_empty() => vec![tests_folder(source)],
            _ => self.tests.clone(),
        }
    }
}

/// The error that stopped `compiler`, if one did, and all else that it has to say. Errors come first.
pub fn findings(compiler: &mut Compiler, error: Option<Diagnostic>) -> Vec<Diagnostic> {
    let mut findings = compiler.take_diagnostics();
    findings.extend(error);
    findings.sort_by_key(|it| it.severity() != oblik_codegen::Severity::Error);
    findings
}
