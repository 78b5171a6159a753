//! `new`, `check`, `test` and `explain`.

use crate::scratch::Scratch;

const LEXC: &str = "Multichar_Symbols +N +Sg +Pl @P.X.on@ @R.X.on@
LEXICON Root\ncat N;\nno N;\n@P.X.on@ox N;
LEXICON N\n+N+Sg:0 #;\n+N+Pl:s #;\n@R.X.on@+N+Pl:@R.X.on@en #;";

/// The report of a run of tests that must fail.
fn failures(scratch: &Scratch, arguments: &str) -> String {
    let done = scratch.run(scratch.command(arguments), "");
    assert_eq!(done.status.code(), Some(1));
    String::from_utf8(done.stdout).unwrap()
}

#[test]
fn a_new_grammar_is_clean_and_passes_its_tests() {
    let scratch = Scratch::with_starter(&[]);
    scratch.oblik("check --deny-warnings g", "");
    assert_eq!(scratch.oblik("test g", ""), "19 passed, 0 failed\n");
    scratch.write("g/main.rules", "mine");
    assert_eq!(scratch.complaint("new g", "").0, 1);
    assert_eq!(scratch.read("g/main.rules"), "mine");
}

#[test]
fn check_shows_every_error_with_its_line() {
    let scratch = Scratch::with_starter(&[]);
    scratch.write("g/verbs.tsv", "form\tfeatures\tweight\nlock\tPlurall\nwalk\t\tmuch\n");
    scratch.write("g/more.rules", "spare = nuons;");
    let (status, report) = scratch.complaint("check -g g", "");
    assert_eq!(status, 1);
    for part in ["verbs.tsv:2:6", "verbs.tsv:3:7", "spare = nuons;", "did you mean `nouns`?"] {
        assert!(report.contains(part), "{part}: {report}");
    }
}

#[test]
fn failed_tests_are_reported_in_both_directions() {
    let scratch = Scratch::with_starter(&[]);
    scratch.write(
        "t.csv",
        "form,analysis,expect\ncats,cat Sg\ndogs,dog Pl,no\nwugs,wug Pl\ncat,cat\n",
    );
    let report = failures(&scratch, "test -g g t.csv");
    let parts =
        ["`cats` is not analysed as `cat Sg`", "`dog Pl` must not generate `dogs`", "t.csv:4:6"];
    parts.iter().for_each(|part| assert!(report.contains(part), "{part}: {report}"));
    assert!(report.ends_with("2 passed, 6 failed\n"), "{report}");
    assert!(
        failures(&scratch, "test -g g t.csv --only analysis").ends_with("1 passed, 3 failed\n")
    );

    scratch.write("t.csv", "form,analysis,expect\ncats,cat Plurl,no\n");
    assert!(
        scratch.complaint("test -g g t.csv", "").1.contains("no morpheme has the feature `Plurl`")
    );
    scratch.write("t.csv", "form,analysis\nwalks,walk Noun\n");
    assert!(failures(&scratch, "test -g g t.csv --strict").contains("walk[Root,Verbal]"));
}

#[test]
fn giellalt_files_test_a_lexc_grammar() {
    let yaml = "Config:\n  hfst:\n    Gen: Tests\nTests:\n  Nouns:\n    no+N+Sg: no\n    cat+N+Pl: [cats, ~caten]
    ox+N+Pl:\n      - oxen\n      - oxs\n    ~cat+N+Sg: cats\n    cat+N: []\n  Nouns:\n";
    let scratch = Scratch::with(&[("x.lexc", LEXC), ("tests/nouns.yaml", yaml)]);
    assert_eq!(scratch.oblik("test -g x.lexc", ""), "13 passed, 0 failed\n");
    scratch.write("more.yaml", "Tests:\n  Nouns:\n    ox+N+Pl: oxen\n");
    let report = failures(&scratch, "test -g x.lexc more.yaml");
    assert!(report.contains("more.yaml:3:5") && report.contains("oxs"), "{report}");
    scratch.write("more.yaml", "Tests:\n  Nouns:\n    ox+N+Pl: [oxen\n");
    assert!(scratch.complaint("test -g x.lexc more.yaml", "").1.contains("bad YAML"));
}

#[test]
fn explain_names_the_groups_that_could_follow() {
    let scratch = Scratch::with_starter(&[]);
    scratch.write("g/main.rules", "main := (nouns - 'dog') . plural | (nouns & 'dog') . pluralEs;");
    scratch.oblik("compile -g g -o g.oblik", "");
    for grammar in ["g", "g.oblik"] {
        let report = scratch.oblik(&format!("explain -g {grammar} dogs"), "");
        assert!(
            report.contains(
                "After dog (nouns), where `s` is left, could follow:\n  pluralEs  es\n\n"
            ),
            "{report}"
        );
    }
}

#[test]
fn explain_obeys_flag_diacritics() {
    let report = Scratch::with(&[("x.lexc", LEXC)]).oblik("explain -g x.lexc caten", "");
    assert!(report.contains("reads `cat`, and cannot go on with `en`"), "{report}");
    assert!(report.contains("cats  cat+N+Pl"), "{report}");
}

#[test]
fn explain_ignores_the_flags_that_analysis_ignores() {
    let lexc = "Multichar_Symbols @R.X.on@\nLEXICON Root\n@R.X.on@ab:0ab #;";
    let report = Scratch::with(&[("x.lexc", lexc)]).oblik("explain -g x.lexc ab", "");
    assert_eq!(report, "`ab` is known:\n  ab\n");
}

#[test]
fn a_table_gives_tags_their_concepts() {
    let tags = "tag,features\n+N,CommonNoun\n+Pl,Pl\n";
    let settings = "[aliases]\nPl = 'PluralNumber'";
    let scratch =
        Scratch::with(&[("x.lexc", LEXC), ("tags.csv", tags), ("grammar.toml", settings)]);
    let json = scratch.oblik("analyze -g x.lexc -g tags.csv --format json", "cats");
    let analysis = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["analyses"][0];
    let found = [&analysis["lemma"], &analysis["upos"], &analysis["feats"]["Number"]];
    assert_eq!(found, ["cat", "NOUN", "Plur"]);
}
