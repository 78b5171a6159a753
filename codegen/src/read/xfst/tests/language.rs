use super::{load, show, strings};
use crate::read::testing::brief;

/// `¦` stands for a line end.
#[track_caller]
fn check(name: &str, cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        assert_eq!(strings(&[(name, &script.replace('¦', "\n"))]), *expected, "{name}: {script}");
    }
}

#[test]
fn commands_mean_the_same_in_both_dialects() {
    let cases = [
        ("define V a | e ; # vowels¦! a comment¦read regex V k;", "ak ek"),
        ("regex a;¦define X¦regex b;¦define Y;¦regex X Y;", "ab"),
        ("define X a;¦define X X X;¦push defined X", "aa"),
        ("define Xy a;¦undefine Xy¦regex Xy;", "Xy"),
        (
            "define Two(X) X X;¦define Mark(X, L) L Two(X) R;¦define R r;¦regex Mark(a|b, l);",
            "laar labr lbar lbbr",
        ),
        ("regex \"@N.F.A@\" [\"@D.F.A@\" a | \"@D.F.B@\" b];¦eliminate flags", "a"),
        ("define Id(x) x \"x\";¦regex Id(a);", "ax"),
        ("regex a;¦regex b;¦regex c;¦concatenate net", "cba"),
        ("regex a;¦regex b;¦regex c;¦turn stack¦pop stack¦union net", "b c"),
        ("regex b:c;¦regex a:b;¦compose net¦invert net", "c:a"),
        ("regex a|b;¦regex b|c;¦intersect net", "b"),
        ("regex c;¦regex b;¦regex a;¦crossproduct net", "a:b"),
        ("regex a:b c;¦reverse net¦lower-side net¦minimize net", "cb"),
        ("regex a:b a c;¦substitute symbol x for a", "xxc:bxc"),
        ("define D x y;¦regex a c;¦substitute defined D for a", "xyc"),
        ("regex [\"@P.F.A@\" a | b] [\"@R.F.A@\" c | d];¦eliminate flag F", "ac ad bd"),
        ("regex \"@U.F.A@\" \"@N.G.A@\" [\"@U.F.B@\" a | \"@U.G.B@\" b];¦eliminate flags", "b"),
        ("regex \"@P.F.A@\":a;¦twosided flag-diacritics", "@P.F.A@:@P.F.A@a"),
        ("set flag-is-epsilon ON¦regex a \"@C.F@\" b .o. a b:c;", "a@C.F@b:a@C.F@c"),
        ("regex a \"@C.F@\" .o. a -> b;", "a@C.F@:b@C.F@"),
        ("regex a;¦regex b;¦save stack x.bin¦clear stack¦load stack ./x.bin¦concatenate net", "ba"),
        ("regex a;¦save stack x.bin¦regex b @\"x.bin\";¦save stack y.bin¦clear stack", "ba"),
        ("define X a;¦save defined x.bin¦undefine X¦load defined x.bin¦regex X;", "a"),
        ("regex a;¦write att > x.att¦clear stack¦read att x.att¦write prolog", "a"),
        ("regex a;¦echo regex b;¦print words¦apply up b¦apply down¦b¦<ctrl-d>¦quit¦regex c;", "a"),
    ];
    check("x.foma", &cases);
    check("x.xfst", &cases);
}

#[test]
fn foma_has_its_own_ways() {
    check(
        "x.foma",
        &[
            ("def X a;¦re X \"X\";¦pu X¦conc", "aaX"),
            ("define X ¦a;¦regex X;", "a"),
            ("regex a;¦regex b;¦regex c;¦regex d;¦rotate stack¦concatenate net", "acbd"),
            ("regex \"\\\" \"\\u00e4\" ε [a ∪ b] ∩ ¬$b;", "\\äa"),
            ("regex [\"@C.F@\" | a] & ?;", "@C.F@ a"),
            ("regex a .o. \\b:c;", "a:c"),
            ("regex [{un}] \\\\\\ {undo} | {cats} /// s | {abc} /\\/ b;", "ac cat do"),
            ("regex {aa} .o. 0 (->) b || .#. _ a .#.;", "aa"),
            ("regex [{ab} .o. [a -> x, b (->) y]].l;", "xb xy"),
            ("regex [{ab} .o. [a @-> x, a b @-> y]].l;", "xb y"),
            ("regex [{aa} .o. [a:b -> || a _]].l;", "ab"),
            ("regex [[a <- b || b _] .o. {bbb}].u;", "bab"),
            ("regex _eq([l [a|b] r]^{1,2}, l, r);", "lar larlar lbr lbrlbr"),
            ("regex [a x] ./. x & ?^<4;", "ax axx"),
            ("regex _lm(ab:c) & a:c b:0;", "ab:c"),
            ("regex _flatten(a:b c:0, E);", "abcE"),
            ("regex _allfinal(a b) | _sublabel(c, c, d e);", " a ab de"),
            ("regex a:b | a:c | d;¦extract unambiguous", "d"),
            ("regex a b;¦substitute symbol 0 for a", "b"),
        ],
    );
}

#[test]
fn hfst_has_its_own_ways() {
    check(
        "x.xfst",
        &[
            ("define X a::1;¦regex X \"X\"; regex b; union net", "aa/2 b"),
            ("regex c;¦regex a;¦regex a|b|c;¦minus net", "b c"),
            ("regex [\"@C.F@\" | a] & ?;", "a"),
            ("set xerox-composition OFF¦regex [\"@C.F@\" | a] .o. ?;", "a"),
            ("set harmonize-flags ON¦regex \"@C.F@\" .o. \"@D.F@\";", "@C.F_1@@D.F_2@"),
            ("regex [{ab} .o. [a @-> x, a b @-> y]].l;", "y"),
            ("regex [[a <- b || b _] .o. {bbb}].u;", "baa"),
            ("regex [a => \\b _] & [c => \\.#. _] & [a|c];", "a"),
            ("regex [b | c | d] .o. ?:0 b | [?]:0 c | $[d::1];", "b d"),
            ("regex a c;¦substitute symbol x y for a", "xc yc"),
            ("regex a | b;¦substitute symbol NOTHING for a", "b"),
            ("regex a:b a;¦substitute label x:0 y for a:b", "xa:a ya"),
            ("list V a i;¦list C k t b;¦regex [a+ i] .m>. [{ktb} .m>. {CVCVCV}];", "katabi"),
            (
                "regex x 0:\"^[\" 0:%{ [a|b] 0:%} P:%^ 0:2 0:\"^]\";¦compile-replace lower",
                "xaP:xaa xbP:xbb",
            ),
            (
                "set retokenize OFF¦regex \"^[\":c %[:0 a:0 b:0 %]:0 \"^2\":0 \"^]\":0;¦compile-replace upper",
                "abab:c",
            ),
        ],
    );
}

#[test]
fn files_hold_nets_in_many_forms() {
    let prolog =
        "network(N).\narc(N, 0, 1, \"a\":\"0\", 2).\narc(N, 1, 2, \"%0\").\nfinal(N, 2).\n";
    for (name, script, text, expected) in [
        ("x.foma", "regex @txt\"f\";", "a:b\n\nc\n", "a:b c"),
        ("x.xfst", "read text f", "a:bc\\:\n", "ac::bc:"),
        ("x.foma", "read spaced-text f", "a bb\nc 0 d\n\n%0\n", "0 abb:cd"),
        ("x.xfst", "read spaced-text f", "aa b:c\n", "aab:aac"),
        ("x.xfst", "define X a;\nregex @re\"f\" c;", "X | b ! no semicolon", "ac bc"),
        ("x.xfst", "regex @pl\"f\";", prolog, "a0:0/2"),
        ("x.foma", "set att-epsilon E\nread att f", "0\t1\ta\tE\n1\n", "a:"),
        ("x.foma", "define X a;\nsource f\nregex Y;", "define Y X X;", "aa"),
        ("x.xfst", "define X a;\nread lexc f;", "LEXICON Root\n<X> # \"weight: 1\";", "X/1"),
        ("x.regex", "@txt\"f\" \"+N\":0 ; ! the end", "a\n", "a+N:a"),
        ("x.lexc", "LEXICON Root\n<@txt\"f\" s> # ;", "a\nb\n", "as bs"),
    ] {
        assert_eq!(strings(&[(name, script), ("f", text)]), expected, "{script}");
    }
    let parts = [("x.xfst", "regex @\"f/a.hfst\";"), ("f/a.regex", "a @re\"b\""), ("f/b", "b;")];
    assert_eq!(strings(&parts), "ab");
}

#[test]
fn foma_reads_lexc_more_loosely() {
    let lexicon = "Multichar_Symbols +C10\nLEXICON Root\n<X> # \"weight: 1\" ;\nb Nowhere ;\nc #\n\
        d:e:f # ;\nMultichar_Symbols +N e:\nLEXICON Root\n+C10+N:g # ;\nh";
    let (grammar, diagnostics) = load(&[("x.foma", "define X a;\nread lexc f"), ("f", lexicon)]);
    assert_eq!(show(&grammar.unwrap(), 9), "+C1+N:g a b d:e:f");
    let expected = [
        "1:19 foma drops this symbol's zeros",
        "5:1 foma takes only an entry's last form",
        "10:2 missing `;` after this entry",
        "4:3 the continuation `Nowhere` is not defined",
    ];
    assert_eq!(Vec::from_iter(diagnostics.iter().map(brief)), expected);
}
