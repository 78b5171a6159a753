//! Random, ambiguous grammars against a reference that lists every parse.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{parses, try_load};
use crate::fst::Weight;
use crate::fst::testing::keep_best;

const LONGEST: usize = 3;
const GROUPS: usize = 3;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    form: &'static str,
    lemma: &'static str,
    /// Empty for a bare character.
    boundary: &'static str,
    weight: u32,
}

type Parses = BTreeSet<Vec<Item>>;

/// An expression's text, its precedence, and its parses of words up to [`LONGEST`].
struct Sample {
    text: String,
    precedence: u8,
    parses: Parses,
}

fn surface(parse: &[Item]) -> String {
    parse.iter().map(|item| item.form).collect()
}

fn concat(left: &Parses, right: &Parses) -> Parses {
    let all =
        left.iter().flat_map(|first| right.iter().map(move |second| [&first[..], second].concat()));
    all.filter(|parse| surface(parse).len() <= LONGEST).collect()
}

fn at_least(sample: &Sample, precedence: u8) -> String {
    if sample.precedence < precedence { format!("({})", sample.text) } else { sample.text.clone() }
}

/// `None` if it has a loop of zero morphs, whose text is then left in `looping`.
fn sample(
    random: &mut Rng,
    leaves: &[(String, Parses)],
    depth: u32,
    looping: &mut String,
) -> Option<Sample> {
    if depth == 0 {
        let (text, parses) = leaves[random.usize(..leaves.len())].clone();
        return Some(Sample { text, precedence: 3, parses });
    }
    let left = sample(random, leaves, depth - 1, looping)?;
    let right_depth = random.u32(..depth);
    let right = sample(random, leaves, right_depth, looping)?;
    let nothing = Parses::from([Vec::new()]);
    let strings: BTreeSet<String> = right.parses.iter().map(|parse| surface(parse)).collect();
    let keep = |test: &dyn Fn(String) -> bool| {
        left.parses.iter().filter(|parse| test(surface(parse))).cloned().collect()
    };
    let operator = ["|", "|", ".", "", "", "-", "&", "--", "?", "*", "{1,2}"][random.usize(..11)];
    let (precedence, parses) = match operator {
        "|" => (0, &left.parses | &right.parses),
        "-" => (0, keep(&|word| !strings.contains(&word))),
        "&" => (0, keep(&|word| strings.contains(&word))),
        "--" => (0, keep(&|word| !strings.iter().any(|part| word.contains(part)))),
        "." | "" => (1, concat(&left.parses, &right.parses)),
        "?" => (2, &left.parses | &nothing),
        "{1,2}" => (2, concat(&left.parses, &(&left.parses | &nothing))),
        _ if left.parses.iter().any(|parse| !parse.is_empty() && surface(parse).is_empty()) => {
            *looping = at_least(&left, 2) + "*";
            return None;
        }
        _ => {
            (2, (0..LONGEST).fold(nothing, |shorter, _| &concat(&shorter, &left.parses) | &shorter))
        }
    };
    let text = match precedence {
        2 => at_least(&left, 2) + operator,
        _ => format!(
            "{} {operator} {}",
            at_least(&left, precedence),
            at_least(&right, precedence + 1)
        ),
    };
    Some(Sample { text, precedence, parses })
}

fn analysis(parse: &[Item]) -> String {
    let mut text = String::new();
    for (index, item) in parse.iter().enumerate() {
        let run_goes_on = parse.get(index + 1).is_some_and(|next| next.boundary.is_empty());
        text += item.lemma;
        text += if item.boundary.is_empty() && !run_goes_on { "[]" } else { item.boundary };
    }
    text
}

#[test]
fn random_grammars_agree_with_the_reference() {
    let words = (0..LONGEST).fold(vec![String::new()], |shorter, _| {
        let longer = shorter.iter().flat_map(|word| ["a", "b"].map(|letter| word.clone() + letter));
        longer.chain([String::new()]).collect()
    });
    let (mut compared, mut loops) = (0, 0);
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let single = |form, lemma, boundary, weight| vec![Item { form, lemma, boundary, weight }];
        let mut leaves = vec![
            ("'a'".to_owned(), Parses::from([single("a", "a", "", 0)])),
            ("'b':'x'".to_owned(), Parses::from([single("b", "x", "", 0)])),
            ("stem".to_owned(), ["a", "b"].map(|it| single(it, it, "[?Stem]", 5)).into()),
        ];
        let mut table = "group\tform\tlemma\tfeatures\tweight\n".to_owned();
        for group in 0..GROUPS {
            let mut rows = Parses::new();
            for _ in 0..random.usize(1..4) {
                let form = ["", "a", "a", "b", "b", "ab", "aa"][random.usize(..7)];
                let lemma = [form, "", "xyz"][random.usize(..3)];
                let (boundary, weight) =
                    (["[Root]", "[Suffix]"][random.usize(..2)], random.u32(..3));
                let [form_cell, lemma_cell] =
                    [form, lemma].map(|it| if it.is_empty() { "<>" } else { it });
                let feature = boundary.trim_matches(['[', ']']);
                table += &format!("g{group}\t{form_cell}\t{lemma_cell}\t{feature}\t{weight}\n");
                rows.insert(single(form, lemma, boundary, weight));
            }
            leaves.push((format!("g{group}"), rows));
        }
        let mut looping = String::new();
        let main = sample(&mut random, &leaves, 3, &mut looping);
        let text = main.as_ref().map_or(&looping, |main| &main.text);
        let rules = format!("guess stem [Stem weight=5] = [ab]; main := {text};");
        let (grammar, diagnostics) = try_load(&[("all.tsv", &table), ("main.rules", &rules)]);
        let Some(main) = main else {
            assert!(diagnostics.last().unwrap().message().contains("loop"), "{rules}\n{table}");
            loops += 1;
            continue;
        };
        let grammar = grammar.unwrap_or_else(|| panic!("{diagnostics:?}"));
        for (is_guess, fst) in [(false, Some(&grammar.lexicon)), (true, grammar.guesser.as_ref())] {
            for word in &words {
                let mut expected = BTreeMap::new();
                for parse in main.parses.iter().filter(|parse| surface(parse) == *word) {
                    if parse.iter().any(|item| item.boundary.contains('?')) == is_guess {
                        let weight = parse.iter().map(|item| f64::from(item.weight)).sum();
                        keep_best(
                            &mut expected,
                            analysis(parse),
                            Weight::from_f64(weight).unwrap(),
                        );
                    }
                }
                compared += expected.len();
                let found = fst.map(|fst| parses(&grammar, fst, word)).unwrap_or_default();
                assert_eq!(found, expected, "{word}\n{rules}\n{table}");
            }
        }
    }
    assert!(compared > 2000 && loops > 5, "{compared} parses, {loops} loops");
}
