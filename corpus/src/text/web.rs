//! The tokens of text from the web: addresses, hashtags, user names and emoticons.

use super::classes::Class;
use super::shapes::{Character, Shapes};

/// No part of a mail address is longer.
const LONGEST_ADDRESS_PART: usize = 64;
/// The common ends of domain names, beside the two letters of a country.
const TOP_LEVEL_DOMAINS: [&[u8]; 7] = [b"com", b"org", b"net", b"edu", b"gov", b"info", b"biz"];

/// The end of the URL or mail address at `start`, whose first run ends at `run_end`.
pub(super) fn address_end(text: Shapes<'_>, start: usize, run_end: usize) -> Option<usize> {
    let (run, rest) = (&text.bytes[start..run_end], &text.bytes[run_end..]);
    let is_url = match rest {
        [b':', b'/', b'/', ..] => true,
        [b'.', next, ..] => run.eq_ignore_ascii_case(b"www") && next.is_ascii_alphanumeric(),
        [b':', b'a'..=b'z', ..] => run == b"mailto",
        _ => false,
    };
    if is_url {
        return Some(url_end(text, run_end)).filter(|&end| end > run_end);
    }
    let part_end = |start: usize, signs: &[u8]| {
        let belongs = |byte: &&u8| byte.is_ascii_alphanumeric() || signs.contains(byte);
        start + text.bytes[start..].iter().take(LONGEST_ADDRESS_PART).take_while(belongs).count()
    };
    let at_sign = part_end(run_end, b"._+-");
    if text.bytes.get(at_sign) != Some(&b'@') {
        return None;
    }
    let domain = &text.bytes[at_sign + 1..part_end(at_sign + 1, b".-")];
    let length = domain.iter().rposition(u8::is_ascii_alphanumeric)? + 1;
    domain[..length].contains(&b'.').then_some(at_sign + 1 + length)
}

/// A URL runs up to a space or a quotation mark, less the punctuation at its end.
fn url_end(text: Shapes<'_>, start: usize) -> usize {
    let (mut at, mut end, mut open_brackets) = (start, start, 0);
    loop {
        let next = text.at(at);
        at = next.end;
        match (next.class, next.value) {
            (Class::Letter | Class::Digit | Class::Mark, _) => end = at,
            (_, '/' | '=' | '#' | '_' | '~' | '%' | '+' | '&' | '-') => end = at,
            (_, '(' | '[') => open_brackets += 1,
            (_, ')' | ']') if open_brackets > 0 => (open_brackets, end) = (open_brackets - 1, at),
            (_, '.' | ',' | ':' | ';' | '?' | '!' | '@' | '\'' | '*' | '$') => {}
            _ => return end,
        }
    }
}

/// The end of a bare domain name such as `index.hr`, with its path. Where the lexicon can read the
/// point as an abbreviation's, or the letters after it as a word, a space is missing instead.
pub(super) fn domain_end(
    text: Shapes<'_>,
    start: usize,
    mut is_word: impl FnMut(usize, usize) -> bool,
) -> Option<usize> {
    let belongs = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-');
    let onward = &text.bytes[start..];
    let name = &onward[..onward.iter().take(LONGEST_ADDRESS_PART).take_while(belongs).count()];
    let name = &name[..=name.iter().rposition(u8::is_ascii_alphanumeric)?];
    let (point, end) = (memchr::memrchr(b'.', name)?, start + name.len());
    let is_label = |label: &[u8]| label.len() > 1 && label.iter().any(u8::is_ascii_alphabetic);
    if !name.split(|&byte| byte == b'.').all(is_label) || text.run_end(end) != end {
        return None;
    }
    let has_path = text.at(end).value == '/';
    let is_domain = match name[point + 1..] {
        [b'a'..=b'z', b'a'..=b'z'] => {
            has_path || !(is_word(start, start + point + 1) || is_word(start + point + 1, end))
        }
        ref last => TOP_LEVEL_DOMAINS.contains(&last),
    };
    is_domain.then(|| if has_path { url_end(text, end) } else { end })
}

/// The end of a hashtag or a user name that begins with the sign `first`.
#[inline]
pub(super) fn handle_end(text: Shapes<'_>, first: Character) -> Option<usize> {
    if !matches!(first.value, '#' | '@') {
        return None;
    }
    let is_part = |next: Character| {
        matches!(next.class, Class::Letter | Class::Digit | Class::Mark) || next.value == '_'
    };
    let name = text.skip(first.end, |next| next.class == Class::Digit || next.value == '_');
    (text.at(name).class == Class::Letter).then(|| text.skip(name, is_part))
}

/// The end of the emoticon at `start`.
#[inline]
pub(super) fn emoticon_end(text: Shapes<'_>, start: usize) -> Option<usize> {
    let is_mouth = |byte: u8| b")(DPpOoS/|*".contains(&byte);
    let last = match text.bytes[start..] {
        [b':' | b';' | b'=', b'-' | b'\'', mouth, ..] if is_mouth(mouth) => start + 2,
        [b':' | b';' | b'=', mouth, ..] if is_mouth(mouth) => start + 1,
        [b'<', b'3', ..] | [b'^', b'^', ..] => start + 1,
        [b'^', b'_' | b'-' | b'.', b'^', ..] | [b'-', b'_' | b'.', b'-', ..] => start + 2,
        _ => return None,
    };
    let end = text.skip(last, |next| next.value == char::from(text.bytes[last]));
    let next = text.at(end);
    let goes_on = match next.value {
        '.' | ',' => text.at(next.end).class == Class::Digit,
        '!' | '?' | ')' | ':' | ';' => false,
        _ => matches!(next.class, Class::Letter | Class::Digit | Class::Single),
    };
    (!goes_on).then_some(end)
}
