use oblik_codegen::Compiler;
use oblik_codegen::internal::{Arc, Fst};

use super::components::cycles_through;

/// Each diagnostic as `Severity file:line message`.
fn check(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let paths = Vec::from_iter(files.iter().map(|(name, _)| folder.path().join(name)));
    paths.iter().zip(files).for_each(|(path, (_, text))| std::fs::write(path, text).unwrap());
    let mut compiler = Compiler::default();
    let error = super::check(&mut compiler, &paths).err();
    let found = compiler.take_diagnostics().into_iter().chain(error).map(|it| {
        let file = it.file().and_then(|path| path.file_name()).unwrap_or_default().display();
        format!("{:?} {file}:{} {}", it.severity(), it.line().unwrap_or(0), it.message())
    });
    found.collect()
}

#[test]
fn a_loop_that_reads_nothing_is_placed_in_each_language() {
    let lexc = "Multichar_Symbols +D +A\nLEXICON Root\n+D:0 Small ;\nLEXICON Small\n# ;\n\
        +D:0 Large ;\nLEXICON Large\n+A:0 Small ;";
    for (name, text, line, output) in [
        ("x.lexc", lexc, 6, "+D+A"),
        ("x.lexc", "LEXICON Root\nb:0 # ;\n<a [b:0]*> # ;", 3, "b"),
        ("x.att", "0\t1\ta\ta\n1\t2\t@0@\tb\n2\t1\t@0@\t@0@\n1\n", 2, "b"),
        ("x.fst", "$a$ = a\n$b$ = (b:<>)*\n$a$ $b$\n", 2, "b"),
    ] {
        let message = format!("a loop reads no surface text and writes `{output}`");
        assert_eq!(check(&[(name, text)]), [format!("Warning {name}:{line} {message}")]);
    }
}

#[test]
fn a_loop_that_rules_empty_is_placed_and_one_that_flags_close_is_none() {
    let lexc = "Multichar_Symbols +D ^X\nLEXICON Root\na # ;\n+D:^X Root ;";
    let rules = "Alphabet a %^X:0 ; Rules \"r\" %^X:0 => _ ;";
    let expected = "Warning x.lexc:4 a loop reads no surface text and writes `+D`";
    assert_eq!(check(&[("x.lexc", lexc), ("x.twol", rules)]), [expected]);
    let once = "Multichar_Symbols +D @D.F@ @P.F.V@\nLEXICON Root\na # ;\n\
        @D.F@@P.F.V@+D:@D.F@@P.F.V@ Root ;";
    assert_eq!(check(&[("x.lexc", once)]), [""; 0]);
}

#[test]
fn a_negative_loop_is_placed_at_its_lightest_entry() {
    let lexc = "LEXICON Root\na # ;\nB \"weight: 1\" ;\nLEXICON B\nRoot \"weight: -3\" ;";
    let found = check(&[("x.lexc", lexc)]);
    assert!(found.len() == 1 && found[0].starts_with("Error x.lexc:5 a loop"), "{found:?}");
}

#[test]
fn letters_that_are_not_composed_are_named() {
    let lexc = |entries| format!("LEXICON Root\n! e\u{301}\n{entries}");
    let start = "Warning x.lexc:3 `é` is written as U+0065 U+0301 here, and";
    for (entries, rest) in [
        ("cafe\u{301} # ;", "in most text as U+00E9"),
        ("cafe\u{301} # ;\nthé # ;", "elsewhere in the grammar as U+00E9"),
    ] {
        assert_eq!(check(&[("x.lexc", &lexc(entries))]), [format!("{start} {rest}")]);
    }
    assert_eq!(check(&[("x.lexc", &lexc("eq\u{301} # ;"))]), [""; 0]);
}

#[test]
fn symbols_that_only_the_rules_know_are_named() {
    let lexc = |declared| format!("Multichar_Symbols ^U {declared}\nLEXICON Root\nl:l{{A}} # ;");
    let rules = "Alphabet l %^U:0\n%{A%}:a\n%^V:0 ; Rules \"r\" %{A%}:a => l _ ;";
    let expected = [
        "Warning x.twoc:2 the lexicon spells as several symbols what the rules take for one: `{A}`",
        "Note x.twoc:3 the rules know symbols that the lexicon does not: `^V`",
    ];
    assert_eq!(check(&[("x.lexc", &lexc("")), ("x.twoc", rules)]), expected);
    assert_eq!(check(&[("x.lexc", &lexc("{A} ^V")), ("x.twoc", rules)]), [""; 0]);
}

#[test]
fn cycles_are_found_exactly_where_there_are_some() {
    for seed in 0..300 {
        let fst = Fst::random(&mut fastrand::Rng::with_seed(seed), &['a', 'b'], 6);
        let follow = |arc: &Arc| arc.pair.lower != 'a'.into();
        let cycles: Vec<_> = cycles_through(&fst, follow, |_| true).collect();
        assert_eq!(cycles.is_empty(), fst.find_cycle(follow).is_none());
        for cycle in cycles {
            for (before, arc) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                assert!(follow(arc) && fst.arcs(before.target).contains(arc));
            }
        }
    }
}
