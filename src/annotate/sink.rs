//! The last steps, which need the output in order: numbering, encoding, writing and warning.

use std::io::{self, Write};

use encoding_rs::UTF_8;
use indicatif::ProgressBar;

use super::Job;
use super::encoder::Encoder;
use super::order::Batch;
use super::warnings::Warnings;
use crate::failure::{Failure, Outcome};
use crate::format::Numbering;
use crate::report;

/// Standard output with no buffer. The standard library's looks for line ends and copies.
fn standard_output() -> Outcome<Box<dyn Write + Send>> {
    #[cfg(unix)]
    let output = {
        use std::os::fd::AsFd;
        std::fs::File::from(io::stdout().as_fd().try_clone_to_owned().map_err(Failure::of_output)?)
    };
    #[cfg(not(unix))]
    let output = io::stdout();
    Ok(Box::new(output))
}

pub(super) struct Sink<'a> {
    output: Box<dyn Write + Send>,
    numbering: Option<Numbering>,
    numbered: Vec<u8>,
    encoder: Option<Encoder>,
    warnings: Warnings,
    progress: &'a ProgressBar,
}

impl<'a> Sink<'a> {
    pub fn new(job: &Job<'a>, is_numbered: bool) -> Outcome<Self> {
        let encoding = job.output_encoding;
        Ok(Self {
            output: standard_output()?,
            numbering: is_numbered.then(Numbering::default),
            numbered: Vec::new(),
            encoder: (encoding != UTF_8).then(|| Encoder::new(encoding, job.is_json)),
            warnings: Warnings::default(),
            progress: &job.input.progress,
        })
    }

    /// Writes a batch and empties it.
    pub fn write(&mut self, batch: &mut Batch) -> Outcome {
        for warning in batch.warnings.drain(..) {
            self.warnings.print(warning, self.progress);
        }
        let written = match &mut self.numbering {
            Some(numbering) => {
                numbering.take(&batch.bytes, &mut self.numbered);
                self.write_numbered()
            }
            None => self.write_bytes(&batch.bytes),
        };
        batch.bytes.clear();
        batch.failure.take().map_or(written, Err)
    }

    pub fn end_sentence(&mut self) -> Outcome {
        if let Some(numbering) = &mut self.numbering {
            numbering.end_sentence(&mut self.numbered);
        }
        self.write_numbered()
    }

    fn write_numbered(&mut self) -> Outcome {
        let mut numbered = std::mem::take(&mut self.numbered);
        let written = self.write_bytes(&numbered);
        numbered.clear();
        self.numbered = numbered;
        written
    }

    fn write_bytes<'b>(&'b mut self, mut bytes: &'b [u8]) -> Outcome {
        if let Some(encoder) = &mut self.encoder {
            if let Some(warning) = encoder.encode(bytes) {
                self.progress.suspend(|| report::print(&warning));
            }
            bytes = &encoder.encoded;
        }
        self.output.write_all(bytes).and_then(|()| self.output.flush()).map_err(Failure::of_output)
    }
}
