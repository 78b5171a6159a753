//! A machine's bytes, and typed views of their sections.
//!
//! Damage is found by the checksum. Beyond that, nothing trusts an index from an image: a bad one
//! ends the path that it is on.

#[cfg(feature = "files")]
mod file;
#[allow(missing_docs)]
pub mod layout;

use std::fmt;

use bytemuck::Pod;
use layout::{CHECKED_FROM, Header, MAGIC, VERSION};

/// Why a machine could not be opened.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    Io(std::io::Error),
    /// The bytes are something else.
    NotAMachine,
    /// A later release wrote the machine, in this format version.
    NewerFormat(u16),
    /// The end of the machine is missing.
    Truncated,
    /// The bytes are not those that were written.
    Damaged,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(out),
            Self::NotAMachine => {
                out.write_str("it is not an Oblik machine; `oblik compile` makes one")
            }
            Self::NewerFormat(version) => {
                write!(
                    out,
                    "its format version {version} is newer than this release's {VERSION}; upgrade Oblik"
                )
            }
            Self::Truncated => out.write_str("it is truncated; copy or compile it again"),
            Self::Damaged => out.write_str("it is damaged; copy or compile it again"),
        }
    }
}

impl std::error::Error for Error {}

enum Storage {
    Static(&'static [u8]),
    Owned(Vec<u64>),
    #[cfg(feature = "files")]
    Mapped(memmap2::Mmap),
}

pub(crate) struct Image {
    storage: Storage,
    header: Header,
}

impl Image {
    /// For bytes that are part of the program, and so need no checksum.
    pub fn trusted(bytes: &'static [u8]) -> Result<Self, Error> {
        Ok(Self {
            header: read_header(bytes, bytes.len() as u64)?,
            storage: Storage::Static(bytes),
        })
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self, Error> {
        let header = read_header(bytes, bytes.len() as u64)?;
        if layout::checksum(&bytes[CHECKED_FROM..]) != header.checksum {
            return Err(Error::Damaged);
        }
        let mut words = vec![0u64; bytes.len() / 8];
        bytemuck::cast_slice_mut(&mut words).copy_from_slice(bytes);
        Ok(Self { header, storage: Storage::Owned(words) })
    }

    pub fn bytes(&self) -> &[u8] {
        match &self.storage {
            Storage::Static(bytes) => bytes,
            Storage::Owned(words) => bytemuck::cast_slice(words),
            #[cfg(feature = "files")]
            Storage::Mapped(map) => map,
        }
    }

    pub fn section<T: Pod>(&self, index: usize) -> &[T] {
        let extent = self.header.sections[index];
        let bytes = self
            .bytes()
            .get(extent.offset as usize..)
            .and_then(|rest| rest.get(..extent.length as usize));
        bytemuck::try_cast_slice(bytes.unwrap_or_default()).unwrap_or_default()
    }
}

/// Checks the header at the start of `bytes` against the `length` of the whole.
fn read_header(bytes: &[u8], length: u64) -> Result<Header, Error> {
    if bytes.is_empty() || !bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic) {
        return Err(Error::NotAMachine);
    }
    if let Some(&[low, high]) = bytes.get(6..8)
        && u16::from_le_bytes([low, high]) > VERSION
    {
        return Err(Error::NewerFormat(u16::from_le_bytes([low, high])));
    }
    let header: Header =
        bytemuck::pod_read_unaligned(bytes.get(..size_of::<Header>()).ok_or(Error::Truncated)?);
    let fits = |extent: &layout::Extent| {
        extent.offset.checked_add(extent.length).is_some_and(|end| end <= length)
    };
    if header.version == VERSION && header.length > length {
        Err(Error::Truncated)
    } else if header.version == VERSION
        && header.length == length
        && length.is_multiple_of(8)
        && header.sections[0].offset == size_of::<Header>() as u64
        && header.sections.iter().all(fits)
    {
        Ok(header)
    } else {
        Err(Error::Damaged)
    }
}
