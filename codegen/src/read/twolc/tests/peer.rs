//! Random grammars through `hfst-twolc` and `hfst-compose-intersect`, and through both methods.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use super::random::TestGrammar;
use super::{METHODS, apply, lexicon, relation};
use crate::fst::testing::NO_LIMIT;
use crate::fst::{Fst, FstBuilder, Pair, StateId, Symbols, Weight};
use crate::session::Options;

const SYMBOLS: [&str; 7] = ["a", "b", "c", "d", "q", "#", "@P.f.v@"];

/// Adds what the direct checker lacks: variables, diacritics, definitions, `#`, sets as centres.
fn embellish(grammar: &TestGrammar, random: &mut Rng) -> String {
    let mut text = grammar.to_string();
    let extra_rules = random.usize(..3);
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let diacritics = pick(&["", "", "Diacritics d ;", "Diacritics d @P.f.v@ ;"]);
    text = text.replace("Sets", &format!("{diacritics} Sets"));
    text = text.replace(
        "Rules",
        &format!("Definitions D = {} ; Rules", pick(&["a: b", "c^1,2", "$.a", "d", "?", "0 a"])),
    );
    for number in 0..extra_rules {
        let centre =
            pick(&["a:X", "X:Y", "X:0", "S:b", "a:b | c:a", ":b", "a:c", "a:b", "0:X", "S"]);
        let operator = pick(&["=>", "<=", "<=>", "<=>", "/<="]);
        let left = pick(&["Y", "X:", "D", "#", "#:", "d", ":Y", "c Y", "", "S", "@P.f.v@", "? d"]);
        let right = pick(&["", "", "Y", "D", ".#.", "\\X", "X:/d c"]);
        let exception = pick(&["", "", "except Y Y _ ;", "except _ d ;"]);
        let values = pick(&["(b c)", "S", "(c a)", "(b b)"]);
        let matching = pick(&["matched", "mixed", "freely", "matched and Z in (a c)"]);
        let clause = format!("where X in {values} Y in (c b) {matching} ;");
        let rule = format!("{centre} {operator} {left} _ {right} ; {exception}");
        let clause = if rule.contains(['X', 'Y']) { clause.as_str() } else { "" };
        writeln!(text, "\"x{number}\" {rule} {clause}").unwrap();
    }
    text
}

/// Reads the AT&T text of a transducer with no open symbols.
fn parse(text: &str, symbols: &mut Symbols) -> Fst {
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').collect()).collect();
    let mut builder = FstBuilder::with_states(rows.len() + 1);
    let state = |field: &str| StateId(field.parse().unwrap());
    let mut symbol = |name: &str| symbols.intern(if name == "@0@" { "" } else { name });
    for row in rows {
        match row[..] {
            [source, target, upper, lower, ..] => {
                let pair = Pair::new(symbol(upper), symbol(lower));
                builder.add_arc(state(source), pair, Weight::ZERO, state(target));
            }
            _ => builder.set_final(state(row[0]), Weight::ZERO),
        }
    }
    builder.finish()
}

/// The minimal machine. HFST puts an insertion on both sides of a flag and we on one, so where
/// there are insertions the flags are left out.
fn canonical(fst: &Fst, symbols: &Symbols) -> Fst {
    let inserts = fst.pairs().iter().any(|pair| pair.upper.is_epsilon());
    let keep =
        |pair: Pair| if inserts && symbols.is_flag(pair.lower) { Pair::EPSILON } else { pair };
    fst.map_pairs(keep).minimize(NO_LIMIT).unwrap()
}

fn run(folder: &Path, script: &str) -> Option<String> {
    let output = Command::new("sh").args(["-c", script]).current_dir(folder).output().unwrap();
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}

#[test]
#[ignore = "needs hfst"]
fn random_grammars_give_what_hfst_gives() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let loops: String = SYMBOLS.iter().map(|name| format!("0\t0\t{name}\t{name}\n")).collect();
    let any_word = loops + "0\n";
    std::fs::write(folder.join("words.att"), &any_word).unwrap();
    run(folder, "hfst-txt2fst -i words.att -o words.hfst").expect("HFST is not installed");
    let count = std::env::var("OBLIK_TEST_SEEDS").map_or(60, |count| count.parse().unwrap());
    let (mut compared, mut differences) = (0, String::new());
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let rules = embellish(&TestGrammar::random(random), random);
        std::fs::write(folder.join("rules.twol"), &rules).unwrap();
        let flag = ["", "", "-R", "-D"][random.usize(..4)];
        let script = format!(
            "hfst-twolc -q {flag} -i rules.twol -o rules.hfst && hfst-fst2txt rules.hfst -o rules.att \
             && hfst-compose-intersect -q -1 words.hfst -2 rules.hfst | hfst-fst2txt"
        );
        let theirs = run(folder, &script);
        // HFST leaves out the edges of words if its first rule rejects every word.
        let stored = std::fs::read_to_string(folder.join("rules.att")).unwrap_or_default();
        if theirs.is_some() && !stored.split("--\n").all(|rule| rule.contains("@#@")) {
            continue;
        }
        for rule_method in METHODS {
            let mut grammar = lexicon([SYMBOLS.join(" ").as_str()]);
            grammar.lexicon = parse(&any_word, &mut grammar.symbols);
            let (resolve_left_conflicts, keep_right_conflicts) = (flag == "-R", flag == "-D");
            let options = Options {
                rule_method,
                resolve_left_conflicts,
                keep_right_conflicts,
                ..Options::default()
            };
            let outcome = apply(&options, &rules, &mut grammar);
            if outcome.is_ok() != theirs.is_some() {
                writeln!(
                    differences,
                    "seed {seed}: only one refuses: {:?}\n{rules}",
                    outcome.err()
                )
                .unwrap();
                break;
            }
            let Some(theirs) = &theirs else { continue };
            let theirs = canonical(&parse(theirs, &mut grammar.symbols).trim(), &grammar.symbols);
            let ours = canonical(&grammar.lexicon, &grammar.symbols);
            if ours != theirs {
                let [ours, theirs] = [ours, theirs].map(|fst| relation(&fst, &grammar.symbols, 3));
                let examples: Vec<_> = ours.symmetric_difference(&theirs).take(4).collect();
                writeln!(differences, "seed {seed} {flag}: differs on {examples:?}\n{rules}")
                    .unwrap();
                break;
            }
            compared += 1;
        }
    }
    assert!(differences.is_empty(), "{differences}");
    assert!(compared > count, "only {compared} comparisons were made");
}
