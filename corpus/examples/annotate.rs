//! Annotates a file of running text: `annotate MACHINE.oblik TEXT > TEXT.conllu`.

use oblik_corpus::{Annotator, Format, InputKind, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, machine, text] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: annotate MACHINE.oblik TEXT".into());
    };
    let analyzer = oblik_runtime::Analyzer::open(machine)?;
    let annotator = Annotator::new(&analyzer, Options::new(InputKind::Text, Format::Conllu))?;
    let report = annotator.annotate(std::fs::File::open(text)?, std::io::stdout())?;
    report.warnings.iter().for_each(|warning| eprintln!("{warning}"));
    Ok(())
}
