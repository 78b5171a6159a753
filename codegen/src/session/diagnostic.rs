//! Errors and warnings as values. Their type is in the runtime, since `oblik-corpus` shares it.

pub use oblik_runtime::internal::Place;
pub use oblik_runtime::{Diagnostic, Severity};

#[doc(hidden)]
pub type Result<T> = std::result::Result<T, Diagnostic>;
