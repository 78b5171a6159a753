//! Checks a stored deterministic machine in a file that was not checked whole.
//!
//! Its fast paths have no time to check. So the first tokens are read alone, and just the pages that
//! each of them touches are checked. Once that has cost about as much as checking the whole machine
//! would, that is done, and the fast paths take over.

use foldhash::HashSet;

use super::Tables;
use crate::image::layout::END_CLASS;
use crate::lattice::Lattice;

/// Checking this much takes as long as one careful token.
const BYTES_PER_TOKEN: usize = 32 << 10;

#[derive(Default)]
pub(super) struct Care {
    is_needless: bool,
    tokens: usize,
}

impl Care {
    /// Whether the next `count` tokens must each be checked. `None` if the file is damaged.
    #[inline(always)]
    pub fn is_needed(&mut self, tables: &Tables<'_>, count: usize) -> Option<bool> {
        if self.is_needless { Some(false) } else { self.decide(tables, count) }
    }

    #[cold]
    fn decide(&mut self, tables: &Tables<'_>, count: usize) -> Option<bool> {
        let Tables { image, cells, links, emissions, .. } = *tables;
        let parts = [bytemuck::cast_slice(cells), bytemuck::cast_slice(links), emissions];
        let size: usize = parts.iter().map(|part| part.len()).sum();
        if image.has_unchecked_pages() && self.tokens + count <= size / BYTES_PER_TOKEN {
            // A batch is counted again as its tokens come.
            self.tokens += 1;
            return Some(true);
        }
        parts.into_iter().try_for_each(|part| image.checked(part).map(drop))?;
        self.is_needless = true;
        Some(false)
    }
}

/// Checks the cells that reading `text`, or any prefix of it, looks at.
pub(super) fn check_cells(tables: &Tables<'_>, mut state: u32, text: &[u8]) -> Option<()> {
    let check = |state: u32, class: u16| {
        let index = state as usize + usize::from(class);
        tables.image.checked(tables.cells.get(index..=index).unwrap_or_default())
    };
    for class in text.iter().map(|&byte| tables.classes[byte as usize]) {
        check(state, END_CLASS).and(check(state, class))?;
        let Some((next, _)) = tables.cell(state, class) else { return Some(()) };
        state = next;
    }
    check(state, END_CLASS).map(drop)
}

/// Checks the links and the emissions of a lattice's complete paths.
pub(super) fn check_paths(tables: &Tables<'_>, lattice: &Lattice<'_>) -> Option<()> {
    let (mut pending, mut seen) = (Vec::new(), HashSet::default());
    // A damaged size of a group can hide the group, so the link after the last one is checked too.
    let count: usize = lattice.ending_groups().map(<[_]>::len).sum();
    tables.image.checked(&lattice.endings[..lattice.endings.len().min(count + 1)])?;
    pending.extend(lattice.endings[..count].iter().map(|&link| (link, lattice.token.len())));
    while let Some((link, after)) = pending.pop() {
        let reads = tables.checked_emission(link.emission)?.0.reads;
        let position = after.checked_sub(reads.into())?;
        if position == 0 || !seen.insert((position, link.source)) {
            continue;
        }
        let mut index = lattice.first_link(position, link.source) as usize;
        loop {
            let link = tables.image.checked(lattice.links.get(index..=index)?)?[0];
            pending.push((link, position));
            if link.next == 0 {
                break;
            }
            index += link.next as usize;
        }
    }
    Some(())
}
