use std::path::PathBuf;

use oblik_codegen::Compiler;
use oblik_codegen::internal::Result;

use super::{Scheme, Weighing};

const COMPOUNDS: &str = "Multichar_Symbols +nom +gen +acc
LEXICON Root
Early ; Last ;
LEXICON Early
isä Border ; isän Border \"of a father\" ; ! a comment
LEXICON Border
#:0 Root ;
LEXICON Last
isä+nom:isä # \"weight: 99\" ; isä+gen:isän # ; isä+acc:isän # ; nisä+nom:nisä # ;
";

/// Weighs the grammar in `files` by the last of them.
fn weigh(files: &[(&str, &str)], scheme: Scheme, border: &str) -> Result<Weighing> {
    let folder = tempfile::tempdir().unwrap();
    let mut paths: Vec<PathBuf> = Vec::new();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, text).unwrap();
        paths.push(if name.starts_with("grammar/") { folder.path().join("grammar") } else { path });
    }
    paths.dedup();
    let (corpus, grammar) = paths.split_last().unwrap();
    super::weigh(&mut Compiler::default(), grammar, &[corpus], scheme, border)
}

fn text(weighing: &Weighing, name: &str) -> String {
    let (_, bytes) = weighing.files.iter().find(|(path, _)| path.as_os_str() == name).unwrap();
    String::from_utf8(bytes.clone()).unwrap()
}

/// The count that each weight in the lexicon stands for.
fn counts(weighing: &Weighing) -> Vec<f64> {
    let lexicon = text(weighing, "words.lexc");
    let weights = lexicon
        .split("weight: ")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().parse::<f64>().unwrap());
    weights.map(|weight| (weighing.corpus_size / weight.exp() * 1000.0).round() / 1000.0).collect()
}

#[test]
fn the_three_schemes_follow_the_formulas() {
    let list = "form\tanalysis\tcount\nisä\tisä+nom\t9\nisän\tisä+gen\t5\nisän\tisä+acc\t1\nisänisä\t\t50\n";
    // cs = 10 + 6 + 2 + 1 = 19, c(isän) = 7, and M = ln 20.
    for (scheme, [short, long, border]) in [
        (Scheme::Tokens, ["0.641854", "0.998529", "0"]),
        (Scheme::TokensAndPenalty, ["0.641854", "0.998529", "2.995732"]),
        (Scheme::Penalty, ["0", "0", "2.995732"]),
    ] {
        let weighing =
            weigh(&[("words.lexc", COMPOUNDS), ("counts.tsv", list)], scheme, "#").unwrap();
        let expected = COMPOUNDS
            .replace("isä Border", &format!("isä Border \"weight: {short}\""))
            .replace("father", &format!("father weight: {long}"))
            .replace("#:0 Root", &format!("#:0 Root \"weight: {border}\""))
            .replace("weight: 99", "weight: 0.641854")
            .replace("gen:isän #", "gen:isän # \"weight: 1.15268\"")
            .replace("acc:isän #", "acc:isän # \"weight: 2.251292\"")
            .replace("nisä #", "nisä # \"weight: 2.944439\"");
        assert_eq!(text(&weighing, "words.lexc"), expected);
        assert_eq!(
            (weighing.tokens, weighing.counted_tokens, weighing.corpus_size),
            (65.0, 15.0, 19.0)
        );
        let again =
            weigh(&[("words.lexc", &expected), ("counts.tsv", list)], scheme, "Border").unwrap();
        assert_eq!(again.corpus_size, 19.0);
    }
}

#[test]
fn a_bare_form_shares_its_count_among_its_analyses() {
    for list in [
        "isän\t6\nIsä\t2\n",
        "      6 isän\n      2 isä\n",
        "isän 6\nisä\nisä\n",
        "freq,word\n6,isän\n2,isä\n",
    ] {
        let weighing =
            weigh(&[("words.lexc", COMPOUNDS), ("counts.txt", list)], Scheme::Tokens, "#").unwrap();
        assert_eq!(counts(&weighing), [3.0, 7.0, 12.0, 3.0, 4.0, 4.0, 1.0], "{list}");
    }
}

#[test]
fn a_treebank_counts_for_the_analysis_that_it_gives() {
    let word =
        |id, lemma, case| format!("{id}\tIsän\t{lemma}\tNOUN\t_\tCase={case}\t0\troot\t_\t_\n");
    let treebank = [
        "# text\n".to_owned(),
        word("1-2", "_", "Acc"),
        word("1", "isä", "Gen"),
        word("2", "is", "Acc"),
    ]
    .concat();
    let weighing =
        weigh(&[("words.lexc", COMPOUNDS), ("a.conllu", &treebank)], Scheme::Tokens, "#").unwrap();
    assert_eq!(counts(&weighing)[3..], [1.0, 2.0, 1.0, 1.0]);
}

#[test]
fn a_treebank_with_decomposed_accents_is_counted() {
    let word = "1\tisa\u{308}\tisa\u{308}\tNOUN\t_\t_\t0\troot\t_\t_\n";
    let weighing = weigh(&[("words.lexc", COMPOUNDS), ("a.conllu", word)], Scheme::Tokens, "#");
    assert_eq!(weighing.unwrap().counted_tokens, 1.0);
}

#[test]
fn tables_gain_weights_and_keep_all_else() {
    let rules = "main := (roots . link)* . roots . endings;";
    let files = [
        ("grammar/main.rules", rules),
        ("grammar/roots.csv", "Roots\nform,features,note\ntalo,Root,\"a, b\"\n\novi,Root\n"),
        (
            "grammar/endings.tsv",
            "form\tweight\tfeatures\n<>\t7\tNominativeCase\nn\t\tGenitiveCase\nn\t\tAccusativeCase\n",
        ),
        ("grammar/link.tsv", "form\n<>\n"),
        ("a.conllu", "1\ttalon\ttalon\tNOUN\t_\tCase=Gen\t0\troot\t_\t_\n"),
    ];
    let weighing = weigh(&files, Scheme::TokensAndPenalty, "link").unwrap();
    assert_eq!(text(&weighing, "main.rules"), rules);
    assert_eq!(
        text(&weighing, "roots.csv"),
        "Roots\nform,features,note,weight\ntalo,Root,\"a, b\",1.252763\n\novi,Root,,1.94591\n"
    );
    let endings = "form\tweight\tfeatures\n<>\t1.94591\tNominativeCase\nn\t1.252763\tGenitiveCase\nn\t1.94591\tAccusativeCase\n";
    assert_eq!(text(&weighing, "endings.tsv"), endings);
    assert_eq!(text(&weighing, "link.tsv"), "form\tweight\n<>\t2.079442\n");
}

#[test]
fn bad_input_is_explained() {
    for (corpus, border, cause) in [
        (("counts.tsv", "isä\t1\nisän\tmany\n"), "#", "bad count `many`"),
        (("counts.tsv", "isä\t-1\n"), "#", "a count lies between"),
        (("counts.tsv", "dog\t1\n"), "#", "analyses no word"),
        (("counts.tsv", "isä\t1\n"), "=", "no entry has the border `=`"),
        (("a.conllu", "1 isä\n"), "#", "CoNLL-U has 10"),
    ] {
        let error =
            weigh(&[("words.lexc", COMPOUNDS), corpus], Scheme::Penalty, border).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn thousands_are_read_or_named() {
    let tokens = |list| {
        let weighing =
            weigh(&[("words.lexc", COMPOUNDS), ("counts.tsv", list)], Scheme::Tokens, "#");
        weighing.map(|it| it.tokens).map_err(|error| error.message().to_owned())
    };
    for list in ["isä\t1\u{a0}234", "isä 1 234", "1 234 isä", "isä 1.234", "isä\t1,233\nisän\t1.0"]
    {
        assert_eq!(tokens(list), Ok(1234.), "{list}");
    }
    assert_eq!(tokens("isä\t1.125\nisän\t0.5"), Ok(1.625));
    assert_eq!(tokens("isä\t1.234.567\nisän\t1.000"), Ok(1_235_567.));
    assert!(tokens("isä\t1.234\nisän\t20").unwrap_err().contains("thousands"));
    assert_eq!(tokens("isä\t\nisän\t20").unwrap_err(), "this row has no count");
}
