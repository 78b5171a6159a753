//! The pieces of a grammar's sources that a loop could be made of.
//!
//! A loop is found in the finished transducer, which knows no places. When a grammar is checked,
//! its readers therefore note each piece that may have an empty side, and how the pieces connect.

use std::sync::Arc;

use super::Place;

/// A loop through further links gets no place.
const MOST_LINKS: usize = 1_000_000;

/// The number of a graph, such as a lexicon or an expression, and that of a state in it.
pub(crate) type Node = (u32, u32);

/// An entry, or an arc.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Link {
    pub ends: [Node; 2],
    /// Its text on the upper side.
    pub analysis: String,
    /// If this is false, rules may still delete the surface text.
    pub lacks_surface: bool,
    pub millionths: i64,
    /// The sublexicon or variable that holds it, if any, and where it stands.
    pub origin: Arc<(Option<String>, Place)>,
}

#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Links {
    pub all: Vec<Link>,
    graph_count: u32,
}

impl Links {
    pub(crate) fn new_graph(&mut self) -> u32 {
        self.graph_count += 1;
        self.graph_count
    }

    pub(crate) fn add(&mut self, link: Link) {
        if self.all.len() < MOST_LINKS {
            self.all.push(link);
        }
    }
}
