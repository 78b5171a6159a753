//! lexc up to its minimal transducer, beside foma and HFST.

use crate::harness::{Bench, Result, race};

pub fn kazakh(bench: &Bench) -> Result {
    let lexc = bench.shared("conformance/real/kaz/apertium-kaz.kaz.lexc")?;
    std::fs::write(bench.path("kaz.lexc"), std::fs::read(lexc)?)?;
    let jobs = [
        (
            "foma",
            bench.job(&["foma", "-e", "read lexc kaz.lexc", "-e", "write att foma.att", "-s"]),
        ),
        ("`hfst-lexc`", bench.script("hfst-lexc -q kaz.lexc | hfst-fst2txt -o hfst.att")),
        ("Oblik", bench.oblik(&["export", "-g", "kaz.lexc", "--to", "att", "-o", "oblik.att"])),
    ];
    jobs.iter().try_for_each(|(_, job)| job.output().map(drop))?;
    // Oblik's AT&T text has the surface first.
    let comparison = "hfst-txt2fst oblik.att | hfst-invert -o oblik.hfst; \
        hfst-txt2fst hfst.att | hfst-compare -q - oblik.hfst";
    bench.script(comparison).output()?;
    race("real/kaz, lexc to minimal AT&T text", 5, &jobs).map(drop)
}
