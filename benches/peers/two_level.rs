//! Compiling two-level rules, beside `hfst-twolc` and `hfst-compose-intersect`.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::harness::{Bench, Job, Result, race, same_readings};

const COMPOSE: &str = "hfst-lexc -q \"$LEXC\" -o lexc.hfst; hfst-twolc -q \"$TWOL\" -o twol.hfst; \
    hfst-compose-intersect -1 lexc.hfst -2 twol.hfst -o composed.hfst";
const FINISH: &str = "hfst-invert composed.hfst | hfst-minimize | hfst-fst2fst -O -o peer.hfstol";

/// How long HFST may take over one stress test, and the status that `timeout` then exits with.
const PATIENCE_SECONDS: &str = "120";
const TIMED_OUT: &str = "124";

const VOWELS: &[u8] = b"eeeaaiioouy";
const CONSONANTS: &[u8] = b"nnnttrrddssllgghvkmbpwjzcf";

fn lookups(bench: &Bench, machine: &str, words: &str) -> [(&'static str, Job); 2] {
    [
        ("HFST", bench.job(&["hfst-optimized-lookup", "--quiet", "peer.hfstol"]).reading(words)),
        ("Oblik", bench.oblik(&["analyze", "--format", "xerox", "-g", machine]).reading(words)),
    ]
}

/// Kazakh and Turkish, from their sources to a stored analyser.
pub fn turkic(bench: &Bench) -> Result {
    for language in ["kaz", "tur"] {
        let file = |name: &str| bench.shared(&format!("conformance/real/{language}/{name}"));
        let source = |extension| file(&format!("apertium-{language}.{language}.{extension}"));
        let (lexc, twol) = (source("lexc")?, source("twol")?);
        let hfst = |script: &str| bench.script(script).env("LEXC", &lexc).env("TWOL", &twol);
        let oblik = |method| {
            let output = format!("{method}.oblik");
            bench.oblik(&[
                "compile",
                "-g",
                &lexc,
                "-g",
                &twol,
                "--rule-method",
                method,
                "-o",
                &output,
            ])
        };
        let jobs = [
            ("HFST, up to the composition", hfst(COMPOSE)),
            ("HFST, up to its lookup format", hfst(&format!("{COMPOSE}; {FINISH}"))),
            ("Oblik, restriction", oblik("restriction")),
            ("Oblik, variants", oblik("variants")),
        ];
        jobs[1..].iter().try_for_each(|(_, job)| job.output().map(drop))?;
        for machine in ["restriction.oblik", "variants.oblik"] {
            same_readings(&lookups(bench, machine, &file("words.txt")?))?;
        }
        race(&format!("real/{language}, compiled"), 2, &jobs)?;
    }
    Ok(())
}

/// GiellaLT's Erzya, from its sources to a stored analyser.
pub fn erzya(bench: &Bench) -> Result {
    let folder = bench.shared("conformance/large/myv")?;
    let names = std::fs::read_to_string(format!("{folder}/grammar.args"))?;
    let files: Vec<String> =
        names.split_whitespace().map(|name| format!("{folder}/{name}")).collect();
    let (twol, lexc) = files.split_last().ok_or("Erzya has no files")?;
    let parts = lexc.iter().map(std::fs::read_to_string).collect::<std::io::Result<Vec<_>>>()?;
    bench.write("myv.lexc", parts.join("\n"))?;
    let hfst =
        bench.script(&format!("{COMPOSE}; {FINISH}")).env("LEXC", "myv.lexc").env("TWOL", twol);
    let oblik = bench.oblik(&["compile", "-g", "myv.lexc", "-g", twol, "-o", "myv.oblik"]);
    // HFST takes minutes, so the one run that is timed is also the one that is compared.
    race("large/myv, compiled", 1, &[("HFST, up to its lookup format", hfst), ("Oblik", oblik)])?;
    same_readings(&lookups(bench, "myv.oblik", &format!("{folder}/words.txt")))
}

/// The stress test of Koskenniemi and Silfverberg (2010): one rule that allows a hyphen in any of
/// many contexts, here applied to 2,000 words.
pub fn hyphenation(bench: &Bench) -> Result {
    let random = &mut Rng::with_seed(1);
    let words: BTreeSet<String> = (0..2000).map(|_| letters(random, 6..=14)).collect();
    let entries: String = words.iter().map(|word| format!("{word} # ;\n")).collect();
    bench.write("words.lexc", format!("LEXICON Root\n{entries}"))?;
    let hyphenate = |word: &String| -> String {
        (0..=word.len()).map(|at| format!("{}-{}\n", &word[..at], &word[at..])).collect()
    };
    bench.write("words.txt", words.iter().map(hyphenate).collect::<String>())?;
    for count in [50, 370, 3700] {
        bench.write("rule.twol", hyphenation_rule(random, count))?;
        let oblik = |method| {
            let (sources, output) =
                (["-g", "words.lexc", "-g", "rule.twol"], format!("{method}.oblik"));
            bench.oblik(
                &[&["compile", "--rule-method", method, "-o", &output], &sources[..]].concat(),
            )
        };
        let hfst =
            |script: &str| bench.script(script).env("LEXC", "words.lexc").env("TWOL", "rule.twol");
        let mut jobs = vec![
            ("Oblik, restriction", oblik("restriction")),
            ("Oblik, variants", oblik("variants")),
        ];
        jobs.iter().try_for_each(|(_, job)| job.output().map(drop))?;
        let [peer, (_, restriction)] = lookups(bench, "restriction.oblik", "words.txt");
        let [_, (_, variants)] = lookups(bench, "variants.oblik", "words.txt");
        let mut answers = vec![("restriction", restriction), ("variants", variants)];
        let attempt =
            format!("timeout {PATIENCE_SECONDS} hfst-twolc -q rule.twol -o twol.hfst || echo $?");
        match String::from_utf8(hfst(&attempt).output()?)?.trim() {
            "" => {
                hfst(&format!("{COMPOSE}; {FINISH}")).output()?;
                answers.push(peer);
                jobs.insert(0, ("HFST, up to the composition", hfst(COMPOSE)));
            }
            TIMED_OUT => println!(
                "\n`hfst-twolc` was stopped after {PATIENCE_SECONDS} s on {count} contexts."
            ),
            status => return Err(format!("hfst-twolc exited with {status}").into()),
        }
        same_readings(&answers)?;
        race(&format!("{count} contexts"), 2, &jobs)?;
    }
    Ok(())
}

/// A pronounceable string, with letters about as frequent as in Dutch.
fn letters(random: &mut Rng, lengths: std::ops::RangeInclusive<usize>) -> String {
    let mut is_vowel = random.bool();
    let length = random.usize(lengths);
    let letter = |_| {
        is_vowel ^= random.u8(..4) != 0;
        let choices = if is_vowel { VOWELS } else { CONSONANTS };
        char::from(choices[random.usize(..choices.len())])
    };
    (0..length).map(letter).collect()
}

/// As in TeX's patterns, a context is a few letters, sometimes at the edge of a word.
fn hyphenation_rule(random: &mut Rng, count: usize) -> String {
    let spaced = |text: &str| -> String { text.chars().flat_map(|letter| [letter, ' ']).collect() };
    let mut contexts = BTreeSet::new();
    while contexts.len() < count {
        let pattern = letters(random, 3..=7);
        let (left, right) = pattern.split_at(random.usize(1..pattern.len()));
        let [start, end] = [(); 2].map(|()| if random.u8(..12) == 0 { ".#. " } else { "" });
        contexts.insert(format!("  {start}{}_ {}{end};\n", spaced(left), spaced(right)));
    }
    let mut contexts = Vec::from_iter(contexts);
    random.shuffle(&mut contexts);
    let alphabet = spaced(&String::from_iter('a'..='z'));
    format!("Alphabet {alphabet}0:%- ;\nRules\n\"hyphenation\"\n0:%- =>\n{}", contexts.concat())
}
