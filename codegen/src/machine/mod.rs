//! From a transducer over symbols to a machine over bytes.

mod annotations;
mod character_class;
mod determinize;
mod dfst;
mod direction;
mod double_array;
mod emissions;
mod endings;
mod flags;
mod image;
mod inline;
mod links;
mod lower;
pub(crate) mod negative_cycle;
mod network;
mod nfa;
mod passes;
mod sections;
mod tables;
#[cfg(test)]
mod tests;
mod waiting;

pub(crate) use annotations::Vectors;
pub(crate) use dfst::Dfst;
pub use flags::FlagTable;
pub(crate) use nfa::END;
use oblik_runtime::Analyzer;
use oblik_runtime::internal::layout::{Direction, Entry, Part};
pub use passes::Purpose;

/// A compiled grammar, ready to run, to store or to write out as Rust.
///
/// ```
/// use oblik_codegen::{Compiler, Purpose};
///
/// # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/fixtures/v1");
/// let mut compiler = Compiler::default();
/// let grammar = compiler.load(&[folder])?;
/// let analyzer = compiler.compile(&grammar, Purpose::Analysis)?.analyzer();
/// assert_eq!(analyzer.worker().analyze("banci").len(), 2);
/// # Ok::<(), oblik_codegen::Diagnostic>(())
/// ```
pub struct Machine {
    sections: image::Sections,
    /// The analysing machine, if it is deterministic, and its entries by state number.
    pub(crate) dfst: Option<(Dfst, Vec<Entry>)>,
    pub(crate) vectors: Vectors,
}

impl Machine {
    /// The contents of a `.oblik` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.sections.to_image(&[])
    }

    /// Runs the machine from tables.
    pub fn analyzer(&self) -> Analyzer {
        Analyzer::from_bytes(&self.to_bytes()).expect("an image that was just written is sound")
    }

    /// The image for `match` code, which holds the transitions itself, with its actions in their place.
    pub(crate) fn to_bytes_for_code(&self, entries: &[Entry], actions: &[u32]) -> Vec<u8> {
        let index = |part: Part| part.index(Direction::Analysis);
        self.sections.to_image(&[
            (index(Part::Cells), bytemuck::cast_slice(actions)),
            (index(Part::Entries), bytemuck::cast_slice(entries)),
        ])
    }
}
