//! Escapes, superblanks and word-bound blanks.

use std::ops::Range;

use oblik_runtime::Diagnostic;

const SOFT_HYPHEN: &[u8] = "\u{ad}".as_bytes();

#[inline(always)]
pub fn is_reserved(byte: u8) -> bool {
    matches!(byte, b'['..=b'^' | b'{' | b'}' | b'$' | b'/' | b'@' | b'<' | b'>')
}

/// Appends `text` with a backslash before each byte that is reserved, or among `also`.
#[inline]
pub fn escape(text: &[u8], also: &[u8], out: &mut Vec<u8>) {
    for &byte in text {
        if is_reserved(byte) || also.contains(&byte) {
            out.push(b'\\');
        }
        out.push(byte);
    }
}

/// Passes through a superblank with `open` brackets still to close, or with 0 the one at `start`.
/// Gives its end, or else how far it surely goes and what is open there. A NUL closes it, so that
/// one bad request cannot swallow the next.
pub fn blank_end(bytes: &[u8], mut start: usize, mut open: usize) -> Result<usize, (usize, usize)> {
    if open == 0 {
        open = if bytes[start..].starts_with(b"[[") { 2 } else { 1 };
    }
    while let Some(found) = memchr::memchr3(b']', b'\\', 0, &bytes[start..]) {
        start += found + 1;
        match (bytes[start - 1], bytes.get(start)) {
            (0, _) => return Ok(start - 1),
            (b']', _) if open == 1 => return Ok(start),
            (b']', _) => open -= 1,
            (_, None) => return Err((start - 1, open)),
            (_, Some(&next)) => start += usize::from(next != 0),
        }
    }
    Err((bytes.len(), open))
}

/// What makes a stream malformed, and its offset.
#[derive(Clone, Copy)]
pub enum Fault {
    Unescaped(usize),
    Unclosed(usize),
}

impl Fault {
    pub fn offset(self) -> usize {
        let (Self::Unescaped(offset) | Self::Unclosed(offset)) = self;
        offset
    }

    /// `place` names the line of its offset in `bytes`.
    pub fn diagnostic(self, bytes: &[u8], place: &str) -> Diagnostic {
        let sign = char::from(bytes[self.offset()]);
        let cause = match self {
            Self::Unescaped(_) => "is reserved in Apertium's stream",
            Self::Unclosed(_) => "is never closed",
        };
        Diagnostic::error(format!("{place}: this `{sign}` {cause}")).with_help(format!(
            "write it as `\\{sign}`, or send the text through a deformatter such as `apertium-destxt`"
        ))
    }
}

/// A stretch of the stream as the grammar sees it: with no escapes or soft hyphens, and with a space
/// for each superblank.
#[derive(Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// Where each superblank is in `bytes`, and in the stream.
    pub blanks: Vec<(usize, Range<usize>)>,
    /// Places in `bytes` and in the stream from which on both have the same bytes.
    shifts: Vec<(usize, usize)>,
    /// The first fault, and how many of `bytes` come before it.
    pub fault: Option<(Fault, usize)>,
}

impl Text {
    /// Reads as far as no superblank or escape is left open, and says how far that is.
    pub fn read(&mut self, stream: &[u8]) -> usize {
        self.bytes.clear();
        self.blanks.clear();
        self.shifts.clear();
        self.fault = None;
        let mut at = 0;
        loop {
            self.shifts.push((self.bytes.len(), at));
            let plain = &stream[at..at + plain_length(&stream[at..])];
            self.bytes.extend_from_slice(plain);
            at += plain.len();
            at += match stream[at..] {
                [] => return at,
                [b'\\', next @ 1..=u8::MAX, ..] => self.take(next, 2),
                [b'[', ..] => {
                    let Ok(end) = blank_end(stream, at, 0) else {
                        self.note(Fault::Unclosed(at));
                        return at;
                    };
                    self.blanks.push((self.bytes.len(), at..end));
                    self.take(b' ', end - at)
                }
                [0xc2, ..] if stream[at..].starts_with(SOFT_HYPHEN) => SOFT_HYPHEN.len(),
                [0xc2, ..] => self.take(0xc2, 1),
                [byte, ..] => {
                    self.note(Fault::Unescaped(at));
                    if stream[at..] == *b"\\" {
                        return at;
                    }
                    self.take(byte, 1)
                }
            };
        }
    }

    fn take(&mut self, byte: u8, length: usize) -> usize {
        self.bytes.push(byte);
        length
    }

    fn note(&mut self, fault: Fault) {
        self.fault.get_or_insert((fault, self.bytes.len()));
    }

    /// Where the byte at `offset` begins in the stream.
    pub fn in_stream(&self, offset: usize) -> usize {
        let (own, raw) = self.shifts[self.shifts.partition_point(|&(own, _)| own <= offset) - 1];
        raw + offset - own
    }
}

/// How many bytes come before one that may not stand for itself. Whole chunks are tested with no
/// early exit, which is vectorised.
fn plain_length(bytes: &[u8]) -> usize {
    let is_special = |byte: u8| is_reserved(byte) | (byte == SOFT_HYPHEN[0]);
    let is_plain =
        |chunk: &&[u8; 16]| !chunk.iter().fold(false, |any, &byte| any | is_special(byte));
    let passed = 16 * bytes.as_chunks().0.iter().take_while(is_plain).count();
    passed + bytes[passed..].iter().take_while(|&&byte| !is_special(byte)).count()
}
