//! Turns the lexical units of Apertium's stream into their forms, as `lt-proc -g` does.

use std::io::Write;

use foldhash::HashMap;
use oblik_runtime::Worker;

use super::request::Request;
use crate::error::{Error, Outcome};
use crate::event::Observer;
use crate::format::Unit;
use crate::input::{Block, Contents, Reader, Source};
use crate::setup::Setup;
use crate::stream::{Cutter, Fault, Recasing, blank_end, escape};
use crate::warnings::{Concern, Warnings};

/// What an entry of the cache takes beside its bytes.
const ENTRY_SIZE: usize = 96;

struct Generator<'a> {
    setup: &'a Setup<'a>,
    observer: Observer<'a>,
    worker: Worker<'a>,
    request: Request<'a>,
    unit: Unit<'a>,
    warnings: Warnings,
    /// The output for frequent units, which are too long for the keys of the tokens' cache.
    cache: HashMap<Box<[u8]>, Box<[u8]>>,
    cached_bytes: usize,
}

pub fn generate_stream<'a>(
    setup: &'a Setup<'a>,
    sources: Vec<Source<'a>>,
    output: &mut dyn Write,
    observer: Observer<'a>,
) -> Outcome {
    setup.check_generation()?;
    let (analyzer, settings) = (setup.analyzer, setup.options.settings);
    let mut generator = Generator {
        setup,
        observer,
        worker: analyzer.worker().with_settings(settings),
        request: Request::new(analyzer),
        unit: Unit::new(analyzer, settings),
        warnings: Warnings::default(),
        cache: HashMap::default(),
        cached_bytes: 0,
    };
    let mut reader = Reader::of_stream(setup.input(observer), sources, Cutter::new(None));
    let (mut block, mut out) = (Block::new(&setup.decodings.declared), Vec::new());
    while reader.next(&mut block).map_err(Error::Input)? {
        out.clear();
        let done = generator.block(&block, &mut out);
        output.write_all(&out).and_then(|()| output.flush()).map_err(Error::Output)?;
        done.map_err(|it| Error::Input(block.malformed(it)))?;
    }
    Ok(())
}

impl Generator<'_> {
    fn block(&mut self, block: &Block<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        let (bytes, mut start) = (block.bytes(), 0);
        if let Some(warning) = self.warnings.of_block(block) {
            self.warnings.tell(warning, self.observer);
        }
        while let Contents::Whole(_) = block.contents
            && let Some(found) = memchr::memchr3(b'^', b'[', b'\\', &bytes[start..])
        {
            let at = start + found;
            out.extend_from_slice(&bytes[start..at]);
            start = match bytes[at] {
                b'^' => unit_end(bytes, at).ok_or(Fault::Unclosed(at))?,
                b'[' => blank_end(bytes, at, 0).map_err(|_| Fault::Unclosed(at))?,
                _ => bytes.len().min(at + 2),
            };
            if bytes[at] != b'^' {
                out.extend_from_slice(&bytes[at..start]);
            } else if !self.cached_unit(&bytes[at + 1..start - 1], out) {
                self.warnings.report(Concern::Truncated, block, at..start, self.observer);
            }
        }
        out.extend_from_slice(&bytes[start..]);
        Ok(())
    }

    /// Says whether all its forms were written.
    fn cached_unit(&mut self, unit: &[u8], out: &mut Vec<u8>) -> bool {
        if let Some(output) = self.cache.get(unit) {
            out.extend_from_slice(output);
            return true;
        }
        let start = out.len();
        self.write_unit(unit, out);
        self.cached_bytes += ENTRY_SIZE + unit.len() + out.len() - start;
        if self.cached_bytes > self.setup.options.cache_size {
            self.cache.clear();
            self.cached_bytes = 0;
        } else if !self.unit.is_truncated {
            self.cache.insert(unit.into(), out[start..].into());
        }
        !self.unit.is_truncated
    }

    fn write_unit(&mut self, unit: &[u8], out: &mut Vec<u8>) {
        self.unit.clear();
        let unit = unit.trim_ascii_start();
        out.extend(unit.starts_with(b"=").then_some(b'='));
        let text = String::from_utf8_lossy(unit.strip_prefix(b"=").unwrap_or(unit));
        self.request.read(&text);
        let lemma = self.request.lemma();
        match lemma.as_bytes() {
            _ if text.is_empty() => return,
            // An earlier stage did not know the word, or could not translate it.
            [b'*' | b'%', ..] => return escape(self.request.whole().as_bytes(), b"", out),
            [b'@', ..] => return escape(lemma.as_bytes(), b"", out),
            _ => {}
        }
        let keeps_case = self.setup.options.dictionary_case;
        let recasing = if keeps_case { Recasing::default() } else { Recasing::of_lemma(lemma) };
        self.request.for_each_spelling(|request, is_lowered| {
            let recasing = if is_lowered { recasing } else { Recasing::default() };
            self.unit.add_forms(self.worker.generate(request), recasing);
        });
        let start = out.len();
        if self.unit.write_results(out) > 0 {
            out.remove(start);
        } else {
            out.push(b'#');
            escape(self.request.lemma().as_bytes(), b"", out);
        }
    }
}

/// The end of the unit that begins at `start`, which lies on its line.
fn unit_end(bytes: &[u8], mut start: usize) -> Option<usize> {
    loop {
        match *bytes.get(start)? {
            b'$' => return Some(start + 1),
            b'\n' | 0 => return None,
            byte => start += if byte == b'\\' { 2 } else { 1 },
        }
    }
}
