//! What every stage shares: options, source files, diagnostics and timings.

mod compiler;
mod diagnostic;
mod files;
mod options;
mod source;

pub use compiler::{Compiler, Step};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use diagnostic::{Place, Result, nearest};
pub use files::replace_file;
pub use options::{Limits, Options, RuleMethod};
pub(crate) use source::{Source, Span};
