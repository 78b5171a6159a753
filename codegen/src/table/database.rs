//! SQLite databases. Each table or view that has the required columns is read.

use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};

use super::collect::Collector;
use super::layout::Layout;
use super::rows::{Origin, Table};
use crate::session::{Compiler, Diagnostic, Place, Result};

const LIST: &str = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') ORDER BY name";

pub(super) fn read(compiler: &mut Compiler, path: &Path, layout: &Layout) -> Result<Vec<Table>> {
    compiler.track(path);
    read_all(compiler, path, layout).map_err(|error| error.at(Place::file(path)))
}

fn failure(error: rusqlite::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read this database: {error}"))
}

fn read_all(compiler: &mut Compiler, path: &Path, layout: &Layout) -> Result<Vec<Table>> {
    let database =
        Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(failure)?;
    let names: Vec<String> = database
        .prepare(LIST)
        .and_then(|mut list| list.query_map([], |row| row.get(0))?.collect())
        .map_err(failure)?;
    let mut tables = Vec::new();
    for name in names {
        let query = format!("SELECT * FROM \"{}\"", name.replace('"', "\"\""));
        let mut statement = database.prepare(&query).map_err(failure)?;
        let header: Vec<&str> = statement.column_names().collect();
        if layout.header_score(&header) == 0 {
            continue;
        }
        let origin = Origin::Sheet { file: path.to_owned(), name, is_lettered: false };
        let mut collector = Collector::new(compiler, &origin, layout, 1, &header)?;
        let width = header.len();
        let mut rows = statement.query([]).map_err(failure)?;
        let mut number = 0;
        while let Some(row) = rows.next().map_err(failure)? {
            number += 1;
            // A recursive view may never end.
            if number > compiler.limits().max_automaton_size / 4 {
                return Err(Diagnostic::error(format!("this table has over {} rows", number - 1))
                    .at(origin.place(number, 0))
                    .with_help("if that is right, raise `--max-automaton-size`"));
            }
            let cell = |column| match row.get_ref(column).map_err(failure)? {
                value if !collector.checks(column) => Ok(text(value).unwrap_or_default()),
                value => text(value).map_err(|error| error.at(origin.place(number, column))),
            };
            let cells = (0..width).map(cell).collect::<Result<Vec<String>>>()?;
            collector.push(compiler, number, &cells.iter().map(String::as_str).collect::<Vec<_>>());
        }
        let cells = collector.finish();
        tables.push(Table { origin, cells });
    }
    if tables.is_empty() {
        return Err(layout.missing_column(&[]));
    }
    Ok(tables)
}

fn text(value: ValueRef) -> Result<String> {
    match value {
        ValueRef::Null => Ok(String::new()),
        ValueRef::Integer(number) => Ok(number.to_string()),
        ValueRef::Real(number) => Ok(number.to_string()),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
            String::from_utf8(bytes.to_vec()).map_err(|_| {
                Diagnostic::error("this cell is not valid UTF-8").with_help("store it as text")
            })
        }
    }
}
