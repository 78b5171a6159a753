//! `oblik generate`.

use std::io::BufRead;
use std::path::PathBuf;

use clap::Args;
use oblik_codegen::Purpose;

use crate::failure::Outcome;
use crate::format::{FormWriter, FormsFormat};
use crate::grammar::GrammarArgs;
use crate::lookup::LookupArgs;
use crate::output;

/// Generate the surface forms of analyses
#[derive(Args)]
pub struct Generate {
    files: Vec<PathBuf>,
    #[arg(short, long, value_enum, default_value = "readable")]
    format: FormsFormat,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Generate {
    pub fn run(self) -> Outcome {
        let analyzer = self.grammar.analyzer(Purpose::Everything)?;
        let mut worker = analyzer.worker().with_settings(self.lookup.settings());
        let mut writer = FormWriter::new(self.format, &analyzer);
        let mut out = Vec::new();
        for line in super::analyze::read_all(&self.files)?.lines().map_while(Result::ok) {
            writer.write(&line, worker.generate(&line), &mut out);
        }
        output::print(out)
    }
}
