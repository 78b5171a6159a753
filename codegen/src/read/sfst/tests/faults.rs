//! Bad programs and damaged files get an error with a place, and never a panic or a hang.

use super::{compile, folder, load};
use crate::fst::Symbols;
use crate::session::{Diagnostic, Options};
use crate::sfst_format::binary;

fn assert_says(error: &Diagnostic, words: &str) {
    assert!(error.to_string().contains(words), "expected `{words}` in {error}");
}

#[test]
fn errors_name_their_place_and_cause() {
    for (program, place, words) in [
        ("", (1, 1), "without a result"),
        ("a |\nb", (1, 4), "ends with a backslash"),
        ("a\nb", (2, 1), "goes on after its result"),
        ("a (b | c", (1, 9), "the group opens here"),
        ("$noun$ = a\nb $nuon$", (2, 3), "did you mean $noun$?"),
        ("#v# = a\n#v#", (2, 1), "write `[#v#]`"),
        ("ä [a-]", (1, 6), "for a hyphen"),
        ("a !b", (1, 3), "needs an alphabet"),
        ("[^a]", (1, 1), "complement is empty"),
        (r"\99999999999", (1, 1), "no character has this code"),
        ("$=x$ = a*\nb", (1, 1), "infinitely many values"),
        ("ALPHABET = a\na => (a __)", (2, 6), "put its centre in parentheses"),
        ("ALPHABET = a\na:b ^-> (a:b __)", (2, 10), "must not map symbols"),
        ("ALPHABET = a <>:a\na <> <= a", (2, 3), "right context can be empty"),
        ("a \"nouns\"", (1, 3), "cannot read"),
        ("a \"<nouns.a>\"", (1, 3), "cannot find nouns.a, nor nouns.fst"),
        ("a \".\"", (1, 3), "not a regular file"),
        ("#include nouns", (1, 1), "file name in quotes"),
        ("\n#include \"main.fst\"", (2, 1), "includes itself"),
        ("a \"<main.a>\"", (1, 3), "needs its own result"),
    ] {
        let error = compile(program).unwrap_err();
        assert_says(&error, words);
        assert_eq!(error.line().zip(error.column()), Some(place), "{error}");
    }
}

#[test]
fn deep_nesting_names_its_flag() {
    for unit in ["(", "!", "^_", "a?", "a <=> b ", "a:b ^-> "] {
        let deep = if unit == "a?" { "?".repeat(200_000) } else { unit.repeat(200_000) };
        assert_says(&compile(&format!("a {deep} a")).unwrap_err(), "--max-nesting");
    }
    let allowed = format!("{}a{}", "(b ".repeat(990), ")".repeat(990));
    assert_eq!(compile(&allowed).unwrap().0.lexicon.state_count(), 992);
}

#[test]
fn runaway_growth_names_its_flag() {
    let agreeing = "#=a# = a-z\n#=b# = a-z\n#=c# = a-z\n#=d# = a-z\n[#=a#][#=b#][#=c#][#=d#]";
    let long_value = format!("$=x$ = {}\n$=x$", "[ab]".repeat(200));
    let doubling = format!("$x$ = a\n{}$x$", "$x$ = $x$ $x$\n".repeat(60));
    let exponential = format!("[ab]* a {}", "[ab]".repeat(60));
    for (program, flag) in [
        (agreeing, "--max-agreement"),
        (&long_value, "--max-agreement"),
        (&doubling, "--max-automaton-size"),
        (&exponential, "--max-automaton-size"),
        (r"{[\1-\9000]}:{[\1-\9000]}", "--max-automaton-size"),
    ] {
        let mut options = Options::default();
        (options.limits.max_automaton_size, options.limits.max_agreement) = (20_000, 1000);
        assert_says(&load(&folder(&[("x.fst", program)]), "x.fst", options).unwrap_err(), flag);
    }
}

#[test]
fn chains_of_files_name_their_flag() {
    for (line, length, flag) in [
        ("#include \"NEXT.fst\"", 70, "--max-include-depth"),
        ("\"<NEXT.a>\"", 70, "--max-include-depth"),
        ("#include \"NEXT.fst\" #include \"NEXT.fst\"", 50, "--max-automaton-size"),
    ] {
        let folder = folder(&[(&format!("{length}.fst"), "")]);
        for number in 0..length {
            let text = line.replace("NEXT", &(number + 1).to_string());
            std::fs::write(folder.path().join(format!("{number}.fst")), text).unwrap();
        }
        let mut options = Options::default();
        options.limits.max_automaton_size = 20_000;
        assert_says(&load(&folder, "0.fst", options).unwrap_err(), flag);
    }
}

#[test]
fn damaged_binaries_are_refused_or_read_soundly() {
    let (grammar, _) = compile("(a:b <x>:<> | ä)* c").unwrap();
    let bytes = binary::write(&grammar.lexicon, &grammar.symbols, None).unwrap();
    let read = |bytes: &[u8]| binary::read(bytes, &mut Symbols::default(), None, 1000);
    for length in 0..bytes.len() {
        assert!(read(&bytes[..length]).is_err(), "cut to {length}");
    }
    let mut refused = 0;
    for (index, byte) in (0..bytes.len()).flat_map(|index| [0, 2, 255].map(|byte| (index, byte))) {
        let mut damaged = bytes.clone();
        damaged[index] = byte;
        match read(&damaged) {
            Ok((fst, _)) => assert!(fst.optimize().state_count() < 20),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > bytes.len(), "{refused}");
    assert_says(&read(b"c\x01").unwrap_err(), "compact");
}

#[test]
fn bad_lines_in_lexicons_and_text_forms_are_pointed_out() {
    let folder =
        folder(&[("x.fst", "\"x\""), ("x", "ab\ncd:\n"), ("x.txt", "0\t1\ta\tb\n1 2 a\n")]);
    let error = load(&folder, "x.fst", Options::default()).unwrap_err();
    assert_eq!((error.file().unwrap().ends_with("x"), error.line()), (true, Some(2)));
    assert_eq!(load(&folder, "x.txt", Options::default()).unwrap_err().line(), Some(2));
}

#[test]
fn random_tokens_compile_or_get_an_error_with_a_place() {
    let tokens: Vec<&str> = r#"a ä <x> <> \ \0 . : [ ] [^ { } ( ) | || & - ! ^ _ ^_ ? * + << => <=
        <=> ^-> /-> __ , = $v$ $=w$ #r# [#=s#] % < " $ # #include"#
        .split_whitespace()
        .collect();
    let (mut random, mut compiled) = (fastrand::Rng::with_seed(1), 0);
    let folder = folder(&[]);
    for _ in 0..1500 {
        let line: String =
            (0..random.usize(1..6)).map(|_| *random.choice(&tokens).unwrap()).collect();
        let start = "ALPHABET = a ä:<>\n$v$ = a*\n$=w$ = a|<>\n#r# = a\n#=s# = a<>\na ";
        std::fs::write(folder.path().join("x.fst"), format!("{start}{line}")).unwrap();
        match load(&folder, "x.fst", Options::default()) {
            Ok(_) => compiled += 1,
            Err(error) => assert_eq!(error.line(), Some(6), "{line}: {error}"),
        }
    }
    assert!(compiled > 100, "{compiled}");
}
