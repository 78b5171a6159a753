//! The one weighted transducer type, and the algebra that all grammar languages lower to.
//!
//! The *upper* side is the analysis and the *lower* side is the surface. Operations that compare
//! machines see a pair of symbols as one label, so they respect alignment, as two-level rules and
//! SFST need. Operations that can blow up take a size limit and fail with [`TooLarge`].

mod acceptor;
mod ambiguity;
mod builder;
mod compose;
mod constants;
mod cross;
mod determinize;
mod expand;
mod graph;
mod hash_index;
mod interleave;
mod intersect;
mod labelled_graph;
mod list_table;
mod longest_match;
mod minimize;
mod negative_cycle;
mod partition;
mod product;
mod rational;
mod refine;
mod relabel;
mod shuffle;
mod size;
mod spelling;
mod symbol;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod transducer;
mod weight;
mod word_graph;

pub use builder::FstBuilder;
pub use graph::Adjacency;
pub(crate) use labelled_graph::Graph;
pub use list_table::ListTable;
pub(crate) use partition::equivalent_states;
pub use product::Product;
pub use size::{Room, TooLarge};
pub use spelling::Spellings;
pub use symbol::{Flag, FlagOperator, Symbol, SymbolKind, Symbols};
pub use transducer::{Arc, Fst, Pair, Side, StateId};
pub use weight::Weight;
pub use word_graph::WordGraph;
