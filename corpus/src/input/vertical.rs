//! The XML in vertical files.

/// The tags that divide sentences.
const DIVISIONS: [&[u8]; 5] = [b"s", b"p", b"doc", b"text", b"head"];

/// Whether a line of a vertical file is structure, such as `<s>`.
pub fn is_markup(line: &[u8]) -> bool {
    matches!(line, [b'<', b'/' | b'?' | b'!' | b'_' | b'a'..=b'z' | b'A'..=b'Z' | 0x80.., .., b'>'])
}

/// Whether a line is structure that no sentence goes on past.
pub fn divides_sentences(line: &[u8]) -> bool {
    let mut names = line.split(|byte| b"</> \t".contains(byte)).filter(|name| !name.is_empty());
    is_markup(line) && names.next().is_some_and(|name| DIVISIONS.contains(&name))
}

/// Replaces XML's five entities in a token of a vertical file.
pub fn unescape_xml(mut token: &[u8], out: &mut Vec<u8>) {
    const ENTITIES: [(&[u8], u8); 5] =
        [(b"&amp;", b'&'), (b"&lt;", b'<'), (b"&gt;", b'>'), (b"&quot;", b'"'), (b"&apos;", b'\'')];
    while let Some(&first) = token.first() {
        let entity = ENTITIES.iter().find(|(name, _)| token.starts_with(name));
        let (length, byte) = entity.map_or((1, first), |&(name, byte)| (name.len(), byte));
        out.push(byte);
        token = &token[length..];
    }
}
