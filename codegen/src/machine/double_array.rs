//! Overlays the sparse rows of a transition table in one array, first fit.

/// Rows are fitted only this far behind the end. That keeps packing linear, and neighbours close.
const WINDOW: usize = 512;

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, index: usize) {
        if self.0.len() <= index / 64 {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// The 64 bits from `index` on.
    fn window(&self, index: usize) -> u64 {
        let word = |at: usize| u128::from(self.0.get(at).copied().unwrap_or(0));
        ((word(index / 64) | word(index / 64 + 1) << 64) >> (index % 64)) as u64
    }
}

#[derive(Default)]
pub(super) struct DoubleArray {
    cells: Bits,
    bases: Bits,
    highest_base: usize,
    /// One past the last cell in use.
    pub length: usize,
}

impl DoubleArray {
    /// Finds a row a base of its own, above 0, at which the cells of its classes are free.
    pub fn place(&mut self, classes: &[u16]) -> u32 {
        let mut from = self.highest_base.saturating_sub(WINDOW).max(1);
        let base = loop {
            let mut taken = self.bases.window(from);
            for &class in classes {
                if taken == u64::MAX {
                    break;
                }
                taken |= self.cells.window(from + class as usize);
            }
            if taken != u64::MAX {
                break from + taken.trailing_ones() as usize;
            }
            from += 64;
        };
        self.bases.set(base);
        self.highest_base = self.highest_base.max(base);
        for &class in classes {
            self.cells.set(base + class as usize);
            self.length = self.length.max(base + class as usize + 1);
        }
        base as u32
    }
}
