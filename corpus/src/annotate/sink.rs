//! The last steps, which need the output in order: numbering, aligning, encoding, writing and warning.

use std::io::Write;

use encoding_rs::UTF_8;

use super::batch::Batch;
use super::encoder::Encoder;
use super::job::Job;
use crate::error::{Error, Outcome};
use crate::event::{Event, Observer};
use crate::format::{Format, Interlinear, Numbering};
use crate::options::InputKind;
use crate::warnings::Warnings;

pub(super) struct Sink<'a> {
    output: &'a mut (dyn Write + Send),
    numbering: Option<Numbering>,
    interlinear: Option<Interlinear>,
    numbered: Vec<u8>,
    encoder: Option<Encoder>,
    warnings: Warnings,
    observer: Observer<'a>,
}

impl<'a> Sink<'a> {
    pub fn new(job: &Job<'a>, output: &'a mut (dyn Write + Send)) -> Self {
        let (encoding, is_json) = (job.setup.output_encoding, job.setup.format == Format::Json);
        Self {
            output,
            numbering: job.is_numbered().then(Numbering::default),
            interlinear: (job.setup.format == Format::Gloss)
                .then(|| Interlinear::new(job.kind == InputKind::Words)),
            numbered: Vec::new(),
            encoder: (encoding != UTF_8).then(|| Encoder::new(encoding, is_json)),
            warnings: Warnings::default(),
            observer: job.input.observer,
        }
    }

    /// Writes a batch and empties it.
    pub fn write(&mut self, batch: &mut Batch) -> Outcome {
        for warning in batch.warnings.drain(..) {
            self.warnings.pass_on(warning, self.observer);
        }
        let written = match (&mut self.numbering, &mut self.interlinear) {
            (_, Some(interlinear)) => {
                interlinear.take(&batch.bytes, &mut self.numbered);
                self.write_numbered()
            }
            (Some(numbering), _) => {
                numbering.take(&batch.bytes, &mut self.numbered);
                self.write_numbered()
            }
            _ => self.write_bytes(&batch.bytes),
        };
        batch.bytes.clear();
        batch.failure.take().map_or(written, Err)
    }

    pub fn end_sentence(&mut self) -> Outcome {
        if let Some(numbering) = &mut self.numbering {
            numbering.end_sentence(&mut self.numbered);
        }
        if let Some(interlinear) = &mut self.interlinear {
            interlinear.end_sentence(&mut self.numbered);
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
                (self.observer)(Event::Warning(warning));
            }
            bytes = &encoder.encoded;
        }
        self.output.write_all(bytes).and_then(|()| self.output.flush()).map_err(Error::Output)
    }
}
