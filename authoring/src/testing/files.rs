//! A grammar's tests, as tables and YAML files state them.

use std::path::{Path, PathBuf};

use oblik_codegen::internal::{Layout, Result, Settings, TableKind, entry_in, files_in};
use oblik_codegen::{Compiler, Diagnostic};

use super::case::{Case, Expect};
use super::yaml;

const FORM: usize = 0;
const ANALYSIS: usize = 1;
const EXPECT: usize = 2;

fn is_yaml(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("yaml") || it.eq_ignore_ascii_case("yml"))
}

/// Those of the grammar that a file of tests lies in. Their faults are the grammar's to report.
fn settings_above(file: &Path) -> Settings {
    let file = file.canonicalize().unwrap_or_default();
    let folder = file.ancestors().skip(1).take(4).find(|it| entry_in(it, "grammar.toml").is_some());
    folder.and_then(|it| Settings::read(&mut Compiler::default(), it).ok()).unwrap_or_default()
}

/// The cases of these files, and of the files in these folders.
pub(super) fn read_cases(compiler: &mut Compiler, paths: &[PathBuf]) -> Result<Vec<Case>> {
    let (mut cases, mut layout) = (Vec::new(), Layout::new(&["form", "analysis", "expect"], 2));
    for path in paths {
        let is_folder = path.is_dir();
        for file in if is_folder { files_in(compiler, path, &[])? } else { vec![path.clone()] } {
            layout.encoding = settings_above(&file).source_encoding;
            let tables = match (is_yaml(&file), is_folder) {
                (true, _) => {
                    cases.extend(yaml::read(&compiler.read_unicode_or(&file, layout.encoding)?)?);
                    continue;
                }
                (_, true) if TableKind::of(&file).is_none() => continue,
                (_, true) => compiler.read_tables_or_report(&file, &layout).unwrap_or_default(),
                (_, false) => compiler.read_tables(&file, &layout)?,
            };
            for row in tables.iter().flat_map(|table| table.rows()) {
                let expect = match row.get(EXPECT).to_lowercase().as_str() {
                    "" | "yes" => Expect::Yes,
                    "guess" => Expect::Guess,
                    "no" => Expect::No,
                    other => {
                        let error = row.error(EXPECT, format!("cannot expect `{other}`"));
                        compiler.report(error.with_help("write yes, no or guess"));
                        continue;
                    }
                };
                if row.get(FORM).is_empty() {
                    compiler.report(row.error(FORM, "this test has no form"));
                }
                cases.push(Case {
                    analysis: row.get(ANALYSIS).to_owned(),
                    forms: vec![(row.get(FORM).to_owned(), expect)],
                    is_exhaustive: false,
                    only: None,
                    place: row.place(ANALYSIS),
                });
            }
        }
    }
    compiler.stop_on_errors()?;
    if cases.is_empty() {
        return Err(Diagnostic::error("there are no tests").with_help(
            "name their files, or put a table with the columns `form` and `analysis` under tests/",
        ));
    }
    Ok(cases)
}
