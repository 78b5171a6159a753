//! What the readers' tests share.

use std::fs;

use tempfile::TempDir;

use crate::fst::{Fst, Side, Symbols, Weight};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Options, Result};

/// A folder with these files.
pub(super) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// What a compiler made, and all its diagnostics. The error that it ended with is the last.
pub(super) fn outcome<T>(
    work: impl FnOnce(&mut Compiler) -> Result<T>,
) -> (Option<T>, Vec<Diagnostic>) {
    let mut compiler = Compiler::default();
    let result = work(&mut compiler);
    let mut diagnostics = compiler.take_diagnostics();
    (result.map_err(|error| diagnostics.push(error)).ok(), diagnostics)
}

/// `line:column message`, with 0 for what is not known.
pub(super) fn brief(found: &Diagnostic) -> String {
    format!("{}:{} {}", found.line().unwrap_or(0), found.column().unwrap_or(0), found.message())
}

/// The mappings of at most `length` characters, as `show` writes their upper and lower sides,
/// with `/weight` after those that have one.
pub(super) fn mappings(
    fst: &Fst,
    symbols: &Symbols,
    length: usize,
    show: impl Fn(&str, &str) -> String,
) -> String {
    let with_weight = |((upper, lower), weight): ((String, String), Weight)| match weight {
        weight if weight == Weight::ZERO => show(&upper, &lower),
        weight => format!("{}/{weight}", show(&upper, &lower)),
    };
    Vec::from_iter(fst.relation(symbols, length).into_iter().map(with_weight)).join(" ")
}

/// Runs a line for `bash`, such as a peer's pipeline, and gives its output if it succeeds.
pub(super) fn shell(folder: &TempDir, line: &str) -> Option<String> {
    let mut command = std::process::Command::new("bash");
    command.args(["-e", "-o", "pipefail", "-c", line]).current_dir(folder.path());
    let done = command.stdin(std::process::Stdio::null()).output().unwrap();
    assert_ne!(done.status.code(), Some(127), "a program is missing for: {line}");
    done.status.success().then(|| String::from_utf8_lossy(&done.stdout).into_owned())
}

/// Loads files of a folder, whose names spaces divide. The diagnostics are as [`brief`] gives them.
pub(super) fn load(
    folder: &TempDir,
    names: &str,
    options: Options,
) -> (Option<Grammar>, Vec<String>) {
    let paths = Vec::from_iter(names.split(' ').map(|name| folder.path().join(name)));
    let (grammar, found) = outcome(|compiler| {
        compiler.options = options;
        compiler.load(&paths)
    });
    (grammar, found.iter().map(brief).collect())
}

/// The [`mappings`] that lookup from `input` has, as `analysis:surface`, or as one if they are equal.
pub(super) fn words(grammar: &Grammar, input: Side, length: usize) -> String {
    let show = |upper: &str, lower: &str| match upper == lower {
        true => upper.to_owned(),
        false => format!("{upper}:{lower}"),
    };
    mappings(&grammar.unmarked(input), &grammar.symbols, length, show)
}

/// Loads many copies of `text` as the file `name`, each with a few characters lost, doubled or
/// moved. Some must compile, and the rest must get an error with a line.
#[cfg(any(feature = "dix", feature = "lexd"))]
pub(super) fn assert_slips_are_placed(name: &str, text: &str) {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(1), [0; 2]);
    for _ in 0..400 {
        let mut characters = Vec::from_iter(text.chars());
        for _ in 0..random.usize(1..3) {
            let taken = characters.remove(random.usize(..characters.len()));
            for _ in 0..random.usize(..3) {
                characters.insert(random.usize(..characters.len()), taken);
            }
        }
        let text = String::from_iter(characters);
        let (grammar, found) = load(&folder(&[(name, &text)]), name, Options::default());
        assert!(grammar.is_some() || !found.last().unwrap().starts_with("0:"), "{text}\n{found:?}");
        counts[usize::from(grammar.is_some())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5), "{counts:?}");
}
