use super::load;
use crate::read::testing::brief;

#[test]
fn faults_point_at_their_cause() {
    for (name, script, expected) in [
        ("x.foma", "regex a;\nsystem touch x", "2:1 a script cannot run other programs"),
        ("x.xfst", "regex a;\n  invret net", "2:3 there is no command `invret`"),
        ("x.xfst", "read lexx x", "1:1 there is no command `read lexx`"),
        ("x.foma", "define X [a;", "1:12 expected `]`"),
        ("x.foma", "regex a", "1:6 this expression has no `;`"),
        ("x.foma", "define X a\ndefine Y b;\nregex Y;", "2:1 this word is read as a symbol"),
        ("x.foma", "define X a;", "0:0 this script leaves no net"),
        ("x.xfst", "define X\na;", "1:1 this needs a net"),
        ("x.xfst", "push X", "1:1 `X` is not defined"),
        ("x.foma", "define F(X) X;\nregex F(a, b);", "2:7 `F` takes 1 arguments"),
        ("x.foma", "regex a(b);", "1:7 there is no function `a`"),
        ("x.foma", "define F(X) ~X;\nregex F(a:b);", "1:13 `~` needs plain strings"),
        ("x.foma", "regex a?;", "1:7 foma reads this as one symbol"),
        ("x.foma", "regex a@b;", "1:8 foma skips this character"),
        ("x.foma", "regex a ->@ b;", "1:9 foma runs this rule from the left"),
        ("x.foma", "regex (∃x)(x ∈ a);", "1:8 Oblik does not read foma's logic"),
        ("x.foma", "regex a;\neliminate flag F", "2:16 the net has no `F`"),
        ("x.xfst", "set flag-is-epsilon maybe", "1:21 expected `ON` or `OFF`"),
        ("x.xfst", "source none", "1:1 cannot read"),
        ("x.xfst", "regex @\"x.xfst\";", "0:0 this is not a compiled transducer"),
        ("x.xfst", "regex a;\nprint words > w\nread text w", "3:1 `w` would hold what"),
        ("x.xfst", "regex \"^[\" a;\ncompile-replace lower", "2:1 a path has a `^[`"),
        ("x.xfst", "regex \"^[\" a+ \"^]\";\ncompile-replace lower", "2:1 there is a loop"),
        ("x.xfst", "regex \"^[\" %( \"^]\";\ncompile-replace lower", "2:1 cannot compile `[(]`"),
        ("x.regex", "a ;\nb ;", "2:1 this file has a second expression"),
    ] {
        let found = load(&[(name, script)]).1.first().map(brief).unwrap_or_default();
        assert!(found.starts_with(expected), "{script}: {found}");
    }
}

#[test]
fn what_would_never_end_is_stopped() {
    let doubling = (0..40).map(|n| format!("define F{}(X) F{n}(X) & F{n}(X);\n", n + 1));
    let doubling = format!("define F0(X) X;\n{}regex F40(a);", String::from_iter(doubling));
    for (script, cause) in [
        ("source x.foma", "leads back to itself"),
        ("define F(X) F(X);\nregex F(a);", "--max-nesting"),
        (&doubling, "--max-repeat"),
        (&format!("regex a{};", ":a".repeat(5000)), "--max-nesting"),
        ("regex [a^10000]^10000;", "--max-automaton-size"),
    ] {
        let (grammar, diagnostics) = load(&[("x.foma", script)]);
        assert!(grammar.is_none() && diagnostics[0].to_string().contains(cause), "{diagnostics:?}");
    }
}

#[test]
fn scrambled_scripts_never_panic() {
    let pieces = "regex ¦regex a;\n¦define ¦F(¦X¦)¦,¦;¦;\n¦\n¦ ¦a¦ä¦0¦?¦:¦\"¦%¦{¦}¦[¦]¦@\"¦@re\"¦->¦<-¦[..]¦...¦_¦||¦\
        .m>.¦list ¦set ¦source ¦save ¦load ¦> ¦substitute ¦symbol ¦label ¦for ¦union¦pop¦_eq(¦`¦Σ¦^¦#¦apply up";
    let pieces: Vec<&str> = pieces.split('¦').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let mut script = ["regex a;\n", "regex "][random.usize(..2)].to_owned();
        script.extend((0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]));
        let (_, diagnostics) = load(&[(["x.foma", "x.xfst"][random.usize(..2)], &(script + ";"))]);
        assert!(
            diagnostics.iter().all(|found| found.to_string().contains("--> ")),
            "{diagnostics:?}"
        );
    }
}
