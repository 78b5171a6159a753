//! What a machine carries for Oblik's other crates, and does not use itself.

use crate::Analyzer;
use crate::image::layout::Section;

/// The file of the grammar's own model, which has its own checksum; empty if there is none.
pub fn stored_model(analyzer: &Analyzer) -> &[u8] {
    analyzer.image.section(Section::Model as usize)
}

/// The rows of the grammar's sets of spelling variants, as they are stored.
pub fn stored_spelling_variants(analyzer: &Analyzer) -> &str {
    std::str::from_utf8(analyzer.image.section(Section::SpellingVariants as usize))
        .unwrap_or_default()
}

/// The whole file that the analyser was read from. Generated code has no such file.
pub fn stored_image(analyzer: &Analyzer) -> &[u8] {
    analyzer.image.bytes()
}
