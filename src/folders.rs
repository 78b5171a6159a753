//! Files and folders that the command writes: results, the starter, the bundled sources, and copies.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::{Diagnostic, replace_file};

pub static STARTER: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/scaffold/starter");
/// An installed command has no checkout to find these in.
pub static CROATIAN: Dir = include_dir!("$CARGO_MANIFEST_DIR/morphemes/hr");

type Result<T = ()> = std::result::Result<T, Diagnostic>;

fn failure(verb: &str, path: &Path) -> impl Fn(io::Error) -> Diagnostic {
    move |error| Diagnostic::error(format!("cannot {verb} {}: {error}", path.display()))
}

/// Refuses a folder with anything in it but hidden files, such as `.git`.
pub fn require_empty(folder: &Path) -> Result {
    let is_visible = |entry: fs::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
    if folder.exists()
        && fs::read_dir(folder).map_err(failure("use", folder))?.flatten().any(is_visible)
    {
        return Err(Diagnostic::error(format!("{} is not empty", folder.display()))
            .with_help("name a new folder, or remove this one"));
    }
    Ok(())
}

/// Writes a file, and the folders above it.
pub fn write(path: &Path, contents: &[u8]) -> Result {
    if let Some(parent) = path.parent() {
        fs::create_dir_all(parent).map_err(failure("make", parent))?;
    }
    replace_file(path, contents)
}

/// Replaces the file at `path`, or prints if there is none or it is `-`.
pub fn deliver(path: Option<&Path>, bytes: &[u8]) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => Ok(replace_file(path, bytes)?),
        None => output::print(bytes),
    }
}

pub fn unpack(files: &Dir, folder: &Path) -> Result {
    files.entries().iter().try_for_each(|entry| match entry {
        DirEntry::Dir(inner) => unpack(inner, folder),
        DirEntry::File(file) => write(&folder.join(file.path()), file.contents()),
    })
}

/// The Croatian sources, in a folder that lasts as long as the result.
pub fn temporary_croatian() -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir().map_err(failure("write to", &std::env::temp_dir()))?;
    unpack(&CROATIAN, folder.path())?;
    Ok(folder)
}

/// Copies files that lie under `source` to the same places under `target`.
pub fn copy(files: &[PathBuf], source: &Path, target: &Path) -> Result {
    files.iter().try_for_each(|file| {
        let contents = fs::read(file).map_err(failure("read", file))?;
        write(&target.join(file.strip_prefix(source).unwrap_or(file)), &contents)
    })
}
