//! Numbers as text or bytes, without the cost of `core::fmt`.

#[inline]
pub fn write_integer(number: u64, out: &mut Vec<u8>) {
    if number < 10 {
        return out.push(b'0' + number as u8);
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
    if weight < 0.0 {
        out.push(b'-');
    }
    let millionths = (weight.abs() * 1e6 + 0.5) as u64;
    write_integer(millionths / 1_000_000, out);
    let point = out.len();
    write_integer(1_000_000 + millionths % 1_000_000, out);
    out[point] = b'.';
}

/// Writes a weight with as few decimals as it needs, but at least one.
#[inline]
pub fn write_short_weight(weight: f64, out: &mut Vec<u8>) {
    write_weight(weight, out);
    while let [.., before, b'0'] = out[..]
        && before != b'.'
    {
        out.pop();
    }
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
