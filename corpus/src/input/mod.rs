//! Reading corpora: sources become streams of bytes, and those become blocks of whole tokens.

#[doc(hidden)]
mod block;
mod decodings;
#[doc(hidden)]
mod lines;
mod reader;
mod source;
mod stream;
mod stretches;
mod transcode;
#[doc(hidden)]
mod treebank;
mod vertical;

pub use block::{Block, Contents, LongPiece};
pub use decodings::Decodings;
pub use lines::{Lines, may_need_trimming, trim};
pub use reader::{Input, Reader};
pub use source::Source;
pub use stretches::{LONGEST_STRETCH, Step, walk};
pub use treebank::{Column, TreebankLine};
pub use vertical::{divides_sentences, is_markup, unescape_xml};
