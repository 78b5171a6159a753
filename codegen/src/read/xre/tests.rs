use std::path::Path;

use super::{Dialect, Relation, Scope};
use crate::fst::Symbols;
use crate::read::testing::mappings;
use crate::session::{Compiler, Limits, Result, Source};

fn compile(expression: &str, symbols: &mut Symbols) -> Result<Relation> {
    let mut scope = Scope::new(Dialect::Lexc, Path::new("x"), Limits::default());
    let source = Source::new("x", expression);
    let relation = scope.compile(&mut Compiler::default(), &source, 0..expression.len());
    *symbols = scope.calculus.symbols;
    relation
}

/// The short strings of the relation, as `both`, `upper:lower` and `…/weight`.
fn strings(expression: &str) -> String {
    let mut symbols = Symbols::default();
    let fst = compile(expression, &mut symbols).unwrap().fst;
    mappings(&fst, &symbols, 8, |upper, lower| {
        if upper == lower { upper.to_owned() } else { format!("{upper}:{lower}") }
    })
}

#[test]
fn operators_mean_what_they_do_in_hfst() {
    for (expression, expected) in [
        ("a0 0 %0 \"0\" {0%}", "a0000%"),
        ("\"+N\":\"\\x41\" # comment", "+N:A"),
        ("{ab}:c | a:[b c]", "a:bc ab:c"),
        ("a b | c .x. d", "ab:d c:d"),
        ("a | b & a | c - a", "c"),
        ("a^2 | b^{1,2} | c^<2", " aa b bb c"),
        ("a^>6", "aaaaaaa aaaaaaaa"),
        ("[a|b|c] & \\a", "b c"),
        ("[a|b]^<3 & ~a*", "ab b ba bb"),
        ("[a|b]^2 & $a", "aa ab ba"),
        ("[a|b]^2 & $.a", "ab ba"),
        ("[a|b]^2 & $?a", "ab ba bb"),
        ("[a|b]^2 & $::2 a", "aa/4 ab/2 ba/2"),
        ("[a b]/c & ?^3", "abc acb cab"),
        ("[a b]./.c & ?^3", "acb"),
        ("a b <> c", "abc acb cab"),
        ("[a|b]^2 & [a < b]", "aa ab bb"),
        ("[a:b c].i | [a:b c].u | [a:b c].l | [a:b c].r", "ac bc:ac bc ca:cb"),
        ("a::1 [b|c::-0.5]::2", "ab/3 ac/2.5"),
        ("a:b .P. [a:c | b:c]", "a:b b:c"),
        ("a:b .p. [c:b | b:c]", "a:b b:c"),
        ("[a|b] .O. b:c", "a b:c"),
        ("`[a:b b, b, c]", "ac:cc"),
        ("a .o. ?:? .o. [a|b]", "a a:b"),
        ("\"@C.F@\" a .o. ?*", "@C.F@a"),
        ("[a|\"@C.F@\"] & ?", "a"),
        ("[a|b]^2 & [a => _ b]", "ab bb"),
        ("[a|b]^2 & [a => .#. _ , b _ ]", "ab ba bb"),
    ] {
        assert_eq!(strings(expression), expected, "{expression}");
    }
}

#[test]
fn replace_rules_rewrite() {
    for (input, rule, expected) in [
        ("aba", "a -> x", "xbx"),
        ("aba", "a (->) x || _ b", "aba xba"),
        ("aba", "a -> b , b -> a", "bab"),
        ("aba", "a -> x || .#. _ ,, a -> y || _ .#.", "xby"),
        ("baa", "a -> b || b _", "bba"),
        ("baa", "a -> b // b _", "bbb"),
        ("aab", "a -> b \\\\ _ b", "bbb"),
        ("aab", "a+ -> x", "xb xxb"),
        ("aab", "a+ @-> x", "xb"),
        ("aab", "a+ @> x", "xxb"),
        ("aba", "a b | b a @-> x", "xa"),
        ("aba", "a b | b a ->@ x", "ax"),
        ("ab", "[..] -> x", "xaxbx"),
        ("aab", "a+ @-> x ... y", "xaayb"),
        ("ab", "[x <- a].i", "xb"),
    ] {
        assert_eq!(strings(&format!("[{{{input}}} .o. {rule}].l")), expected, "{rule}");
    }
}

#[test]
fn faults_point_at_their_cause() {
    for (expression, column, cause) in [
        ("a [b", 5, "expected `]`"),
        ("a_b", 2, "expected an operator"),
        ("a ~[a:b]", 3, "needs plain strings"),
        ("a^{2,1}", 2, "cannot read this power"),
        ("a -> b ,, c @-> d", 13, "the same arrow"),
    ] {
        let error = compile(expression, &mut Symbols::default()).unwrap_err();
        assert!(error.message().contains(cause) && error.column() == Some(column), "{error}");
    }
}
