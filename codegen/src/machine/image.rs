//! Writes sections out as an image.

use bytemuck::{Pod, Zeroable};
use oblik_runtime::internal::layout::{
    CHECKED_FROM, Extent, Header, MAGIC, SECTION_COUNT, VERSION, checksum,
};

#[derive(Default)]
pub(super) struct Sections([Vec<u8>; SECTION_COUNT]);

impl Sections {
    pub fn set<T: Pod>(&mut self, index: usize, records: &[T]) {
        self.0[index] = bytemuck::cast_slice(records).to_vec();
    }

    /// The image, with some sections replaced.
    pub fn to_image(&self, replaced: &[(usize, &[u8])]) -> Vec<u8> {
        let mut header = Header { magic: MAGIC, version: VERSION, ..Header::zeroed() };
        let mut image = Vec::with_capacity(
            self.0.iter().map(|section| section.len() + 8).sum::<usize>() + size_of::<Header>(),
        );
        image.resize(size_of::<Header>(), 0);
        for (index, own) in self.0.iter().enumerate() {
            let section =
                replaced.iter().find(|other| other.0 == index).map_or(&own[..], |other| other.1);
            header.sections[index] =
                Extent { offset: image.len() as u64, length: section.len() as u64 };
            image.extend_from_slice(section);
            image.resize(image.len().next_multiple_of(8), 0);
        }
        header.length = image.len() as u64;
        image[..size_of::<Header>()].copy_from_slice(bytemuck::bytes_of(&header));
        header.checksum = checksum(&image[CHECKED_FROM..]);
        image[..size_of::<Header>()].copy_from_slice(bytemuck::bytes_of(&header));
        image
    }
}
