use super::faults::reports;
use super::{analyses, load};

const RULES: (&str, &str) = ("main.rules", "main := a;");

#[test]
fn a_slip_in_a_table_is_named() {
    let header = "form,features,lemma\n";
    for (rows, expected) in [
        (
            "-ler,Suffix PL,<>\n-de,Suffix,<>",
            "2:1 `-ler` is read with its mark as a letter (and so in one more row)",
        ),
        ("pre-,Prefix,", "2:1 `pre-` is read with its mark as a letter"),
        ("<um>,Infix,<>", "2:1 `<um>` is read with its mark as a letter"),
        ("-∅,Suffix SG,<>", "2:1 `-∅` is read with its mark as a letter"),
        ("Ø,Suffix SG,<>", "2:1 `Ø` is read as text, and not as zero"),
        ("0,Suffix SG,<>", "2:1 `0` is read as text, and not as zero"),
        ("s,Suffix PL,-", "2:13 `-` is read as text, and not as zero"),
        ("ler,Suffix PL,", "2:1 `ler` inflects, but goes into the word's lemma"),
        ("a\u{a0}b,Root,", "2:1 `a\u{a0}b` holds the special space or invisible character U+00A0"),
        ("#ev,Root,\nel,Root,", "2:1 `#ev` is read as a morpheme"),
        ("ev,Root,\nTotal,,", "3:1 `Total` is read as a morpheme"),
        ("ev,Root N,", "2:4 `Root N` has no part of speech, as the gloss N is neuter"),
    ] {
        let found = reports(&[RULES, ("a.csv", &format!("{header}{rows}"))]);
        assert_eq!(found, [format!("a.csv:{expected}")]);
    }
}

#[test]
fn what_only_looks_like_a_slip_is_not() {
    let rows = "form,features,lemma,gloss\n-a,Suffix GEN,<>\na,Suffix GEN,<>\n-,Infix,\n0,Root Numeral,\n\
                ε,Suffix 3SG,ω\nα,Suffix 1SG,ω\n#,Root,\nø,Root,,island\nø,Root,,isle";
    assert_eq!(
        reports(&[RULES, ("a.csv", rows), ("old.rules.bak", ""), ("notes.txt", "")]),
        [""; 0]
    );
    assert_eq!(reports(&[RULES, ("a.csv", "form,gloss,gloss\nev,house,#N/A\nel,#N/A")]), [""; 0]);
}

#[test]
fn a_misnamed_column_is_named() {
    for header in ["gloss", "tags", "obilježja"] {
        let found = reports(&[RULES, ("a.csv", &format!("form,{header}\nev,Root CommonNoun"))]);
        assert_eq!(found, [format!("a.csv:1:6 the column `{header}` is not read as `features`")]);
    }
    let found = reports(&[RULES, ("a.csv", "form,Gen Sg,Dat Sg\nžena,žene,ženi")]);
    assert_eq!(found, ["a.csv:1:6 the column `Gen Sg` is ignored"]);
}

#[test]
fn a_misnamed_file_is_read_or_named() {
    for name in ["rules.twol.txt", "more.rule", "grammar.toml.txt", "gramar.toml", "b.cvs"] {
        let found = reports(&[RULES, ("a.csv", "form\nx"), (name, "")]);
        assert_eq!(found, [format!("{name}:0:0 {name} is not read, because of its name")]);
    }
    let settings = ("Grammar.TOML", "[aliases]\nMany = 'PL'");
    let grammar = load(&[RULES, ("a.csv.txt", "form,features\nx,Many"), settings]);
    assert_eq!(analyses(&grammar, "x"), ["x[PluralNumber]"]);
}

#[test]
fn a_plus_between_names_is_named() {
    let check = |rule: &str| reports(&[("main.rules", rule), ("a.csv", "form\nx")]);
    assert_eq!(check("main := a + a;"), ["main.rules:1:11 this `+` repeats what stands before it"]);
    assert_eq!(check("main := a+a;").len(), 1);
    assert_eq!(check("main := a+ . a | a+ a | a+'-' | a + . a;"), [""; 0]);
}

#[test]
fn a_grammars_own_names_win_over_glosses() {
    let settings = "[aliases]\nThing1 = 'N'\nN = 'Noun'\n[concepts]\nInfinitive = 'Verbal'";
    let table = ("a.csv", "form,features\nx,Thing1 N.PL INF");
    let grammar = load(&[RULES, table, ("grammar.toml", settings)]);
    assert_eq!(analyses(&grammar, "x"), ["x[Noun,PluralNumber,Infinitive]"]);
}
