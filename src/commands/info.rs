//! `oblik info`.

use clap::Args;
use oblik_cli::internal::{Outcome, output};
use oblik_codegen::Purpose;

use crate::grammar_flags::GrammarArgs;

/// Print the sizes of a grammar's machine
#[derive(Args)]
#[command(after_help = "Example:\n  oblik info -g morphemes/hr")]
pub struct Info {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Info {
    pub fn run(self) -> Outcome {
        let analyzer = self.grammar.analyzer(Purpose::Everything)?;
        let statistics = analyzer.statistics();
        let yes_or_no = |fact: bool| if fact { "yes" } else { "no" }.to_owned();
        let facts = [
            ("states", statistics.states.to_string()),
            ("transitions", statistics.transitions.to_string()),
            ("emissions", statistics.emissions.to_string()),
            ("deterministic", yes_or_no(statistics.is_deterministic)),
            ("style", if statistics.is_match_code { "match" } else { "table" }.to_owned()),
            ("concepts", analyzer.concepts().count().to_string()),
            ("vector bits", statistics.vector_bits.to_string()),
            ("encodings", analyzer.encodings().collect::<Vec<_>>().join(", ")),
            ("generates", yes_or_no(analyzer.can_generate())),
            ("data bytes", statistics.bytes.to_string()),
        ];
        output::print(facts.map(|(name, value)| format!("{name:<15}{value}\n")).concat())
    }
}
