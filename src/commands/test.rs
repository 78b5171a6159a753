//! `oblik test`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use oblik_authoring::{TestOptions, run_tests};
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::{Diagnostic, Purpose};

use crate::folders;
use crate::grammar_flags::GrammarArgs;
use crate::own_grammar::{is_croatian_embedded, is_grammar, tests_folder};

/// Run a grammar's expected and forbidden analyses, in both directions
#[derive(Args)]
#[command(
    after_help = "Examples:\n  oblik test -g my-grammar\n  oblik test -g words.lexc -g rules.twol nouns.yaml"
)]
pub struct Test {
    /// Tables, GiellaLT YAML files, or folders of them [default: the grammar's tests/]
    #[arg(value_name = "TESTS")]
    tests: Vec<PathBuf>,
    /// Test one direction only
    #[arg(long, value_name = "DIRECTION")]
    only: Option<Direction>,
    /// Fail if a form has an analysis that no test lists
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    grammar: GrammarArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Direction {
    Analysis,
    Generation,
}

impl Test {
    pub fn run(mut self) -> Outcome {
        if self.grammar.paths.is_empty()
            && self.tests.first().is_some_and(|first| is_grammar(first))
        {
            self.grammar.paths.push(self.tests.remove(0));
        }
        self.grammar.default_to_own_folder();
        self.grammar.wants_own = true;
        let has_croatian = is_croatian_embedded();
        let wants_bundled = has_croatian && self.grammar.paths.is_empty() && self.tests.is_empty();
        let bundled = wants_bundled.then(folders::temporary_croatian).transpose()?;
        let source =
            bundled.as_ref().map(|it| it.path()).or(self.grammar.paths.first().map(|it| &**it));
        if let Some(source) = source.filter(|_| self.tests.is_empty()) {
            self.tests.extend(Some(tests_folder(source)).filter(|tests| tests.is_dir()));
        }

        let analyzer = self.grammar.analyzer(Purpose::Everything)?;
        let options = TestOptions {
            analyse: self.only != Some(Direction::Generation),
            generate: self.only != Some(Direction::Analysis),
            strict: self.strict,
        };
        let results =
            self.grammar.with_compiler(|it| run_tests(it, &analyzer, &self.tests, options))?;
        let (passed, failed) = (results.passed, results.failures.len());
        let failures: String =
            results.failures.iter().map(|failure| format!("{failure}\n\n")).collect();
        let printed = output::print(format!("{failures}{passed} passed, {failed} failed\n"));
        if failed > 0 {
            return Err(Diagnostic::error(format!(
                "{failed} of {} checks failed",
                passed + failed
            ))
            .into());
        }
        printed
    }
}
