//! A buffer in huge pages, where the system has them. Filling it then takes few page faults.

use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;
/// The buffer begins here in the map. The rest of that page's range is in small pages, so that a
/// short run does not clear a huge one.
const START: usize = HUGE_PAGE - (256 << 10);

pub struct Pages {
    /// Reserved on first use; only the pages that are written take memory.
    map: Option<MmapMut>,
    length: usize,
    pub capacity: usize,
    /// What is mapped beyond the capacity.
    spare: usize,
}

impl Pages {
    pub fn new(capacity: usize, spare: usize) -> Self {
        Self { map: None, length: 0, capacity, spare }
    }

    /// The next `size` bytes and the spare ones, unless there is no room for them.
    pub fn append(&mut self, size: usize) -> Option<&mut [u8]> {
        if self.map.is_none() {
            // Linux aligns a map for huge pages only if its size is a multiple of theirs.
            let whole = (START + self.capacity + self.spare).next_multiple_of(HUGE_PAGE);
            let map = MmapMut::map_anon(whole).inspect_err(|_| self.capacity = 0).ok()?;
            #[cfg(target_os = "linux")]
            let _ = map.advise_range(memmap2::Advice::HugePage, HUGE_PAGE, whole - HUGE_PAGE);
            self.map = Some(map);
        }
        let room = self.map.as_mut()?[START + self.length..].get_mut(..size + self.spare)?;
        self.length += size;
        Some(room)
    }

    /// How many bytes were appended.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    /// Those bytes, and then others.
    #[inline(always)]
    pub fn all(&self) -> &[u8] {
        self.map.as_ref().map_or(&[], |map| &map[START..])
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }
}
