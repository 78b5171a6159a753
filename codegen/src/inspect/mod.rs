//! Questions about a whole grammar: what it maps, and whether another maps the same.

mod plain;

pub(crate) use plain::{plain_transducer, spelt_in_characters};
