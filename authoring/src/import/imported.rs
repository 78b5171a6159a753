//! The result of an import, and its report.

use oblik_codegen::internal::TableWriter;

use super::entry::{Entries, Outcome};

/// What an import made.
#[derive(Debug, Default)]
pub struct Imported {
    /// The table of new rows, if there was a grammar to add to.
    pub table: Option<String>,
    /// Otherwise, the names and contents of a new grammar's files.
    pub files: Vec<(String, String)>,
    /// A table of the entries that were left out in whole or in part, with the reasons.
    pub report: String,
    /// Entries that got rows.
    pub placed: usize,
    /// Entries that the grammar has without new rows.
    pub known: usize,
    /// Entries that were left out.
    pub unplaced: usize,
    /// Placed or known entries that the grammar lacks some forms of.
    pub incomplete: usize,
}

impl Imported {
    pub(super) fn count(&mut self, entries: &Entries, outcomes: Vec<Outcome>) {
        let mut report = TableWriter::new(&["file", "line", "lemma", "reason"]);
        for (entry, outcome) in entries.entries.iter().zip(outcomes) {
            let (count, reason) = match outcome {
                Outcome::Known => (&mut self.known, None),
                Outcome::Placed => (&mut self.placed, None),
                Outcome::Unplaced(reason) => (&mut self.unplaced, Some(reason)),
                Outcome::Lacks { is_placed, forms } => {
                    self.incomplete += 1;
                    let (count, state) = if is_placed {
                        (&mut self.placed, "placed")
                    } else {
                        (&mut self.known, "known")
                    };
                    (count, Some(format!("{state} but without: {}", forms.join(" "))))
                }
            };
            *count += 1;
            if let Some(reason) = reason {
                let file =
                    entries.files[entry.file].file_name().unwrap_or_default().to_string_lossy();
                report.push(&[&*file, &entry.line.to_string(), &entry.lemma, &reason]);
            }
        }
        self.report = report.finish();
    }
}
