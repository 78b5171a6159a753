//! Embedding an analyser from a `build.rs`.

use std::path::{Path, PathBuf};

use crate::emit::{ImageSource, RustModule, Style, is_identifier};
use crate::machine::Purpose;
use crate::session::{Compiler, Diagnostic, Options, Result, Severity, replace_file};

/// Compiles a grammar into `OUT_DIR`, for `oblik_runtime::include_analyzer!(mod NAME)`.
///
/// `paths` are what `oblik -g` takes. A fault in the grammar is printed, and ends the build.
///
/// ```no_run
/// oblik_codegen::build("hr", &["morphemes/hr"]);
/// ```
pub fn build(name: &str, paths: &[impl AsRef<Path>]) {
    Build::new(name, paths).run();
}

/// [`build`] with a choice of style and options.
///
/// ```no_run
/// use oblik_codegen::{Build, Options, Style};
///
/// let mut options = Options::default();
/// options.deny_warnings = true;
/// Build::new("kaz", &["kaz.lexc", "kaz.twol"]).style(Style::Table).options(options).run();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Build {
    name: String,
    paths: Vec<PathBuf>,
    style: Style,
    options: Options,
}

impl Build {
    /// A build of the grammar at `paths` as the module `name`.
    pub fn new(name: &str, paths: &[impl AsRef<Path>]) -> Self {
        let paths = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        Self { name: name.to_owned(), paths, style: Style::default(), options: Options::default() }
    }

    /// Sets the code style.
    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Sets the compiler's options.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Writes the module, and tells Cargo what was read. Exits with status 1 on an error.
    pub fn run(self) {
        let mut compiler = Compiler::new(self.options.clone());
        let outcome = self.write(&mut compiler);
        for input in compiler.inputs() {
            // A line end in a name would begin another instruction; its folder covers such a file.
            if let Some(path) = input.to_str().filter(|path| !path.contains('\n')) {
                println!("cargo::rerun-if-changed={path}");
            }
        }
        let failed = outcome.is_err();
        for diagnostic in compiler.take_diagnostics().into_iter().chain(outcome.err()) {
            let instruction =
                if diagnostic.severity() == Severity::Error { "error" } else { "warning" };
            let report = diagnostic.to_string();
            let report = report
                .strip_prefix(instruction)
                .map_or(&*report, |rest| rest.trim_start_matches([':', ' ']));
            report.lines().for_each(|line| println!("cargo::{instruction}={line}"));
        }
        if failed {
            std::process::exit(1);
        }
    }

    fn write(&self, compiler: &mut Compiler) -> Result<()> {
        let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or_else(|| {
            Diagnostic::error("OUT_DIR is not set")
                .with_help("call this from build.rs, or use `oblik export --to rust`")
        })?);
        if !is_identifier(&self.name) {
            return Err(Diagnostic::error(format!("`{}` cannot name a Rust module", self.name)));
        }
        let grammar = compiler.load(&self.paths)?;
        let machine = compiler.compile(&grammar, Purpose::Everything)?;
        drop(grammar);
        let image_name = format!("{}.bin", self.name);
        let module = RustModule::new(&machine, self.style, ImageSource::File(&image_name));
        if let Some(note) = module.note {
            println!("cargo::warning=note: {note}");
        }
        replace_file(&folder.join(image_name), &module.image)?;
        replace_file(&folder.join(format!("{}.rs", self.name)), module.source.as_bytes())
    }
}
