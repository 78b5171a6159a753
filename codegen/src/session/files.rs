//! Writing files so that a failure loses nothing.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::{Diagnostic, Result};

/// Replaces the file at `path` atomically. A file that already holds `contents` is left alone,
/// so that build tools see no change.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("words.txt");
/// oblik_codegen::replace_file(&path, b"banka\n")?;
/// # Ok::<(), oblik_codegen::Diagnostic>(())
/// ```
pub fn replace_file(path: &Path, contents: &[u8]) -> Result<()> {
    replace(path, contents).map_err(|error| Diagnostic::io("write", path, &error))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // A device or a pipe, such as /dev/stdout, must not be renamed over.
        if !old.is_file() {
            return fs::write(path, contents);
        }
        if old.len() == contents.len() as u64 && fs::read(path).is_ok_and(|bytes| bytes == contents)
        {
            return Ok(());
        }
    }
    // Write through a symbolic link, not over it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `create_new` gives the usual permissions, where a temporary file's own are private.
    let mut file = tempfile::Builder::new()
        .prefix(".oblik-")
        .make_in(folder, |name| fs::File::create_new(name))?;
    file.as_file_mut().write_all(contents)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_data()?;
    file.persist(&path).map(drop).map_err(|error| error.error)
}
