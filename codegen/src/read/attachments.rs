//! What a machine carries for the annotating of text: a model, and sets of spelling variants.

use std::path::Path;

use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::{Layout, Table};

/// The name under which a folder has its model.
const MODEL: &str = "context.model";
const COLUMNS: [&str; 3] = ["written", "meant", "weight"];
const WRITTEN: usize = 0;
const MEANT: usize = 1;
const WEIGHT: usize = 2;

fn is_spelling_set(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("relax"))
}

/// Attaches a model or a set of spellings, or those that a folder has.
pub(super) fn attach(compiler: &mut Compiler, path: &Path, grammar: &mut Grammar) -> Result<()> {
    if path.is_dir() {
        let entries = path.read_dir().map_err(|error| Diagnostic::io("read", path, &error))?;
        let mut files = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
        let is_hidden =
            |file: &Path| file.file_name().is_some_and(|it| it.as_encoded_bytes()[0] == b'.');
        files.retain(|it| {
            it.is_file() && !is_hidden(it) && (it.ends_with(MODEL) || is_spelling_set(it))
        });
        files.sort();
        return files.iter().try_for_each(|file| attach(compiler, file, grammar));
    }
    if is_spelling_set(path) {
        return read_spellings(compiler, path, &mut grammar.spelling_variants);
    }
    grammar.model = compiler.read_bytes(path)?;
    Ok(())
}

/// Adds a line for each row: the set's name, `written`, `meant` and the weight, divided by tabs.
fn read_spellings(compiler: &mut Compiler, path: &Path, lines: &mut String) -> Result<()> {
    let name =
        path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
    let source = compiler.read_unicode_or(path, compiler.grammar_encoding()?)?;
    let table = Table::from_text(compiler, source, &Layout::new(&COLUMNS, 2))?;
    if table.rows().len() == 0 {
        return Err(Diagnostic::error("this set has no spellings")
            .at(Place::file(path))
            .with_help("give it the columns `written`, `meant` and `weight`, and a row for each"));
    }
    for row in table.rows() {
        let (written, meant) = (row.get(WRITTEN), row.get(MEANT));
        let weight = row.weight(WEIGHT)?.to_f64();
        if written.is_empty() || written == meant {
            let error =
                row.error(WRITTEN, "a row needs letters that are written in place of others");
            compiler.report(
                error.with_help("for a letter that is left out, add the one before it to both"),
            );
        } else if [written, meant].iter().any(|cell| cell.contains(char::is_control)) {
            compiler.report(row.error(WRITTEN, "a spelling cannot have a tab or a line end"));
        } else if !(0.0..=1e6).contains(&weight) {
            compiler.report(row.error(WEIGHT, "a spelling's weight is from 0 to a million"));
        } else {
            *lines += &format!("{name}\t{written}\t{meant}\t{weight}\n");
        }
    }
    Ok(())
}
