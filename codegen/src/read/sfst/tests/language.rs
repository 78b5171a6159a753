//! What programs mean.

use std::fs;
use std::process::Command;

use super::{compile, folder, load, paths};
use crate::session::Options;

const LENGTH: usize = 8;

/// Programs, with `¶` for a line end, and all their paths.
const CASES: &[(&str, &str)] = &[
    // Symbols, comments and line ends.
    (r"a\!\98 <N>:<> <a\>b>", "a!b<N>:<><a>b>"),
    (r#"a<b c>#$""#, r##"a<bc>#$""##),
    ("a |\\¶  % a line of comment¶b % more \\¶c \\ % more¶d", "a bcd"),
    // Ranges and strings.
    ("[abc]:[de] | x:[yz]", "a:d b:e c:e x:y x:z"),
    ("[a-c-e.*]", "* - . a b c e"),
    ("{ab}:{c} | {[de]}:{[fg]} | h:{}", "a:cb:<> d:f d:g e:f e:g h:<>"),
    ("#v# = a-b <x>¶#v# = #v# c¶[#v#]:y", "<x>:y a:y b:y c:y"),
    ("ALPHABET = a b:c <>:d¶. | x b:. | y .:d", "<>:d a b:c xb:c y<>:d"),
    ("$x$ = q¶ALPHABET = a b:c¶[^a]", "b c q"),
    ("ALPHABET = a¶ALPHABET = . b¶.", "a b"),
    ("[^!a]", "! ^ a"),
    // Operators and their precedence.
    ("a | b & b | c - c", "a b"),
    ("(a|b|c) - a & b", "a b c"),
    ("a:b | c || b:d", "a:d"),
    ("e:f ^a:b c:d | _g:h", "e:fbd g"),
    ("^_ a:b | c:d", "b:a d:c"),
    ("ALPHABET = a b¶!a b & (a | ab | ba)", "a ba"),
    ("(a | b << x) & (xa | bx | xx)", "bx xa"),
    ("a+ b? & (a | aab | b)", "a aab"),
    // Alignment.
    ("a:<> || <>:b", "<>:ba:<> a:<><>:b"),
    ("a:b & a:<> <>:b | c", "c"),
    // Agreement.
    ("$=c$ = a:x | bc¶$=c$ X $=c$", "a:xXa:x bcXbc"),
    ("#=c# = ab¶[#=c#] X <>:[#=c#]", "aX<>:a bX<>:b"),
    ("#=c# = ab¶$x$ = [#=c#]¶$x$ $x$", "aa ab ba bb"),
    ("#=c# = ab¶ALPHABET = a b x¶[ab]x || ({[#=c#]x}:{[#=c#][#=c#]} ^-> ())", "ax:a bx:b"),
    // Two-level rules.
    ("ALPHABET = a b a:x¶(aa | ab | ba) || (a <=> x b)", "a:xb aa ba"),
    ("ALPHABET = a b a:x¶(aa | ba) || (b a => x)", "aa ba ba:x"),
    ("ALPHABET = a b a:x¶(a | ba) || (b a <= x)", "a a:x ba:x"),
    // Restriction and coercion.
    ("ALPHABET = a b a:x¶(a | ab | ba) || (a:x => (b __, __ b))", "a a:xb ab ba ba:x"),
    ("ALPHABET = a b a:x¶(bab | bb) || (a:x <= (b __ b))", "ba:xb"),
    ("ALPHABET = a b a:x¶(a | bab | bb) || (a:x ^<=> (b __ b))", "a ba:xb bb"),
    ("ALPHABET = a c a:x c:x¶cc || (a:x _<= (c __))", "c:xc c:xc:x cc"),
    // Replacement.
    ("ALPHABET = a x¶aaaa || (a:x ^-> (a __ a))", "aa:xa:xa"),
    ("ALPHABET = a x¶aaaa || (a:x /-> (a __ a))", "aa:xaa"),
    (r"ALPHABET = a x¶aaaa || (a:x \-> (a __ a))", "aaa:xa"),
    ("ALPHABET = a x¶(a:x _-> (a __ a)) || (axa | xa)", "aa:xa xa"),
    ("ALPHABET = a x¶aa || (a:x ^->? a __)", "aa aa:x"),
    ("ALPHABET = a x¶aaa || ({aa}:x ^-> ())", "a:xa:<>a aa:xa:<>"),
    // The manual's caveats.
    ("ALPHABET = [a-z]¶!(x) & (x | abx)", "abx"),
    ("ALPHABET = a b c¶(bab | cc) || ((a:b+ ^-> (b__b)) & (a:c+ ^-> (c__c)))", "cc"),
    ("ALPHABET = a b c¶bb || (<>:c ^-> (b__b))", "bb"),
    ("ALPHABET = a b c¶bb || (b:{bc} ^-> (__b))", "b<>:cb"),
    // Where the compiler departs from the manual.
    ("$x$ = a* b¶$x$? & (a | b)", "a b"),
    ("(a* b)? & (a | b)", "b"),
    ("ALPHABET = a¶!(x a) & (x | xa | xx | ax)", "x xx"),
    ("ALPHABET = a b x c:<>¶a || (a:x /-> (b __))", "a a:x"),
];

#[test]
fn programs_have_the_expected_paths() {
    for (program, expected) in CASES {
        let (grammar, _) = compile(&program.replace('¶', "\n")).unwrap();
        assert_eq!(paths(&grammar, LENGTH), *expected, "{program}");
    }
}

#[test]
#[ignore = "needs sfst"]
fn sfst_gives_the_expected_paths_too() {
    let folder = folder(&[]);
    for (program, expected) in CASES {
        fs::write(folder.path().join("x.fst"), program.replace('¶', "\n") + "\n").unwrap();
        let mut sfst = Command::new("fst-compiler-utf8");
        let run = sfst.args(["-q", "x.fst", "x.a"]).current_dir(&folder).output().unwrap();
        assert!(run.status.success(), "{program}");
        let (grammar, _) = load(&folder, "x.a", Options::default()).unwrap();
        assert_eq!(paths(&grammar, LENGTH), *expected, "{program}");
    }
}

#[test]
fn likely_mistakes_get_a_warning() {
    for (program, line, words) in [
        ("$x$ = a & b\nc", 1, "$x$ is assigned an empty transducer"),
        ("a || b", 1, "the result is empty"),
        ("$x$ = a* b\n$x$?", 2, "this `?` also accepts"),
        ("ALPHABET = a\na <=> b", 2, "lacks this rule's pair a:b"),
        ("ALPHABET = a b\n<>:b ^-> (a __)", 2, "cannot replace the empty string"),
        ("ALPHABET = a <>:b\na:b ^-> (a __)", 2, "ignores its context"),
        ("#=c# = ab\nx | ([#=c#] || a)", 2, "sees the name #=c#"),
        ("<ä>", 1, "separate characters"),
        ("[az-b]", 1, "runs backwards"),
    ] {
        let (_, warnings) = compile(program).unwrap();
        assert!(warnings[0].message().contains(words), "{program}: {warnings:?}");
        assert_eq!(warnings[0].line(), Some(line), "{program}");
    }
    assert_eq!(compile("$x$ = a+ b\n$x$? (a*)?").unwrap().1, []);
}

#[test]
fn long_unions_and_strings_do_not_count_as_nesting() {
    let words: Vec<String> = (0..5000).map(|number| format!("w{number} <N>:<>?")).collect();
    let program = format!("$x$ = {}\n$x$ {}", words.join(" |\\\n"), "a? ".repeat(1100));
    assert!(compile(&program).unwrap().0.parts.contains_key("x"));
}
