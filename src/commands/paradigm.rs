//! `oblik paradigm`.

use clap::{Args, ValueEnum};
use oblik_authoring::{Paradigm as Found, ParadigmTable, Paradigms};
use oblik_cli::internal::{Outcome, output, report};
use oblik_codegen::internal::TableWriter;
use oblik_codegen::{Diagnostic, Severity};

use crate::columns::aligned;
use crate::grammar_flags::GrammarArgs;

const EXAMPLES: &str = "\
Examples:
  oblik paradigm banka
  oblik paradigm čitati PRS                     Only the forms with this feature
  oblik paradigm -g words.lexc cat -f csv > cat.csv";

/// Show a lemma's forms as a table
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Paradigm {
    /// The lemma, and any features that the forms must have
    #[arg(required = true, value_name = "LEMMA")]
    words: Vec<String>,
    /// The output format
    #[arg(short, long, value_enum, default_value = "readable")]
    format: Format,
    /// The most forms to show
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..))]
    max_forms: u32,
    #[command(flatten)]
    grammar: GrammarArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Readable,
    Csv,
    Tsv,
}

impl Paradigm {
    pub fn run(self) -> Outcome {
        let (analyzer, lemma) = (self.grammar.generator()?, self.words.join(" "));
        // Tags follow their lemma with no space.
        let lemma = lemma.replace(" +", "+").replace(" <", "<");
        let found = Paradigms::new(&analyzer)?.of(&lemma, self.max_forms as usize)?;
        if found.tables.is_empty() {
            let error = Diagnostic::error(format!("`{lemma}` has no forms"));
            return Err(error.with_help("`oblik analyze` gives the lemma of a word").into());
        }
        if found.is_guess {
            let note =
                Diagnostic::warning(format!("`{lemma}` is not in the lexicon; these are guesses"));
            report::print(&note.with_severity(Severity::Note));
        }
        if found.is_truncated {
            let warning = Diagnostic::warning(format!("`{lemma}` has more forms than these"));
            report::print(&warning.with_help("name some features, or raise `--max-forms`"));
        }
        output::print(match self.format {
            Format::Readable => {
                Vec::from_iter(found.tables.iter().map(|it| readable(&lemma, it))).join("\n")
            }
            Format::Csv => sheet(&lemma, &found, ','),
            Format::Tsv => sheet(&lemma, &found, '\t'),
        })
    }
}

fn readable(lemma: &str, table: &ParadigmTable) -> String {
    let has_columns = table.columns.iter().any(|heading| !heading.is_empty());
    let mut rows =
        Vec::from_iter(has_columns.then(|| [&[String::new()][..], &table.columns].concat()));
    for row in &table.rows {
        let cells = row.cells.iter().map(|forms| forms.join(", "));
        rows.push([row.heading.clone()].into_iter().chain(cells).collect());
    }
    format!("{}\n{}", format!("{lemma}  {}", table.title).trim_end(), aligned(&rows))
}

/// All the tables as one, with the columns that any of them has.
fn sheet(lemma: &str, paradigm: &Found, separator: char) -> String {
    let mut columns: Vec<&str> = Vec::new();
    for heading in paradigm.tables.iter().flat_map(|table| &table.columns) {
        columns.extend(Some(&**heading).filter(|heading| !columns.contains(heading)));
    }
    let headings = columns.iter().map(|&heading| if heading.is_empty() { "form" } else { heading });
    let header: Vec<&str> = ["lemma", "class", "features"].into_iter().chain(headings).collect();
    let mut writer = TableWriter::divided_by(separator, &header);
    for table in &paradigm.tables {
        for row in &table.rows {
            let cell = |heading: &&str| {
                let index = table.columns.iter().position(|own| own == heading);
                index.map(|index| row.cells[index].join(", ")).unwrap_or_default()
            };
            let start = [lemma.to_owned(), table.title.clone(), row.heading.clone()];
            writer.push(&Vec::from_iter(start.into_iter().chain(columns.iter().map(cell))));
        }
    }
    writer.finish()
}
