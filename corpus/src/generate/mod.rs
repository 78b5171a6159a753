//! From analyses to surface forms.

mod answers;
mod generator;
mod request;
mod units;

pub use answers::generate_all;
pub use generator::{Advisor, Generator};
pub use units::generate_stream;
