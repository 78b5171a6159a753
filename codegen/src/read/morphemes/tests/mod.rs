mod faults;
mod random;
mod slips;

use std::collections::BTreeMap;

use crate::fst::{Fst, SymbolKind, Weight};
use crate::read::testing::{folder, outcome};
use crate::{Diagnostic, Grammar};

type Files<'a> = &'a [(&'a str, &'a str)];

/// Loads a folder with these files. The error that loading ends with is the last diagnostic.
fn try_load(files: Files) -> (Option<Grammar>, Vec<Diagnostic>) {
    let folder = folder(files);
    outcome(|compiler| compiler.load(&[folder.path()]))
}

fn load(files: Files) -> Grammar {
    let (grammar, diagnostics) = try_load(files);
    assert_eq!(diagnostics, []);
    grammar.unwrap()
}

/// The plain analyses of `word`, with their weights.
fn parses(grammar: &Grammar, fst: &Fst, word: &str) -> BTreeMap<String, Weight> {
    let found = fst.search((0, String::new()), |(at, analysis), pair| {
        let next = word[*at..].chars().next().filter(|_| !pair.lower.is_epsilon());
        let matches = match (grammar.symbols.kind(pair.lower), next) {
            (SymbolKind::Class(ranges), Some(next)) => {
                !grammar.alphabet.contains(&next.into())
                    && ranges.iter().any(|&(first, last)| (first..=last).contains(&next))
            }
            (_, next) => next.map_or(pair.lower.is_epsilon(), |next| pair.lower == next.into()),
        };
        let output = match grammar.symbols.kind(pair.upper) {
            SymbolKind::Boundary(morpheme) => grammar.annotations.boundary_text(morpheme),
            SymbolKind::Class(_) => next?.to_string(),
            _ => grammar.symbols.name(pair.upper).into_owned(),
        };
        matches.then(|| (at + next.map_or(0, char::len_utf8), analysis.clone() + &output))
    });
    let whole = found.into_iter().filter(|((at, _), _)| *at == word.len());
    whole.map(|((_, analysis), weight)| (analysis, weight)).collect()
}

fn analyses(grammar: &Grammar, word: &str) -> Vec<String> {
    parses(grammar, &grammar.lexicon, word).into_keys().collect()
}

#[test]
fn the_parse_of_the_cromo_paper() {
    let grammar = load(&[
        (
            "grammar.toml",
            "[aliases]\nPl = 'PluralNumber'\nP1Pl = 'FirstPerson Pl'\n[groups]\nend = 'Suffix'",
        ),
        ("prefix.tsv", "form\tfeatures\npro\tPrefix PerfectiveAspect\n"),
        ("verbs/root.csv", "features,form\nRoot TransitiveVerb,čita\n"),
        ("end.tsv", "form\tlemma\tfeatures\nmo\tti\tP1Pl PresentTense\n∅\tti\tThirdPerson\n"),
        ("tests/words.tsv", "form\tanalysis\nčita\tčitati\n"),
        ("~$end.xlsx", "a lock file"),
        ("main.rules", "main := verb; # any order\nverb = prefix* . root end;"),
    ]);
    assert_eq!(
        analyses(&grammar, "pročitamo"),
        ["pro[Prefix,PerfectiveAspect]čita[Root,TransitiveVerb]\
          ti[Suffix,FirstPerson,PluralNumber,PresentTense]"]
    );
    assert_eq!(analyses(&grammar, "čita"), ["čita[Root,TransitiveVerb]ti[Suffix,ThirdPerson]"]);
    assert!(grammar.guesser.is_none());
    let verb = grammar.part("verb", usize::MAX).unwrap().unwrap();
    assert_eq!(*verb, grammar.lexicon);
}

#[test]
fn guesses_are_kept_apart() {
    let grammar = load(&[
        ("end.tsv", "form\tlemma\tfeatures\ni\ta\tDativeCase\n"),
        (
            "main.rules",
            "guess stem [Root weight=9] = alpha{2,} 'c':'k';
                        morpheme digit [CardinalNumeral] = digit+; main := stem end | digit;",
        ),
    ]);
    let guesses = parses(&grammar, grammar.guesser.as_ref().unwrap(), "žλci");
    let expected = ("žλk[?Root]a[DativeCase]".to_owned(), Weight::parse("9").unwrap());
    assert_eq!(guesses, BTreeMap::from([expected]));
    assert!(analyses(&grammar, "žλci").is_empty());
    assert_eq!(analyses(&grammar, "1٢"), ["1٢[CardinalNumeral]"]);
}

#[test]
fn character_syntax() {
    let cases = [
        ("'a'..'č' [^a-c] any", "čλ😀", "čb😀"),
        ("'dž'i [x-z]i", "DžY", "Džw"),
        ("upper lower+ - 'Ab'", "Čλ", "Ab"),
        ("0x61 98 '\\u{10d}\\'' [\\]-]", "abč'-", "abč'"),
        ("alpha+ -- 'λμ'", "μλ", "aλμa"),
        ("^digit !'b'", "abb", "ab"),
        ("'a'{,2} 'b'{2} zlen | empty", "abb", "aaabb"),
        ("'c\u{30c}' punct", "č$", "c$"),
    ];
    for (rule, accepted, rejected) in cases {
        let grammar = load(&[("main.rules", &format!("main := {rule};"))]);
        assert_eq!(analyses(&grammar, accepted), [format!("{accepted}[]")], "{rule}");
        assert!(analyses(&grammar, rejected).is_empty(), "{rule}");
    }
}

#[test]
fn the_order_of_features_makes_no_second_reading() {
    let table = "form\tgroup\tfeatures\na\tx\tRoot Noun\na\ty\tNoun Root\n";
    let grammar = load(&[("all.tsv", table), ("main.rules", "main := x | y;")]);
    assert_eq!(analyses(&grammar, "a"), ["a[Root,Noun]"]);
}

#[test]
fn columns_can_have_other_names() {
    let grammar = load(&[
        ("grammar.toml", "[columns]\nform = ['Oblik', 'morf']\n\"Obilježja\" = 'features'"),
        ("x.csv", "OBLIK;obilježja\na;Root\n"),
        ("main.rules", "main := x;"),
    ]);
    assert_eq!(analyses(&grammar, "a"), ["a[Root]"]);
}

#[test]
fn ud_has_a_default_that_a_table_replaces() {
    let upos = |more: Files| {
        let files = [("x.tsv", "form\tfeatures\na\tProperNoun\n"), ("main.rules", "main := x;")];
        let (name, rows) = load(&[&files, more].concat()).annotations.tagsets.remove(0);
        (name, rows[0].value.clone())
    };
    assert_eq!(upos(&[]), ("ud".into(), "PROPN".into()));
    let table = "features\tkey\tvalue\nVerbal\tupos\tVERB\nNoun !Gerund\tupos\tX\n";
    assert_eq!(upos(&[("tagsets/ud.tsv", table)]), ("ud".into(), "X".into()));
}
