//! Opening `.oblik` files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use memmap2::{Mmap, MmapOptions};

use super::layout::{CHECKED_FROM, Header};
use super::{Error, Image, Storage, read_header};

/// The checksum maps this much at a time, so that pages which analysis never needs do not stay.
const WINDOW: u64 = 2 << 20;

fn map(file: &File, options: &MmapOptions) -> Result<Mmap, Error> {
    // SAFETY: the map is only read, and Oblik replaces machine files by renaming, never in
    // place. `Analyzer::open` documents that others must not either.
    #[allow(unsafe_code)]
    unsafe { options.map(file) }.map_err(Error::Io)
}

impl Image {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::Io)?;
        let length = file.metadata().map_err(Error::Io)?.len();
        let mut start = Vec::new();
        (&file).take(size_of::<Header>() as u64).read_to_end(&mut start).map_err(Error::Io)?;
        let header = read_header(&start, length)?;
        let mut checksum = crc32fast::Hasher::new();
        for offset in (0..length).step_by(WINDOW as usize) {
            let size = WINDOW.min(length - offset) as usize;
            let window = map(&file, MmapOptions::new().offset(offset).len(size).populate())?;
            checksum.update(&window[if offset == 0 { CHECKED_FROM } else { 0 }..]);
        }
        if u64::from(checksum.finalize()) != header.checksum {
            return Err(Error::Damaged);
        }
        Ok(Self { header, storage: Storage::Mapped(map(&file, &MmapOptions::new())?) })
    }
}
