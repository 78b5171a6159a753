//! `oblik prompt`, `oblik match` and `oblik cascade`.

use crate::bytes::{encode, gzip};
use crate::scratch::Scratch;

const WORDS: &str = "Multichar_Symbols +N +V +Pl
LEXICON Root
cat+N:cat # ; cat+N+Pl:cats # ; cat+V:cats # \"weight: 1.5\" ; ä+N:ä # ; two:a% b # ;";

#[test]
fn the_prompt_switches_direction_and_keeps_its_history() {
    let scratch = Scratch::with(&[("a.lexc", WORDS)]);
    let output =
        scratch.oblik("prompt -g a.lexc --history past", "cats\ndog\n\ncat+N\n\nä\nq\ncat\n");
    let output = output.replace("analyze> ", "").replace("generate> ", "");
    assert_eq!(output, "cat+N+Pl\ncat+V\t1.5\nno result for dog\ncat\nä+N\n");
    scratch.oblik("prompt -g a.lexc --history past", "more\n");
    assert!(scratch.read("past").ends_with("cats\ndog\ncat+N\nä\nmore\n"));
}

#[test]
fn the_prompt_outlives_bad_bytes_and_an_unwritable_history() {
    let scratch = Scratch::with(&[("a.lexc", WORDS)]);
    let oblik = env!("CARGO_BIN_EXE_oblik");
    let prompt = format!("'{oblik}' prompt -g a.lexc --machine-encoding latin1 --history no/past");
    let output = scratch.script(&format!("printf '\\344\\nä \\ncat\\n' | {prompt} 2> said"), "");
    assert_eq!(output.replace("analyze> ", ""), "ä+N\ncat+N\n");
    assert_eq!(scratch.read("said").matches("warning").count(), 2);
}

#[test]
fn matches_and_cascades_read_files_as_people_save_them() {
    let scratch = Scratch::with(&[("a.lexc", WORDS)]);
    let text = "ä\r\nä ö\r\n";
    for (flags, bytes) in [
        ("", gzip(text.as_bytes())),
        ("", encode(&format!("\u{feff}{text}"), "utf-8")),
        ("", encode(&format!("\u{feff}{text}"), "utf-16le")),
        ("--encoding latin1", encode(text, "latin1")),
    ] {
        scratch.write_bytes("in", &bytes);
        let output = |command| scratch.oblik(&format!("{command} -g a.lexc {flags} in"), "");
        assert_eq!(output("match"), "ä+N\r\nä+N ö\r\n");
        assert_eq!(output("cascade"), "ä+N\nno analysis for \"ä ö\"\n");
    }
    let legacy = "match -g a.lexc --machine-encoding latin1 --encoding utf-8";
    assert_eq!(scratch.oblik(legacy, "öä表cat"), "öä+N表cat+N");
}

#[test]
fn a_long_line_is_matched_whole_and_passed_through_a_cascade() {
    let scratch = Scratch::with(&[("a.lexc", WORDS)]);
    let long = "catsä".repeat(300_000);
    assert!(scratch.oblik("match -g a.lexc", &long) == "cat+N+Plä+N".repeat(300_000));
    let output = scratch.oblik("cascade -g a.lexc", &format!("{long}\ncat\n"));
    assert!(output == format!("no analysis for \"{long}\"\ncat+N\n"));
    let warning = scratch.complaint("cascade -g a.lexc --max-token-length 3", "cats").1;
    assert!(warning.contains("--max-token-length"), "{warning}");
}

#[test]
fn longest_matches_are_replaced_and_the_rest_is_copied() {
    let scratch = Scratch::with(&[("a.lexc", WORDS)]);
    let output = scratch.oblik("match -g a.lexc", "catscat öäa b\n\ncaz");
    assert_eq!(output, "cat+N+Plcat+N öä+Ntwo\n\ncaz");
}

#[test]
fn a_cascade_picks_from_more_analyses_than_could_be_listed() {
    let scratch = Scratch::with(&[
        (
            "words.lexc",
            "Multichar_Symbols +N +V\nLEXICON Root\n+N:w Root ; +V:w Root \"weight: 1\" ; ? Root ; # ;",
        ),
        ("pairs.lexc", "LEXICON Root\n< [s:[%+N %+V]]* > # \"weight: 0.5\" ;"),
        ("copy.lexc", "LEXICON Root\n< ?* > # ;"),
    ]);
    let input = format!("{}\nwww\n", "w".repeat(200));
    let output = scratch.oblik("cascade -g words.lexc --then copy.lexc --then pairs.lexc", &input);
    assert_eq!(output, format!("{}\t100.5\nno analysis for \"www\"\n", "s".repeat(100)));
    let output = scratch.oblik("cascade -g copy.lexc --then words.lexc --best 2", "w?\n");
    assert_eq!(output, "+N?\n+V?\t1\n");
}

#[test]
fn a_cascade_takes_morpheme_grammars_and_their_guesses() {
    let scratch = Scratch::with(&[
        ("small.lexc", "LEXICON Root\n< [a:A | b | z]* > # ;"),
        ("roots/main.rules", "guess new [Stem] = [a-z]+; main := roots | new;"),
        ("roots/roots.tsv", "form\tfeatures\nab\tRoot\n"),
    ]);
    assert_eq!(
        scratch.oblik("cascade -g small.lexc --then roots", "Ab\nzA\n"),
        "ab[Root]\nza[?Stem]\n"
    );
}

#[test]
#[ignore = "needs sfst"]
fn matches_and_cascades_agree_with_sfst() {
    let scratch = Scratch::with(&[
        ("words.fst", "({<N>}:{ab} | {<V>}:{abä} | {<A>c}:{ä} | <P>:b)+\n"),
        ("phrases.fst", "(n:<N> | {v}:{<N><A>c} | {w}:{<V>} | <>:<P>)+\n"),
        ("tokens.fst", "<x>:<> a b+ <x>:<> | {<y>}:{ää}\n"),
    ]);
    let compile = "for x in words phrases; do fst-compiler-utf8 -q $x.fst $x.a; done; fst-compiler-utf8 -q -c tokens.fst tokens.ca";
    scratch.script(compile, "");
    let mut random = fastrand::Rng::with_seed(1);
    let mut line = |_| {
        (0..random.usize(1..6))
            .map(|_| ["ab", "ä", "b", "a"][random.usize(..4)])
            .collect::<String>()
            + "\n"
    };
    let input: String = (0..300).map(&mut line).collect();
    let matched = scratch.script("fst-match -q tokens.ca", &input);
    assert_eq!(scratch.oblik("match -g tokens.fst", &input).trim_end(), matched.trim_end());
    let sorted = |output: String| {
        let mut lines: Vec<String> = output.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let parsed = scratch.script("fst-parse -q -t phrases.a words.a", &input);
    assert_eq!(
        sorted(scratch.oblik("cascade -g words.fst --then phrases.fst", &input)),
        sorted(parsed)
    );
}
