//! `import`.

use crate::scratch::Scratch;

const AFF: &str = "SFX S Y 3\nSFX S y ies [^aeiou]y\nSFX S 0 es x\nSFX S 0 s [^xy]
SFX D Y 1\nSFX D 0 ed .\nSFX L Y 3\nSFX L us i us\nSFX L us o us\nSFX L us orum us\n";

/// Each analysis that is no guess, as `lemma UPOS Key=Value…`.
fn analyses(scratch: &Scratch, grammar: &str, word: &str) -> Vec<String> {
    let json = scratch.oblik(&format!("analyze --deny-warnings --format json -g {grammar}"), word);
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let brief = |analysis: &serde_json::Value| {
        let text = |value: &serde_json::Value| value.as_str().unwrap_or("_").to_owned();
        let features = analysis["feats"].as_object().into_iter().flatten();
        let features: String =
            features.map(|(key, value)| format!(" {key}={}", text(value))).collect();
        format!("{} {}{features}", text(&analysis["lemma"]), text(&analysis["upos"]))
    };
    json["analyses"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["guess"] != true)
        .map(brief)
        .collect()
}

#[test]
fn hunspell_entries_get_the_paradigm_that_fits() {
    let scratch = Scratch::with_starter(&[
        ("en.aff", AFF),
        ("en.dic", "5\nbaby/S\nbox/S\njump/SD\ncat/S\ncactus/L\n"),
    ]);
    let summary = scratch.oblik("import en.dic -g g -o full", "");
    for count in ["3 placed", "1 known", "1 not placed"] {
        assert!(summary.contains(count), "{summary}");
    }
    assert_eq!(analyses(&scratch, "full", "babies"), ["baby NOUN Number=Plur"]);
    assert_eq!(analyses(&scratch, "full", "boxes"), ["box NOUN Number=Plur"]);
    assert_eq!(analyses(&scratch, "full", "jumped"), ["jump VERB Tense=Past"]);
    assert!(analyses(&scratch, "full", "babys").is_empty());
    assert!(scratch.read("full/imported/en-unplaced.log").contains("en.dic\t6\tcactus\t"));
    assert!(!scratch.path("g/imported").exists());
    assert!(scratch.complaint("import en.dic -g g -o full", "").1.contains("not empty"));
}

#[test]
fn tags_decide_between_paradigms_with_the_same_forms() {
    let list = "hop\thops\tV;PRS;3;SG\nmop\tmops\tN;PL\ncat\tcatten\tN;PL\ncat\tcat\tN;SG\n";
    let scratch = Scratch::with_starter(&[("eng", list), ("more/eng", "pip\tpips\tN;PL\n")]);
    scratch.oblik("import eng -g g -o g", "");
    scratch.oblik("import more/eng -g g -o g", "");
    assert_eq!(analyses(&scratch, "g", "hops"), ["hop VERB Number=Sing Person=3 Tense=Pres"]);
    assert_eq!(analyses(&scratch, "g", "mops"), ["mop NOUN Number=Plur"]);
    assert_eq!(analyses(&scratch, "g", "pips"), ["pip NOUN Number=Plur"]);
    assert!(scratch.read("g/imported/eng-unplaced.log").contains("known but without: catten"));
}

#[test]
fn a_treebank_becomes_a_grammar_that_gives_it_back() {
    let words = [
        "Ljudi čovjek NOUN Case=Nom|Number=Plur",
        "čovjeka čovjek NOUN Animacy=Anim|Case=Acc",
        "su biti AUX Number=Plur|VerbForm=Fin",
        "tko tko PRON Gender[psor]=Masc|PronType=Int,Rel",
        "brže brzo ADV Degree=Cmp",
        "Splitu Split PROPN Case=Loc",
        "=SUM(A1) =SUM(A1) SYM _",
        "\" \" PUNCT _",
    ];
    let words = words.map(|word| word.split(' ').collect::<Vec<_>>());
    let line =
        |word: &Vec<&str>| format!("1\t{}\t_\t{}\t0\t_\t_\t_\r\n", word[..3].join("\t"), word[3]);
    let treebank = "\u{feff}# text\r\n1-2\tx\t_\t_\t_\t_\t_\t_\t_\t_\r\n".to_owned()
        + &words.iter().map(line).collect::<String>();
    let scratch = Scratch::with(&[("x.conllu", &treebank)]);
    scratch.oblik("import x.conllu -o g", "");
    for word in words {
        let expected = word[1..].join(" ").replace('|', " ").replace(" _", "");
        assert_eq!(analyses(&scratch, "g", &word[0].replace("Ljudi", "ljudi")), [expected]);
    }
    assert!(scratch.read("g/words.tsv").contains("\n'=SUM(A1)\t"));
}

#[test]
fn unknown_tags_become_concepts() {
    let scratch = Scratch::with(&[(
        "x.txt",
        "žene\tžena\tNcfsg\nžena\tžena\tNcfsn\nribe\triba\tNcfsg\nriba\triba\tNcfsn\n",
    )]);
    scratch.oblik("import x.txt -o g", "");
    assert_eq!(
        scratch.oblik("analyze -g g --format xerox", "ribe"),
        "ribe\trib[Root]a[Suffix,Ncfsg]\n\n"
    );
    assert_eq!(scratch.read("g/endings.tsv").lines().count(), 3);
}

#[test]
fn a_list_with_no_usable_entry_makes_no_grammar() {
    let scratch = Scratch::with(&[("x.txt", "∅\ta\tN\n")]);
    assert_eq!(scratch.complaint("import x.txt -o g", "").0, 1);
    assert!(!scratch.path("g").exists());
}

#[test]
#[ignore = "needs hunspell-hr"]
fn part_of_hunspell_hr_joins_the_bundled_grammar() {
    let scratch = Scratch::with(&[]);
    scratch.script("cp /usr/share/hunspell/hr_HR.aff .; grep -E '^(bu|su|ka)' /usr/share/hunspell/hr_HR.dic > hr_HR.dic", "");
    scratch.oblik("import hr_HR.dic -o hr", "");
    for (form, lemma) in
        [("buticima", "butik NOUN"), ("suhoparnoga", "suhoparan ADJ"), ("kanimo", "kaniti VERB")]
    {
        assert!(analyses(&scratch, "hr", form).iter().any(|it| it.starts_with(lemma)), "{form}");
    }
}
