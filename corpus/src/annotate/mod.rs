//! Annotates a corpus: each thread takes a block, renders its tokens, and writes them in turn.
//!
//! The output depends on the input alone, whatever the number of threads or the size of reads.

mod batch;
#[doc(hidden)]
mod encoder;
mod job;
mod layouts;
mod order;
mod ranking;
mod renderer;
mod sink;
mod spans;
mod threads;
mod units;
mod words;

pub use encoder::Encoder;
pub use threads::run;
