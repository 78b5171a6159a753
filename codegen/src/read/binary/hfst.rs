//! HFST's container: transducers of its back ends, each after a header.
//!
//! A header is `HFST`, a zero, the length of its properties (16 bits), a zero, and the properties:
//! names and values that each end in a zero.

use super::file::{Decoded, Stored};
use super::{foma, openfst, optimized};
use crate::grammar::special_symbol;
use crate::session::{Bytes, Diagnostic, Result};
use crate::sfst_format;

pub(super) const MAGIC: &[u8] = b"HFST\0";

pub(super) fn read(mut bytes: Bytes<'_>, file: &mut Decoded) -> Result<()> {
    while bytes.eat(MAGIC) {
        let length = bytes.u16()?;
        bytes.take::<1>()?;
        let mut properties = Bytes { rest: bytes.slice(length.into())?, ..bytes };
        let (mut kind, mut name): (&[u8], &[u8]) = (b"", b"");
        while !properties.rest.is_empty() {
            match (properties.terminated()?, properties.terminated()?) {
                (b"type", value) => kind = value,
                (b"name", value) => name = value,
                _ => {}
            }
        }
        match kind {
            b"TROPICAL_OPENFST" | b"LOG_OPENFST" => openfst::read(&mut bytes, file),
            b"HFST_OL" | b"HFST_OLW" => optimized::read(&mut bytes, file),
            b"FOMA" => foma::read_one(&mut bytes.rest, file),
            b"SFST" => read_sfst(&mut bytes, file),
            _ => {
                let kind = String::from_utf8_lossy(kind);
                Err(Diagnostic::error(format!("HFST's transducer type {kind:?} cannot be read"))
                    .with_help("convert it with `hfst-fst2fst -t`"))
            }
        }?;
        if let Some(net) = file.nets.last_mut() {
            net.name = String::from_utf8_lossy(name).into_owned();
        }
    }
    if bytes.rest.is_empty() { Ok(()) } else { Err(bytes.damaged("other bytes follow it")) }
}

fn read_sfst(bytes: &mut Bytes<'_>, file: &mut Decoded) -> Result<()> {
    let mut declared = Vec::new();
    let symbol = |name: &str| {
        let symbol =
            special_symbol(name).unwrap_or_else(|| sfst_format::intern(name, &mut file.symbols));
        declared.push(symbol);
        symbol
    };
    let (fst, _) = sfst_format::binary::read_next(bytes, symbol, file.encoding, file.limit)?;
    file.add(Stored::new(fst, declared))
}
