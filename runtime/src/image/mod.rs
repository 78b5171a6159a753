//! A machine's bytes, and typed views of their sections.
//!
//! Damage is found by checksums. Beyond that, nothing trusts an index from an image: a bad one
//! ends the path that it is on.

#[allow(missing_docs)]
pub mod container;
mod error;
#[cfg(feature = "files")]
mod file;
#[allow(missing_docs)]
pub mod layout;
#[allow(missing_docs)]
pub mod links;
#[allow(missing_docs)]
pub mod network;

use std::ops::{Deref, Range};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};

use bytemuck::Pod;
use container::{CHECKED_FROM, Header, PAGE};
pub use error::Error;
use layout::Section;

enum Storage {
    Static(&'static [u8]),
    Owned(Vec<u64>),
    #[cfg(feature = "files")]
    Mapped(memmap2::Mmap),
}

impl Storage {
    #[inline]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Static(bytes) => bytes,
            Self::Owned(words) => bytemuck::cast_slice(words),
            #[cfg(feature = "files")]
            Self::Mapped(map) => map,
        }
    }
}

/// Is told of damage that is found after a file was opened.
pub(crate) type Report = Box<dyn Fn(Error) + Send + Sync>;

/// What is known of a file that was not checked whole.
#[cfg_attr(not(feature = "files"), allow(dead_code))]
struct Unchecked {
    /// Whether each page was found to be sound.
    pages: Box<[AtomicBool]>,
    /// The address of the first.
    origin: usize,
    report: AssertUnwindSafe<Report>,
}

impl Unchecked {
    #[inline(never)]
    fn check(&self, image: &Image, bytes: Range<usize>) -> bool {
        let is_sound = |page: usize| {
            self.pages[page].load(Ordering::Relaxed) || {
                let is_sound = image.page_is_sound(page, image.bytes(), 0);
                self.pages[page].store(is_sound, Ordering::Relaxed);
                is_sound
            }
        };
        bytes.is_empty() || (bytes.start / PAGE..bytes.end.div_ceil(PAGE)).all(is_sound)
    }
}

pub(crate) struct Image {
    storage: Storage,
    header: Header,
    sections: Vec<Range<usize>>,
    unchecked: Option<Unchecked>,
}

impl Image {
    fn new(storage: Storage) -> Result<Self, Error> {
        let (header, sections) = container::read(storage.bytes())?;
        Ok(Self { storage, header, sections, unchecked: None })
    }

    /// For bytes that are part of the program, and so need no check.
    pub fn trusted(bytes: &'static [u8]) -> Result<Self, Error> {
        Self::new(Storage::Static(bytes))
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self, Error> {
        container::read(bytes)?;
        let image = Self::new(Storage::Owned(bytemuck::pod_collect_to_vec(bytes)))?;
        image.check_whole(std::iter::once(Ok(bytes)))?;
        Ok(image)
    }

    #[inline]
    pub fn version(&self) -> u16 {
        self.header.version
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.storage.bytes()
    }

    pub fn section<T: Pod>(&self, number: usize) -> &[T] {
        let range = self.sections.get(number).cloned().unwrap_or_default();
        bytemuck::try_cast_slice(&self.bytes()[range]).unwrap_or_default()
    }

    pub fn has_unchecked_pages(&self) -> bool {
        self.unchecked.is_some()
    }

    /// Gives a part of a section back, unless it is damaged.
    #[inline(always)]
    pub fn checked<'a, T>(&self, part: &'a [T]) -> Option<&'a [T]> {
        let Some(unchecked) = &self.unchecked else { return Some(part) };
        let start = part.as_ptr().addr().wrapping_sub(unchecked.origin);
        let bytes = start..start.wrapping_add(size_of_val(part));
        let is_known = start % PAGE + size_of_val(part) <= PAGE
            && unchecked.pages.get(start / PAGE).is_some_and(|page| page.load(Ordering::Relaxed));
        if is_known || unchecked.check(self, bytes) {
            return Some(part);
        }
        (unchecked.report)(Error::Damaged);
        None
    }

    /// `window` holds the page, and begins at `offset` in the image.
    #[inline(never)]
    fn page_is_sound(&self, page: usize, window: &[u8], offset: usize) -> bool {
        let sums = Section::Checksums as usize;
        let Range { start, end } = container::page(page, self.sections[sums].start);
        let bytes = if start == end { &[] } else { &window[start - offset..end - offset] };
        self.section(sums)
            .get(page)
            .map_or(bytes.is_empty(), |&sum: &u32| sum == crc32fast::hash(bytes))
    }

    /// Checks the image's bytes, which come in windows of whole pages.
    fn check_whole<W: Deref<Target = [u8]>>(
        &self,
        windows: impl Iterator<Item = Result<W, Error>>,
    ) -> Result<(), Error> {
        let (mut offset, mut whole, mut is_sound) = (0, crc32fast::Hasher::new(), true);
        for window in windows {
            let window = window?;
            let end = offset + window.len();
            if self.version() == 1 {
                whole.update(&window[CHECKED_FROM.saturating_sub(offset)..]);
                is_sound = u64::from(whole.clone().finalize()) == self.header.checksum;
            } else {
                // The last checksum may be that of a page beyond the end.
                let last = end.div_ceil(PAGE) + usize::from(end == self.bytes().len());
                is_sound &=
                    (offset / PAGE..last).all(|page| self.page_is_sound(page, &window, offset));
            }
            offset = end;
        }
        if is_sound { Ok(()) } else { Err(Error::Damaged) }
    }
}
