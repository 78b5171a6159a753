//! What generated code calls.

use crate::Analyzer;
use crate::forward::Code;
use crate::image::Image;
use crate::image::layout::Section;

/// Aligns an embedded image for its records.
#[repr(C, align(64))]
pub struct Aligned<T: ?Sized>(pub T);

/// The analyser of a generated module. The `match` style passes its code.
pub fn embedded(image: &'static Aligned<[u8]>, code: Option<Code>) -> Analyzer {
    let image = Image::trusted(&image.0)
        .expect("oblik-codegen and oblik-runtime must have the same version");
    Analyzer { image, code }
}

/// The format version, and the bytes from which the compiler restores an analyser's grammar.
pub fn stored_grammar(Analyzer { image, .. }: &Analyzer) -> (u16, &[u8]) {
    (image.version(), image.checked(image.section(Section::Grammar as usize)).unwrap_or_default())
}

/// Declares a module that holds an analyser which `oblik_codegen::build` made in `build.rs`.
///
/// `include_analyzer!(pub mod hr);` takes the analyser named `hr`. The module has
/// `fn analyzer() -> &'static Analyzer`, and a `Gold` type with a constant for each concept.
#[macro_export]
macro_rules! include_analyzer {
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident) => {
        $(#[$attribute])*
        $visibility mod $name {
            ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", ::core::stringify!($name), ".rs"));
        }
    };
}
