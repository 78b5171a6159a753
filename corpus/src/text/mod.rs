//! Running text: its tokens, the gaps between them, and its sentences.
//!
//! The pieces depend on the text alone, never on how it was divided into blocks.

mod classes;
mod cut;
mod openers;
mod sentences;
mod shapes;
mod tokenizer;
mod web;

pub use sentences::{Boundary, Sentences};
pub use tokenizer::{Piece, TextOptions, Tokenizer};
