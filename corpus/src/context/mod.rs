//! Ranks each word's analyses in context, with a linear model over hashed features.
//!
//! The features in `word`, `surroundings` and `history` give a model's weights their meaning, so a
//! change to them is a new version of its format.

mod describe;
mod hash;
mod history;
mod learn;
mod model;
mod ranker;
mod search;
mod surroundings;
mod tag;
mod treebank;
mod weights;
mod word;

pub use model::Model;
pub use ranker::{Choice, Ranker};
pub use treebank::{Accuracy, Gold, Treebank};
