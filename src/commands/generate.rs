//! `oblik generate`.

use clap::Args;
use oblik_codegen::Diagnostic;

use crate::failure::Outcome;
use crate::flags::{GrammarArgs, InputArgs, LookupArgs};
use crate::format::{FormWriter, FormsFormat, LongLine};
use crate::generator::Generator;
use crate::requests::{self, Remark, Responder};

const EXAMPLES: &str = "\
Examples:
  echo banka | oblik generate                 The whole paradigm
  echo 'banka Dat Sg' | oblik generate        The forms with these features
  echo 'cat+N+Pl' | oblik generate -g english.lexc --format xerox";

/// Generate the surface forms of analyses, given one a line
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// The output format
    #[arg(short, long, value_enum, default_value = "readable")]
    format: FormsFormat,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Generate {
    pub fn run(self) -> Outcome {
        let files = self.input.check()?;
        let analyzer = self.grammar.generator()?;
        if !analyzer.can_generate() {
            let error = Diagnostic::error("this machine was compiled for analysis only");
            return Err(error.with_help("make it again with `oblik compile`").into());
        }
        let generator = Generator::new(&analyzer, self.lookup.settings(), false);
        let writer = FormWriter::new(self.format, &analyzer);
        let input = files.for_analyzer(&analyzer);
        requests::answer_all(&input, writer.header(), &mut Answers { generator, writer })
    }
}

struct Answers<'a> {
    generator: Generator<'a>,
    writer: FormWriter<'a>,
}

impl Responder for Answers<'_> {
    const TRIMS: bool = true;

    fn answer(&mut self, request: &str, out: &mut Vec<u8>) -> Outcome<Option<Remark>> {
        Ok(self.generator.generate(request, |forms| self.writer.write(request, forms, out)))
    }

    fn pass_through(&mut self, line: LongLine<'_>, out: &mut Vec<u8>) {
        self.writer.pass_through(&line, out);
    }
}
