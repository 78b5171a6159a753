use fastrand::Rng;
use oblik_runtime::{Guesses, SectionKind};
use tempfile::TempDir;

use super::*;
use crate::fst::{Fst, Symbols};
use crate::machine::Purpose;
use crate::read::testing::{folder, load, shell, words};
use crate::session::Options;

/// `ab` to `a<n>` with weight 1.5 in a standard section, and `.` in an inconditional one.
const LTTOOLBOX: &[u8] = b"LTTB\0\0\0\0\0\0\0\0\x02\x40a\x40b\x01\x01\x40n\
    \x03\x40b\x40b\x40c\0\x2f\x2f\x02\
    \x09\x40@\x40s\x40t\x40a\x40n\x40d\x40a\x40r\x40dLTTD\0\0\0\0\0\0\0\x01\
    \0\x01\x02\0\0\x03\x01\0\x01\0\0\x01\x01\x01\xc4\0\0\x0c\0\x01\0\
    \x0e\x40@\x40i\x40n\x40c\x40o\x40n\x40d\x40i\x40t\x40i\x40o\x40n\x40a\x40l\
    \x01\x01\0\x02\0\x01\x02\x01";
const FOMA: &str = "##foma-net 1.0##\n##props##\n2 2 3 4 1 1 1 1 1 1 1 2 Noun\n##sigma##\n\
    3 a\n4 +N\n5 x y\n##states##\n0 3 1 0\n5 1\n1 4 0 2 0\n2 -1 -1 1\n-1 -1 -1 -1 -1\n##end##\n";

/// An unweighted `a` to `b`, with its start in the index table and its end in the other.
fn optimized() -> Vec<u8> {
    let header = [&[2, 0, 3, 0, 3, 0, 0, 0, 2][..], &[0; 47]].concat();
    let index = b"\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01\0\0\0\0\x80";
    [&header[..], b"\0a\0b\0", index, b"\x01\0\x02\0\x01\0\0\x80\xff\xff\xff\xff\x01\0\0\0"]
        .concat()
}

fn read_bytes(name: &str, bytes: &[u8], invert: bool) -> (Option<Grammar>, Vec<String>) {
    let folder = folder(&[]);
    std::fs::write(folder.path().join(name), bytes).unwrap();
    load(&folder, name, Options { invert, ..Options::default() })
}

#[track_caller]
fn relation(name: &str, bytes: &[u8], invert: bool) -> String {
    let (grammar, found) = read_bytes(name, bytes, invert);
    words(&grammar.unwrap_or_else(|| panic!("{found:?}")), Side::Lower, 5)
}

fn random_grammar(random: &mut Rng) -> Grammar {
    Grammar::new(Symbols::default(), Fst::random(random, &['a', 'č', ' '], 5).optimize())
}

fn hfst(grammar: &Grammar) -> Vec<u8> {
    Compiler::default().export_hfst(grammar, Guesses::Never).unwrap()
}

#[test]
fn each_format_is_read_from_its_own_side_whatever_its_name() {
    assert_eq!(relation("x.lexc", LTTOOLBOX, false), ". a<n>:ab/1.5");
    assert_eq!(relation("x", LTTOOLBOX, true), ". ab:a<n>/1.5");
    assert_eq!(relation("x.fst", FOMA.as_bytes(), false), "a+N:a x y+N:x y");
    assert_eq!(relation("x.fst", FOMA.as_bytes(), true), "a:a+N x y:x y+N");
    assert_eq!(relation("x.hfstol", &optimized(), false), "b:a");
    assert_eq!(relation("x.bin", &LTTOOLBOX[12..], false), ". a<n>:ab/1.5");
}

#[test]
fn what_is_written_for_hfst_reads_back() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..50 {
        let (first, second) = (random_grammar(random), random_grammar(random));
        assert_eq!(relation("x", &hfst(&first), false), words(&first, Side::Lower, 5));
        let both = Grammar::new(Symbols::default(), first.lexicon.union(&second.lexicon));
        let file = [hfst(&first), hfst(&second)].concat();
        assert_eq!(relation("x", &file, false), words(&both, Side::Lower, 5));
    }
}

#[test]
fn a_machine_keeps_what_tokenising_needs() {
    let mut grammar = read_bytes("x.bin", LTTOOLBOX, false).0.unwrap();
    for _ in 0..2 {
        let machine =
            Compiler::default().compile(&grammar, Purpose::Everything).unwrap().analyzer();
        assert_eq!(machine.letters(), "ab");
        assert_eq!(Vec::from_iter(machine.tags().unwrap()), ["<n>"]);
        assert_eq!(machine.sections().kind(), SectionKind::Standard);
        assert_eq!(machine.sections().step('.').unwrap().kind(), SectionKind::Inconditional);
        assert!(machine.sections().step('a').is_none());
        assert_eq!(machine.worker().analyze(".").first().unwrap().text(), ".");
        grammar = Grammar::of_analyzer(&machine).unwrap();
    }
}

/// Every cut is refused, and a changed byte is refused or gives a grammar that can be used.
fn assert_damage_is_safe(format: Format, file: &[u8]) {
    let (compiler, random) = (&mut Compiler::default(), &mut Rng::with_seed(2));
    let path = Path::new("x");
    assert!(decode(compiler, format, file, path).is_ok());
    for length in 1..file.len() {
        let error = decode(compiler, format, &file[..length], path).err();
        assert_eq!(error.as_ref().and_then(Diagnostic::file), Some(path), "{length} bytes");
    }
    for (place, _) in (0..file.len()).flat_map(|place| [(place, 0), (place, 1), (place, 2)]) {
        let mut bytes = file.to_vec();
        bytes[place] = [0, 0xff, bytes[place] ^ 1, random.u8(..)][random.usize(..4)];
        if let Ok(decoded) = decode(compiler, format, &bytes, path) {
            assert!(decoded.nets.iter().all(|net| net.fst.size() < file.len()));
            compiler.export_att(&join::union(decoded).unwrap(), Guesses::Never).unwrap();
        }
    }
}

#[test]
fn damaged_files_are_refused_or_read_soundly() {
    assert_damage_is_safe(Format::Lttoolbox, LTTOOLBOX);
    assert_damage_is_safe(Format::Foma, FOMA.as_bytes());
    assert_damage_is_safe(Format::OptimizedLookup, &optimized());
    assert_damage_is_safe(Format::Hfst, &hfst(&read_bytes("x", LTTOOLBOX, false).0.unwrap()));
}

#[test]
#[cfg(feature = "gzip")]
fn a_gzipped_file_is_checked_as_it_unpacks() {
    let packed = |parts: &[&[u8]]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        parts.iter().for_each(|part| std::io::Write::write_all(&mut encoder, part).unwrap());
        encoder.finish().unwrap()
    };
    assert_eq!(relation("x", &packed(&[FOMA.as_bytes()]), false), "a+N:a x y+N:x y");
    assert_damage_is_safe(Format::Gzip, &packed(&[FOMA.as_bytes()]));
    let complaint = |parts: &[&[u8]]| read_bytes("x", &packed(parts), false).1.concat();
    let zeros = vec![0; 1 << 20];
    assert!(complaint(&[&zeros]).contains("not one of foma's"));
    assert!(complaint(&[foma::MAGIC, &zeros]).contains("a line has no end"));
}

#[test]
#[ignore = "needs hfst, foma and the gzip feature"]
fn random_machines_come_back_from_the_peers_in_each_format() {
    let (random, folder) = (&mut Rng::with_seed(3), folder(&[]));
    for _ in 0..25 {
        let grammar = random_grammar(random);
        let plain = Grammar::new(Symbols::default(), grammar.lexicon.unweighted());
        let text = Compiler::default().export_att_foma(&grammar, Guesses::Never).unwrap();
        std::fs::write(folder.path().join("x.att"), &text).unwrap();
        std::fs::write(folder.path().join("x.hfst"), hfst(&grammar)).unwrap();
        let to = |format| format!("hfst-fst2fst -f {format} x.hfst -o out");
        let mut cases = vec![
            (to("olw"), &grammar),
            (to("olu"), &plain),
            (to("foma"), &plain),
            (to("sfst"), &plain),
            ("hfst-invert x.hfst | hfst-invert -o out".to_owned(), &grammar),
        ];
        if !text.is_empty() {
            cases.push(("foma -q -e 'read att x.att' -e 'save stack out' -s".to_owned(), &plain));
        }
        for (line, expected) in cases {
            shell(&folder, &line).unwrap();
            let (found, complaints) = load(&folder, "out", Options::default());
            let found = found.unwrap_or_else(|| panic!("{line}: {complaints:?}"));
            assert_eq!(
                words(&found, Side::Lower, 4),
                words(expected, Side::Lower, 4),
                "{line}\n{text}"
            );
        }
    }
}

/// Compares the analyses of some words with those that `tool` prints for the file `out`.
#[track_caller]
fn assert_as_lookup(folder: &TempDir, tool: &str) {
    let list = ["a", "b", "c", "z", "ac", "bc", "ad", "bd", "az", "zz", "ch"];
    let printed =
        shell(folder, &format!("printf '%s\\n' {} | {tool} out", list.join(" "))).unwrap();
    let known = printed.lines().filter(|line| !line.is_empty() && !line.contains("+?"));
    let theirs = known.map(|line| Vec::from_iter(line.split('\t').take(2)).join("\t"));
    let grammar = load(folder, "out", Options::default()).0.unwrap();
    let analyzer = Compiler::default().compile(&grammar, Purpose::Analysis).unwrap().analyzer();
    let (mut worker, mut ours) = (analyzer.worker(), std::collections::BTreeSet::new());
    for word in list {
        ours.extend(worker.analyze(word).iter().map(|it| format!("{word}\t{}", it.text())));
    }
    assert!(ours.len() > 3);
    assert_eq!(ours, theirs.collect(), "{tool}");
}

#[test]
#[ignore = "needs hfst, foma and the gzip feature"]
fn flags_open_symbols_and_several_transducers_are_as_in_the_lookup_tools() {
    let first = r#"["@P.f.a@" a:b | "@P.f.b@" b] ["@R.f.a@" c | "@D.f.a@" d] | ? | "ch":x;"#;
    let folder = folder(&[("1.regex", first), ("2.regex", r#"a:y ? | "@D.f@" ?*;"#)]);
    for format in ["openfst-tropical", "foma", "olw"] {
        let make = |name| format!("hfst-regexp2fst -S {name}.regex | hfst-fst2fst -f {format}");
        shell(&folder, &format!("{} > out", make(1))).unwrap();
        assert_as_lookup(&folder, "hfst-lookup -q");
    }
    let one = r#"printf 'a:b;\nb:c|z;\nc:d;\n' | hfst-regexp2fst -S > out"#;
    shell(&folder, one).unwrap();
    assert_as_lookup(&folder, "hfst-lookup -q");
    let stack =
        r#"foma -q -e "regex $(cat 2.regex)" -e "regex $(cat 1.regex)" -e 'save stack out' -s"#;
    shell(&folder, stack).unwrap();
    assert_as_lookup(&folder, "flookup");
    for format in ["olw", "sfst", "foma"] {
        shell(&folder, &format!("hfst-regexp2fst -S 1.regex | hfst-fst2fst -f {format} > out"))
            .unwrap();
        assert_damage_is_safe(Format::Hfst, &std::fs::read(folder.path().join("out")).unwrap());
    }
}
