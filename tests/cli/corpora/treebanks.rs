//! CoNLL-U and vertical files, and scores against a treebank.

use super::{analyze, scratch};

pub const TREEBANK: &str = "\
# sent_id = a
1-2\tubanci\t_\t_\t_\t_\t_\t_\t_\t_
1\tU\tu\tADP\tS\t_\t2\tcase\t_\t_
2\tbanci\tbanka\tNOUN\tN\tCase=Loc\t0\troot\t0:root\tSpaceAfter=No
2.1\tx\tx\t_\t_\t_\t_\t_\t2:dep\t_

1\tčaša\tčaša\tNOUN\tN\tCase=Gen\t0\troot\t_\t_
2\tšto\tšto\tPRON\tP\t_\t1\tdep\t_\tGloss=what
3\t#\t#\tSYM\tZ\t_\t1\tdep\t_\t_

";

#[test]
fn a_treebank_keeps_all_but_its_morphology() {
    let expected = "\
# sent_id = a
1-2\tubanci\t_\t_\t_\t_\t_\t_\t_\t_
1\tU\tu\tADP\t_\t_\t2\tcase\t_\tRootLemma=u|Segments=U
2\tbanci\tbanka\tNOUN\tN-d\tCase=Dat\t0\troot\t0:root\tSpaceAfter=No|RootLemma=banka|Segments=banc·i
2.1\tx\tx\t_\t_\t_\t_\t_\t2:dep\t_

1\tčaša\tčaša\tNOUN\tN\tCase=Nom\t0\troot\t_\tRootLemma=čaša|Segments=čaš·a
2\tšto\t_\tX\t_\t_\t1\tdep\t_\tGloss=what
3\t#\t_\tSYM\t_\t_\t1\tdep\t_\t_

";
    assert_eq!(analyze("-i conllu", TREEBANK).text(), expected);
    assert_eq!(analyze("-i conllu", expected).text(), expected);
    assert_eq!(analyze("-i conllu -f json", TREEBANK).each("/token"), "U|banci|čaša|što|#");
}

#[test]
fn a_bad_line_is_named() {
    let many = TREEBANK.repeat(1000);
    for (line, cause) in [("1 u u ADP", "has 1"), ("a\tu\t_\t_\t_\t_\t_\t_\t_\t_", "word number")] {
        let done = analyze("-i conllu -j 3", format!("{many}{line}\n{many}"));
        assert!(
            done.messages.contains("in:10001:") && done.messages.contains(cause),
            "{}",
            done.messages
        );
        assert_eq!((done.status, done.output.split(|&byte| byte == b'\n').count()), (1, 10_001));
    }
}

#[test]
fn a_vertical_file_keeps_its_structure_and_columns() {
    let file = "<doc id=\"1\">\n<s>\nU\tx\ty\n&lt;\n<\n</s>\n<s>\nu\n</s>\n</doc>\n";
    let json = analyze("-i vertical -f json", file);
    assert_eq!(json.each("/markup"), "<doc id=\"1\">|<s>|?|?|?|</s>|<s>|?|</s>|</doc>");
    assert_eq!(json.each("/token"), "?|?|U|<|<|?|?|u|?|?");
    let table = analyze("-i vertical", file);
    assert!(table.text().contains("<s>\nU\tu\tADP\t") && table.text().contains("\tno\tx\ty\n<\t"));
    assert_eq!(analyze("-i vertical -f conllu", file).text().matches("# sent_id").count(), 2);
}

#[test]
fn evaluation_scores_words_of_letters() {
    let report = scratch().oblik("evaluate -g g -f json", TREEBANK);
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let keys = ["tokens", "known", "lemma", "full", "first", "first_full", "analyses"];
    assert_eq!(keys.map(|key| report[key].as_f64().unwrap()), [4., 75., 75., 50., 75., 25., 1.]);
    assert_eq!(report["misses"]["tags"][0]["miss"], "čaša → čaša NOUN Case=Gen");
    assert!(scratch().oblik("evaluate -g g --all-tokens", TREEBANK).contains("60.00%"));
    assert_eq!(scratch().complaint("evaluate -g g", "# nothing\n").0, 1);
}

#[test]
fn evaluation_follows_a_byte_order_mark() {
    let scratch = super::scratch();
    let row = "\u{feff}1\tčaša\tčaša\tNOUN\t_\t_\t0\troot\t_\t_\n\n";
    let evaluate = |flags: &str| {
        let machine = "-g g --machine-encoding utf-8 --machine-encoding windows-1250 --case exact";
        scratch.oblik(&format!("evaluate {machine} {flags}"), row)
    };
    assert_eq!(evaluate("--encoding windows-1250"), evaluate("--encoding utf-8"));
}
