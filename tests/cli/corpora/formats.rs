//! Each output format, for analysis and generation.

use serde_json::json;

use super::{analyze, scratch};
use crate::scratch::Scratch;

#[test]
fn the_default_format_shows_each_morpheme() {
    let expected = "\
pročitamo
  pro·čita·mo  lemma pročitati  root lemma čitati  VERB
    pro   Prefix PerfectiveAspect
    čita  Root TransitiveVerb
    mo    Suffix FirstPerson PluralNumber PresentTense

zzta
  zzt·a  lemma zzta  root lemma zzta  NOUN  weight 8.0  (guess)
    zzt  Root CommonNoun
    a    Suffix NominativeCase

x
  (unknown)

";
    assert_eq!(analyze("", "pročitamo\nzzta\nx\n").text(), expected);
}

#[test]
fn json_has_lemmas_tags_and_morphemes() {
    let lines = analyze("-f json --best 1", "banci\n\"\\\u{1}\u{2028}x\n").json();
    let analysis = json!({
        "lemma": "banka", "root_lemma": "banka", "weight": 0.5, "guess": false,
        "upos": "NOUN", "xpos": "N-d", "feats": {"Case": "Dat"},
        "morphemes": [
            {"form": "banc", "start": 0, "end": 4, "features": ["Root", "CommonNoun"]},
            {"form": "i", "start": 4, "end": 5, "features": ["Suffix", "DativeCase"]},
        ],
        "analysis": "bank[Root,CommonNoun]a[Suffix,DativeCase]",
    });
    assert_eq!(lines[0], json!({"token": "banci", "analyses": [analysis]}));
    assert_eq!(lines[1], json!({"token": "\"\\\u{1}\u{2028}x", "analyses": []}));
}

#[test]
fn a_plain_grammar_in_each_format() {
    let scratch = scratch();
    for (format, expected) in [
        ("xerox", "cats\tcat+N+Pl\n\n$/\t+?\n\n"),
        ("hfst", "cats\tcat+N+Pl\t1.500000\n\n$/\t$/+?\tinf\n\n"),
        ("sfst", "> cats\ncat+N+Pl\n> $/\nno result for $/\n"),
        ("cg", "\"<cats>\"\n\t\"cat\" N Pl <W:1.5>\n\"<$/>\"\n\t\"$/\" ?\n"),
        ("apertium", "^cats/cat<N><Pl>$\n^\\$\\//*\\$\\/$\n"),
    ] {
        assert_eq!(
            scratch.oblik(&format!("analyze -g cat.lexc -f {format}"), "cats\n$/\n"),
            expected
        );
    }
    assert_eq!(scratch.oblik("analyze -g cat.lexc -f sfst", "colon"), "> colon\n\\:+N\n");
}

#[test]
fn a_table_of_tags_gives_a_lexicon_conllu() {
    let scratch = scratch();
    scratch.write("tags.tsv", "tag\tfeatures\n+N\tCommonNoun\n+Pl\tPluralNumber\n");
    assert_eq!(
        scratch.oblik("analyze -g cat.lexc -g tags.tsv -f conllu", "cats\n"),
        "# sent_id = 1\n# text = cats\n1\tcats\tcat\tNOUN\t_\tNumber=Plur\t_\t_\t_\tAnalysis=cat+N+Pl\n\n"
    );
}

#[test]
fn parses_with_one_string_are_printed_once() {
    let table = "form\tgroup\tfeatures\tlemma\na\tpart\tRoot\tx\naa\tpart\tRoot\tx\n";
    let scratch = Scratch::with(&[("g/t.tsv", table), ("g/main.rules", "main := part+;")]);
    let word = "a".repeat(9);
    assert_eq!(scratch.oblik("analyze -g g -f json", &word).matches("\"guess\"").count(), 55);
    assert_eq!(scratch.oblik("analyze -g g -f xerox", &word).matches('\t').count(), 5);
    let (status, message) = scratch.complaint("analyze -g g --max-analyses 3", &word);
    assert!(status == 0 && message.contains("--max-analyses"), "{message}");
}

#[test]
fn tsv_has_a_row_for_each_analysis() {
    let done = analyze("-i text -f tsv", "x banci");
    let rows: Vec<Vec<&str>> = done.text().lines().map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows[1], ["x", "", "", "", "", "", "", "", "", "0", "1"]);
    assert_eq!(rows[2][..6], ["banci", "banka", "NOUN", "N-d", "Case=Dat", "banc·i"]);
    assert_eq!(rows[3][7..], ["1.0", "no", "2", "7"]);
    assert_eq!(rows[0].len(), rows[3].len());
}

#[test]
fn bits_can_be_read_as_documented() {
    fn take<'a>(bytes: &mut &'a [u8], count: usize) -> &'a [u8] {
        bytes.split_off(..count).unwrap()
    }
    let small = |bytes: &mut &[u8]| usize::from(take(bytes, 1)[0]);
    let vector = |bytes: &mut &[u8]| u64::from_le_bytes(take(bytes, 8).try_into().unwrap());
    let output = analyze("-i text -f bits --best 1", "  banci").output;
    let bytes = &mut &output[..];
    assert_eq!(take(bytes, 6), b"OBLB\x01\x01");
    let mut masks = std::collections::HashMap::new();
    for _ in 0..small(bytes) {
        let length = small(bytes);
        masks.insert(std::str::from_utf8(take(bytes, length)).unwrap(), vector(bytes));
    }
    assert_eq!(take(bytes, 7), b"\x01\x02in\x02\x01\x00");
    assert_eq!(take(bytes, 4), 0.5_f32.to_le_bytes());
    let word = vector(bytes);
    assert!(word & masks["CaseProperty"] != 0 && word & masks["LocativeCase"] == 0);
    assert_eq!(take(bytes, 2), [2, 4]);
    let (root, end, ending) = (vector(bytes), small(bytes), vector(bytes));
    assert_eq!((root | ending, end), (word, 5));
    assert_eq!(*bytes, [2, 5, 3]);
}

#[test]
#[ignore = "needs cg3"]
fn vislcg3_disambiguates_cohorts_and_keeps_odd_tokens() {
    let scratch = scratch();
    scratch.write("rules.cg", "DELIMITERS = \"<.>\";\nSELECT (LocativeCase) IF (-1 (\"u\"));\n");
    let cohorts = scratch.oblik("analyze -g g -f cg", "u\nbanci\n\"\n\\\n<x>\na\" b\nNew York\n");
    let kept: Vec<&str> = cohorts.lines().filter(|line| !line.contains("DativeCase")).collect();
    assert_eq!(kept.len() + 1, cohorts.lines().count());
    let answer = scratch.script("vislcg3 -g rules.cg 2>&1", &cohorts);
    assert_eq!(answer.trim_end(), kept.join("\n"));
}

#[test]
fn generation_takes_lemmas_features_and_plain_strings() {
    let scratch = scratch();
    let requests = "banka\r\n\nbanka DativeCase\nc\u{30c}aša\nx\n";
    assert_eq!(
        scratch.oblik("generate -g g -f xerox", requests),
        "banka\tbanka\nbanka\tbanci\n\nbanka DativeCase\tbanci\n\nc\u{30c}aša\tčaša\n\nx\t+?\n\n"
    );
    assert_eq!(
        scratch.oblik("generate -g cat.lexc -f json", "cat+N+Pl"),
        "{\"input\":\"cat+N+Pl\",\"forms\":[{\"form\":\"cats\",\"weight\":1.5,\"guess\":false}]}\n"
    );
}

#[test]
fn flags_that_make_no_sense_are_bad_usage() {
    for flags in ["--gaps", "--sentence-per-line", "-j 0", "-e latin-99", "-e utf-16,utf-8"] {
        assert_eq!(analyze(flags, "u").status, 2, "{flags}");
    }
    let missing = analyze("absent.txt", "u");
    assert!(missing.status == 1 && missing.messages.contains("absent.txt"));
}
