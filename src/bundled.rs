//! The analyser that `build.rs` compiled in.

oblik_runtime::include_analyzer!(mod embedded);

pub use embedded::analyzer;
