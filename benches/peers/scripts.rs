//! Real foma grammars, each built by its own script, beside foma.

use crate::harness::{Bench, Result, race, same_readings};

pub fn compile(bench: &Bench) -> Result {
    for case in ["real.hun-numerals", "real.quechua", "real.tamil-nouns"] {
        // The scripts write among their sources when foma runs them.
        let folder = bench.shared(&format!("conformance/xfst/{case}"))?;
        bench.job(&["cp", "-rT", "--no-preserve=mode", &folder, "."]).output()?;
        let arguments = std::fs::read_to_string(bench.path("grammar.args"))?;
        let script = arguments.trim();
        let jobs = [
            ("foma", bench.job(&["foma", "-q", "-l", script, "-e", "save stack foma.bin", "-s"])),
            ("Oblik", bench.oblik(&["compile", "-g", script, "-o", "x.oblik"])),
        ];
        jobs.iter().try_for_each(|(_, job)| job.output().map(drop))?;
        let analyze = ["analyze", "-g", "x.oblik", "--format", "xerox"];
        same_readings(&[
            ("`flookup`", bench.job(&["flookup", "foma.bin"]).reading("words.txt")),
            ("Oblik", bench.oblik(&analyze).reading("words.txt")),
        ])?;
        race(&format!("xfst/{case}, compiled"), 3, &jobs)?;
    }
    Ok(())
}
