//! From analyses to surface forms.

mod answers;
mod generator;

pub use answers::generate_all;
pub use generator::{Advisor, Generator};
