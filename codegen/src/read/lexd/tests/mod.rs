mod peer;

use crate::fst::Side;
use crate::read::testing::{assert_slips_are_placed, folder, load, words};
use crate::session::Options;

const LEXICONS: &str = "LEXICON A\na[x]\nc\nALIAS A C\nLEXICON B\nb:p[y]\nLEXICON R(2)\nk t\nm n\n";

fn outcome(patterns: &str) -> (Option<String>, Vec<String>) {
    let text = format!("PATTERNS\n{patterns}\n{LEXICONS}");
    let (grammar, found) = load(&folder(&[("x.lexd", &text)]), "x.lexd", Options::default());
    (grammar.map(|grammar| words(&grammar, Side::Lower, 4)), found)
}

#[test]
fn patterns_give_their_words() {
    for (patterns, expected) in [
        ("A B? # comment", "a ab:ap c cb:cp"),
        ("R(1) [a] R(2)", "kat man"),
        (":A [-] A:", "-a:a- -c:c-"),
        ("R(1):R(2) | B:", "b: k:t m:n"),
        ("A A", "aa cc"),
        ("A C", "aa ac ca cc"),
        ("A?(1) [-] A?(1)", "- a-a c-c"),
        ("B < A[x] > [z]", "a az ba:pa baz:paz"),
        ("(A C)[x]", "aa ac ca"),
        ("(A C)[-x]", "cc"),
        ("(A | B)[|[x,y]]", "a b:p"),
        ("(A B?)[^[x,y]]", "c cb:cp"),
        ("[z] [y]+", "zy zyy zyyy"),
        (r"[<n>:{A}] | [\ \#]", " # <n>:{A}"),
        ("[/a(b:)?[c-d]/]", "abc:ac abd:ad ac ad"),
        ("P P\nPATTERN P\nA[x]\n[z]", "aa az za zz"),
        ("D[t]\nLEXICON D[t]\nd\ne[-t]", "d"),
        ("A[none]? B\n[z]", "z"),
    ] {
        assert_eq!(outcome(patterns), (Some(expected.to_owned()), vec![]), "{patterns}");
    }
}

#[test]
fn a_letter_and_its_marks_are_one_symbol() {
    let folder = folder(&[("x.lexd", "PATTERNS\n[a\u{301}:\u{301}b]")]);
    let grammar = load(&folder, "x.lexd", Options::default()).0.unwrap();
    let names = Vec::from_iter(grammar.alphabet.iter().map(|&symbol| grammar.symbols.name(symbol)));
    assert_eq!(names, ["b", "\u{301}", "a\u{301}"]);
}

#[test]
fn a_repeat_that_reaches_other_lines_gets_a_warning() {
    let (words, found) = outcome("([a])+ [bcd]\n[xyz]");
    assert_eq!(words.unwrap(), "abcd axyz xyz");
    assert!(found[0].starts_with("2:1 as in lexd"), "{found:?}");
    assert_eq!(outcome("(([a])+ [bcd])\n[xyz]"), (Some("abcd xyz".into()), vec![]));
}

#[test]
fn errors_have_their_place() {
    let (deep, wide) = ("(".repeat(2000), "A|B ".repeat(20));
    for (patterns, start) in [
        ("A Z", "2:3 `Z` is not defined"),
        ("A |", "2:4 expected a name"),
        ("(A", "2:3 expected `)`"),
        ("A)", "2:2 this `)`"),
        ("A > B < A", "2:7 `<` cannot"),
        ("A[x,-x]", "2:5 `x` is both"),
        ("R(3)", "2:1 `R` has no column 3"),
        ("A:B", "2:1 these lexicons have 2 and 1"),
        ("A?(1) A", "2:7 `A` is optional"),
        ("A C A:C", "2:5 each of these"),
        ("P:\nPATTERN P\nA", "2:1 `P` is a pattern"),
        ("P\nPATTERN P\nA P", "4:3 `P` is used inside"),
        ("D:\nLEXICON D\n/a/", "2:1 this takes one side"),
        ("A\nLEXICON D\na]", "4:2 this `]`"),
        ("A\nLEXICON D(2)\na", "4:2 this entry has fewer"),
        ("A\nLEXICON D\na b", "4:3 this entry has more"),
        ("A\nLEXICON D", "3:9 this lexicon has no"),
        ("A\nLEXICON D\na[-t]", "4:2 `-t` takes"),
        ("[a:b:c]", "2:5 this is a second colon"),
        ("[<n]", "2:2 this symbol has no closing"),
        ("[/a*/]", "2:4 `*` can only"),
        ("[a\\", "2:3 a backslash"),
        (&deep, "2:1002 this expression is nested"),
        (&wide, "2:1 these choices"),
    ] {
        let (words, found) = outcome(patterns);
        assert!(
            words.is_none() && found.len() == 1 && found[0].starts_with(start),
            "{start}: {found:?}"
        );
    }
}

#[test]
fn runaway_growth_meets_the_limit() {
    let levels = String::from_iter((0..40).map(|n| format!("PATTERN P{}\nP{n} P{n}\n", n + 1)));
    let aliases = String::from_iter((0..30).map(|n| format!("ALIAS P0 L{n}\n")));
    let names = String::from_iter((0..30).map(|n| format!("L{n} ")));
    for pattern in ["P40".to_owned(), names.repeat(2)] {
        let text = format!("PATTERNS\n{pattern}\nLEXICON P0\na\nb\n{aliases}{levels}");
        let mut options = Options::default();
        options.limits.max_automaton_size = 5000;
        let found = load(&folder(&[("x.lexd", &text)]), "x.lexd", options).1;
        assert!(found[0].contains("grow past 5000") && !found[0].starts_with("0:"), "{found:?}");
    }
}

#[test]
fn slips_compile_or_get_an_error_with_a_place() {
    let patterns = r"R(1) < (A?(1) | :B*)[^[x,y]] R(2): > [/č([a-c]:<n>|\/)+/] C[-x]:A";
    assert_slips_are_placed("x.lexd", &format!("PATTERNS\n{patterns}\n{LEXICONS}"));
}
