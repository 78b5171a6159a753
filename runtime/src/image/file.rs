//! Opening `.oblik` files.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use super::layout::{CHECKED_FROM, Header};
use super::{Error, Image, Storage, read_header};

struct Checksum(crc32fast::Hasher);

impl Write for Checksum {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Image {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::Io)?;
        let length = file.metadata().map_err(Error::Io)?.len();
        let mut start = Vec::new();
        (&file).take(size_of::<Header>() as u64).read_to_end(&mut start).map_err(Error::Io)?;
        let header = read_header(&start, length)?;
        // Reading through a small buffer keeps the pages that analysis never needs out of memory.
        let mut checksum = Checksum(crc32fast::Hasher::new());
        checksum.0.update(&start[CHECKED_FROM..]);
        std::io::copy(&mut std::io::BufReader::with_capacity(1 << 17, &file), &mut checksum)
            .map_err(Error::Io)?;
        if u64::from(checksum.0.finalize()) != header.checksum {
            return Err(Error::Damaged);
        }
        // SAFETY: the map is only read, and Oblik replaces machine files by renaming, never in
        // place. `Analyzer::open` documents that others must not either.
        #[allow(unsafe_code)]
        let map = unsafe { memmap2::Mmap::map(&file) }.map_err(Error::Io)?;
        Ok(Self { header, storage: Storage::Mapped(map) })
    }
}
