use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use super::*;

fn forms_in(folder: &Path, aff: &[u8], dic: &[u8]) -> Result<BTreeSet<String>> {
    fs::write(folder.join("x.aff"), aff).unwrap();
    fs::write(folder.join("x.dic"), dic).unwrap();
    let mut entries = Entries::new(true);
    read(&mut Compiler::default(), &folder.join("x"), &mut entries)?;
    Ok(entries.entries.into_iter().flat_map(|entry| entry.forms).map(|it| it.0.into()).collect())
}

const CASES: [(&[u8], &[u8], &str); 8] = [
    (
        b"IGNORE x\nSFX A Y 4\nSFX A 0 sx .\nSFX A 0 ed x\nSFX A 0 y [^x]\nSFX A gx ing .",
        b"1\nfroxg/A",
        "frog frogs frogy",
    ),
    (
        b"SFX A Y 2\nSFX A y ies [^aeiou]y\nSFX A 0 s [aeiou]y\nPFX B Y 1\nPFX B 0 re .\nPFX C N 1\nPFX C 0 un",
        b"2\ntry/ABC po:verb\r\nplay/A\tnote\n",
        "play plays retries retry tries try untry",
    ),
    (b"SET ISO8859-2\nFLAG num\nSFX 12 Y 1\nSFX 12 k \xe8e k", b"1\njunak/7,12", "junak junače"),
    (
        b"FLAG long\nAF 2\nAF AaNn\nAF Bb\nNEEDAFFIX Nn\nSFX Aa Y 1\nSFX Aa 0 er/2 .\nSFX Bb Y 1\nSFX Bb 0 s .",
        b"1\nwork/1",
        "worker workers",
    ),
    (
        "SET UTF-8\nFLAG UTF-8\nCIRCUMFIX Č\nPFX Ž Y 1\nPFX Ž 0 leg/Č .\nSFX Š Y 2\nSFX Š 0 obb .\nSFX Š 0 abb/ŽČ ."
            .as_bytes(),
        b"1\nnagy/\xc5\xa0",
        "legnagyabb nagy nagyobb",
    ),
    (
        b"FORBIDDENWORD X\nONLYINCOMPOUND O\nSFX A Y 2\nSFX A 0 s .\nSFX A 0 ed .",
        b"3\ngo/A\ngoed/X\nfoo/OA",
        "go gos",
    ),
    (b"FULLSTRIP\nSFX A Y 1\nSFX A go went go\nPFX P Y 1\nPFX P 0 a/A .", b"2\ngo/A\nago/P", "aago aawent ago go went"),
    (
        b"COMPLEXPREFIXES\nPFX A Y 1\nPFX A 0 tek .\nPFX B Y 1\nPFX B 0 met/A .",
        b"1\nouro/B",
        "metouro ouro tekmetouro",
    ),
];

#[test]
fn entries_expand_by_their_flags() {
    for (aff, dic, expected) in CASES {
        let forms = forms_in(tempfile::tempdir().unwrap().path(), aff, dic).unwrap();
        assert_eq!(Vec::from_iter(forms).join(" "), expected);
    }
}

#[test]
fn a_broken_rule_is_reported_by_its_line() {
    for aff in
        ["SFX A Y 1\nSFX A 0", "SFX A Y 1\nSFX A 0 s [ab", "AF 1\nSFX A 0 s/7 .", "\nSET morse"]
    {
        let error =
            forms_in(tempfile::tempdir().unwrap().path(), aff.as_bytes(), b"1\na").unwrap_err();
        assert_eq!(error.line(), Some(2), "{error}");
    }
}

#[test]
#[ignore = "needs hunspell"]
fn hunspell_accepts_the_same_forms() {
    let near_misses =
        "trys plaies untries work works nagyabb legnagy legnagyobb goed foo foos tekouro awent";
    for (aff, dic, expected) in CASES {
        let folder = tempfile::tempdir().unwrap();
        let forms = forms_in(folder.path(), aff, dic).unwrap();
        fs::write(
            folder.path().join("words"),
            format!("{expected} {near_misses}\n").replace(' ', "\n"),
        )
        .unwrap();
        let mut hunspell = Command::new("hunspell");
        hunspell.args(["-i", "utf-8", "-G", "-d", "./x", "words"]).env("LC_ALL", "C.UTF-8");
        let output = hunspell.current_dir(&folder).output().expect("hunspell runs").stdout;
        assert_eq!(
            String::from_utf8(output).unwrap().lines().map(str::to_owned).collect::<BTreeSet<_>>(),
            forms
        );
    }
}

#[test]
fn utf16_is_named() {
    let error =
        forms_in(tempfile::tempdir().unwrap().path(), b"", b"\xff\xfe1\0\n\0a\0").unwrap_err();
    assert!(error.message().contains("UTF-16"), "{error}");
}
