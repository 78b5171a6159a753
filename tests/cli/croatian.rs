//! The embedded grammar.

use serde_json::{Value, json};

use crate::scratch::Scratch;

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/morphemes/hr");

#[test]
fn the_papers_example_has_its_parse() {
    let line = Scratch::with(&[]).oblik("analyze --format json", "pročitamo\n");
    let analysis = &serde_json::from_str::<Value>(&line).unwrap()["analyses"][0];
    assert_eq!(
        [&analysis["lemma"], &analysis["root_lemma"], &analysis["upos"]],
        ["pročitati", "čitati", "VERB"]
    );
    let expected = json!([
        {"form": "pro", "start": 0, "end": 3, "features": ["Prefix", "PerfectiveAspect"]},
        {"form": "čita", "start": 3, "end": 8, "features": ["Root", "TransitiveVerb"]},
        {"form": "mo", "start": 8, "end": 10, "features": ["Suffix", "FirstPerson", "PluralNumber", "PresentTense"]},
    ]);
    assert_eq!(analysis["morphemes"], expected);
}

#[test]
fn the_readme_shows_real_output() {
    let output = Scratch::with(&[]).oblik("analyze", "pročitamo\n");
    assert!(include_str!("../../README.md").contains(output.trim_end()), "{output}");
}

#[test]
fn generated_code_agrees_with_tables_and_with_sets() {
    let scratch = Scratch::with(&[]);
    let mut words = String::new();
    for table in std::fs::read_dir(format!("{SOURCES}/tests")).unwrap() {
        for row in std::fs::read_to_string(table.unwrap().path()).unwrap().lines() {
            let form = row.split('\t').next().unwrap();
            words += &format!("{form}\nzum{form}\n");
        }
    }
    let embedded = scratch.oblik("analyze --format json", &words);
    assert!(embedded.contains(r#""guess":true"#) && embedded.lines().count() > 1000);
    for budget in ["0", "8000000"] {
        let mut command = scratch.command("analyze --format json");
        command.args(["--budget", budget, "-g", SOURCES]);
        assert!(scratch.run(command, &words).stdout == embedded.as_bytes(), "budget {budget}");
    }
}
