//! What the fuzz targets share. Any input may be refused; none may panic, hang or exhaust memory.

use std::path::PathBuf;
use std::sync::LazyLock;

use oblik_authoring::{ImportFormat, TestOptions, import, run_tests};
use oblik_codegen::{Compiler, DotOptions, Grammar, Options, Purpose};
use oblik_runtime::internal::container::seal;
use oblik_runtime::{Analyzer, Guesses, Settings, Spelling};

pub const WORDS: &[u8] =
    b"form\tgroup\tfeatures\na\ta\tPrefix\nab\tb\tRoot\nb\tb\tRoot\n<>\tc\tSuffix\n";
pub const LEXICON: &[u8] = b"LEXICON Root\na Root ;\nb Root ;\nc:d # ;\n# ;\n";
const MACHINE: &[u8] = include_bytes!("../../runtime/fixtures/v1.oblik");

pub fn fixture() -> &'static Analyzer {
    static ANALYZER: LazyLock<Analyzer> = LazyLock::new(|| Analyzer::from_bytes(MACHINE).unwrap());
    &ANALYZER
}

/// A scratch folder that holds these files.
pub fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        std::fs::write(folder.path().join(name), contents).unwrap();
    }
    folder
}

/// Tight limits keep honest blow-ups from looking like hangs.
fn compiler() -> Compiler {
    let mut options = Options::default();
    options.limits.max_nesting = 40;
    options.limits.max_include_depth = 4;
    options.limits.max_repeat = 20;
    options.limits.max_agreement = 100;
    options.limits.max_automaton_size = 20_000;
    options.limits.budget = 5000;
    Compiler::new(options)
}

/// Diagnostics are rendered too, as their excerpts come from the input.
fn show<T>(compiler: &mut Compiler, outcome: Result<T, oblik_codegen::Diagnostic>) -> Option<T> {
    let failure = outcome.as_ref().err().cloned();
    for diagnostic in compiler.take_diagnostics().into_iter().take(5).chain(failure) {
        assert!(!diagnostic.to_string().is_empty());
    }
    outcome.ok()
}

pub fn compile(files: &[(&str, &[u8])], paths: &[&str]) {
    let folder = folder_with(files);
    let paths: Vec<PathBuf> = paths.iter().map(|path| folder.path().join(path)).collect();
    let mut compiler = compiler();
    let loaded = compiler.load(&paths);
    if let Some(grammar) = show(&mut compiler, loaded) {
        use_grammar(&mut compiler, &grammar);
    }
}

fn use_grammar(compiler: &mut Compiler, grammar: &Grammar) {
    let _ = compiler.export_dot(grammar, &DotOptions::default());
    let _ = compiler.export_att(grammar, Guesses::Always);
    let compiled = compiler.compile(grammar, Purpose::Everything);
    if let Some(machine) = show(compiler, compiled) {
        use_analyzer(&machine.analyzer());
    }
}

fn use_analyzer(analyzer: &Analyzer) {
    let mut settings = Settings::default();
    settings.max_analyses = 20;
    let mut worker = analyzer.worker().with_settings(settings);
    let words = ["", "a", "ab", "abba", "banci", "kukuruza"];
    // The second time round, each word is read alone.
    worker.prefetch(&words.map(str::as_bytes));
    for word in words.repeat(2) {
        worker.analysis_strings(word.as_bytes()).map(|it| it.write(&mut Vec::new(), |_, _| {}));
        for analysis in worker.analyze(word).iter() {
            let morphemes =
                Vec::from_iter(analysis.morphemes().map(|morpheme| morpheme.features()));
            let tags = analyzer.tagset("ud").map(|tagset| tagset.map(analysis.features()).count());
            let texts = (analysis.text(), analysis.lemma(), analysis.root_lemma());
            std::hint::black_box(format!("{texts:?}{morphemes:?}{tags:?}"));
        }
        worker.prefixes(Spelling::new(word.as_bytes(), 0));
    }
    for request in ["a", "banka Dat", "bank[Root,CommonNoun]a[Suffix,DativeCase]"] {
        worker.generate(request).iter().for_each(|form| drop(form.analysis().to_string()));
    }
}

pub fn open_machine(data: &[u8]) {
    let mut bytes = data.to_vec();
    seal(&mut bytes);
    let Ok(analyzer) = Analyzer::from_bytes(&bytes) else { return };
    use_analyzer(&analyzer);
    if let Ok(grammar) = Grammar::of_analyzer(&analyzer) {
        use_grammar(&mut compiler(), &grammar);
    }
}

/// The first byte picks the reader. For Hunspell, a `~` divides the affixes from the dictionary.
pub fn read_lists(data: &[u8]) {
    let Some((choice, data)) = data.split_first() else { return };
    let name = ["x.dic", "x.conllu", "x.tsv", "x.yaml", "tests.tsv"][*choice as usize % 5];
    let split = data.iter().position(|&byte| byte == b'~').filter(|_| name == "x.dic");
    let (affixes, body) = split.map_or((&[][..], data), |at| (&data[..at], &data[at + 1..]));
    let folder = folder_with(&[("x.aff", affixes), (name, body)]);
    let (paths, mut compiler) = ([folder.path().join(name)], compiler());
    let outcome = if choice % 5 < 3 {
        import(&mut compiler, &paths, ImportFormat::Guess, None, 0.0).map(drop)
    } else {
        run_tests(
            &mut compiler,
            fixture(),
            &paths,
            TestOptions { analyse: true, generate: true, strict: true },
        )
        .map(drop)
    };
    show(&mut compiler, outcome);
}
