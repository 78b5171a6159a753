//! Takes the cells out of xlsx and ods archives, within the size limit.

use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, Xlsx};

use super::merged::{Merge, merges_of_ods};
use super::sheet::{Cell, Sheet};
use crate::session::{Diagnostic, Result};

/// Reads cell by cell, as one stray cell far down would make a dense range huge.
pub(super) fn xlsx(bytes: &[u8], limit: usize) -> Result<Vec<Sheet>> {
    check_size(bytes, limit)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut room) = (Vec::new(), limit);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let mut cells = Vec::new();
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let data = Data::from(cell.value);
            if data == Data::Empty && cell.formula.is_none() {
                continue;
            }
            // Any number of cells can share one long text.
            let cell = Cell { row: cell.pos.0 as usize, column: cell.pos.1 as usize, data };
            room = room.checked_sub(cell.size()).ok_or_else(|| too_large(limit))?;
            cells.push(cell);
        }
        cells.sort_by_key(|cell| (cell.row, cell.column));
        drop(reader);
        let merges = workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
        let merges = merges.into_iter().map(|area| Merge {
            rows: area.start.0 as usize..area.end.0 as usize + 1,
            columns: area.start.1 as usize..area.end.1 as usize + 1,
        });
        let sheet = Sheet::new(sheet.name, cells, merges, &mut room);
        sheets.push(sheet.ok_or_else(|| too_large(limit))?);
    }
    Ok(sheets)
}

pub(super) fn ods(bytes: &[u8], limit: usize) -> Result<Vec<Sheet>> {
    check_size(bytes, limit)?;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let content =
        io::read_to_string(archive.by_name("content.xml").map_err(damaged)?).map_err(damaged)?;
    check_ods_area(&content, limit)?;
    let (mut merges, mut room) = (merges_of_ods(&content).into_iter(), limit);
    drop(content);
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let values = workbook.worksheet_range(&name).map_err(damaged)?;
        let formulas = workbook.worksheet_formula(&name).map_err(damaged)?;
        let cell = |start: Option<(u32, u32)>, row: usize, column: usize, data| {
            let (top, left) = start.unwrap_or_default();
            Cell { row: top as usize + row, column: left as usize + column, data }
        };
        let mut cells: Vec<Cell> = (values.used_cells())
            .map(|(row, column, data)| cell(values.start(), row, column, data.clone()))
            .chain(
                formulas
                    .used_cells()
                    .map(|(row, column, _)| cell(formulas.start(), row, column, Data::Empty)),
            )
            .collect();
        // The sort is stable, so a formula's result comes before the formula.
        cells.sort_by_key(|cell| (cell.row, cell.column));
        cells.dedup_by_key(|cell| (cell.row, cell.column));
        let sheet = Sheet::new(name, cells, merges.next().unwrap_or_default(), &mut room);
        sheets.push(sheet.ok_or_else(|| too_large(limit))?);
    }
    Ok(sheets)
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

/// An ods file gives runs of rows, cells and spaces by their counts, and is read into dense ranges.
fn check_ods_area(content: &str, limit: usize) -> Result<()> {
    let count = |element: &str, attribute: &str| {
        let value =
            element.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        value.and_then(|value| value.parse::<u64>().ok()).map_or(1.0, |count| count as f64)
    };
    let mut size = 0.0;
    for sheet in content.split("<table:table ") {
        let (mut rows, mut height, mut width) = (0.0, 0.0, 0.0f64);
        for row in sheet.split("<table:table-row").skip(1) {
            let copies = count(row, "number-rows-repeated");
            rows += copies;
            let mut columns = 0.0;
            let cells = row.split("<table:table-cell");
            for cell in cells.flat_map(|cell| cell.split("<table:covered-table-cell")).skip(1) {
                let run = count(cell, "number-columns-repeated");
                columns += run;
                if cell.contains("office:value") || cell.contains("table:formula") {
                    (height, width) = (rows, width.max(columns));
                    let spaces = cell.split("<text:s").skip(1).map(|run| count(run, "text:c"));
                    size += copies * run * (cell.len() as f64 + spaces.sum::<f64>());
                }
            }
        }
        size += height * width * size_of::<Data>() as f64;
    }
    if size > limit as f64 { Err(too_large(limit)) } else { Ok(()) }
}
