//! What goes to standard output or to a file.

use std::io::Write;
use std::path::Path;

use crate::failure::{Failure, Outcome};

pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(Failure::of_output)
}

/// Replaces the file at `path`, or prints if there is none or it is `-`.
pub fn deliver(path: Option<&Path>, bytes: &[u8]) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => Ok(oblik_codegen::replace_file(path, bytes)?),
        None => print(bytes),
    }
}
