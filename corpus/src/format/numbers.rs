//! Numbers as text or bytes, without the cost of `core::fmt`.

use oblik_runtime::internal::append_first;

#[inline]
pub fn write_integer(number: u64, out: &mut Vec<u8>) {
    if let Ok(small @ ..100) = u8::try_from(number) {
        let digits = u16::from_le_bytes([small / 10, small % 10].map(|digit| b'0' + digit));
        let digits = digits >> (8 * u32::from(small < 10));
        return append_first(&digits.to_le_bytes(), 1 + usize::from(small >= 10), out);
    }
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Unsigned LEB128.
#[inline]
pub fn write_leb128(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Writes a weight with six decimals, which is all that it has.
#[inline]
pub fn write_weight(weight: f64, out: &mut Vec<u8>) {
    if weight == 0.0 {
        return out.extend_from_slice(b"0.000000");
    }
    let millionths = write_whole_part(weight, out);
    let point = out.len();
    write_integer(1_000_000 + millionths, out);
    out[point] = b'.';
}

/// Writes a weight with as few decimals as it needs, but at least one.
#[inline]
pub fn write_short_weight(weight: f64, out: &mut Vec<u8>) {
    let mut millionths = write_whole_part(weight, out);
    out.push(b'.');
    loop {
        out.push(b'0' + (millionths / 100_000) as u8);
        millionths = millionths % 100_000 * 10;
        if millionths == 0 {
            break;
        }
    }
}

/// Gives the millionths that are left.
#[inline(always)]
fn write_whole_part(weight: f64, out: &mut Vec<u8>) -> u64 {
    if weight < 0.0 {
        out.push(b'-');
    }
    let millionths = (weight.abs() * 1e6 + 0.5) as u64;
    write_integer(millionths / 1_000_000, out);
    millionths % 1_000_000
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_read_as_the_standard_library_writes_them() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let millionths = random.i64(-99_999..99_999) * 10_i64.pow(random.u32(0..8));
            let weight = millionths as f64 / 1e6;
            let (mut long, mut short) = (Vec::new(), Vec::new());
            write_weight(weight, &mut long);
            write_short_weight(weight, &mut short);
            assert_eq!(long, format!("{weight:.6}").as_bytes());
            assert_eq!(String::from_utf8(short).unwrap().parse(), Ok(weight));
        }
    }
}
