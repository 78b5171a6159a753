//! The lines of both files.

pub(super) fn is_number(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

/// The lines that are not blank, with their numbers. They stay bytes, as flags need not be text.
pub(super) fn lines(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = (1..).zip(bytes.split(move |&byte| byte == end).map(<[u8]>::trim_ascii_end));
    lines.filter(|(_, line)| !line.is_empty())
}
