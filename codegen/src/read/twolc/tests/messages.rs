//! Errors, warnings, limits and explanations.

use super::{apply, lexicon};
use crate::session::{Compiler, Diagnostic, Limits, Options, Severity, Source};
use crate::two_level::Pairing;

const HEAD: &str = "Alphabet a b c a:b a:c ; Sets Vowel = a ; Rules\n";

fn error_with(limits: Limits, rules: &str) -> Diagnostic {
    apply(&Options { limits, ..Options::default() }, rules, &mut lexicon(["a"])).unwrap_err()
}

fn reports(rules: &str, word: &str) -> Vec<Diagnostic> {
    apply(&Options::default(), &format!("{HEAD}{rules}"), &mut lexicon([word])).unwrap()
}

#[test]
fn errors_say_where_and_why() {
    for (rules, column, cause) in [
        ("\"r\" a:b => c _", 15, "expected `;`, found the end"),
        ("\"r\" a:b => [ c _ ;", 16, "expected `]`"),
        ("\"r\" a:b => :Vowl _ ;", 12, "did you mean `Vowel`?"),
        ("\"r\" a:b => x: _ ;", 12, "no feasible pair matches `x:`"),
        ("\"r\" a:b => c _ ; a:c => b _ ;", 22, "a name in double quotes"),
        ("\"r\" a:b* => c _ ;", 5, "a centre is made of pairs"),
        ("\"r\" <[ a:b ]> => c _ ;", 15, "`==>`"),
        ("\"r\" a:X => _ ; where X in (b c) Y in (a) matched ;", 33, "`Y` has 1 values"),
        ("\"r\" a:b => c^3,2 _ ;", 14, "wrong order"),
        ("\"r\" a:b => in _ ;", 12, "write `%in`"),
        ("\"r a:b => c _ ;", 1, "not closed"),
        ("\"r\" a:b => c %", 14, "nothing to escape"),
    ] {
        let error = error_with(Limits::default(), &format!("{HEAD}{rules}"));
        assert_eq!((error.line(), error.column()), (Some(2), Some(column)), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn limits_name_their_flags() {
    let rule = |context: String| format!("{HEAD}\"r\" a:b => {context} _ ;");
    let chain: String = (1..2000).map(|n| format!("D{n} = D{} a ;", n - 1)).collect();
    let doubling: String = (1..60).map(|n| format!("S{n} = S{0} S{0} ;", n - 1)).collect();
    let variables: String = (0..200).map(|n| format!("X{n} in (a b) ")).collect();
    let limits = Limits { max_automaton_size: 100_000, ..Limits::default() };
    for (rules, flag) in [
        (rule("(".repeat(200_000)), "--max-nesting"),
        (rule("~".repeat(200_000)), "--max-nesting"),
        (rule(format!("a{}", "*".repeat(200_000))), "--max-nesting"),
        (rule("a - ".repeat(200_000)), "--max-nesting"),
        (format!("Alphabet a ; Definitions {chain} Rules \"r\" a => _ ;"), "--max-nesting"),
        (format!("Alphabet a ; Sets {doubling} Rules \"r\" a => _ ;"), "--max-automaton-size"),
        (rule("a^99999999999999999999999".into()), "--max-repeat"),
        (rule("a ?^40".into()), "--max-automaton-size"),
        (format!("{} where {variables} ;", rule("X1".into())), "--max-agreement"),
    ] {
        let error = error_with(limits, &rules);
        assert!(
            error.help().is_some_and(|help| help.contains(flag)),
            "{flag}: {}",
            error.message()
        );
        assert!(error.line().is_some(), "{}", error.message());
    }
}

#[test]
fn slips_get_one_warning_each() {
    assert_eq!(reports("\"r\" a:b <=> Vowel c _ ; \"s\" a:c <=> b _ ;", "c a q"), []);
    for (rules, word, cause) in [
        ("\"r\" a:b => c:b _ ;", "a", "the pair `c:b` is not declared"),
        (
            "\"r\" b:X => c _ ; where X in (a c) ;",
            "a",
            "not declared in the alphabet: `b:a`, `b:c`",
        ),
        ("\"r\" a:b => Vowle _ ;", "a", "did you mean `Vowel`?"),
        ("\"r\" Vowel:0 => c _ ;", "a", "the rule is dropped"),
        ("\"r\" #:0 => c _ ;", "a", "write `%#`"),
        ("\"r\" a:b => 0 _ ;", "a", "write `%0`"),
        ("\"r\" a:b => c _ ;", "{A}", "reach the surface unchanged: `{A}`"),
    ] {
        let found = reports(rules, word);
        assert!(matches!(&found[..], [only] if only.to_string().contains(cause)), "{found:?}");
    }
    let rules = "Alphabet a:b ; Rules \"r\" a:b => _ ;";
    let found = apply(&Options::default(), rules, &mut lexicon(["b"])).unwrap();
    assert!(found[0].message().ends_with("are lost: `b`"), "{found:?}");
}

#[test]
fn conflicts_name_both_rules_and_an_example() {
    let left = reports("\"r\" a:b <= c _ ; \"s\" a:c <= _ b ;", "a");
    let expected =
        "left-arrow conflict: in `.#. c _ b .#.`, \"r\" demands `a:b` and \"s\" demands `a:c`";
    assert_eq!((left[0].message(), left[0].severity()), (expected, Severity::Warning));
    let right = reports("\"r\" a:b => c _ ; \"s\" a:b => b _ ;", "a");
    let expected = "right-arrow conflict: in `.#. b _ .#.`, \"s\" allows `a:b` and \"r\" does not";
    assert_eq!((right[0].message(), right[0].severity()), (expected, Severity::Note));
}

fn explain(files: &[&str], lexical: &str, surface: &str) -> String {
    let mut compiler = Compiler::default();
    let mut read = |text: &&str| super::super::read(&mut compiler, &Source::new("x.twol", *text));
    let files: Vec<_> = files.iter().map(|text| read(text).unwrap()).collect();
    Pairing::find(&mut compiler, &files, lexical, surface).unwrap().to_string()
}

#[test]
fn explanations_point_at_the_pair() {
    let rules = ["Alphabet k u a %{U%}:u %>:0 ; Rules\n\"weak\" k:v <=> u _ %>: :u ;"];
    assert_eq!(
        explain(&rules, "puk>{U}", "puvu"),
        "allowed\n  lexical  p u k > {U}\n  surface  p u v 0 u\n  position 3: k:v by \"weak\" (x.twol:2)\n"
    );
    assert_eq!(
        explain(&rules, "puk>{U}", "puku"),
        "forbidden\n  lexical  p u k > {U}\n  surface  p u k 0 u\n               ^\n  \
         position 3: \"weak\" (x.twol:2) demands k:v here, not k:k\n"
    );
    assert!(
        explain(&rules, "uk@P.f.v@>a", "uva")
            .ends_with("2: k:v is in no context of \"weak\" (x.twol:2)\n")
    );
    assert!(explain(&rules, "puk", "pak").ends_with("position 2: the alphabet has no pair u:a\n"));
    assert!(explain(&rules, "pu", "puk").ends_with("position 3: the alphabet has no pair 0:k\n"));
}

#[test]
fn explanations_follow_several_files() {
    let files =
        ["Alphabet a ; Rules \"one\" a:b => _ ;", "Alphabet a b ; Rules \"two\" b:c <=> a _ ;"];
    assert!(explain(&files, "aa", "ac").starts_with("allowed"));
    let forbidden = explain(&files, "aa", "ca");
    assert!(forbidden.contains("position 1: b:c is in no context of \"two\""), "{forbidden}");
}
