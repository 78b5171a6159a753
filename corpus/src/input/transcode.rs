//! Turns a stream into UTF-8, for the encodings in which ASCII does not stand for itself.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, Encoding};

use super::source::read_some;

const CHUNK_SIZE: usize = 32 << 10;

pub(super) struct Transcoder<R> {
    stream: R,
    /// `None` after the end.
    decoder: Option<Decoder>,
    chunk: Vec<u8>,
    decoded: Cursor<String>,
}

impl<R> Transcoder<R> {
    pub fn new(stream: R, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self { stream, decoder, chunk: vec![0; CHUNK_SIZE], decoded: Cursor::default() }
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !buffer.is_empty())
            else {
                return Ok(count);
            };
            let length = read_some(&mut self.stream, &mut self.chunk)?;
            self.decoded.set_position(0);
            let text = self.decoded.get_mut();
            text.clear();
            text.reserve(decoder.max_utf8_buffer_length(length).expect("a chunk is small"));
            // With that much room all is decoded, and malformed bytes have become U+FFFD.
            let _ = decoder.decode_to_string(&self.chunk[..length], text, length == 0);
            if length == 0 {
                self.decoder = None;
            }
        }
    }
}
