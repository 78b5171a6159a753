//! lexc through the command, and beside HFST on seeded random sources.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::scratch::Scratch;

const DECLARATIONS: &str = "Multichar_Symbols +N +Nom ab abc ca c%0 \
    @P.F.x@ @P.F.y@ @N.F.x@ @R.F.x@ @R.F@ @D.F.y@ @D.F@ @C.F@ @U.F.x@ @U.F.y@ @U.G.x@\n";

#[test]
fn input_is_split_by_longest_match() {
    let lexicon = "Multichar_Symbols ch xy\nLEXICON Root\n1:ch # ; 2:c0h # ; xy:3 # ; 4:x0y # ;";
    let scratch = Scratch::with(&[("a.lexc", lexicon)]);
    assert_eq!(scratch.oblik("analyze -g a.lexc --format xerox", "ch\nxy\n"), "ch\t1\n\nxy\t4\n\n");
}

#[test]
fn only_the_flags_on_the_side_that_is_read_count() {
    let lexicon = format!(
        "{DECLARATIONS}LEXICON Root\n@P.F.x@a Tag ;\nLEXICON Tag\n+N@R.F@@C.F@:@R.F@@C.F@ # ;"
    );
    let scratch = Scratch::with(&[("a.lexc", &lexicon)]);
    assert_eq!(scratch.oblik("analyze -g a.lexc --format xerox", "a\n"), "a\ta+N\n\n");
}

#[test]
fn warnings_can_be_denied() {
    let scratch = Scratch::with(&[("a.lexc", "LEXICON Root\na # ;\nb Noun ;")]);
    for (flag, expected) in [("", 0), ("--deny-warnings", 1)] {
        let (status, message) = scratch.complaint(&format!("analyze -g a.lexc {flag}"), "");
        assert!(status == expected && message.contains("a.lexc:3:3"), "{message}");
    }
}

#[test]
fn a_lexicon_with_no_small_deterministic_machine_compiles() {
    let scratch = Scratch::with(&[("a.lexc", "LEXICON Root\n< [a|b]* a [a|b]^40 > # ;")]);
    let (known, unknown) = (format!("ba{}", "b".repeat(40)), format!("ab{}", "a".repeat(40)));
    let output =
        scratch.oblik("analyze -g a.lexc --format xerox", &format!("{known}\n{unknown}\n"));
    assert_eq!(output, format!("{known}\t{known}\n\n{unknown}\t+?\n\n"));
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn language(random: &mut Rng, depth: usize) -> String {
    if depth == 0 || random.u8(..4) == 0 {
        return pick(random, &["a", "b", "c", "a", "b", "?", "0", "{ba}", "\\a", "%0", "\"ca\""])
            .to_owned();
    }
    let (first, second) = (language(random, depth - 1), language(random, depth - 1));
    match random.u8(..5) {
        0 => format!("[{first}]{}", pick(random, &["*", "+", "^2", "^{1,2}", "^<3", "^>1", ".r"])),
        1 => format!("[{}[{first}]]", pick(random, &["~", "$", "$.", "$?"])),
        2 => format!("({first})"),
        _ => format!("[{first} {} {second}]", pick(random, &["", "", "|", "|", "&", "-", "/"])),
    }
}

fn finite_language(random: &mut Rng) -> &'static str {
    pick(random, &["a", "b", "0", "{ab}", "[a|c]", "%+N", "[b (c)]"])
}

/// No word has endlessly many analyses in it.
fn relation(random: &mut Rng, depth: usize) -> String {
    let inner = |random: &mut Rng| relation(random, depth - 1);
    match random.u8(..if depth == 0 { 2 } else { 7 }) {
        0 => language(random, 2),
        1 => format!("[[{}]:[{}]]", finite_language(random), language(random, 1)),
        2 => format!("[[{}]::{}]", inner(random), random.u8(1..4)),
        3 => format!("[{}].l", inner(random)),
        _ => format!(
            "[{} {} {}]",
            inner(random),
            pick(random, &["", "", "|", "|", ".o.", ".P."]),
            inner(random)
        ),
    }
}

fn lexicon(random: &mut Rng) -> String {
    let pieces = ["a", "b", "c", "a", "b", "c", "0", "%0", "%a", "+N", "om", "% "];
    let flags: Vec<&str> =
        DECLARATIONS.split_whitespace().filter(|name| name.starts_with('@')).collect();
    let side = |random: &mut Rng, letters: usize| -> String {
        let piece = |random: &mut Rng| {
            if random.u8(..6) == 0 {
                pick(random, &flags)
            } else {
                pick(random, &pieces[..letters])
            }
        };
        (0..random.usize(..3)).map(|_| piece(random)).collect()
    };
    let names = ["Root", "A", "B", "C", "#", "#", "#", "Undefined"];
    let mut text = format!("{DECLARATIONS}Definitions\nDefined = {} ;\n", language(random, 1));
    for (index, name) in names[..4].iter().enumerate() {
        text += &format!("LEXICON {name} ! a comment\n");
        for _ in 0..random.usize(2..6) {
            let mut next = pick(random, &names[index + 1..]);
            let form = match random.u8(..10) {
                0 => format!(
                    "< {} {} >",
                    relation(random, 1),
                    pick(random, &["", "Defined", "\"@U.F.x@\""])
                ),
                1..4 => side(random, 9),
                4 => {
                    next = pick(random, &names[..=index]);
                    format!("{}:{}b", side(random, 12), side(random, 9))
                }
                _ => format!("{}:{}", side(random, 12), side(random, 9)),
            };
            let info = pick(random, &["", "", "\"gloss\"", "\"weight: 1.5\"", "\"x weight: 4\""]);
            text += &format!("{form} {next} {info};\n");
        }
    }
    text
}

/// It keeps clear of two faults of HFST's: `?` matches the edge of a word and its own markers, and
/// a restriction mistakes a context that is empty on both sides.
fn rule(random: &mut Rng) -> String {
    let matched = |random: &mut Rng| {
        pick(random, &["a", "b", "[a|b]", "{ab}", "a+", "[a (b)]", "[{ab}|{ba}]"])
    };
    let context = |random: &mut Rng| {
        let left = pick(random, &["", "a", "b", "c", ".#.", "[c|.#.]", "b c*"]);
        format!("{left} _ {}", pick(random, &["", "a", "b", "c", ".#.", "c* a"]))
    };
    let contexts = Vec::from_iter((0..random.usize(1..3)).map(|_| context(random))).join(" , ");
    let (from, to) = (matched(random), pick(random, &["b", "c", "{cc}", "c ... c"]));
    match random.u8(..8) {
        0 => format!("{from} => {}", contexts.replace(" _ ", " c _ ")),
        1 => format!("[..] -> c || {contexts}"),
        2 => format!("{from} -> c , c -> a || {contexts}"),
        3 | 4 => format!("{from} {} {to} || {contexts}", pick(random, &["@->", "@>"])),
        _ => format!(
            "{from} {} {to} {} {contexts}",
            pick(random, &["->", "(->)"]),
            pick(random, &["||", "//", "\\\\", "\\/"])
        ),
    }
}

/// Each word and analysis, with its lowest weight in thousandths.
fn readings(output: &str) -> BTreeMap<(&str, &str), i64> {
    let mut readings = BTreeMap::new();
    for line in output.lines() {
        if let [word, analysis, weight] = line.split('\t').collect::<Vec<_>>()[..]
            && weight != "inf"
        {
            let weight = (weight.parse::<f64>().unwrap() * 1000.0).round() as i64;
            let best = readings.entry((word, analysis)).or_insert(weight);
            *best = weight.min(*best);
        }
    }
    readings
}

/// `source` gives a lexicon and the input of `peer`, which writes an analyser to `peer.hfst`.
fn compare_with_hfst(cases: u64, peer: &str, source: impl Fn(&mut Rng) -> (String, String)) {
    let (mut words, mut longest) = (String::new(), vec![String::new()]);
    for _ in 0..4 {
        longest = longest
            .iter()
            .flat_map(|word| "abc0q".chars().map(move |letter| format!("{word}{letter}")))
            .collect();
        words.extend(longest.iter().map(|word| format!("{word}\n")));
    }
    let scratch = Scratch::with(&[]);
    let (mut faults, mut total) = (Vec::new(), 0);
    for seed in 0..cases {
        let (lexicon, peer_source) = source(&mut Rng::with_seed(seed));
        scratch.write("a.lexc", &lexicon);
        scratch.write("peer.txt", &peer_source);
        let expected =
            scratch.script(&format!("{peer} > peer.hfst; hfst-lookup -q peer.hfst"), &words);
        let found = scratch.oblik("analyze -g a.lexc --format hfst", &words);
        let (expected, found) = (readings(&expected), readings(&found));
        total += expected.len();
        if let Some(key) =
            expected.keys().chain(found.keys()).find(|key| expected.get(key) != found.get(key))
        {
            faults.push(format!(
                "seed {seed}: {key:?} is {:?}, not {:?}, in {peer_source}",
                found.get(key),
                expected.get(key)
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(total as u64 > 10 * cases, "only {total} analyses were compared");
}

#[test]
#[ignore = "needs hfst"]
fn random_lexicons_agree_with_hfst() {
    compare_with_hfst(80, "hfst-lexc -q peer.txt | hfst-invert", |random| {
        let text = lexicon(random);
        (text.clone(), text)
    });
}

#[test]
#[ignore = "needs hfst"]
fn random_expressions_agree_with_hfst() {
    compare_with_hfst(80, "hfst-lexc -q peer.txt | hfst-invert", |random| {
        let text = format!("LEXICON Root\n< {} > # ;\n", relation(random, 2));
        (text.clone(), text)
    });
}

#[test]
#[ignore = "needs hfst"]
fn random_rules_agree_with_hfst() {
    compare_with_hfst(80, "hfst-regexp2fst peer.txt", |random| {
        let rule = rule(random);
        // The long word keeps a symbol that the rule forbids from being forgotten.
        (format!("LEXICON Root\nabcabc # ;\n< [{rule}].i > # ;\n"), rule + "\n")
    });
}
