//! Notices that files have changed. Looking works alike on every system and network drive, and
//! however an editor saves.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

#[derive(PartialEq)]
enum Stamp {
    Missing,
    File(Option<SystemTime>, u64),
    Folder(Vec<OsString>),
}

impl Stamp {
    fn of(path: &Path) -> Self {
        match path.metadata() {
            Ok(found) if found.is_dir() => Self::Folder(names_in(path)),
            Ok(found) => Self::File(found.modified().ok(), found.len()),
            Err(_) => Self::Missing,
        }
    }
}

/// Leaves out the locks and backups of editors and spreadsheet programs.
fn names_in(folder: &Path) -> Vec<OsString> {
    let names = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.file_name());
    let is_passing = |name: &str| name.starts_with(['.', '~', '#']) || name.ends_with('~');
    let mut names = Vec::from_iter(names.filter(|name| !is_passing(&name.to_string_lossy())));
    names.sort();
    names
}

#[derive(Default)]
pub struct Stamps(BTreeMap<PathBuf, Stamp>);

impl Stamps {
    /// Watches `path` too, which was read at some time after `start`.
    pub fn add(&mut self, path: &Path, start: SystemTime) {
        self.0.entry(path.to_owned()).or_insert_with(|| match Stamp::of(path) {
            // It may have been saved after it was read, so it counts as changed.
            Stamp::File(Some(time), _) if (start..SystemTime::now()).contains(&time) => {
                Stamp::Missing
            }
            stamp => stamp,
        });
    }

    /// Whether anything has changed since the last look.
    pub fn look(&mut self) -> bool {
        let mut has_changed = false;
        for (path, stamp) in &mut self.0 {
            has_changed |= std::mem::replace(stamp, Stamp::of(path)) != *stamp;
        }
        has_changed
    }
}
