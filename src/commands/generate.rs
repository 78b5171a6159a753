//! `oblik generate`.

use clap::Args;
use oblik_codegen::{Diagnostic, Purpose};
use oblik_runtime::{Forms, Worker};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::annotate::{Concern, Warnings};
use crate::failure::Outcome;
use crate::format::{FormWriter, FormsFormat};
use crate::grammar::GrammarArgs;
use crate::input::{InputArgs, Reader};
use crate::lookup::LookupArgs;
use crate::output;

const WRITE_SIZE: usize = 64 << 10;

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
        let analyzer = self.grammar.analyzer(Purpose::Everything)?;
        if !analyzer.can_generate() {
            let error = Diagnostic::error("this machine was compiled for analysis only");
            return Err(error.with_help("make it again with `oblik compile`").into());
        }
        let input = files.for_analyzer(&analyzer);
        let mut worker = analyzer.worker().with_settings(self.lookup.settings());
        let mut writer = FormWriter::new(self.format, &analyzer);
        let (mut warnings, mut buffer) = (Warnings::default(), String::new());
        let mut out = writer.header().as_bytes().to_vec();
        Reader::for_each_block(&input, |block, lines| {
            for line in lines {
                let raw = &block.bytes()[line.clone()];
                let request = String::from_utf8_lossy(block.decoding.to_utf8(raw, &mut buffer));
                let mut warn = |concern| warnings.report(concern, block, line.clone(), &input);
                if block.decoding.likeliest(raw).faults(raw) > 0 {
                    warn(Concern::Encoding);
                }
                if raw.len() > input.max_token_length {
                    warn(Concern::LongToken);
                    writer.write(&request, None, &mut out);
                } else {
                    let forms = generate(&mut worker, &request);
                    if forms.is_truncated() {
                        warn(Concern::Truncated);
                    }
                    writer.write(&request, Some(forms), &mut out);
                }
                if out.len() > WRITE_SIZE {
                    output::print(out.drain(..))?;
                }
            }
            output::print(out.drain(..))
        })
    }
}

/// Accents are composed unless the grammar knows the request as it is written.
fn generate<'w>(worker: &'w mut Worker<'_>, request: &str) -> Forms<'w> {
    if is_nfc(request) || worker.generate(request).iter().any(|form| !form.is_guess()) {
        return worker.generate(request);
    }
    worker.generate(&request.nfc().collect::<String>())
}
