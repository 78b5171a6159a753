//! `oblik concepts`.

use clap::Args;
use oblik_authoring::{ConceptEntry, Concepts as Known};
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::Diagnostic;

use crate::columns::aligned;
use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  oblik concepts ABL                   What does this gloss stand for?
  oblik concepts case                  All the cases
  oblik concepts -g my-grammar past    With the grammar's own concepts and aliases";

/// List or search the names of features
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Concepts {
    /// A part of a name, a Leipzig gloss, an alias, or a UD tag such as Case=Gen
    word: Option<String>,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Concepts {
    pub fn run(mut self) -> Outcome {
        self.grammar.default_to_own_folder();
        let known = match &self.grammar.paths[..] {
            [folder] if folder.is_dir() => {
                self.grammar.with_compiler(|it| Known::of_folder(it, folder))?
            }
            _ => self.grammar.with_grammar(|_, grammar| Ok(Known::of_grammar(&grammar)))?,
        };
        let found = self.word.as_ref().map_or_else(|| known.all(), |word| known.matching(word));
        if let Some(word) = self.word.filter(|_| found.is_empty()) {
            let help = match known.nearest(&word) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "a grammar adds its own under [concepts] in grammar.toml".to_owned(),
            };
            return Err(Diagnostic::error(format!("no concept matches `{word}`"))
                .with_help(help)
                .into());
        }
        let owner =
            if self.grammar.paths.is_empty() { "the embedded grammar" } else { "the grammar" };
        let row = |entry: &&ConceptEntry| {
            let parent = entry.ancestors.first().cloned().unwrap_or_default();
            let origin = if entry.is_own { format!("(added by {owner})") } else { String::new() };
            vec![entry.name.clone(), entry.gloss.clone(), parent, entry.aliases.join(" "), origin]
        };
        let header =
            ["concept", "gloss", "parent", &format!("aliases in {owner}")].map(String::from);
        let has_aliases = found.iter().any(|entry| !entry.aliases.is_empty());
        let header = header[..3 + usize::from(has_aliases)].to_vec();
        output::print(aligned(&Vec::from_iter([header].into_iter().chain(found.iter().map(row)))))
    }
}
