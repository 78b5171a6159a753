//! Workbooks: xlsx and ods. Each sheet is a table.

mod merged;
mod sheet;
mod unpack;

use std::path::Path;

use calamine::Data;

use self::merged::Merge;
use self::sheet::{Cell, Sheet};
use super::collect::Collector;
use super::kind::TableKind;
use super::layout::{Layout, MOST_TITLE_ROWS};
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
    for Sheet { name, cells, wide } in sheets {
        let origin = Origin::Sheet { file: path.to_owned(), name: name.clone(), is_lettered: true };
        let mut rows = cells.chunk_by(|left, right| left.row == right.row);
        let score = |row: &[_]| layout.header_score(&borrowed(&texts(row, MOST_COLUMNS)));
        let scores: Vec<usize> = rows.clone().take(MOST_TITLE_ROWS).map(score).collect();
        let first_above = |least| scores.iter().position(|&score| score > least);
        let header = first_above(1).or(first_above(0)).and_then(|index| rows.nth(index));
        let mut collector = match header {
            Some(row) => {
                let names = texts(row, MOST_COLUMNS);
                Collector::new(compiler, &origin, layout, row[0].row + 1, &borrowed(&names))?
            }
            None if layout.is_grid() => Collector::without_header(&origin, layout),
            None => {
                if let Some(row) = rows.next() {
                    let error = layout.missing_column(&borrowed(&texts(row, MOST_COLUMNS)));
                    passed_over.push((name, error.at(origin.place(row[0].row + 1, row[0].column))));
                }
                continue;
            }
        };
        let last_named = header.and_then(<[Cell]>::last);
        let width =
            last_named.map_or(layout.columns.len(), |last| last.column + 1).min(MOST_COLUMNS);
        for row in rows {
            let mut checked = row.iter().filter(|cell| collector.checks(cell.column));
            match checked.find_map(|cell| Some((cell.column, damage(&cell.data)?))) {
                Some((column, error)) => {
                    compiler.report(error.at(origin.place(row[0].row + 1, column)))
                }
                None => collector.push(compiler, row[0].row + 1, &borrowed(&texts(row, width))),
            }
        }
        let cells = collector.finish();
        let table = Table { origin, cells };
        if header.is_some() {
            wide.iter().for_each(|merge| warn_of_wide(compiler, &table, layout, merge));
        }
        tables.push(table);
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

/// A cell that is merged across columns may be a heading, or a value for all of them.
fn warn_of_wide(compiler: &mut Compiler, table: &Table, layout: &Layout, merge: &Merge) {
    let (position, first) = (merge.rows.start + 1, merge.columns.start);
    let column = table.cells.columns.iter().position(|&index| index == Some(first));
    if let Some(column) = column.filter(|&column| !layout.is_free(column))
        && table.cells.positions.binary_search(&position).is_ok()
    {
        let name = layout.columns[column];
        compiler.report(
            Diagnostic::warning(format!(
                "this cell is merged across columns, but read as `{name}`"
            ))
            .at(table.origin.place(position, first))
            .with_help("split it; or, if it is a heading, start the row with `# `"),
        );
    }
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
