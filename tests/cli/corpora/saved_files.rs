//! Files as people save them give the same analyses as clean ones.

use super::analyze;
use super::treebanks::TREEBANK;
use crate::bytes::{encode, gzip};

const WORDS: &str = "čaša\nbanci\nNew York\n";
const TEXT: &str = "Čaša u vezi s džunga.\nU banci\nNew York.\n";

#[track_caller]
fn assert_same(save: impl Fn(&str) -> Vec<u8>) {
    for (kind, clean, lemmas) in [
        ("words", WORDS, "čaša|banka|New York"),
        ("text", TEXT, "čaša|u vezi s|džunga|?|u|banka|New York|?"),
        ("conllu", TREEBANK, "u|banka|čaša|?|?"),
    ] {
        assert_eq!(analyze(&format!("-i {kind} -f json"), save(clean)).lemmas(), lemmas, "{kind}");
    }
}

#[test]
fn other_line_ends() {
    for end in ["\r\n", "\r", "\r\r\n"] {
        assert_same(|text| text.replace('\n', end).into());
    }
    assert_same(|text| text.trim_end().into());
    assert_same(|text| format!("{text}\x1a").into());
}

#[test]
fn stray_spaces_and_empty_lines() {
    assert_same(|text| text.replace('\n', " \t\n  ").into());
    assert_same(|text| text.replace('\n', "\u{a0}\n").into());
    assert_same(|text| text.replace('\t', " \t ").into());
    assert_same(|text| format!("\n\n{}", text.replace('\n', "\n\n")).into());
    let untidy = format!("\n{}", TREEBANK.replace("\n\n", "\n \n\n").replace('\n', " \r\n"));
    assert_eq!(
        analyze("-i conllu", untidy.trim_end()).text(),
        analyze("-i conllu", TREEBANK).text()
    );
}

#[test]
fn byte_order_marks_and_utf16() {
    for label in ["utf-8", "utf-16le", "utf-16be"] {
        assert_same(|text| encode(&format!("\u{feff}{text}"), label));
        assert_same(|text| encode(text, label));
    }
    assert_same(|text| text.replace('\n', "\n\u{feff}").into());
}

#[test]
fn decomposed_accents() {
    assert_same(|text| {
        unicode_normalization::UnicodeNormalization::nfd(text).collect::<String>().into()
    });
}

#[test]
fn gzip_in_one_or_several_members() {
    assert_same(|text| gzip(text.as_bytes()));
    assert_same(|text| text.as_bytes().chunks(5).flat_map(gzip).collect());
    let cut_short = analyze("", &gzip(TEXT.as_bytes())[..20]);
    assert!(cut_short.status == 1 && cut_short.messages.contains("cannot read in"));
}

#[test]
fn what_cannot_be_read_is_named() {
    for (start, fix) in [(&b"\xfd7zXZ\0"[..], "xzcat"), (b"\xff\xfe\0\0u\0\0\0", "iconv")] {
        let done = analyze("", start);
        assert!(done.status == 1 && done.messages.contains(fix), "{}", done.messages);
    }
}
