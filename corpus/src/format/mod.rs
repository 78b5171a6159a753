//! The output formats. They append UTF-8 to a buffer, and do no input or output themselves.

mod apertium;
mod bits;
mod cg;
mod choice;
mod conllu;
mod distinct;
mod escape;
#[doc(hidden)]
mod formatter;
#[doc(hidden)]
mod forms;
mod gloss;
mod interlinear;
mod json;
mod json_morphemes;
#[doc(hidden)]
mod json_text;
mod numbering;
mod numbers;
mod plain;
mod readable;
mod rows;
mod table;
mod tags;
mod unit;
mod weighted;

pub use choice::Format;
pub use conllu::{complete_row, composed};
pub use formatter::{Extras, Formatter, LongLine, Position};
pub use forms::{FormWriter, FormsFormat};
pub use interlinear::Interlinear;
pub use json_text::{write_list as write_json_list, write_string as write_json_string};
pub use numbering::Numbering;
pub use numbers::write_leb128;
pub use tags::{TagMapper, Tags};
pub use unit::Unit;
pub use weighted::write_weighted;
