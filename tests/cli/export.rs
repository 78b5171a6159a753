//! `oblik export` to AT&T text, DOT and Rust.

use crate::scratch::Scratch;

const GRAMMAR: [(&str, &str); 2] = [
    (
        "g/words.tsv",
        "form\tfeatures\tweight\nab\tRoot\t1.5\na b\tRoot\t0\nε\tRoot\t0\nx\"\\&lt;\tRoot\t0\n",
    ),
    ("g/main.rules", "guess new [Root weight=4] = [ab]{2,};\nmain := words | new;\n"),
];
const WORDS: &str = "ab\nba\na b\nε\nx\"\\&lt;\nc\n";

#[test]
fn att_text_reads_back_with_the_same_analyses() {
    let scratch = Scratch::with(&GRAMMAR);
    for guess in ["fallback", "always", "never"] {
        scratch.oblik(&format!("export -g g --to att --guess {guess} -o x.att"), "");
        let original = scratch.oblik(&format!("analyze -g g --format hfst --guess {guess}"), WORDS);
        assert_eq!(scratch.oblik("analyze -g x.att --format hfst", WORDS), original, "{guess}");
    }
}

#[test]
#[ignore = "needs hfst"]
fn hfst_reads_our_att_text() {
    let scratch = Scratch::with(&GRAMMAR);
    scratch.oblik("export -g g --to att -o x.att", "");
    let theirs = scratch.script("hfst-txt2fst x.att -o x.hfst; hfst-lookup -q x.hfst", WORDS);
    assert_eq!(theirs, scratch.oblik("analyze -g g --format hfst", WORDS));
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_shows_a_grammars_text_as_text() {
    let scratch = Scratch::with(&GRAMMAR);
    let svg = scratch.script("dot -Tsvg", &scratch.oblik("export -g g --to dot", ""));
    for label in [">&quot;<", ">\\<", ">&amp;<", ">Root/1.5<"] {
        assert!(svg.contains(label), "{label} is not in {svg}");
    }
}

#[test]
fn dot_draws_a_word_or_a_part_and_hints_at_the_rest() {
    let scratch = Scratch::with(&[]);
    let word = scratch.oblik("export --to dot --word banci", "");
    assert!(
        word.contains("c:k") && word.contains("DativeCase") && word.lines().count() < 40,
        "{word}"
    );
    assert!(scratch.oblik("export --to dot --only vAspectPref", "").contains("PerfectiveAspect"));
    let whole = scratch.oblik("export --to dot", "");
    assert!(whole.contains("--only NAME") && !whole.contains("->"), "{whole}");
    let (status, message) = scratch.complaint("export --to dot --only vAspectPrf", "");
    assert!(status == 1 && message.contains("`vAspectPref`"), "{message}");
}

#[test]
fn rust_is_repeatable_in_both_styles() {
    let scratch = Scratch::with(&GRAMMAR);
    let [by_match, by_table] = ["match", "table"].map(|style| {
        let arguments = format!("export -g g --to rust --style {style}");
        let source = scratch.oblik(&arguments, "");
        assert_eq!(source, scratch.oblik(&arguments, ""));
        source
    });
    assert!(by_match.contains("match byte {") && !by_table.contains("match byte {"));
}
