//! Signs that the user has a grammar of their own, and meant it.

use std::path::{Path, PathBuf};

use oblik_cli::internal::report;
use oblik_codegen::{Diagnostic, Severity};

const SOURCES: [&str; 10] =
    ["lexc", "twol", "twolc", "fst", "lexd", "dix", "foma", "xfst", "xfscript", "att"];
const MACHINES: [&str; 3] = ["oblik", "hfst", "hfstol"];
/// This is looked into before every first answer, and a folder of texts may be huge.
const MOST_ENTRIES: usize = 200;

/// Whether the embedded grammar is the bundled one, and not one that the user built in.
pub fn is_croatian_embedded() -> bool {
    option_env!("OBLIK_GRAMMAR").is_none_or(str::is_empty)
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.take(MOST_ENTRIES).map(|entry| entry.path()).collect()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Whether a folder holds a morpheme grammar's settings or rules, or its tables with the rules
/// in a subfolder that has none.
pub fn is_grammar(folder: &Path) -> bool {
    holds_grammar(&entries(folder))
}

fn holds_grammar(paths: &[PathBuf]) -> bool {
    let is_rules = |path: &PathBuf| has_extension(path, &["rules"]);
    let is_settings =
        |path: &PathBuf| path.file_name().is_some_and(|it| it.eq_ignore_ascii_case("grammar.toml"));
    let is_table = |path: &PathBuf| has_extension(path, &["tsv", "csv", "xlsx", "ods"]);
    let has_only_rules = |path: &PathBuf| {
        let inner = if path.extension().is_none() { entries(path) } else { Vec::new() };
        inner.iter().any(is_rules) && !inner.iter().any(|it| is_table(it) || is_settings(it))
    };
    paths.iter().any(|path| is_rules(path) || is_settings(path))
        || paths.iter().any(is_table) && paths.iter().any(has_only_rules)
}

/// The grammar's folder that the command runs in, or in whose `tests` it does.
pub fn current_folder() -> Option<PathBuf> {
    let is_in_tests = || std::env::current_dir().is_ok_and(|folder| folder.ends_with("tests"));
    let above = || Some("..").filter(|above| is_in_tests() && is_grammar(Path::new(above)));
    Some(".").filter(|here| is_grammar(Path::new(here))).or_else(above).map(PathBuf::from)
}

/// Where a grammar keeps its tests: in its folder, or beside its first source.
pub fn tests_folder(source: &Path) -> PathBuf {
    if source.is_dir() { source.join("tests") } else { source.with_file_name("tests") }
}

/// A grammar among the arguments, in the environment, or here.
fn likely_meant() -> Option<PathBuf> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let is_output = |before: &Path| before == Path::new("-o") || before == Path::new("--output");
    let named = arguments.windows(2).filter(|pair| !is_output(&pair[0])).map(|pair| &pair[1]);
    let is_source = |path: &Path| has_extension(path, &SOURCES);
    let mut named = named.filter(|path| is_source(path) || has_extension(path, &MACHINES));
    let set = || std::env::var_os("OBLIK_GRAMMAR").filter(|it| !it.is_empty()).map(PathBuf::from);
    let here = || {
        let paths = entries(Path::new("."));
        let file = || {
            paths
                .iter()
                .filter(|path| is_source(path))
                .min_by_key(|it| !has_extension(it, &["lexc"]))
        };
        let is_below =
            || Path::new("../main.rules").exists() || Path::new("../grammar.toml").exists();
        let folder = if holds_grammar(&paths) { Some(".") } else { is_below().then_some("..") };
        folder.map(PathBuf::from).or_else(|| file().cloned())
    };
    named.find(|path| path.is_file()).cloned().or_else(set).or_else(here)
}

/// Says that the bundled grammar is used, if another seems to be meant or if it is `always` news.
pub fn note_bundled(always: bool) {
    if !is_croatian_embedded() {
        return;
    }
    let help = match likely_meant() {
        Some(path) => format!("for your own, add `-g {}`", path.display()),
        None if always => "name your own with `-g`".to_owned(),
        None => return,
    };
    let note = Diagnostic::warning("this uses the built-in Croatian grammar").with_help(help);
    report::print(&note.with_severity(Severity::Note));
}
