//! Answers each line of an input with its forms.

use std::io::Write;

use super::generator::{Advisor, Generator};
use crate::error::Outcome;
use crate::event::Observer;
use crate::format::{FormWriter, FormsFormat, LongLine};
use crate::input::Source;
use crate::requests::{Remark, Responder, answer_all};
use crate::setup::Setup;

pub fn generate_all(
    setup: &Setup<'_>,
    sources: Vec<Source<'_>>,
    output: &mut dyn Write,
    observer: Observer<'_>,
    format: FormsFormat,
    advisor: Option<Advisor<'_>>,
) -> Outcome {
    setup.check_generation()?;
    let generator = Generator::new(setup.analyzer, setup.options.settings, advisor, false);
    let writer = FormWriter::new(format, setup.analyzer);
    answer_all(setup, sources, output, observer, &mut Answers { generator, writer })
}

struct Answers<'a> {
    generator: Generator<'a>,
    writer: FormWriter<'a>,
}

impl Responder for Answers<'_> {
    const TRIMS: bool = true;

    fn begin(&self, out: &mut Vec<u8>) {
        self.writer.write_header(out);
    }

    fn prefetch(&mut self, requests: &[&[u8]]) {
        self.generator.worker.prefetch_analyses(requests);
    }

    #[inline(always)]
    fn answer_known(&mut self, request: &[u8], out: &mut Vec<u8>) -> bool {
        self.writer.write_known(&mut self.generator.worker, request, out)
    }

    fn answer(&mut self, request: &str, out: &mut Vec<u8>) -> Outcome<Option<Remark>> {
        Ok(self.generator.generate(request, |forms| self.writer.write(request, forms, out)))
    }

    fn pass_through(&mut self, line: LongLine<'_>, out: &mut Vec<u8>) {
        self.writer.pass_through(&line, out);
    }
}
