//! Reading a binary file that may be damaged.

use super::{Diagnostic, Result};

/// The rest of a file. Every read is checked against its end.
#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a> {
    pub rest: &'a [u8],
    /// Whose transducer this is, for errors.
    pub format: &'static str,
}

impl<'a> Bytes<'a> {
    pub fn damaged(&self, cause: &str) -> Diagnostic {
        Diagnostic::error(format!("this {} transducer is damaged: {cause}", self.format))
            .with_help("compile it again from its source")
    }

    pub fn slice(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).ok_or_else(|| self.damaged("it is cut short"))
    }

    pub fn take<const LENGTH: usize>(&mut self) -> Result<[u8; LENGTH]> {
        let mut taken = [0; LENGTH];
        taken.copy_from_slice(self.slice(LENGTH)?);
        Ok(taken)
    }

    /// Passes `prefix` if it is next.
    pub fn eat(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Little-endian, as is [`u32`](Self::u32).
    pub fn u16(&mut self) -> Result<u16> {
        self.take().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.take().map(u32::from_le_bytes)
    }

    /// The bytes before the next zero, which is passed too.
    pub fn terminated(&mut self) -> Result<&'a [u8]> {
        let length = memchr::memchr(0, self.rest).unwrap_or(self.rest.len());
        Ok(&self.slice(length + 1)?[..length])
    }

    /// A count of items that take `smallest` bytes or more, if the rest of the file can hold them.
    pub fn count(&self, count: u64, smallest: usize, what: &str) -> Result<usize> {
        let fits = |count: &usize| *count <= self.rest.len() / smallest;
        let count = usize::try_from(count).ok().filter(fits);
        count.ok_or_else(|| self.damaged(&format!("its number of {what} does not fit its size")))
    }
}
