//! The Oblik compiler: reads grammars, determinises them, and writes machines out.

mod fst;
mod gold;
mod grammar;
mod read;
mod session;
mod table;

pub use grammar::Grammar;
pub use session::{Compiler, Diagnostic, Limits, Options, Severity, Step, replace_file};
