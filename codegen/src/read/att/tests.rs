use super::*;
use crate::read::testing::{brief, mappings, outcome};

/// The mappings as `surface:analysis`, and the diagnostics.
fn reading(text: &str) -> (String, Vec<String>) {
    let (grammar, found) = outcome(|compiler| read(compiler, &Source::new("x.att", text), false));
    let show = |it: Grammar| mappings(&it.lexicon, &it.symbols, 6, |up, low| format!("{low}:{up}"));
    (grammar.map(show).unwrap_or_default(), found.iter().map(brief).collect())
}

#[track_caller]
fn relation(text: &str) -> String {
    let (relation, found) = reading(text);
    assert_eq!(found, [""; 0]);
    relation
}

#[test]
fn each_tools_spelling_reads_the_same() {
    for text in [
        "0\t1\t@_SPACE_@\ta\t0.5\n1\t2\t@0@\t<n>\t0\n2\t1.0\n",
        "0\t1\t \ta\t0.5\n1\t2\t@_EPSILON_SYMBOL_@\t<n>\n2\t1\n",
        "0\t1\t \ta\t0.500000\t\n1\t2\tε\t<n>\t0.000000\t\n2\t1.000000\n",
        "0\t1\t@_SPACE_@\ta\t1,250000\n1\t2\t@0@\t<n>\t0,000000\n2\t0,250000\n",
        "7 1 @_SPACE_@ a 1.5\r\n1 2 <eps> <n>\r\n2",
        "7 1 @_SPACE_@ a 1.5\n1 2 <epsilon> <n>\n1 2 b b Infinity\n2",
    ] {
        assert_eq!(relation(text), " :a<n>/1.5", "{text:?}");
    }
}

#[test]
fn greek_epsilon_is_a_letter_in_greek() {
    assert_eq!(relation("0\t1\tμ\tμ\n1\t2\tε\tε\n2\n"), "με:με");
    let lexd =
        "0\t1\tμ\tμ\t0.000000\t\n0\t1\tσ\tσ\t0.000000\t\n1\t2\tε\tε\t0.000000\t\n2\t0.000000\n";
    assert_eq!(relation(lexd), "με:με σε:σε");
    let (lt_print, found) = reading("0\t1\tμ\tμ\t0\t\n1\t2\tε\tε\t0\t\n2\t3\tε\t<p>\t0\t\n3\t0\n");
    assert_eq!(lt_print, "με:με<p>");
    assert!(found[0].contains("lt-print"), "{found:?}");
}

#[test]
fn the_start_is_that_of_the_tool_that_wrote_the_file() {
    assert_eq!(relation("2 0 c c\n0 1 a a\n1 3 t t\n3 4 <eps> <n>\n4\n"), "cat:cat<n>");
    assert_eq!(relation("2 0 c c\n0 1 a a\n1\n"), "ca:ca");
    assert_eq!(relation("1 2 b b\n0 1 a a\n2\n"), "ab:ab");
    assert_eq!(relation("2 0 c c\n0 1 a @0@\n1\n"), "a:");
    let (cycle, found) = reading("1 0 a a\n0 1 b b\n0\n");
    assert_eq!(cycle, "a:a aba:aba ababa:ababa");
    assert_eq!(found, ["1:1 OpenFst would start in state 1 and HFST in state 0; 1 is taken"]);
}

#[test]
fn sections_are_united() {
    assert_eq!(relation("0\t1\ta\tb\n1\n--\n0\t1\tc\n1\n"), "a:b c:c");
}

#[test]
fn errors_have_their_place() {
    for (text, start) in [
        ("0\t1\ta\tb\n1\tx\n", "2:3 bad weight"),
        ("0\t1\ta\tb\n1\t1,2,3\n", "2:3 bad weight `1,2,3`"),
        ("0\tq\ta\tb\n", "1:3 expected a state"),
        ("0 1 a b 1 2\n", "1:1 this line has 6"),
    ] {
        let found = reading(text).1;
        assert!(found[0].starts_with(start), "{found:?}");
    }
}
