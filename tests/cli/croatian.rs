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

/// The TSV rows of a word's analyses, as lemma, UPOS, XPOS and features divided by spaces.
fn readings(word: &str) -> Vec<String> {
    let table = Scratch::with(&[]).oblik("analyze --format tsv", &format!("{word}\n"));
    let reading =
        |row: &str| row.split('\t').collect::<Vec<_>>()[1..5].join(" ").trim_end().to_owned();
    table.lines().skip(1).map(reading).collect()
}

#[test]
fn words_have_the_treebanks_tags() {
    let cases = "\
        je biti AUX Var3s Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin
        kaže kazati VERB Vmr3s Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin
        nema nemati VERB Vmr3s Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin
        bismo biti AUX Vaa1p Mood=Cnd|Number=Plur|Person=1|Tense=Past|VerbForm=Fin
        zauzmi zauzeti VERB Vmm2s Mood=Imp|Number=Sing|Person=2|VerbForm=Fin
        uvijek uvijek ADV Rgp Degree=Pos|PronType=Tot
        onda onda ADV Rgp Degree=Pos|PronType=Dem
        nekoliko nekoliko DET Rgp Degree=Pos|PronType=Ind
        dnevno dnevno ADV Rgp Degree=Pos
        moj moj DET Ps1msn Case=Nom|Gender=Masc|Number=Sing|Number[psor]=Sing|Person=1|Poss=Yes|PronType=Prs
        naš naš DET Ps1msn Case=Nom|Gender=Masc|Number=Sing|Number[psor]=Plur|Person=1|Poss=Yes|PronType=Prs
        dviju dva NUM Mlcf-g Case=Gen|Gender=Fem|Number=Plur|NumType=Card
        obje oba NUM Mlsf-n Case=Nom|Gender=Fem|NumType=Mult
        petu peti ADJ Mlofsa Case=Acc|Degree=Pos|Gender=Fem|Number=Sing
        XIV. XIV. ADJ Mro NumType=Ord
        3:1 3:1 NUM Mdm NumType=Mult
        1980-ima 1980-e NUM Mds NumType=Mult
        100-tinjak 100-tinjak NUM Mds NumType=Mult
        li li PART Qq
        niti niti PART Qz Polarity=Neg
        papu papa NOUN Ncmsay Animacy=Anim|Case=Acc|Gender=Masc|Number=Sing
        dr. dr. NOUN Y Abbr=Yes
        dr. dr. NOUN Y
        the the X Xf Foreign=Yes";
    for case in cases.lines() {
        let (word, reading) = case.trim().split_once(' ').unwrap();
        let found = readings(word);
        assert!(found.iter().any(|it| it == reading), "{word}: {found:#?}");
    }
}

#[test]
fn comparatives_come_first_whether_listed_or_guessed() {
    let cases = [
        ("gluši", "gluh ADJ Agc"),
        ("najljeniji", "lijen ADJ Ags"),
        ("maglovitiji", "maglovit ADJ Agc"),
        ("zumbastiji", "zumbast ADJ Agc"),
        ("zumbičnija", "zumbičan ADJ Agc"),
    ];
    for (word, start) in cases {
        let found = readings(word);
        assert!(found[0].starts_with(start), "{word}: {found:#?}");
    }
}

#[test]
fn titles_and_numbers_with_endings_are_tokens_of_one_sentence() {
    let text = "Početkom 90-ih dr. sc. Horvat ima 20-ak ljudi.\n";
    let output = Scratch::with(&[]).oblik("analyze --input text --format conllu", text);
    let words = output.lines().filter_map(|line| line.split('\t').nth(1));
    assert_eq!(
        words.collect::<Vec<_>>().join(" "),
        "Početkom 90-ih dr. sc. Horvat ima 20-ak ljudi ."
    );
    assert_eq!(output.matches("# text = ").count(), 1);
}
