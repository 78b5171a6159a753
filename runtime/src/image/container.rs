//! The frame of an image: its header, its table of sections, and its checksums.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::Error;
use super::layout::{MAGIC, Section, VERSION};

/// Each page of this size has a checksum of its own.
pub(super) const PAGE: usize = 4096;
/// Where the checksummed bytes begin.
pub(super) const CHECKED_FROM: usize = 16;

/// An [`Extent`] for each section follows it, up to the offset of the first.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Header {
    magic: [u8; 6],
    pub version: u16,
    /// The CRC-32 of the bytes from `length` to the first section; in format 1, to the end.
    pub checksum: u64,
    length: u64,
}

/// A section's bytes. Its offset is a multiple of 8.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Extent {
    offset: u64,
    length: u64,
}

/// The header and the table of sections.
fn frame(image: &[u8]) -> Option<&[u8]> {
    let first = image.get(size_of::<Header>()..)?.first_chunk()?;
    image.get(..usize::try_from(u64::from_le_bytes(*first)).ok()?)
}

fn extents(frame: &[u8]) -> impl Iterator<Item = Extent> {
    let table = frame.get(size_of::<Header>()..).unwrap_or_default();
    table.chunks_exact(size_of::<Extent>()).map(bytemuck::pod_read_unaligned)
}

/// Where each section lies. `None` if one reaches beyond the image.
fn sections(image: &[u8]) -> Option<Vec<Range<usize>>> {
    let range = |Extent { offset, length }| {
        let end = offset.checked_add(length).filter(|&end| end <= image.len() as u64)?;
        Some(offset as usize..end as usize)
    };
    extents(frame(image)?).map(range).collect()
}

/// Checks the frame against the image's length, and gives the header and the sections.
pub(super) fn read(image: &[u8]) -> Result<(Header, Vec<Range<usize>>), Error> {
    if image.is_empty() || !image.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic) {
        return Err(Error::NotAMachine);
    }
    if let Some(&[low, high]) = image.get(6..8)
        && u16::from_le_bytes([low, high]) > VERSION
    {
        return Err(Error::NewerFormat(u16::from_le_bytes([low, high])));
    }
    let header: Header =
        bytemuck::pod_read_unaligned(image.get(..size_of::<Header>()).ok_or(Error::Truncated)?);
    if header.version > 0 && header.length > image.len() as u64 {
        return Err(Error::Truncated);
    }
    let is_sound = |sections: &Vec<Range<usize>>| match header.version {
        1 => sections.len() == Section::Checksums as usize,
        VERSION => {
            let sums = sections.get(Section::Checksums as usize);
            sums.is_some_and(|sums| *sums == (sums.start..end_after_sums(sums.start)))
                && sums.is_some_and(|sums| sums.end == image.len())
                && frame_checksum(image) == Some(header.checksum)
        }
        _ => false,
    };
    let is_whole = header.length == image.len() as u64 && image.len().is_multiple_of(8);
    let sections = sections(image).filter(|sections| is_whole && is_sound(sections));
    Ok((header, sections.ok_or(Error::Damaged)?))
}

fn frame_checksum(image: &[u8]) -> Option<u64> {
    Some(crc32fast::hash(frame(image)?.get(CHECKED_FROM..)?).into())
}

/// The checksums come last, and their number is even.
fn end_after_sums(start: usize) -> usize {
    start + start.div_ceil(2 * PAGE) * 2 * size_of::<u32>()
}

/// The bytes that a page's checksum covers, if the checksums start at `end`.
pub(super) fn page(number: usize, end: usize) -> Range<usize> {
    (number * PAGE).max(CHECKED_FROM).min(end)..((number + 1) * PAGE).min(end)
}

/// The image that has these sections, by their numbers.
pub fn write(sections: &[&[u8]]) -> Vec<u8> {
    let sums = Section::Checksums as usize;
    let mut extents = vec![Extent::zeroed(); sections.len().max(sums + 1)];
    let frame_size = size_of::<Header>() + size_of_val(&extents[..]);
    let size = frame_size + sections.iter().map(|section| section.len() + 8).sum::<usize>();
    let mut image = Vec::with_capacity(end_after_sums(size));
    image.resize(frame_size, 0);
    for (number, extent) in extents.iter_mut().enumerate() {
        let section = sections.get(number).copied().unwrap_or_default();
        *extent = Extent { offset: image.len() as u64, length: section.len() as u64 };
        image.extend_from_slice(section);
        image.resize(image.len().next_multiple_of(8), 0);
    }
    let (offset, length) = (image.len() as u64, end_after_sums(image.len()) as u64);
    extents[sums] = Extent { offset, length: length - offset };
    image.resize(length as usize, 0);
    let header = Header { magic: MAGIC, version: VERSION, checksum: 0, length };
    let frame = [bytemuck::bytes_of(&header), bytemuck::cast_slice(&extents)].concat();
    image[..frame_size].copy_from_slice(&frame);
    seal(&mut image);
    image
}

/// Makes the checksums fit the bytes, if the frame lets it. Fuzzing needs this too.
pub fn seal(image: &mut [u8]) -> Option<()> {
    let checksum = if image.get(6..8)? == [1, 0] {
        crc32fast::hash(image.get(CHECKED_FROM..)?).into()
    } else {
        let range = sections(image)?.get(Section::Checksums as usize)?.clone();
        let (body, sums) = image[..range.end].split_at_mut(range.start);
        for (number, sum) in sums.as_chunks_mut().0.iter_mut().enumerate() {
            *sum = crc32fast::hash(&body[page(number, range.start)]).to_le_bytes();
        }
        frame_checksum(image)?
    };
    image[8..CHECKED_FROM].copy_from_slice(&u64::to_le_bytes(checksum));
    Some(())
}
