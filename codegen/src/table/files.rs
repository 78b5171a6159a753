//! Finds tables in folders, and picks the reader for each.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::kind::TableKind;
use super::layout::Layout;
use super::rows::Table;
use super::text;
use crate::session::{Compiler, Diagnostic, Place, Result, Source};

impl Compiler {
    /// The tables in a file: one for text, and one for each sheet or database table that has the
    /// required columns. Faulty rows are reported and left out. A file with an unknown extension
    /// is read as text.
    #[doc(hidden)]
    pub fn read_tables(&mut self, path: &Path, layout: &Layout) -> Result<Vec<Table>> {
        let unread = |what: &str, help: &str| {
            Err(Diagnostic::error(format!("cannot read {what}"))
                .at(Place::file(path))
                .with_help(help))
        };
        match TableKind::of(path) {
            #[cfg(feature = "workbooks")]
            Some(TableKind::Xlsx | TableKind::Ods) => super::workbook::read(self, path, layout),
            #[cfg(not(feature = "workbooks"))]
            Some(TableKind::Xlsx | TableKind::Ods) => {
                unread("workbooks", "turn on the `workbooks` feature of oblik-codegen")
            }
            #[cfg(feature = "sqlite")]
            Some(TableKind::Database) => super::database::read(self, path, layout),
            #[cfg(not(feature = "sqlite"))]
            Some(TableKind::Database) => {
                unread("databases", "turn on the `sqlite` feature of oblik-codegen")
            }
            Some(TableKind::OtherWorkbook) => {
                unread("this kind of workbook", "save it as .xlsx or .ods in its place")
            }
            Some(TableKind::Text | TableKind::MaybeText) | None => {
                let source = match layout.stands_alone {
                    true => self.read_unicode(path)?,
                    false => self.read_unicode_or(path, layout.encoding)?,
                };
                Ok(vec![Table::from_text(self, source, layout)?])
            }
        }
    }

    /// As [`read_tables`](Self::read_tables), for a file that was found in a folder: a failure is
    /// reported and gives `None`, and a `.txt` file with no header is passed over.
    #[doc(hidden)]
    pub fn read_tables_or_report(&mut self, path: &Path, layout: &Layout) -> Option<Vec<Table>> {
        if TableKind::of(path) == Some(TableKind::MaybeText) {
            let bytes = self.read_bytes(path).unwrap_or_default();
            if !text::has_header(&encoding_rs::UTF_8.decode(&bytes).0, layout) {
                return Some(Vec::new());
            }
        }
        self.read_tables(path, layout).map_err(|error| self.report(error)).ok()
    }

    /// Reads text as Unicode if it is that, and else in the options' encoding.
    #[doc(hidden)]
    pub fn read_unicode(&mut self, path: &Path) -> Result<Source> {
        self.decode_file(path, None, "")
    }

    /// As [`read_unicode`](Self::read_unicode), for a file of a grammar whose settings may name a
    /// `legacy` encoding. One folder often holds both kinds: rules from an editor, and tables from
    /// a spreadsheet.
    #[doc(hidden)]
    pub fn read_unicode_or(
        &mut self,
        path: &Path,
        legacy: Option<&'static Encoding>,
    ) -> Result<Source> {
        self.decode_file(path, legacy, " or, in grammar.toml, `source_encoding = \"windows-1250\"`")
    }

    fn decode_file(
        &mut self,
        path: &Path,
        legacy: Option<&'static Encoding>,
        advice: &str,
    ) -> Result<Source> {
        let bytes = self.read_bytes(path)?;
        let declared = self.grammar_encoding()?.or(legacy);
        match (Source::decode(path, &bytes, None), declared) {
            (Ok(source), None) => Ok(source),
            (Ok(source), Some(encoding)) if encoding.is_ascii_compatible() => Ok(source),
            (Err(error), _) if bytes.starts_with(b"PK\x03\x04") => {
                Err(error.with_help("it looks like a workbook; give it the extension .xlsx or .ods"))
            }
            (_, Some(_)) => Source::decode(path, &bytes, declared),
            (Err(error), None) => Err(error.with_help(format!(
                "save it as UTF-8, or name its code page, as in `--grammar-encoding windows-1250`{advice}"
            ))),
        }
    }
}

/// The files in `folder` and under it, sorted, but for its `reserved` subfolders and for what
/// editors and systems leave about.
pub fn files_in(compiler: &mut Compiler, folder: &Path, reserved: &[&str]) -> Result<Vec<PathBuf>> {
    let (mut files, mut pending, mut seen) = (Vec::new(), vec![folder.to_owned()], BTreeSet::new());
    while let Some(current) = pending.pop() {
        let failure = |error| Diagnostic::io("read", &current, &error);
        // Symbolic links can lead in a circle.
        if !seen.insert(fs::canonicalize(&current).map_err(failure)?) {
            continue;
        }
        compiler.track(&current);
        let entries = fs::read_dir(&current).and_then(|entries| {
            entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<BTreeSet<_>>>()
        });
        for path in entries.map_err(failure)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with(['.', '~']) || ["Thumbs.db", "__MACOSX"].contains(&&*name) {
                continue;
            }
            let is_reserved = current == folder && reserved.contains(&&*name.to_lowercase());
            if !path.is_dir() {
                files.push(path);
            } else if !is_reserved && !path.join("CACHEDIR.TAG").exists() {
                pending.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The file or folder of this name in `folder`, in whatever letter case.
pub fn entry_in(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(name)).filter(|exact| exact.exists()).or_else(|| {
        let names = fs::read_dir(folder.join(".")).ok()?.flatten().map(|entry| entry.file_name());
        names.filter(|own| own.eq_ignore_ascii_case(name)).min().map(|own| folder.join(own))
    })
}
