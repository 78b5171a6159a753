use crate::grammar::Grammar;
use crate::read::entries::EntryMarks;
use crate::read::testing::{brief, mappings, outcome};
use crate::session::{Compiler, Diagnostic, Result, Severity, Source};

fn compile(compiler: &mut Compiler, files: &[&str]) -> Result<Grammar> {
    let sources: Vec<Source> = files.iter().map(|text| Source::new("x.lexc", *text)).collect();
    super::read_sources(compiler, &sources, &mut EntryMarks::default())
}

/// The lexicon's short words as `upper:lower` or `upper:lower/weight`, and its diagnostics.
fn read(files: &[&str]) -> (String, Vec<Diagnostic>) {
    let (grammar, diagnostics) = outcome(|it| it.with_deep_stack(|it| compile(it, files)));
    let show = |upper: &str, lower: &str| format!("{upper}:{lower}");
    let words = grammar.map(|grammar| mappings(&grammar.lexicon, &grammar.symbols, 6, show));
    (words.unwrap_or_default(), diagnostics)
}

#[track_caller]
fn words(text: &str) -> String {
    let (words, diagnostics) = read(&[text]);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    words
}

/// Each diagnostic as `line:column message`, with `warning` first if it is one.
fn complaints(text: &str) -> Vec<String> {
    let show = |found: &Diagnostic| {
        let kind = if found.severity() == Severity::Warning { "warning " } else { "" };
        format!("{kind}{}", brief(found))
    };
    read(&[text]).1.iter().map(show).collect()
}

#[test]
fn entries_have_many_shapes() {
    for (entry, expected) in [
        ("cat # ;", "cat:cat"),
        ("a : b # ;", "a:b"),
        (":b # ;", ":b"),
        ("a: # ;", "a:"),
        ("# ;", ":"),
        ("a0%0:%;%%%! # ; ! comment", "a0:;%!"),
        ("a # \"a gloss; with ! marks\" ;", "a:a"),
        ("a # \"gloss weight: -1.5e1 more\" ;", "a:a/-15"),
        ("a # \"weight: 2\" ; a # \"weight: 1\" ; ab # ;", "a:a/1 ab:ab"),
        ("<a:b (c)># \"weight:1\";", "a:b/1 ac:bc/1"),
        ("<[a a] .o. a -> b> # ;", "aa:bb"),
        ("a>:>b # ;", "a>:>b"),
        ("<a .o. a->b>#;", "a:b"),
        ("Multichar_Symbols\n;\nLEXICON Multichar_Symbols\n# ;", ":"),
        ("ENDS # ;\nEND\nanything", "ENDS:ENDS"),
    ] {
        assert_eq!(words(&format!("LEXICON Root\n{entry}")), expected, "{entry}");
    }
}

#[test]
fn sides_are_paired_from_the_left_by_longest_match() {
    let text = "Multichar_Symbols +N +Nom +1%0\nLEXICON Root\n+Nom+No+10x:a0b # ;";
    let grammar = compile(&mut Compiler::default(), &[text]).unwrap();
    let (path, _) = grammar.lexicon.pair_strings(9).pop_first().unwrap();
    let name = |symbol| grammar.symbols.name(symbol);
    let pairs = Vec::from_iter(
        path.iter().map(|pair| format!("{}:{}", name(pair.upper), name(pair.lower))),
    );
    assert_eq!(pairs, ["+Nom:a", "+N:", "o:b", "+10:", "x:"]);
}

#[test]
fn words_start_in_root_or_else_in_the_first_sublexicon() {
    assert_eq!(words("LEXICON End\nb # ;\nLEXICON Root\na End ;"), "ab:ab");
    assert_eq!(words("LEXICON Stem\na End \"weight: 1\" ;\nLEXICON End\nb # ;"), "ab:ab/1");
}

#[test]
fn files_join_and_each_may_declare() {
    let files =
        ["LEXICON Root\na B ;\nEND\n", "Definitions D = x | y ;\nLEXICON B\n<D> # ;", "z # ;"];
    assert_eq!(read(&files), ("ax:ax ay:ay az:az".to_owned(), Vec::new()));
}

#[test]
fn files_may_be_joined_end_to_end_and_repeat_a_sublexicon() {
    let text = "LEXICON Root\na B ;\nMultichar_Symbols\n+X +Y\nDefinitions\nD = d ;\n\
        LEXICON B\n+X:x # ;\nLEXICON Root\n<D> # ;";
    assert_eq!(read(&[text]).0, "a+X:ax d:d");
    assert_eq!(complaints(text), ["warning 9:9 the sublexicon `Root` is defined twice"]);
}

#[test]
fn the_any_symbol_matches_other_entries_symbols_but_no_flag() {
    let text = "Multichar_Symbols +N @P.F.V@\nLEXICON Root\n<x \\x> # ;\n@P.F.V@+N:b # ;";
    assert_eq!(words(text), "x:x x+N:x+N xb:xb");
}

#[test]
fn an_excluded_symbol_that_no_word_holds_is_forgotten_with_a_warning() {
    let expected =
        "warning 0:0 no word holds ['a'], so `?` matches them even where they are excluded";
    assert_eq!(complaints("LEXICON Root\n<\\a> # ;"), [expected]);
}

#[test]
fn every_fault_is_reported_at_once_and_in_place() {
    let text = "Definitions\nA = a\nB = [ b ;\nLEXICON Root\ncat Noun\ndog Nuon ;\na<b # ;\n\
        a b c # ;\n<B> # ;\nx # \"weight: much\" ;\nLEXICON Noun\ns #\nLEXICON Noun\n# ;";
    let expected = [
        "2:6 missing `;` after this definition",
        "warning 3:9 expected `]`, found the end of the expression",
        "5:9 missing `;` after this entry",
        "7:2 this `<` is never closed",
        "8:1 cannot read this entry",
        "9:2 the definition of `B` has an error",
        "10:6 this weight has no number",
        "warning 13:9 the sublexicon `Noun` is defined twice",
        "warning 6:5 the continuation `Nuon` is not defined",
        "12:4 missing `;` after this entry",
    ];
    assert_eq!(complaints(text), expected);
}

#[test]
fn loose_ends_are_warnings() {
    let text =
        "LEXICON Root\na # ;\nb Missing ;\nEmpty\n# ;\nc Empty ;\nLEXICON Empty\nLEXICON Lost\n# ;";
    let expected = [
        "warning 4:6 this form's continuation is on a later line",
        "warning 3:3 the continuation `Missing` is not defined",
        "warning 7:9 the sublexicon `Empty` has no entries",
        "warning 8:9 the sublexicon `Lost` is unreachable from `Root`",
    ];
    assert_eq!(complaints(text), expected);
    assert_eq!(read(&[text]).0, "Empty:Empty a:a");
}

#[test]
fn limits_name_their_flag() {
    let deep = format!("{}a{}", "[".repeat(200_000), "]".repeat(200_000));
    for (expression, flag) in [
        (deep.as_str(), "--max-nesting"),
        ("a^99999999999999999999999", "--max-repeat"),
        ("[a^10000]^10000", "--max-automaton-size"),
    ] {
        let (_, diagnostics) = read(&[&format!("LEXICON Root\n<{expression}> # ;")]);
        assert!(diagnostics[0].help().unwrap().contains(flag), "{diagnostics:?}");
    }
}

#[test]
fn scrambled_sources_never_panic() {
    let pieces = "LEXICON ¦Root¦Definitions¦Multichar_Symbols¦END¦\n¦\n¦ ¦ ¦ # ;¦;¦:¦%¦<¦>¦\"¦!¦=¦ä¦a¦0¦\
        weight:¦[¦]¦{¦}¦?¦^¦2¦->¦_¦||¦\\¦~¦$¦.o.¦::¦`¦,¦@";
    let pieces: Vec<&str> = pieces.split('¦').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let mut text = ["", "LEXICON Root\n", "LEXICON Root\n<", "Definitions A = "]
            [random.usize(..4)]
        .to_owned();
        text.extend((0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]));
        text.push_str(["", "> # ;", ";\nLEXICON Root\n<A> # ;"][random.usize(..3)]);
        if let Err(error) = compile(&mut Compiler::default(), &[&text]) {
            assert!(error.to_string().contains("--> x"), "{error}");
        }
    }
}
