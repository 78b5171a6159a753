//! The language, construct by construct. Where `hfst-twolc` reads a grammar, it gives these forms.

use super::{apply, generate, generate_with, lexicon, relation};
use crate::fst::{Fst, Pair, Symbol, Weight};
use crate::session::Options;

/// The forms of `words` under rules over the letters `a`, `b` and `c`.
fn forms(rules: &str, words: &[&str]) -> String {
    generate(&format!("Alphabet a b c ; Sets S = a b ; Rules \"r\" {rules}"), words)
}

#[test]
fn the_example_of_koskenniemi_and_silfverberg() {
    let allows = |rules: &str, lexical: &str, surface: &str| {
        let spaced: String = lexical.chars().flat_map(|letter| [letter, ' ']).collect();
        let rules = format!("Alphabet a k l n p t u v y k:v ; Rules {rules}");
        generate(&rules, &[&spaced]).split('|').any(|form| form == surface)
    };
    for rules in [
        r#""one rule" k:v => u _ u ; y _ y ;"#,
        r#""in conflict" k:v => u _ u ; "with this" k:v => y _ y ;"#,
        r#""a variable" k:v => Vu _ Vu ; where Vu in (u y) ;"#,
    ] {
        for (lexical, surface) in [
            ("pukun", "puvun"),
            ("kykyn", "kyvyn"),
            ("pukukun", "puvuvun"),
            ("lukunkykyn", "luvunkyvyn"),
            ("tukku", "tukku"),
        ] {
            assert!(allows(rules, lexical, surface), "{rules} forbids {surface}");
        }
        assert!(!allows(rules, "pukyn", "puvyn") && !allows(rules, "tukan", "tuvan"), "{rules}");
    }
}

#[test]
fn the_four_operators() {
    let words = ["c a", "b a"];
    assert_eq!(forms("a:b => c _ ;", &words), "ca|cb ba");
    assert_eq!(forms("a:b <= c _ ;", &words), "cb ba|bb");
    assert_eq!(forms("a:b <=> c _ ;", &words), "cb ba");
    assert_eq!(forms("a:b /<= c _ ;", &words), "ca ba|bb");
}

#[test]
fn operators_bind_as_in_hfst() {
    let words = ["a", "b", "a a", "a b", "b a b", "b b"].map(|word| format!("{word} x"));
    let words = words.each_ref().map(String::as_str);
    let after =
        |context: &str| forms(&format!("x:y <=> .#. [ {context} ] _ ; \"s\" x => _ ;"), &words);
    for (bare, bracketed, other) in [
        ("a | b - a", "[a | b] - a", "a | [b - a]"),
        ("a b | b", "[a b] | b", "a [b | b]"),
        ("a a/b", "a [a/b]", "[a a]/b b"),
        ("a/b+", "a/[b+]", "[a/b]+"),
        ("\\a*", "[\\a]*", "\\[a*]"),
        ("\\a^2", "\\[a^2]", "[\\a]^2"),
        ("{a | }^1,2", "(a) (a)", "a"),
        ("$.a", "b* a b*", "$a"),
        ("a: b", "[a:] b", "a"),
    ] {
        assert_eq!(after(bare), after(bracketed), "{bare}");
        assert_ne!(after(bare), after(other), "{bare}");
    }
}

#[test]
fn variables() {
    let words = ["a b c", "b a c", "a a c"];
    let with = |clause: &str| forms(&format!("c:0 <=> X Y _ ; where {clause} ;"), &words);
    assert_eq!(with("X in (a b) Y in (a b) matched"), "abc bac aa");
    assert_eq!(with("X in S Y in (S) mixed"), "ab ba aac");
    assert_eq!(with("X in S Y in S freely"), "ab ba aa");
    assert_eq!(with("X in (a) matched and Y in S matched"), "ab bac aa");
    assert_eq!(
        forms("X:Y <=> c _ ; where X in (a b) Y in (b 0) matched ;", &["c a", "c b"]),
        "cb c"
    );
}

#[test]
fn exceptions_belong_to_their_own_rule() {
    let rules = r#"a:b <=> c _ ; except b c _ ; "s" a:b => b c _ c ;"#;
    assert_eq!(forms(rules, &["c a", "b c a", "b c a c"]), "cb bca bcac|bcbc");
}

#[test]
fn insertion_and_the_edges_of_words() {
    assert_eq!(forms("0:b <=> a _ a ;", &["a a a", "a c"]), "ababa ac");
    assert_eq!(forms("0:b <=> a _ .#. ;", &["c a", "a c"]), "cab ac");
    assert_eq!(forms("a:b <=> # _ ;", &["a # a a"]), "b#ba");
    assert_eq!(forms("a:b <=> .#. _ ;", &["a # a"]), "b#a");
}

#[test]
fn centres_of_several_pairs() {
    let words = ["c a b", "a b", "c a", "c b"];
    assert_eq!(forms("a:b b:a <=> c _ ;", &words), "cba ab ca cb");
    assert_eq!(forms("a:b b:a => c _ ;", &words), "cab|cba ab ca cb");
    assert_eq!(forms("a:b b:a /<= c _ ;", &["c a b"]), "caa|cab|cbb");
    assert_eq!(forms("<[ a:b b:a ]> <==> c _ ;", &words), "cba aa|ab|bb ca|cb ca|cb");
    assert_eq!(forms("[ a:c | b:c ] <=> c _ ;", &words), "ccb ab cc cc");
}

#[test]
fn unknown_symbols_pass_and_flags_are_unseen() {
    let words = ["c {X} a", "c @P.f.v@ a", "q c a"];
    assert_eq!(forms("a:b <=> c _ ;", &words), "c{X}a c@P.f.v@b qcb");
    assert_eq!(forms("a:z <=> c _ ;", &["z"]), "-");
}

#[test]
fn only_rules_that_name_a_diacritic_see_it() {
    let rules = r#"Alphabet a b c ; Diacritics d ; Rules "r" a:b <=> c _ ; "s" b:c <=> c d _ ;"#;
    assert_eq!(generate(rules, &["c d a", "c d b", "c b", "c d d b"]), "cb cc cb cb");
}

#[test]
fn conflicts_are_resolved_as_asked() {
    let left = r#"Alphabet a b c ; Rules "wide" a:b <= c _ ; "narrow" a:a <= c c _ ;"#;
    let resolving = Options { resolve_left_conflicts: true, ..Options::default() };
    assert_eq!(generate(left, &["c a", "c c a"]), "cb -");
    assert_eq!(generate_with(resolving, left, &["c a", "c c a"]), "cb cca");
    let right = r#"Alphabet a b c ; Rules "r" a:b => c _ ; b _ ; "s" a:b => _ c ; _ b ;"#;
    let keeping = Options { keep_right_conflicts: true, ..Options::default() };
    assert_eq!(generate(right, &["c a", "c a c"]), "ca|cb cac|cbc");
    assert_eq!(generate_with(keeping, right, &["c a", "c a c"]), "ca cac|cbc");
}

#[test]
fn a_bare_zero_is_a_pair_as_in_hfst() {
    assert_eq!(forms("a:b => c 0 c _ ;", &["c c a", "c a"]), "cca|ccb ca");
    assert_eq!(generate(r#"Alphabet a b 0 ; Rules "r" a:b <=> b _ ;"#, &["b a"]), "ba|bb");
}

#[test]
fn weights_and_open_symbols_survive() {
    let mut grammar = lexicon([]);
    let weight = Weight::from_f64(1.5).unwrap();
    let path = Fst::path([Pair::identity(Symbol::IDENTITY), Pair::new('A'.into(), 'k'.into())]);
    grammar.lexicon = path.add_weight(weight);
    grammar.alphabet.extend([Symbol::from('A'), 'k'.into()]);
    apply(&Options::default(), r#"Alphabet u k ; Rules "r" k:v <=> u _ ;"#, &mut grammar).unwrap();
    let forms = relation(&grammar.lexicon, &grammar.symbols, 2);
    assert_eq!(forms, [("A", "k"), ("uA", "uv")].map(|(a, b)| (a.to_owned(), b.to_owned())).into());
    assert!(grammar.lexicon.relation(&grammar.symbols, 2).values().all(|&found| found == weight));
}
