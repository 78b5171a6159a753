//! Workbooks: xlsx and ods. Each sheet is a table.

use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{Data, Ods, Reader, Xlsx};

use super::collect::{Collector, MOST_TITLE_ROWS};
use super::rows::Origin;
use super::{Layout, Table, TableKind};
use crate::session::{Compiler, Diagnostic, Place, Result};

/// A sheet's cells that are not empty, as row, column and value, row by row.
type Sheet = Vec<(usize, usize, Data)>;

pub(super) fn read(compiler: &mut Compiler, path: &Path, layout: &Layout) -> Result<Vec<Table>> {
    let bytes = compiler.read_bytes(path)?;
    let limit = compiler.limits().max_workbook_size;
    let sheets = check_size(&bytes, limit)
        .and_then(|()| match TableKind::of(path) {
            Some(TableKind::Ods) => {
                check_ods_area(&bytes, limit).and_then(|()| ods_sheets(&bytes).map_err(damaged))
            }
            _ => xlsx_sheets(&bytes).map_err(damaged),
        })
        .map_err(|error| error.at(Place::file(path)))?;
    let (mut tables, mut passed_over) = (Vec::new(), Vec::new());
    for (name, sheet) in sheets {
        let origin = Origin::Sheet { file: path.to_owned(), name: name.clone() };
        let mut rows = sheet.chunk_by(|left, right| left.0 == right.0);
        let score = |row: &[_]| layout.header_score(&borrowed(&texts(row)));
        let scores: Vec<usize> = rows.clone().take(MOST_TITLE_ROWS).map(score).collect();
        let first_above = |least| scores.iter().position(|&score| score > least);
        let Some(header) = first_above(1).or(first_above(0)).and_then(|index| rows.nth(index))
        else {
            if let Some(row) = rows.next() {
                let error = layout.missing_column(&borrowed(&texts(row)));
                passed_over.push((name, error.at(origin.place(row[0].0 + 1, row[0].1))));
            }
            continue;
        };
        let names = texts(header);
        let mut collector =
            Collector::new(compiler, &origin, layout, header[0].0 + 1, &borrowed(&names))?;
        for row in rows {
            let wanted = row.iter().filter(|(_, column, _)| collector.wants(*column));
            match wanted.filter_map(|(_, column, data)| Some((*column, damage(data)?))).next() {
                Some((column, error)) => {
                    compiler.report(error.at(origin.place(row[0].0 + 1, column)))
                }
                None => collector.push(compiler, row[0].0 + 1, &borrowed(&texts(row))),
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

fn damaged(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read this workbook: {error}"))
        .with_help("open it in a spreadsheet and save it again, with no password")
}

fn too_large(limit: usize) -> Diagnostic {
    Diagnostic::error(format!("this workbook unpacks to more than {limit} bytes")).with_help(
        "clear stray cells far from the table, save it as TSV, or raise `--max-workbook-size`",
    )
}

/// An ods file gives runs of rows and cells by their counts, and is read into dense ranges.
fn check_ods_area(bytes: &[u8], limit: usize) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let content =
        io::read_to_string(archive.by_name("content.xml").map_err(damaged)?).map_err(damaged)?;
    let count = |element: &str, attribute: &str| {
        let value = element.split('>').next()?.split_once(attribute)?.1;
        value.split(['"', '\'']).nth(1)?.parse::<f64>().ok()
    };
    let mut cells = 0.0;
    for sheet in content.split("<table:table ") {
        let (mut rows, mut height, mut width) = (0.0, 0.0, 0.0f64);
        for row in sheet.split("<table:table-row").skip(1) {
            rows += count(row, "number-rows-repeated").unwrap_or(1.0);
            let mut columns = 0.0;
            for cell in row.split("<table:table-cell").skip(1) {
                columns += count(cell, "number-columns-repeated").unwrap_or(1.0);
                if cell.contains("office:value") {
                    (height, width) = (rows, width.max(columns));
                }
            }
        }
        cells += height * width;
    }
    if cells * size_of::<Data>() as f64 > limit as f64 { Err(too_large(limit)) } else { Ok(()) }
}

/// Unpacks the archive to nowhere, as the sizes that it states may be false.
fn check_size(bytes: &[u8], limit: usize) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limit as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = match part.size() {
            stated if stated > room => stated,
            _ => io::copy(&mut part.take(room.saturating_add(1)), &mut io::sink())
                .map_err(damaged)?,
        };
        room = room.checked_sub(size).ok_or_else(|| too_large(limit))?;
    }
    Ok(())
}

/// Reads cell by cell, as one stray cell far down would make a dense range huge.
fn xlsx_sheets(bytes: &[u8]) -> std::result::Result<Vec<(String, Sheet)>, calamine::XlsxError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != calamine::SheetType::WorkSheet {
            continue;
        }
        let (mut reader, mut cells) = (workbook.worksheet_cells_reader(&sheet.name)?, Sheet::new());
        while let Some(cell) = reader.next_cell()? {
            let ((row, column), data) = (cell.get_position(), Data::from(cell.get_value().clone()));
            if data != Data::Empty {
                cells.push((row as usize, column as usize, data));
            }
        }
        cells.sort_by_key(|&(row, column, _)| (row, column));
        sheets.push((sheet.name, cells));
    }
    Ok(sheets)
}

fn ods_sheets(bytes: &[u8]) -> std::result::Result<Vec<(String, Sheet)>, calamine::OdsError> {
    let mut workbook = Ods::new(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name)?;
        let (top, left) = range.start().unwrap_or_default();
        let cells = range
            .used_cells()
            .map(|(row, column, data)| (top as usize + row, left as usize + column, data.clone()));
        sheets.push((name, cells.collect()));
    }
    Ok(sheets)
}

fn texts(row: &[(usize, usize, Data)]) -> Vec<String> {
    /// The width of a sheet in both formats.
    const MOST_COLUMNS: usize = 16_384;
    let mut texts = Vec::new();
    for (_, column, data) in row.iter().filter(|(_, column, _)| *column < MOST_COLUMNS) {
        texts.resize(*column, String::new());
        texts.push(data.to_string());
    }
    texts
}

fn borrowed(texts: &[String]) -> Vec<&str> {
    texts.iter().map(String::as_str).collect()
}

/// The error for a cell whose text the spreadsheet has replaced.
fn damage(data: &Data) -> Option<Diagnostic> {
    let what = match data {
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date or a time",
        Data::Bool(_) => "a truth value",
        Data::Error(_) => "a formula that fails",
        _ => return None,
    };
    Some(
        Diagnostic::error(format!("the spreadsheet has turned this cell into {what}"))
            .with_help("format the column as text, and type the cell again"),
    )
}
