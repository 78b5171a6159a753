//! `compile`, `info` and `.oblik` files, those of earlier releases included.

mod damage;

use crate::scratch::Scratch;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/runtime/fixtures");
const ATT: &str = "0\t1\ta\tb\t0.5\n1\n";

#[test]
fn what_each_format_version_stored_opens_whole() {
    let scratch = Scratch::with(&[]);
    for stored in ["v1", "v1.oblik", "v2.oblik"] {
        let output = |arguments, input| {
            let mut command = scratch.command(arguments);
            command.args(["-g", &format!("{FIXTURES}/{stored}")]);
            String::from_utf8(scratch.run(command, input).stdout).unwrap()
        };
        let expected = "banci\tbank[Root,CommonNoun]a[Suffix,DativeCase]\t0.500000\n\
                        banci\tbank[Root,CommonNoun]a[Suffix,LocativeCase]\t1.000000\n\n\
                        kukuruza\tkukuruz[?Root,CommonNoun]a[Suffix,NominativeCase]\t5.000000\n\n";
        assert_eq!(output("analyze --format hfst", "banci\nkukuruza\n"), expected, "{stored}");
        assert!(output("analyze --format json", "banka\n").contains(r#""Case":"Nom""#), "{stored}");
        assert_eq!(
            output("generate --format xerox", "banka Dat\n"),
            "banka Dat\tbanci\n\n",
            "{stored}"
        );
        assert!(
            output("export --to dot --only softEnding", "").contains("LocativeCase"),
            "{stored}"
        );
    }
}

#[test]
fn a_machine_file_is_repeatable_and_serves_both_directions() {
    let scratch = Scratch::with(&[("x.att", ATT)]);
    let files = ["one.oblik", "two.oblik"].map(|name| {
        scratch.oblik(&format!("compile -g x.att -o {name}"), "");
        std::fs::read(scratch.path(name)).unwrap()
    });
    assert_eq!(files[0], files[1]);
    assert_eq!(scratch.oblik("analyze -g one.oblik --format hfst", "a\n"), "a\tb\t0.500000\n\n");
    assert_eq!(scratch.oblik("generate -g one.oblik --format xerox", "b\n"), "b\ta\n\n");
    assert!(scratch.oblik("info -g one.oblik", "").contains("transitions    1\n"));
}

#[test]
fn a_bad_machine_file_gets_its_cause() {
    let scratch = Scratch::with(&[("x.att", ATT)]);
    scratch.oblik("compile -g x.att -o good.oblik", "");
    let good = std::fs::read(scratch.path("good.oblik")).unwrap();
    let changed = |index: usize| [&good[..index], &[good[index] ^ 4], &good[index + 1..]].concat();
    let cases = [
        (good[..good.len() - 9].to_vec(), "truncated"),
        (changed(good.len() - 20), "damaged"),
        (changed(6), "newer"),
        (ATT.into(), "not an Oblik machine"),
    ];
    for (bytes, cause) in cases {
        scratch.write_bytes("bad.oblik", &bytes);
        for command in ["analyze", "export --to att"] {
            let (status, message) = scratch.complaint(&format!("{command} -g bad.oblik"), "a\n");
            assert!(
                status == 1 && message.contains(cause) && message.contains("bad.oblik"),
                "{message}"
            );
        }
    }
}

#[test]
fn a_failed_compilation_loses_nothing() {
    let scratch = Scratch::with(&[("bad.att", "0\tx\n"), ("x.att", ATT), ("old.oblik", "old")]);
    assert_eq!(scratch.complaint("compile -g bad.att -o old.oblik", "").0, 1);
    assert_eq!(scratch.complaint("compile -g x.att -o x.att", "").0, 2);
    assert_eq!([scratch.read("old.oblik"), scratch.read("x.att")], ["old", ATT]);
}

#[test]
fn no_file_that_the_grammar_reads_is_overwritten() {
    let scratch = Scratch::with_starter(&[("x.fst", "\"lexicon\"\n"), ("lexicon", "cat\n")]);
    for (grammar, source) in [("g", "g/main.rules"), ("g", "g/nouns.tsv"), ("x.fst", "lexicon")] {
        let before = scratch.read(source);
        assert_eq!(
            scratch.complaint(&format!("export -g {grammar} --to att -o {source}"), "").0,
            2
        );
        assert_eq!(scratch.read(source), before);
    }
    for _ in 0..2 {
        scratch.oblik("compile -g g -o g/own.oblik", "");
    }
}

#[test]
fn timings_name_the_steps() {
    let (status, timings) =
        Scratch::with(&[("x.att", ATT)]).complaint("info -g x.att --timings", "");
    assert!(status == 0 && timings.contains(" s  determinising"), "{timings}");
}
