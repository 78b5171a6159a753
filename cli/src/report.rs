//! What goes to standard error.

use std::io::Write;

use oblik_corpus::Diagnostic;

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn say(line: impl std::fmt::Display) {
    let _ = anstream::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn print(diagnostic: &Diagnostic) {
    say(format_args!("{diagnostic:#}"));
}
