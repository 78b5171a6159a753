//! The output for one block of input.

use crate::error::Error;
use crate::warnings::Warning;

#[derive(Default)]
pub(super) struct Batch {
    /// The block's place in the input, from 0.
    pub number: u64,
    pub bytes: Vec<u8>,
    pub warnings: Vec<Warning>,
    /// What ends the run once the bytes are written.
    pub failure: Option<Error>,
}
