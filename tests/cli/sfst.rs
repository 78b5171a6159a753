//! SFST's forms, `list` and `compare`.

use crate::scratch::Scratch;

const NOUNS: &str = "(cat | fo:eo:et) <N>:<> <pl>:<> | (cat | foot) <N>:<>\n";

#[test]
fn a_program_survives_both_of_sfsts_forms() {
    let scratch = Scratch::with(&[("x.fst", NOUNS)]);
    scratch.oblik("export -g x.fst --to sfst-text -o x.txt", "");
    scratch.oblik("export -g x.txt --to sfst -o x.a", "");
    assert_eq!(scratch.oblik("compare x.fst x.a --aligned", ""), "equivalent\n");
    let answer = scratch.oblik("analyze -g x.a --format sfst", "feet\nfoots\n");
    assert_eq!(answer, "> feet\nfoot<N><pl>\n> foots\nno result for foots\n");
}

#[test]
fn writing_outside_the_folder_needs_the_flag_that_the_error_names() {
    let scratch = Scratch::with(&[("grammar/x.fst", "a >> \"../x.a\"\na\n")]);
    let (status, error) = scratch.complaint("list -g grammar/x.fst", "");
    assert!(status == 1 && error.contains("--allow-write"), "{error}");
    assert!(!scratch.path("x.a").exists());
    scratch.oblik("list -g grammar/x.fst --allow-write .", "");
    assert_eq!(scratch.oblik("list -g x.a", ""), "a\ta\n");
}

#[test]
fn listing_is_shortest_first_and_stops_at_its_limit() {
    let scratch = Scratch::with(&[("x.fst", NOUNS), ("loop.fst", "a:b*\n")]);
    assert_eq!(scratch.oblik("list -g x.fst -n 2", ""), "cat\tcat<N>\ncat\tcat<N><pl>\n");
    assert_eq!(scratch.oblik("list -g x.fst --show surface", ""), "cat\nfeet\nfoot\n");
    assert_eq!(scratch.oblik("list -g loop.fst -n 3 --show aligned", ""), "\na:b\na:ba:b\n");
    assert_eq!(scratch.oblik("list -g loop.fst", "").lines().count(), 100);
    assert!(scratch.complaint("list -g loop.fst", "").1.contains("--all"));
}

#[test]
fn comparing_gives_an_example_and_fails_on_a_difference() {
    let lexc = "LEXICON Root\nab:x # ;\n";
    let scratch =
        Scratch::with(&[("x.lexc", lexc), ("same.fst", "a:<> b:x"), ("more.fst", "{ab}:x | c:d")]);
    let verdict = scratch.oblik("compare -g x.lexc same.fst", "");
    assert_eq!(verdict, "equivalent, but aligned differently\n");
    assert_eq!(scratch.complaint("compare x.lexc same.fst --aligned", "").0, 1);
    let done = scratch.run(scratch.command("compare x.lexc more.fst"), "");
    assert_eq!((done.status.code(), &*done.stdout), (Some(1), &b"only in the second\td\tc\n"[..]));
    assert_eq!(scratch.complaint("compare x.lexc same.fst more.fst", "").0, 2);
}

#[test]
#[ignore = "needs sfst"]
fn sfsts_tools_take_our_files_and_we_take_theirs() {
    let scratch = Scratch::with(&[("x.fst", &format!("ä:\\: | {NOUNS}"))]);
    scratch.oblik("export -g x.fst --to sfst -o ours.a", "");
    let theirs = "fst-compiler-utf8 -q x.fst theirs.a; fst-print ours.a > printed.txt; \
                  fst-compare ours.a theirs.a; echo feet | fst-infl -q ours.a";
    assert_eq!(scratch.script(theirs, ""), "Transducers are equivalent\n> feet\nfoot<N><pl>\n");
    scratch.oblik("export -g x.fst --to sfst-text -o ours.txt", "");
    scratch.script("fst-text2bin ours.txt converted.a", "");
    for file in ["theirs.a", "printed.txt", "converted.a"] {
        assert_eq!(scratch.oblik(&format!("compare x.fst {file} --aligned"), ""), "equivalent\n");
    }
}
