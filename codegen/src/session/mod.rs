//! What every stage shares: options, limits, source files, diagnostics and timings.

mod bytes;
mod compiler;
mod deep_thread;
mod diagnostic;
mod files;
mod limits;
mod links;
mod listing;
mod options;
mod source;
mod stack;
mod suggest;
pub(crate) mod work;

pub(crate) use bytes::Bytes;
pub use compiler::{Compiler, Step};
pub use diagnostic::{Diagnostic, Place, Result, Severity};
pub use files::replace_file;
pub use limits::Limits;
pub(crate) use links::Node;
pub use links::{Link, Links};
pub use listing::list;
pub use options::{Options, RuleMethod};
pub use source::{Source, Span};
pub(crate) use stack::check_stack;
pub use suggest::nearest;
