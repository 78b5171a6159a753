//! Generation in Kazakh, beside `hfst-optimized-lookup`.

use crate::harness::{Bench, Result, race_by_means, same_readings};

const PEER_BUILD: &str = "hfst-lexc -q \"$LEXC\" -o lexc.hfst; hfst-twolc -q \"$TWOL\" -o twol.hfst; \
    hfst-compose-intersect -1 lexc.hfst -2 twol.hfst | hfst-minimize | hfst-fst2fst -O -o peer.hfstol";

pub fn kazakh(bench: &Bench) -> Result {
    let file = |name: &str| bench.shared(&format!("conformance/real/kaz/{name}"));
    let (lexc, twol) = (file("apertium-kaz.kaz.lexc")?, file("apertium-kaz.kaz.twol")?);
    bench.script(PEER_BUILD).env("LEXC", &lexc).env("TWOL", &twol).output()?;
    bench.oblik(&["compile", "-g", &lexc, "-g", &twol, "-o", "kaz.oblik"]).output()?;
    let expected = std::fs::read_to_string(file("expected.tsv")?)?;
    let analyses = Vec::from_iter(expected.lines().filter_map(|line| line.split('\t').nth(1)));
    bench.write("analyses.txt", (analyses.join("\n") + "\n").repeat(10))?;
    let jobs = [
        ("`hfst-optimized-lookup`", bench.job(&["hfst-optimized-lookup", "-q", "peer.hfstol"])),
        (
            "Oblik, `.oblik` file",
            bench.oblik(&["generate", "--format", "xerox", "-g", "kaz.oblik"]),
        ),
    ]
    .map(|(name, job)| (name, job.reading("analyses.txt")));
    same_readings(&jobs)?;
    race_by_means(&format!("real/kaz, {} analyses ten times over", analyses.len()), &jobs)
}
