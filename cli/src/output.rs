//! What goes to standard output.

use std::io::Write;

use crate::failure::{Failure, Outcome};

pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(Failure::of_output)
}

/// Standard output with no buffer. The standard library's looks for line ends and copies.
pub fn unbuffered() -> Outcome<impl Write + Send> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        let descriptor = std::io::stdout().as_fd().try_clone_to_owned();
        descriptor.map(std::fs::File::from).map_err(Failure::of_output)
    }
    #[cfg(not(unix))]
    Ok(std::io::stdout())
}
