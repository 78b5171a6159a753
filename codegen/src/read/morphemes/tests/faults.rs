use super::{Files, try_load};
use crate::read::testing::brief;

/// Each diagnostic as `file:line:column message`.
pub(super) fn reports(files: Files) -> Vec<String> {
    let show = |found: &crate::Diagnostic| {
        let file = found.file().and_then(|file| file.file_name()).unwrap_or_default();
        format!("{}:{}", file.display(), brief(found))
    };
    try_load(files).1.iter().map(show).collect()
}

#[test]
fn all_errors_come_at_once() {
    let found = reports(&[
        ("a.tsv", "form\tfeatures\tweight\nx\tRot\t1\ny\tRoot\theavy\n\tRoot\n"),
        ("b.tsv", "word\tfeatures\nx\tRoot\n"),
        ("zero.tsv", "form\n<>\n"),
        ("grammar.toml", "[concepts]\nAorist = 'PastTens'\n"),
        ("main.rules", "one = (a;\ntwo = a\nthree = a three;\nfour = zero+;\nmain := b c one;"),
    ]);
    let expected = [
        "main.rules:1:9 expected `)`, found `;`",
        "main.rules:2:8 expected `;` to end this definition",
        "b.tsv:1:1 missing column `form`",
        "grammar.toml:2:10 unknown concept `PastTens`",
        "a.tsv:2:3 unknown concept `Rot`",
        "a.tsv:3:8 bad weight `heavy`",
        "a.tsv:4:1 this row has no form",
        "main.rules:5:11 undefined group or rule `c`",
        "main.rules:3:11 the rule `three` refers to itself: three → three",
        "main.rules:4:8 a loop of zero morphs: `zero` has a zero morph, which could repeat for ever",
    ];
    assert_eq!(found, expected);
}

#[test]
fn warnings() {
    let found = reports(&[
        ("a.tsv", "form\tlema\nx\ny\nx\n"),
        ("spare.tsv", "form\nx\n"),
        ("main.rules", "none = a & 'z';\nidle = a;\nmain := a | none;"),
    ]);
    let expected = [
        "a.tsv:1:6 the column `lema` is ignored",
        "a.tsv:4:1 duplicate row in the group `a`",
        "spare.tsv:0:0 no rule uses the group `spare`",
        "main.rules:2:1 no rule uses the rule `idle`",
        "main.rules:1:1 the rule `none` matches nothing",
    ];
    assert_eq!(found, expected);
}

#[test]
fn limits_name_their_flags() {
    let chain: String = (0..2000).map(|at| format!("r{at} = r{};\n", at + 1)).collect();
    let cases = [
        (format!("main := {}'a'{};", "(".repeat(200_000), ")".repeat(200_000)), "--max-nesting"),
        (format!("main := 'a'{};", "?".repeat(200_000)), "--max-nesting"),
        (format!("main := {}'a';", "!".repeat(200_000)), "--max-nesting"),
        (format!("main := r0; {chain} r2000 = 'a';"), "--max-nesting"),
        ("main := 'a'{99999999999999999999};".into(), "--max-repeat"),
        ("main := ('a'{9999}){9999};".into(), "--max-automaton-size"),
    ];
    for (rules, flag) in cases {
        let (grammar, diagnostics) = try_load(&[("main.rules", &rules)]);
        assert!(grammar.is_none());
        assert!(diagnostics[0].help().unwrap().contains(flag), "{}", diagnostics[0]);
    }
}

#[test]
fn scrambled_rules_are_errors_and_never_panics() {
    let words = ["a", "guess", "=", ";", "'č", "'", "[", "]", "(", ")", "{", "1", "}", "..", ":"];
    let words =
        [&words[..], &["\\", "u{", "-", "*", "!", "\n", "#", " ", "main :=", "any"]].concat();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let rules: String =
            (0..random.usize(..12)).map(|_| words[random.usize(..words.len())]).collect();
        let (grammar, diagnostics) = try_load(&[("main.rules", &rules)]);
        assert!(
            grammar.is_some() || diagnostics.iter().all(|it| it.to_string().contains("main.rules"))
        );
    }
}

#[test]
fn the_groups_of_an_unread_table_are_not_called_undefined() {
    let found = reports(&[("all.csv", "word,group\na,roots\n"), ("main.rules", "main := roots;")]);
    assert_eq!(found, ["all.csv:1:1 missing column `form`"]);
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let rules: String = (0..1500).map(|at| format!("r{at} = q{at};\n")).collect();
    let found = reports(&[("main.rules", &format!("{rules} main := 'a';"))]);
    assert_eq!(found.iter().filter(|line| line.contains("undefined")).count(), 1000);
    assert!(found.iter().any(|line| line.ends_with("500 more errors are not shown")));
}
