//! Workbooks: xlsx and ods. Each sheet is a table.

mod unpack;

use std::path::Path;

use calamine::Data;

use self::unpack::Cell;
use super::collect::{Collector, Layout, MOST_TITLE_ROWS};
use super::kind::TableKind;
use super::rows::{Origin, Table};
use crate::session::{Compiler, Diagnostic, Place, Result};

/// The width of a sheet in both formats.
const MOST_COLUMNS: usize = 16_384;

pub(super) fn read(compiler: &mut Compiler, path: &Path, layout: &Layout) -> Result<Vec<Table>> {
    let unpack =
        if TableKind::of(path) == Some(TableKind::Ods) { unpack::ods } else { unpack::xlsx };
    let sheets = unpack(&compiler.read_bytes(path)?, compiler.limits().max_workbook_size)
        .map_err(|error| error.at(Place::file(path)))?;
    let (mut tables, mut passed_over) = (Vec::new(), Vec::new());
    for (name, sheet) in sheets {
        let origin = Origin::Sheet { file: path.to_owned(), name: name.clone() };
        let mut rows = sheet.chunk_by(|left, right| left.row == right.row);
        let score = |row: &[_]| layout.header_score(&borrowed(&texts(row, MOST_COLUMNS)));
        let scores: Vec<usize> = rows.clone().take(MOST_TITLE_ROWS).map(score).collect();
        let first_above = |least| scores.iter().position(|&score| score > least);
        let Some(header) = first_above(1).or(first_above(0)).and_then(|index| rows.nth(index))
        else {
            if let Some(row) = rows.next() {
                let error = layout.missing_column(&borrowed(&texts(row, MOST_COLUMNS)));
                passed_over.push((name, error.at(origin.place(row[0].row + 1, row[0].column))));
            }
            continue;
        };
        let names = texts(header, MOST_COLUMNS);
        let mut collector =
            Collector::new(compiler, &origin, layout, header[0].row + 1, &borrowed(&names))?;
        for row in rows {
            let mut wanted = row.iter().filter(|cell| collector.wants(cell.column));
            match wanted.find_map(|cell| Some((cell.column, damage(&cell.data)?))) {
                Some((column, error)) => {
                    compiler.report(error.at(origin.place(row[0].row + 1, column)))
                }
                None => {
                    collector.push(compiler, row[0].row + 1, &borrowed(&texts(row, names.len())))
                }
            }
        }
        let cells = collector.finish();
        tables.push(Table { origin, cells });
    }
    for (name, error) in passed_over {
        if tables.is_empty() {
            return Err(error);
        }
        if !name.starts_with('_') {
            let message = format!("the sheet `{name}` is ignored: {}", error.message());
            let warning = Diagnostic::warning(message).at(Place::file(path));
            compiler.report(warning.with_help("if it holds only notes, start its name with `_`"));
        }
    }
    Ok(tables)
}

/// The first `width` cells of a row, up to the last that is not empty.
fn texts(row: &[Cell], width: usize) -> Vec<String> {
    let mut texts = Vec::new();
    for cell in row.iter().filter(|cell| cell.column < width) {
        texts.resize(cell.column, String::new());
        texts.push(cell.data.to_string());
    }
    texts
}

fn borrowed(texts: &[String]) -> Vec<&str> {
    texts.iter().map(String::as_str).collect()
}

/// The error for a cell whose text the spreadsheet has replaced, or has not stored.
fn damage(data: &Data) -> Option<Diagnostic> {
    let what = match data {
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date or a time",
        Data::Bool(_) => "a truth value",
        Data::Error(_) => "a formula that fails",
        Data::Empty => {
            return Some(
                Diagnostic::error("this cell has a formula, but no stored result").with_help(
                    "open the workbook in a spreadsheet and save it, or write the value as text",
                ),
            );
        }
        _ => return None,
    };
    Some(
        Diagnostic::error(format!("the spreadsheet has turned this cell into {what}"))
            .with_help("format the column as text, and type the cell again"),
    )
}
