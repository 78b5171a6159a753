//! `train`, `--context`, `--relax` and `--tags`.

use crate::scratch::Scratch;

const LEXICON: &str = "\
Multichar_Symbols %<n%> %<vblex%> %<det%> %<def%> %<prn%> %<pl%> %<sg%> %<pri%> %<p3%> %<dem%>
LEXICON Root
walk%<n%>%<pl%>:walks # ;
walk%<vblex%>%<pri%>%<p3%>%<sg%>:walks # ;
the%<det%>%<def%>:the # ;
this%<prn%>%<dem%>:this # ;
";
const TREEBANK: &str = "\
1\tthe\tthe\tDET\t_\t_\t_\t_\t_\t_
2\twalks\twalk\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_

1\tthis\tthis\tPRON\t_\t_\t_\t_\t_\t_
2\twalks\twalk\tVERB\t_\t_\t_\t_\t_\t_

";

/// Some columns of each row of CoNLL-U or of a table.
fn columns(output: &str, wanted: &[usize]) -> Vec<String> {
    let rows = output.lines().filter(|line| line.contains('\t') && !line.starts_with("token\t"));
    let pick =
        |row: &str| Vec::from_iter(wanted.iter().flat_map(|&at| row.split('\t').nth(at))).join(" ");
    rows.map(pick).collect()
}

#[test]
fn croatian_is_ranked_by_its_own_model() {
    let scratch = Scratch::with(&[]);
    let output =
        scratch.oblik("analyze -i text -f conllu --context", "Idemo u grad. Taj grad je velik.");
    let tags = columns(&output, &[1, 4]);
    assert_eq!([&tags[2], &tags[5]], ["grad Ncmsan", "grad Ncmsn"]);
}

#[test]
fn a_model_is_trained_for_any_grammar_and_outlives_new_words() {
    let scratch = Scratch::with(&[("en.lexc", LEXICON), ("t.conllu", &TREEBANK.repeat(10))]);
    scratch.oblik("train -g en.lexc --tags apertium t.conllu -o en.model", "");
    scratch.write("en.lexc", &format!("{LEXICON}cat%<n%>%<sg%>:cat # ;\n"));
    scratch.oblik("compile -g en.lexc -g en.model --tags apertium -o en.oblik", "");
    for grammar in ["-g en.lexc --tags apertium --model en.model", "-g en.oblik --context"] {
        let output =
            scratch.oblik(&format!("analyze -f conllu {grammar}"), "this\nwalks\n\nthe\nwalks\n");
        assert_eq!(columns(&output, &[3]), ["PRON", "VERB", "DET", "NOUN"]);
    }
    for (arguments, cause) in [
        ("analyze --model en.model", "trained for another grammar"),
        ("analyze -g en.lexc --model en.model", "trained for another grammar"),
        ("analyze -g en.lexc --context", "no model of its own"),
        ("analyze --model en.lexc", "en.lexc: this is no model"),
        ("train --guess never t.conllu -o x.model", "does not match the grammar"),
    ] {
        let (status, message) = scratch.complaint(arguments, "walks\n");
        assert!(status == 1 && message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(scratch.complaint("train -g en.lexc t.conllu -o t.conllu", "").0, 2);
}

#[test]
fn built_in_tables_give_ud_tags() {
    let giella = "Multichar_Symbols +N +V +TV +Der/NomAg +Sg +Ill +PxPl1 +Ind +Prt +Du2\nLEXICON Root\n\
                  a+V+TV+Der/NomAg+N+Sg+Ill+PxPl1:a # ;\nb+V+Ind+Prt+Du2:b # ;\n";
    let scratch = Scratch::with(&[("en.lexc", LEXICON), ("g.lexc", giella)]);
    scratch.oblik("compile -g en.lexc -o en.oblik", "");
    assert_eq!(
        columns(
            &scratch.oblik("analyze -g en.oblik --tags apertium -f tsv", "the\nwalks\n"),
            &[1, 2, 4]
        ),
        [
            "the DET Definite=Def|PronType=Art",
            "walk NOUN Number=Plur",
            "walk VERB Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"
        ]
    );
    assert_eq!(
        columns(&scratch.oblik("analyze -g g.lexc --tags giella -f tsv", "a\nb\n"), &[1, 2, 4]),
        [
            "a NOUN Case=Ill|Number=Sing|Number[psor]=Plur|Person[psor]=1",
            "b VERB Mood=Ind|Number=Dual|Person=2|Tense=Past|VerbForm=Fin"
        ]
    );
    assert!(
        scratch.complaint("analyze -g g.lexc --tags apertium", "").1.contains("none of the tags")
    );
}

#[test]
fn relaxed_spellings_add_their_weights_and_keep_their_offsets() {
    let scratch = Scratch::with(&[
        ("g/main.rules", "main := roots . endings;"),
        ("g/roots.tsv", "form\tfeatures\nkuc\tRoot\nkuć\tRoot\nđač\tRoot\n"),
        ("g/endings.tsv", "form\tfeatures\na\tSuffix\n"),
        ("g/plain.relax", "written,meant,weight\nc,ć,1\nc,č,2\ndj,đ,0.5\n"),
    ]);
    let rows = |flags: &str, words| {
        columns(&scratch.oblik(&format!("analyze -g g -f tsv {flags}"), words), &[1, 5, 7])
    };
    assert_eq!(rows("", "kuca\n"), ["kuca kuc·a 0.0"]);
    assert_eq!(
        rows("--relax plain --case fold", "kuca\nDJACA\ndaca\n"),
        ["kuca kuc·a 0.0", "kuća kuc·a 1.0", "đača DJAC·A 2.5", "  "]
    );
    let (status, message) = scratch.complaint("analyze -g g --relax old", "");
    assert!(status == 2 && message.contains("it has: plain"), "{message}");
    scratch.write("g/plain.relax", "written,meant,weight\nc,ć,-1\n");
    assert!(scratch.complaint("check -g g", "").1.contains("plain.relax:2:5"));
}

#[test]
fn croatian_is_read_without_diacritics() {
    let output = Scratch::with(&[]).oblik("analyze --relax ascii -f conllu", "procitamo\nmedju\n");
    assert_eq!(columns(&output, &[2]), ["pročitati", "među"]);
}
