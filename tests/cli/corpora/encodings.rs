//! Encodings, letter case and normal forms.

use super::analyze;
use crate::bytes::encode;

#[test]
fn folding_finds_capitals_and_keeps_the_case_of_lemmas() {
    let words = "Banci\nBANCI\nLJUBLJANA\nǈubǉana\nDŽUNGA\nǅunga\nNato\nNEW YORK\nZZTA\n";
    assert_eq!(
        analyze("-f json --case fold", words).lemmas(),
        "banka|banka|Ljubljana|Ljubljana|džunga|džunga|NATO|New York|zzta"
    );
    assert_eq!(analyze("-f json", "Banci\nNATO\n").lemmas(), "?|NATO");
}

#[test]
fn offsets_are_bytes_of_the_token_as_it_was_written() {
    let ends = |flags: &str, input: &[u8]| {
        analyze(&format!("-f json --case fold {flags}"), input).each("/analyses/0/morphemes/0/end")
    };
    assert_eq!(ends("", "čaša\nC\u{30c}AS\u{30c}A\nǅunga\nzzc\u{30c}a".as_bytes()), "5|7|5|5");
    assert_eq!(ends("-e windows-1250", &encode("Čaša", "windows-1250")), "3");
    assert_eq!(ends("-e utf-16le", &encode("Čaša", "utf-16le")), "6");
}

#[test]
fn any_encoding_is_read_with_or_without_an_entry_in_the_machine() {
    for (label, text, lemmas) in [
        ("windows-1250", "„ČAŠA“, džunga", "?|čaša|?|?|džunga"),
        ("iso-8859-2", "ČAŠA, džunga", "čaša|?|džunga"),
        ("windows-1251", "КУЋА кућа", "кућа|кућа"),
        ("shift_jis", "表日本語。表", "表|日本語|?|表"),
    ] {
        for flag in ["--encoding", "--machine-encoding"] {
            let done = analyze(&format!("-i text -f json {flag} {label}"), encode(text, label));
            assert_eq!((&*done.lemmas(), &*done.messages), (lemmas, ""), "{flag} {label}");
            assert_eq!(done.each("/token").replace('|', ""), text.replace(' ', ""));
        }
    }
    assert_eq!(analyze("-f json -e iso-2022-jp", encode("表\n", "iso-2022-jp")).lemmas(), "表");
}

#[test]
fn words_may_differ_in_encoding_but_not_their_letters() {
    let mixed = ["čaša ".as_bytes(), b"\xc8a\x9aa \xe8a\xb9a ", "ča".as_bytes(), b"\x9aa"].concat();
    for flag in ["--encoding", "--machine-encoding"] {
        let done =
            analyze(&format!("-i text -f json {flag} utf-8,windows-1250,iso-8859-2"), &mixed);
        assert!(done.each("/token").starts_with("čaša|Čaša|čaša|"), "{}", done.each("/token"));
        assert_eq!(done.lemmas().matches("čaša").count(), 3);
    }
}

#[test]
fn a_wrong_encoding_gets_one_warning_and_valid_json() {
    let done = analyze("-f json", b"\xff\xfe\nbanci\n\xe8a\x9aa\n\0\n");
    assert_eq!(done.lemmas(), "?|banka|?|?");
    assert_eq!(done.each("/bytes"), "fffe|?|e8619a61|?");
    for done in [
        done,
        analyze("-i conllu", b"# text = \xe8\n"),
        analyze("-e windows-1250", "čaša\nčaša"),
        analyze("-e latin2", b"\x9a\n\x9e"),
    ] {
        assert_eq!(done.messages.matches("warning").count(), 1, "{}", done.messages);
        assert!(done.status == 0 && done.messages.contains("--encoding"));
    }
}

#[test]
fn output_may_be_in_another_encoding() {
    let utf8 = analyze("-f xerox", "čaša\n");
    let legacy = analyze("-f xerox --output-encoding windows-1250", "čaša\n");
    assert_eq!(legacy.output, encode(utf8.text(), "windows-1250"));
    let wide = analyze("-f xerox --output-encoding utf-16be", "čaša\n");
    assert_eq!(wide.output, encode(&format!("\u{feff}{}", utf8.text()), "utf-16be"));
    assert_eq!(analyze("-f json --output-encoding latin2", "表\n").lemmas(), "表");
    let lossy = analyze("-f xerox --output-encoding latin2", "кx\n");
    assert!(lossy.text() == "&#1082;x\t+?\n\n" && lossy.messages.contains("--output-encoding"));
}
