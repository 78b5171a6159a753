//! Results that are their own plain strings, for the formats that print nothing else.

use crate::assemble::Parses;

/// A string up to this long is copied at this size, and then cut.
const PADDED: usize = 96;

#[derive(Clone, Copy)]
pub struct Strings<'w>(pub(super) &'w Parses);

impl Strings<'_> {
    /// Appends each string to `out`, and then calls `after` with its weight.
    #[inline(always)]
    pub fn write_each(self, out: &mut Vec<u8>, mut after: impl FnMut(f64, &mut Vec<u8>)) {
        let (list, arena) = (&self.0.list[..], &self.0.arena[..]);
        for parse in list {
            let (start, length) = (parse.start as usize, parse.length as usize);
            match arena.get(start..start + PADDED).filter(|_| length <= PADDED) {
                Some(padded) => {
                    let end = out.len() + length;
                    out.extend_from_slice(padded);
                    out.truncate(end);
                }
                None => append_long(parse.output(arena), out),
            }
            after(parse.weight as f64 / 1e6, out);
        }
    }
}

#[cold]
fn append_long(string: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(string);
}
