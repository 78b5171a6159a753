//! Where a program's files are looked for, and where it may write.

use std::fs;
use std::path::{Path, PathBuf};

use crate::session::{Diagnostic, Result};

/// The folder of a program's entry file, then those of the programs that it is a part of.
#[derive(Clone, Debug, Default)]
pub(super) struct Folders(Vec<PathBuf>);

impl Folders {
    /// The folders for the program at `path`, as a part of this one.
    pub fn for_program(&self, path: &Path) -> Self {
        Self([folder_of(path).to_owned()].into_iter().chain(self.0.iter().cloned()).collect())
    }

    /// The paths that `name` may mean in the file `referrer`, the likeliest first. SFST looks in
    /// the working directory alone, which is nearly always the entry file's folder.
    pub fn candidates(&self, name: &str, referrer: &Path) -> Vec<PathBuf> {
        let folders = self.0.iter().map(PathBuf::as_path);
        folders
            .chain([folder_of(referrer), Path::new("")])
            .map(|folder| folder.join(name))
            .collect()
    }

    /// The first candidate that exists, or else the likeliest.
    pub fn find(&self, name: &str, referrer: &Path) -> PathBuf {
        let found = self.candidates(name, referrer).into_iter().find(|path| path.exists());
        found.unwrap_or_else(|| self.0[0].join(name))
    }

    /// The file that `>> "name"` writes. With links followed, it has to lie under the folder of
    /// the outermost program or under one of `allowed`.
    pub fn output(&self, name: &str, allowed: &[PathBuf]) -> Result<PathBuf> {
        let path = self.0[0].join(name);
        let resolved = fs::canonicalize(&path)
            .or_else(|error| {
                let file_name = path.file_name().filter(|_| !path.is_symlink()).ok_or(error)?;
                Ok(real_folder(folder_of(&path))?.join(file_name))
            })
            .map_err(|error| Diagnostic::io("write", &path, &error))?;
        let mut trees = self.0.last().into_iter().chain(allowed).flat_map(|tree| real_folder(tree));
        if trees.any(|tree| resolved.starts_with(tree)) {
            return Ok(resolved);
        }
        Err(Diagnostic::error(format!("{} is outside the grammar's folder", resolved.display()))
            .with_help(format!(
                "if the grammar may write there, pass `--allow-write {}`",
                folder_of(&resolved).display()
            )))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

fn real_folder(folder: &Path) -> std::io::Result<PathBuf> {
    fs::canonicalize(Path::new(".").join(folder))
}

/// The same path for every way to name one file.
pub(super) fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Refuses a device or a pipe that a grammar names, as reading one may never end.
pub(super) fn check_is_file(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => {
            Err(Diagnostic::error(format!("{} is not a regular file", path.display())))
        }
        _ => Ok(()),
    }
}
