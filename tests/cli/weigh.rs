//! `oblik weigh`, and the Finnish example.

use std::path::Path;

use crate::scratch::Scratch;

/// A copy of morphemes/fi, as `fi`.
fn finnish() -> Scratch {
    let scratch = Scratch::with(&[]);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("morphemes/fi");
    for name in FINNISH_FILES {
        scratch.write(&format!("fi/{name}"), &std::fs::read_to_string(folder.join(name)).unwrap());
    }
    scratch
}

const FINNISH_FILES: [&str; 8] = [
    "border.tsv",
    "counts.freq",
    "endings.tsv",
    "grammar.toml",
    "heads.tsv",
    "main.rules",
    "modifier.tsv",
    "tests/compounds.tsv",
];

/// The lemma of each analysis, best first.
fn lemmas(output: &str) -> Vec<String> {
    let lemma = |analysis: &str| analysis.split(['[', ']']).step_by(2).collect();
    output.lines().filter_map(|line| Some(lemma(line.split_once('\t')?.1))).collect()
}

#[test]
fn the_finnish_weights_are_those_that_its_counts_give() {
    let scratch = finnish();
    scratch.oblik("weigh -g fi fi/counts.freq -o weighted", "");
    for name in FINNISH_FILES {
        assert_eq!(scratch.read(&format!("weighted/{name}")), scratch.read(&format!("fi/{name}")));
    }
}

#[test]
fn finnish_ambiguities_are_ranked() {
    let scratch = finnish();
    for scheme in ["tokens", "tokens-and-penalty", "penalty"] {
        scratch.oblik(&format!("weigh -g fi fi/counts.freq --scheme {scheme} -o {scheme}"), "");
        let output = scratch.oblik(
            &format!("analyze -g {scheme} --format xerox"),
            "isänisä\nhiihtopaikassa\naktivointiryhmä\n",
        );
        let expected = [
            "isän#isä",
            "isä#nisä",
            "hiihto#paikka",
            "hiihto#pai#kassa",
            "aktivointi#ryhmä",
            "akti#vointi#ryhmä",
        ];
        assert_eq!(lemmas(&output), expected, "{scheme}");
    }
}

#[test]
fn several_lexc_files_go_to_a_folder_and_sources_are_safe() {
    let scratch = Scratch::with(&[
        ("stems/nouns.lexc", "LEXICON Root\ncat Number ;\n"),
        ("affixes/nouns.lexc", "LEXICON Number\n# ;\n<s> # ;\n"),
        ("counts.tsv", "cat\t2\n"),
    ]);
    let weigh = "weigh -g stems/nouns.lexc -g affixes/nouns.lexc counts.tsv";
    scratch.oblik(&format!("{weigh} -o out"), "");
    assert_eq!(
        scratch.read("out/stems/nouns.lexc"),
        "LEXICON Root\ncat Number \"weight: 0.287682\" ;\n"
    );
    assert_eq!(
        scratch.read("out/affixes/nouns.lexc"),
        "LEXICON Number\n# ;\n<s> # \"weight: 1.386294\" ;\n"
    );
    assert_eq!(scratch.complaint(weigh, "").0, 2);
    assert_eq!(scratch.complaint(&format!("{weigh} -o ."), "").0, 2);
    assert_eq!(finnish().complaint("weigh -g fi fi/counts.freq -o fi/copy", "").0, 2);
}
