use super::{Paradigm, Paradigms};
use crate::fixtures::{NOUNS, analyzer, folder};

fn lines(paradigm: Paradigm) -> Vec<String> {
    let mut lines = Vec::new();
    for table in paradigm.tables {
        lines.push(format!("{}: {}", table.title, table.columns.join("|")));
        for row in table.rows {
            let cells: Vec<String> = row.cells.iter().map(|forms| forms.join(",")).collect();
            lines.push(format!("{}: {}", row.heading, cells.join("|")));
        }
    }
    lines
}

#[test]
fn a_noun_has_cases_down_and_numbers_across() {
    let analyzer = analyzer(&folder(&NOUNS), "");
    let of = |lemma| lines(Paradigms::new(&analyzer).unwrap().of(lemma, 100).unwrap());
    assert_eq!(of("žena"), ["CommonNoun F: SG|PL", "NOM: žena|žene", "GEN: žene|žena,ženā"]);
    assert_eq!(of("žena GEN"), ["CommonNoun F GEN: SG|PL", ": žene|žena,ženā"]);
    assert_eq!(of("muž"), [""; 0]);
}

#[test]
fn tags_make_a_table_too_and_flags_are_obeyed() {
    let lexc = "Multichar_Symbols +N +V +Sg +Pl +Gen +Dim @R.X@\nLEXICON Root\nwalk N ; walker N ; walk+V:walk # ;\n\
                LEXICON N\n+N+Sg:0 # ; +N+Pl:s # ; +N+Sg+Gen:'s # ; @R.X@ Never ;\nLEXICON Never\n+N+Dim:ie # ;";
    let analyzer = analyzer(&folder(&[("a.lexc", lexc)]), "a.lexc");
    let paradigms = Paradigms::new(&analyzer).unwrap();
    let nouns = ["+N: +Sg|+Pl", ": walk|walks", "+Gen: walk's|"];
    assert_eq!(
        lines(paradigms.of("walk", 100).unwrap()),
        [&nouns[..], &["+V: ", ": walk"]].concat()
    );
    assert_eq!(lines(paradigms.of("walk+N", 100).unwrap()), nouns);
    assert!(paradigms.of("walk", 2).unwrap().is_truncated);
}

#[test]
fn morphemes_have_glosses() {
    let analyzer = analyzer(&folder(&NOUNS), "");
    let mut worker = analyzer.worker();
    for (word, expected) in [("ženā", ["woman.F", "GEN.PL"]), ("ribā", ["rib.F", "GEN.PL"])] {
        let analysis = worker.analyze(word).first().unwrap();
        let glosses: Vec<_> = analysis.morphemes().map(|it| it.gloss(&word[it.span()])).collect();
        assert_eq!(glosses, expected);
    }
}
