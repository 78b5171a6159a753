use oblik_codegen::Compiler;
use tempfile::TempDir;

use super::run::{TestOptions, run_tests};
use crate::fixtures::{NOUNS, analyzer, folder};

/// How many checks pass and fail.
fn run(folder: &TempDir, grammar: &str, name: &str, text: impl AsRef<[u8]>) -> (usize, usize) {
    let path = folder.path().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, text).unwrap();
    let options = TestOptions { analyse: true, generate: true, strict: name.ends_with("yaml") };
    let results = run_tests(&mut Compiler::default(), &analyzer(folder, grammar), &[path], options);
    results.map(|it| (it.passed, it.failures.len())).unwrap()
}

#[test]
fn features_come_in_every_notation() {
    let grammar = folder(&NOUNS);
    for analysis in [
        "žena\u{a0}GenitiveCase SingularNumber",
        "žena GEN.SG",
        "žena-GEN.SG",
        "žena NOUN Case=Gen|Number=Sing",
        "žena Nsg",
        "^žena<Root><GenitiveCase><SingularNumber>$",
        "\"žena\" GenitiveCase SingularNumber <W:0.0>",
    ] {
        let table = format!("form\tanalysis\texpect\nžene\t{analysis}\nžena\t{analysis}\tno");
        assert_eq!(run(&grammar, "", "tests/a.tsv", table), (4, 0), "{analysis}");
    }
}

#[test]
fn the_grammars_code_page_holds_for_its_settings_and_tests() {
    let grammar = folder(&NOUNS);
    let settings = b"# \x9eene\nsource_encoding = 'windows-1250'";
    std::fs::write(grammar.path().join("grammar.toml"), settings).unwrap();
    assert_eq!(run(&grammar, "", "tests/a.csv", b"form,analysis\n\x9eene,\x9eena PL"), (2, 0));
}

#[test]
fn yaml_files_are_run_as_giellalt_runs_them() {
    let grammar = folder(&[("a.lexc", "LEXICON Root\nA:x # ;\nA:y # ;\nB:z # ;\nC:z # ;")]);
    for (name, test, failed) in [
        ("a.ana.yaml", "A: x", 0),
        ("a.gen.yaml", "A: x", 1),
        ("a.gen.yaml", "B: z", 0),
        ("a.ana.yaml", "B: z", 1),
        ("a.yaml", "D: ~x", 0),
        ("a.yaml", "B: ~x", 1),
        ("a.yaml", "~B: x", 0),
    ] {
        let text = format!("Tests:\n  set:\n    {test}\n");
        assert_eq!(run(&grammar, "a.lexc", name, text).1, failed, "{name} {test}");
    }
}
