//! A buffer in huge pages, where the system has them. Filling it then takes few page faults.

use std::ops::Deref;

use memmap2::MmapMut;

/// This much at the start is in small pages, so that a short run does not clear a huge one.
#[cfg(target_os = "linux")]
const SMALL_PAGES: usize = 2 << 20;

pub struct Pages {
    /// Reserved on first use; only the pages that are written take memory.
    map: Option<MmapMut>,
    length: usize,
    pub capacity: usize,
}

impl Pages {
    pub fn new(capacity: usize) -> Self {
        Self { map: None, length: 0, capacity }
    }

    /// The next `size` bytes, unless there is no room for them.
    pub fn append(&mut self, size: usize) -> Option<&mut [u8]> {
        if self.map.is_none() {
            let map = MmapMut::map_anon(self.capacity).inspect_err(|_| self.capacity = 0).ok()?;
            #[cfg(target_os = "linux")]
            let _ = map.advise_range(
                memmap2::Advice::HugePage,
                SMALL_PAGES.min(map.len()),
                map.len().saturating_sub(SMALL_PAGES),
            );
            self.map = Some(map);
        }
        let room = self.map.as_mut()?.get_mut(self.length..self.length + size)?;
        self.length += size;
        Some(room)
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }
}

impl Deref for Pages {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        self.map.as_ref().map_or(&[], |map| &map[..self.length])
    }
}
