//! What `vislcg3`, spreadsheets, drivers of `flookup` and UD's validator need of our output.

use super::{analyze, scratch};
use crate::scratch::Scratch;

const JOINED: &str = "\
Multichar_Symbols %<n%> %<loc%> %<cop%> +N +Cmp [Pl] PV/e+ +V
LEXICON Root
ev%<n%>%<loc%>+i%<cop%>:evdir # ;
dog+N+Cmp%#house+N[Pl]:doghouses # ;
PV/e+tomak+V:e-tomakot # ;
%\"+N:%\" # ;
";
const TAGS: &str = "tag\tfeatures\n<n>\tNoun\n<loc>\tLocativeCase\n<cop>\tCopula\n+N\tNoun\n";

fn joined(flags: &str, input: &str) -> String {
    let scratch = Scratch::with(&[("a.lexc", JOINED), ("tags.tsv", TAGS)]);
    scratch.oblik(&format!("analyze -g a.lexc {flags}"), input).replace(" <W:0.0>", "")
}

fn column(table: &str, index: usize) -> String {
    table.lines().filter_map(|row| row.split('\t').nth(index)).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_format_finds_the_same_lemma() {
    let words = "evdir\ndoghouses\ne-tomakot\n";
    for table in ["", "-g tags.tsv"] {
        assert_eq!(column(&joined(&format!("{table} -f conllu"), words), 2), "ev doghouse tomak");
        assert_eq!(
            column(&joined(&format!("{table} -f tsv"), words), 1),
            "lemma ev doghouse tomak"
        );
    }
    assert_eq!(column(&joined("-g tags.tsv -f conllu", words), 3), "NOUN NOUN X");
    assert!(joined("-g tags.tsv -f json", words).contains(r#"{"lemma":"ev","#));
    assert_eq!(joined("-f apertium", "e-tomakot"), "^e-tomakot/tomak<PV\\/e><V>$\n");
}

#[test]
fn cohorts_have_subreadings_bare_quotes_and_flush_on_a_line_of_their_own() {
    let expected = "\
\"<evdir>\"\n\t\"i\" cop\n\t\t\"ev\" n loc\n\n<STREAMCMD:FLUSH>\n\0\n\
\"<doghouses>\"\n\t\"house\" N Pl\n\t\t\"dog\" N Cmp\n\"<\">\"\n\t\"\"\" N\n";
    assert_eq!(joined("-f cg -z", "evdir\0doghouses\n\"\n"), expected);
}

#[test]
fn conllu_lists_no_analyses_that_it_does_not_show() {
    let lexicon = "LEXICON Root\na:t Root ;\nb:t Root \"weight: 1\" ;\n# ;\n";
    let scratch = Scratch::with(&[("a.lexc", lexicon)]);
    assert_eq!(scratch.complaint("analyze -g a.lexc -f conllu", &"t".repeat(20)), (0, "".into()));
}

#[test]
fn conllu_is_composed_and_gives_each_word_a_part_of_speech() {
    let done = analyze("-i text -f conllu", "c\u{30c}as\u{30c}a x, :-) €");
    assert!(done.text().contains("# text = čaša x,") && !done.text().contains('\u{30c}'));
    assert_eq!(column(done.text(), 3), "NOUN X PUNCT SYM SYM");
}

#[test]
fn csv_is_quoted_and_has_no_formulas() {
    let done = analyze("-f csv --max-token-length 9", "=1+1\n-\"a\",\na\\b\nu\n@123456789\"\n");
    let expected = "\u{feff}token,lemma,upos,xpos,feats,segments,analysis,weight,guess\r
'=1+1,,,,,,,,\r
\"'-\"\"a\"\",\",,,,,,,,\r
a\\b,,,,,,,,\r
u,u,ADP,,,u,\"u[Root,Preposition]\",0.0,no\r
\"'@123456789\"\"\",,,,,,,,\r\n";
    assert_eq!(done.text(), expected);
    assert!(analyze("-i text -f csv", "\"").text().ends_with("\n\"\"\"\",,,,,,,,,0,1\r\n\r\n"));
    assert!(analyze("-i vertical -f csv", "x\t+a\tb,").text().ends_with(",'+a,\"b,\"\r\n"));
    assert!(analyze("-f csv --output-encoding latin2", "").text().starts_with("token,"));
    let forms = scratch().oblik("generate -g cat.lexc -f csv", "cat+N\n+N\n");
    assert!(forms.ends_with("guess\r\ncat+N,cat,cat+N,0.0,no\r\n'+N,,,,\r\n"), "{forms}");
}

#[test]
fn empty_lines_are_answered_on_request() {
    let answer = |command: &str, input| {
        scratch().oblik(&format!("{command} -g cat.lexc --answer-empty-lines"), input)
    };
    assert_eq!(answer("analyze -f xerox", "\ncat\r\n\r\n"), "\t+?\n\ncat\tcat+N\n\n\t+?\n\n");
    assert_eq!(answer("analyze -f sfst", "\n"), "> \nno result for \n");
    assert_eq!(answer("generate -f hfst", "\n"), "\t+?\tinf\n\n");
}

#[test]
fn evaluation_passes_over_a_long_line() {
    let treebank = format!("# text = {}\n{}", "x".repeat(3 << 20), super::treebanks::TREEBANK);
    let scratch = scratch();
    let report = |treebank| scratch.oblik("evaluate -g g -f json", treebank);
    assert_eq!(report(&treebank), report(super::treebanks::TREEBANK));
}

/// Odd characters, joined at random.
fn odd_text(gaps: &[&str]) -> String {
    let pieces = "banci U 2019. c\u{30c} \" \\ | _ # = < > . ! :-) \u{a0} \u{2003} \u{1c} \u{85} \u{200e} \t 👍 日";
    let (pieces, mut random) = (pieces.split(' ').collect::<Vec<_>>(), fastrand::Rng::with_seed(8));
    let piece = |_| [pieces[random.usize(..pieces.len())], gaps[random.usize(..gaps.len())]];
    (0..3000).flat_map(piece).collect()
}

#[test]
#[ignore = "needs udvalidate, of the Python package udtools"]
fn conllu_passes_the_validator_of_universal_dependencies() {
    let scratch = scratch();
    scratch.write("empty", "");
    // Each word depends on the first, so that no fault hides behind those of the missing syntax.
    let validate = r#"awk -F '\t' -v OFS='\t' 'NF == 10 { $7 = $1 > 1; $8 = $7 ? "dep" : "root" } 1' |
        udvalidate --lang ud --level 2 --no-warnings"#;
    for grammar in ["-g g", ""] {
        for (flags, gaps) in
            [("-i text empty -", &["", " ", "\n"][..]), ("", &["", " ", "\n", "\n\n"])]
        {
            let output =
                scratch.oblik(&format!("analyze {grammar} -f conllu {flags}"), &odd_text(gaps));
            scratch.script(validate, &output);
            scratch
                .script(validate, &scratch.oblik(&format!("analyze {grammar} -i conllu"), &output));
        }
    }
}

#[test]
#[ignore = "needs cg3"]
fn vislcg3_sees_every_reading_of_random_tokens() {
    let scratch = scratch();
    scratch.write("rules.cg", "DELIMITERS = \"<.>\";\nSECTION\nADD (seen) (*);\n");
    let cohorts = scratch.oblik("analyze -g g -f cg -z", &odd_text(&["", " ", "\n", "\n", "\0"]));
    let answer = scratch.script("vislcg3 -g rules.cg 2>&1", &cohorts);
    let readings = |text: &str| text.lines().filter(|line| line.starts_with('\t')).count();
    assert_eq!(answer.matches(" seen\n").count(), readings(&cohorts));
    assert_eq!(answer.matches("\"<").count(), cohorts.matches("\"<").count());
    assert!(!answer.contains("Warning"), "{answer}");
}
