//! Random grammars through `lexd`.

use fastrand::Rng;

use crate::fst::testing::NO_LIMIT;
use crate::fst::{Fst, Side, Symbols};
use crate::grammar::Grammar;
use crate::read::testing::{folder, load, shell, words};
use crate::session::Options;

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn sometimes(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    if random.u8(..4) == 0 { pick(random, choices) } else { "" }
}

fn segment(random: &mut Rng) -> String {
    let text =
        ["a", "b", "c", "ab", "a:b", "c:", ":d", ":", "<n>:{A}", "e\u{301}", r"f\ g", "d:ef"];
    format!("{}{}", pick(random, &text), pick(random, &["", "", "[x]", "[y]", "[x,y]", "[z]"]))
}

/// A line that may use the first `patterns` named patterns.
fn line(random: &mut Rng, patterns: usize, depth: usize) -> String {
    let (mut text, mut signs) = (String::new(), &[" ", " ", " ", " | ", " < ", " > "][..]);
    for position in 0..random.usize(1..4) {
        if position > 0 {
            let sign = pick(random, signs);
            signs = if sign == " > " { &[" ", " ", "|", " > "] } else { signs };
            text += sign;
        }
        let filter = sometimes(random, &["[x]", "[-x]", "[y]", "[x,-y]", "[|[x,y]]", "[^[x,z]]"]);
        let names =
            ["A", "A", "B", "A:", ":A", "C", "R(1)", "R(2)", "R(2):R(1)", ":B", "O?(1)", "E"];
        text += &match random.u8(..10) {
            0 | 1 if depth < 2 => format!("({}){filter}", line(random, patterns, depth + 1)),
            2 | 3 if patterns > 0 => format!("P{}{filter}", random.usize(..patterns)),
            4 => format!("[{}]", segment(random)),
            _ => format!("{}{filter}", pick(random, &names)),
        };
        text += sometimes(random, &["?", "?", "*", "+"]);
    }
    text
}

fn grammar(random: &mut Rng) -> String {
    let (mut text, patterns) = (String::new(), random.usize(..3));
    for number in 0..=patterns {
        text += &if number == patterns {
            "PATTERNS\n".to_owned()
        } else {
            format!("PATTERN P{number}\n")
        };
        for _ in 0..random.usize(1..3) {
            text += &(line(random, number, 0) + "\n");
        }
    }
    for (header, width) in [("A", 1), ("B[z]", 1), ("O", 1), ("R(2)", 2)] {
        text += &format!("LEXICON {header}\n");
        for _ in 0..random.usize(1..4) {
            text += &(Vec::from_iter((0..width).map(|_| segment(random))).join(" ") + "\n");
        }
    }
    let expressions =
        ["/h(i)*/", "/(h|i:j)+k/[x]", "/[h-j]:[kl]/", "/(h(i)*)?/", "/h|(i)+/", "/h|/"];
    text + &format!("ALIAS A C\nLEXICON E\n{}\n", pick(random, &expressions))
}

fn minimal(grammar: &Grammar, symbols: &mut Symbols) -> Fst {
    let mut rename = |symbol| symbols.intern(&grammar.symbols.name(symbol));
    grammar.lexicon.map_pairs(|pair| pair.map(&mut rename)).minimize(NO_LIMIT).unwrap()
}

#[test]
#[ignore = "needs lexd"]
fn random_grammars_give_the_automaton_of_lexd() {
    let (random, mut compared) = (&mut Rng::with_seed(1), 0);
    for _ in 0..300 {
        let text = grammar(random);
        let folder = folder(&[("x.lexd", &text)]);
        let (ours, found) = load(&folder, "x.lexd", Options::default());
        if shell(&folder, "timeout 2 lexd x.lexd > x.att").is_none() {
            continue;
        }
        let ours = ours.unwrap_or_else(|| panic!("{text}\n{found:?}"));
        let theirs =
            load(&folder, "x.att", Options { invert: true, ..Options::default() }).0.unwrap();
        let symbols = &mut Symbols::default();
        let show = |grammar| words(grammar, Side::Lower, 3);
        assert!(
            minimal(&ours, symbols) == minimal(&theirs, symbols),
            "{text}\n{}\n{}",
            show(&ours),
            show(&theirs)
        );
        compared += usize::from(!ours.lexicon.is_empty());
    }
    assert!(compared > 200, "{compared}");
}
