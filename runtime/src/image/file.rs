//! Opening `.oblik` files.

use std::fs::File;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use memmap2::{Mmap, MmapOptions};

use super::container::PAGE;
use super::layout::{Direction, Part, Section};
use super::{Error, Image, Report, Storage, Unchecked};

/// The whole check maps this much at a time, so that pages which analysis never needs do not stay.
const WINDOW: usize = 2 << 20;
/// Up to this size, a file is checked whole in less time than a process takes to start.
const SMALL_FILE: usize = 1 << 20;

fn map(file: &File, options: &MmapOptions) -> Result<Mmap, Error> {
    // SAFETY: the map is only read, and Oblik replaces machine files by renaming, never in
    // place. `Analyzer::open` documents that others must not either.
    #[allow(unsafe_code)]
    unsafe { options.map(file) }.map_err(Error::Io)
}

impl Image {
    /// With a `report`, a large file's machines and grammar are checked only as they are read.
    pub fn open(path: &Path, report: Option<Report>) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::Io)?;
        if file.metadata().map_err(Error::Io)?.is_dir() {
            return Err(Error::Io(std::io::ErrorKind::IsADirectory.into()));
        }
        let mut image = Self::new(Storage::Mapped(map(&file, &MmapOptions::new())?))?;
        let length = image.bytes().len();
        match report.filter(|_| image.version() > 1 && length > SMALL_FILE) {
            Some(report) => {
                let pages = (0..length.div_ceil(PAGE)).map(|_| AtomicBool::new(false)).collect();
                let origin = image.bytes().as_ptr().addr();
                let unchecked = Unchecked { pages, origin, report: AssertUnwindSafe(report) };
                let mut small = (0..image.sections.len()).filter(|&number| !is_large(number));
                if !small.all(|number| unchecked.check(&image, image.sections[number].clone())) {
                    return Err(Error::Damaged);
                }
                image.unchecked = Some(unchecked);
            }
            None => image.check_whole((0..length).step_by(WINDOW).map(|offset| {
                let size = WINDOW.min(length - offset);
                map(&file, MmapOptions::new().offset(offset as u64).len(size).populate())
            }))?,
        }
        Ok(image)
    }
}

/// Whether a section grows with the lexicon. Whoever reads one of these checks what is read.
fn is_large(number: usize) -> bool {
    let parts = [Part::Cells, Part::Links, Part::Network, Part::Emissions];
    let is_part = |direction| parts.iter().any(|part| part.index(direction) == number);
    [Section::Grammar, Section::Checksums, Section::Model].iter().any(|&it| it as usize == number)
        || is_part(Direction::Analysis)
        || is_part(Direction::Generation)
}
