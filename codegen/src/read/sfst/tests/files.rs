//! Includes, lexicons, precompiled parts, encodings and written files.

use std::fs;

use oblik_runtime::Guesses;
use tempfile::TempDir;

use super::{compile, folder, load, paths};
use crate::session::{Compiler, Options};

fn paths_of(folder: &TempDir, name: &str, options: Options) -> String {
    paths(&load(folder, name, options).unwrap().0, 9)
}

#[test]
fn lexicon_lines_are_literal() {
    let words = "a*b  \nfo:e<N x>:<>\n\n\\<c>\\:\\ \n%d % e\r\n";
    let folder = folder(&[("main.fst", "\"words\""), ("words", words)]);
    let all = paths_of(&folder, "main.fst", Options::default());
    assert_eq!(all, "%d % e <> <c>\\:  a*b fo:e<N x>:<>");
    let with_comments = Options { lexicon_comments: true, ..Options::default() };
    assert_eq!(paths_of(&folder, "main.fst", with_comments), "<c>\\:  a*b fo:e<N x>:<>");
}

#[test]
fn names_are_looked_up_beside_the_entry_file_first() {
    let folder = folder(&[
        ("main.fst", "#include \"sub/more.fst\"\n$x$"),
        ("sub/more.fst", "$x$ = \"one\" \"two\""),
        ("one", "a"),
        ("sub/one", "x"),
        ("sub/two", "b"),
    ]);
    assert_eq!(paths_of(&folder, "main.fst", Options::default()), "ab");
}

#[test]
fn a_missing_part_is_compiled_by_itself_and_a_present_one_is_read() {
    let folder = folder(&[
        ("main.fst", "$x$ = x\nALPHABET = x\n\"<sub/part.a>\" $x$ ."),
        ("sub/part.fst", "$x$ = \"words\"\nALPHABET = b\n$x$ ."),
        ("sub/words", "a"),
        ("other.fst", "c >> \"sub/part.a\"\nc"),
    ]);
    assert_eq!(paths_of(&folder, "main.fst", Options::default()), "abxx");
    assert!(!folder.path().join("sub/part.a").exists());
    load(&folder, "other.fst", Options::default()).unwrap();
    assert_eq!(paths_of(&folder, "main.fst", Options::default()), "cxx");
}

#[test]
fn a_rewritten_part_is_read_again() {
    let program = "a >> \"t.a\"\n$x$ = \"<t.a>\"\nb >> \"t.a\"\n$x$ \"<t.a>\"";
    assert_eq!(paths(&compile(program).unwrap().0, 9), "ab");
}

#[test]
fn writing_stays_inside_the_folder_unless_allowed() {
    let folder = folder(&[("grammar/sub/keep", ""), ("outside/keep", "")]);
    let outside = folder.path().join("outside");
    let write = |name: &str, options| {
        fs::write(folder.path().join("grammar/main.fst"), format!("a >> \"{name}\"\na")).unwrap();
        load(&folder, "grammar/main.fst", options)
    };
    let mut names = vec!["../outside/x.a", "sub/../../outside/keep"];
    #[cfg(unix)]
    for (link, target) in [("door", ""), ("file", "keep"), ("dangling", "new")] {
        let link_path = folder.path().join("grammar").join(link);
        std::os::unix::fs::symlink(outside.join(target), link_path).unwrap();
        names.push(if target.is_empty() { "door/x.a" } else { link });
    }
    for name in names {
        assert!(write(name, Options::default()).is_err(), "{name}");
    }
    assert!(write("main.fst", Options::default()).unwrap_err().message().contains("is a source"));
    assert_eq!(fs::read_dir(&outside).unwrap().count(), 1);
    assert_eq!(fs::read(outside.join("keep")).unwrap(), b"");
    write("sub/x.a", Options::default()).unwrap();
    write("../outside/x.a", Options { allow_write: vec![outside], ..Options::default() }).unwrap();
    assert_eq!(paths_of(&folder, "outside/x.a", Options::default()), "a");
}

#[test]
fn eight_bit_sources_count_in_bytes_and_stay_eight_bit() {
    let folder = folder(&[]);
    fs::write(folder.path().join("x.fst"), b"[\xb9-\xbb] | \\232").unwrap();
    let latin2 = Options { grammar_encoding: Some("iso-8859-2".into()), ..Options::default() };
    let (grammar, _) = load(&folder, "x.fst", latin2.clone()).unwrap();
    assert_eq!(paths(&grammar, 1), "č ş š ť");
    let bytes = Compiler::default().export_sfst(&grammar, Guesses::Never).unwrap();
    fs::write(folder.path().join("x.a"), bytes).unwrap();
    assert_eq!(paths_of(&folder, "x.a", latin2), "č ş š ť");
    assert_eq!(paths_of(&folder, "x.a", Options::default()), "¹ º » è");
}

#[test]
fn both_stored_forms_give_back_the_same_paths() {
    let (grammar, _) = compile(r"(\: \\:\  | \9:\10 \< | <a\ b>:<> ä)* 1?").unwrap();
    let mut compiler = Compiler::default();
    let text = compiler.export_sfst_text(&grammar, Guesses::Never).unwrap();
    let folder = folder(&[("x.txt", &text)]);
    let bytes = compiler.export_sfst(&grammar, Guesses::Never).unwrap();
    fs::write(folder.path().join("x.a"), bytes).unwrap();
    for name in ["x.a", "x.txt"] {
        assert_eq!(paths_of(&folder, name, Options::default()), paths(&grammar, 9), "{name}");
    }
}

#[test]
fn other_grammars_export_what_sfst_can_express() {
    let lexc = "Multichar_Symbols +N ch @P.X.a@ @D.X@\nLEXICON Root\n\
                c+N:ch # \"weight: 1\" ;\n@P.X.a@x@D.X@ # ;\n<y ?> # ;\n";
    let (grammar, _) = load(&folder(&[("x.lexc", lexc)]), "x.lexc", Options::default()).unwrap();
    let mut compiler = Compiler::default();
    let text = compiler.export_sfst_text(&grammar, Guesses::Never).unwrap();
    assert_eq!(compiler.take_diagnostics().len(), 2);
    let all = paths_of(&folder(&[("x.txt", &text)]), "x.txt", Options::default());
    assert!(all.starts_with("c<>:h+N:<> y") && !all.contains('@') && !all.contains(" x"), "{all}");
}

#[test]
fn bytes_that_are_no_utf8_are_allowed_in_comments_only() {
    let folder = folder(&[]);
    fs::write(folder.path().join("good.fst"), b"% M\xfcller\n\xc3\xa4").unwrap();
    assert_eq!(paths_of(&folder, "good.fst", Options::default()), "ä");
    fs::write(folder.path().join("bad.fst"), b"% M\xfcller\na \xe4").unwrap();
    let error = load(&folder, "bad.fst", Options::default()).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2), Some(3)));
    assert!(error.help().unwrap().contains("--grammar-encoding"), "{error}");
}
