//! The results of `prompt` and `cascade`.

use std::io::Write;

use oblik_runtime::Text;

use super::distinct::Distinct;

/// Writes each text once, on a line of its own, with its weight after a tab if it has one.
pub fn write_weighted<'t>(results: impl Iterator<Item = (Text<'t>, f64)>, out: &mut Vec<u8>) {
    let mut distinct = Distinct::default();
    for (text, weight) in results {
        let start = out.len();
        text.write_to(out);
        if distinct.keep(start, out) {
            let _ = if weight == 0.0 { writeln!(out) } else { writeln!(out, "\t{weight}") };
        }
    }
}
