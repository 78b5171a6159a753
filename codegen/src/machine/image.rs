//! Writes sections out as an image.

use bytemuck::Pod;
use oblik_runtime::internal::container;

#[derive(Default)]
pub(super) struct Sections(Vec<Vec<u8>>);

impl Sections {
    pub fn set<T: Pod>(&mut self, index: usize, records: &[T]) {
        self.0.resize(self.0.len().max(index + 1), Vec::new());
        self.0[index] = bytemuck::cast_slice(records).to_vec();
    }

    /// The image, with some sections replaced.
    pub fn to_image(&self, replaced: &[(usize, &[u8])]) -> Vec<u8> {
        let mut sections = Vec::from_iter(self.0.iter().map(Vec::as_slice));
        replaced.iter().for_each(|&(index, section)| sections[index] = section);
        container::write(&sections)
    }
}
