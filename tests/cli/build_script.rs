//! A user's crate, built by Cargo: when it is rebuilt, and how it fails.

use std::process::Command;

use crate::scratch::Scratch;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const MAIN: &str = r#"#![deny(warnings)]
oblik_runtime::include_analyzer!(mod words);
mod exported;
fn main() {
    let count = |analyzer: &oblik_runtime::Analyzer| analyzer.worker().analyze("a").len();
    print!("{} {}", count(words::analyzer()), count(exported::analyzer()));
}"#;

#[test]
#[ignore = "needs a minute of Cargo"]
fn a_crate_is_rebuilt_exactly_when_its_grammar_changes() {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\noblik-runtime.path = '{PROJECT}/runtime'\n\
         [build-dependencies]\noblik-codegen.path = '{PROJECT}/codegen'\n"
    );
    let scratch = Scratch::with(&[
        ("Cargo.toml", &manifest),
        ("Cargo.lock", include_str!("../../Cargo.lock")),
        ("build.rs", r#"fn main() { oblik_codegen::build("words", &["grammar"]); }"#),
        ("src/main.rs", MAIN),
        ("grammar/main.rules", "main := words;"),
        ("grammar/words.tsv", "form\tfeatures\na\tRoot\n"),
    ]);
    scratch.oblik("export -g grammar --to rust -o src/exported.rs", "");
    let run = || {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--target-dir", concat!(env!("CARGO_TARGET_TMPDIR"), "/user")]);
        cargo.current_dir(scratch.path(""));
        let done = scratch.run(cargo, "");
        (String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
    };
    let expect = |counts: &str, is_rebuilt: bool| {
        let (output, messages) = run();
        assert_eq!(
            (&*output, messages.contains("Compiling user")),
            (counts, is_rebuilt),
            "{messages}"
        );
    };
    expect("1 1", true);
    scratch.write("notes.txt", "no part of the grammar");
    expect("1 1", false);
    scratch.write("grammar/words.tsv", "form\tfeatures\na\tRoot\na\tPrefix\n");
    expect("2 1", true);
    scratch.write("grammar/more/rows.tsv", "form\tgroup\tfeatures\na\twords\tSuffix\n");
    expect("3 1", true);
    std::fs::remove_file(scratch.path("grammar/more/rows.tsv")).unwrap();
    expect("2 1", true);
    expect("2 1", false);
    scratch.write("grammar/main.rules", "\nmain := wrods;");
    let (_, messages) = run();
    assert!(messages.contains("main.rules:2:9") && messages.contains("`words`"), "{messages}");
}
