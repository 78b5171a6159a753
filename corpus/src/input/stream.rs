//! Opens a source, and undoes what its first bytes announce: gzip, a byte-order mark, UTF-16.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;
use oblik_runtime::Diagnostic;

use super::decodings::{Decodings, units};
use super::source::{Bytes, Source, read_some, unreadable};
use super::transcode::Transcoder;
use crate::event::{Event, Observer};
use crate::token::Decoding;

const SAMPLE_SIZE: usize = 4096;
const GZIP: &[u8] = b"\x1f\x8b\x08";
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// How files begin that we cannot read, with what they are and the fix.
const FOREIGN: [(&[u8], &str, &str); 5] = [
    (b"\xfd7zXZ\0", "compressed with xz", "pipe it through `xzcat`"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it through `zstdcat`"),
    (b"BZh91AY&SY", "compressed with bzip2", "pipe it through `bzcat`"),
    (b"PK\x03\x04", "a zip archive or an office document", "unpack it, or save it as plain text"),
    (b"\0\0\xfe\xff", "in UTF-32", UTF_32_HELP),
];
const UTF_32_HELP: &str = "pipe it through `iconv -f utf-32 -t utf-8`";

/// Tells an observer how much is read.
struct Counted<'a>(Bytes<'a>, Observer<'a>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1(Event::Read(count)))
    }
}

/// A source's text, in encodings where ASCII stands for itself.
pub(super) struct Stream<'a> {
    stream: Bytes<'a>,
    pub name: String,
    pub decoding: &'a Decoding,
    /// The bytes of its byte-order mark.
    pub mark_length: usize,
    /// Whether its lines end in a carriage return alone, as on classic Mac OS.
    pub has_bare_returns: bool,
}

impl<'a> Stream<'a> {
    pub fn open(
        Source { name, origin, .. }: Source<'a>,
        decodings: &'a Decodings,
        has_nuls: bool,
        observer: Observer<'a>,
    ) -> Result<Self, Diagnostic> {
        let failed = |error: io::Error| unreadable(&name, error);
        let mut stream: Bytes = Box::new(Counted(origin.open().map_err(failed)?, observer));
        let mut sample = take_sample(&mut stream).map_err(failed)?;
        if sample.starts_with(GZIP) {
            stream = Box::new(MultiGzDecoder::new(Cursor::new(sample).chain(stream)));
            sample = take_sample(&mut stream).map_err(failed)?;
        }
        if let Some((kind, help)) = foreign_kind(&sample) {
            return Err(unreadable(&name, format!("it is {kind}")).with_help(help));
        }
        let (mut encoding, mark_length) = decodings.announced_by(&sample);
        if encoding.is_none() && !has_nuls {
            encoding = unmarked_utf16(&sample).inspect(|encoding| {
                observer(Event::Warning(unmarked_warning(&name, encoding)));
            });
        }
        sample.drain(..mark_length);
        if let Some(encoding) = encoding.filter(|&encoding| encoding != UTF_8) {
            stream = Box::new(Transcoder::new(Cursor::new(sample).chain(stream), encoding));
            sample = take_sample(&mut stream).map_err(failed)?;
        }
        Ok(Self {
            name,
            decoding: decodings.after_transcoding(encoding),
            mark_length,
            has_bare_returns: !sample.contains(&b'\n') && sample.trim_ascii_end().contains(&b'\r'),
            stream: Box::new(Cursor::new(sample).chain(stream)),
        })
    }

    /// Reads what is there, and waits only if there is nothing.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Diagnostic> {
        read_some(&mut self.stream, buffer).map_err(|error| unreadable(&self.name, error))
    }
}

/// The first bytes. It waits for more only while they may be the beginning of a mark.
fn take_sample(stream: &mut Bytes<'_>) -> io::Result<Vec<u8>> {
    let (mut sample, mut length) = (vec![0; SAMPLE_SIZE], 0);
    let marks = [GZIP, UTF_8_MARK, b"\xff\xfe", b"\xfe\xff"];
    while marks.iter().any(|mark| mark.starts_with(&sample[..length])) {
        match read_some(stream, &mut sample[length..])? {
            0 => {
                // A terminal would be asked again after its end of input.
                *stream = Box::new(io::empty());
                break;
            }
            count => length += count,
        }
    }
    sample.truncate(length);
    Ok(sample)
}

fn foreign_kind(sample: &[u8]) -> Option<(&'static str, &'static str)> {
    if let [0xff, 0xfe, 0, 0, _, _, 0, 0, ..] = sample {
        return Some(("in UTF-32", UTF_32_HELP));
    }
    FOREIGN
        .iter()
        .find(|(start, ..)| sample.starts_with(start))
        .map(|&(_, kind, help)| (kind, help))
}

/// UTF-16 of an alphabetic script has a control byte in every other place.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    [UTF_16LE, UTF_16BE].into_iter().find(|&encoding| {
        let is_alphabetic = |unit: &u16| matches!(unit, 9..=13 | 0x20..0x800);
        let (count, total) =
            (units(sample, encoding).filter(is_alphabetic).count(), sample.len() / 2);
        total >= 4 && count * 10 >= total * 9 && sample.contains(&0)
    })
}

fn unmarked_warning(name: &str, encoding: &'static Encoding) -> Diagnostic {
    let label = encoding.name();
    Diagnostic::warning(format!("{name} looks like {label}, and is read as that"))
        .with_help(format!("say so with `--encoding {}`", label.to_ascii_lowercase()))
}
